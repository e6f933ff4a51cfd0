"""The `count` shorthand, with which one entry stands for several alike loaders or trucks."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

from attrs import asdict, frozen

from metaframe import InputError, within
from metaframe.tables import Cell, Names, column
from metaframe_openpit.model.mine import MAX_ITEMS
from metaframe_openpit.model.parts import Loader, Truck

MEMBER = re.compile(r"(.*[^-\s\d])[- ]?\d+|(.*\d)-\d+")
QUANTITY = "quantity", "qty", "quantidade", "qtd", "qtde"


def _count_column(*plurals: str) -> Any:
    """The nouns are plurals, since `Nº do caminhão` is a truck's name."""
    words = "number", "no", "n", "num", "número", "nr", *QUANTITY
    nouns = *plurals, "units", "unidades", "equipamentos"
    unclear_headings = ["quant", *(f"{word} {noun}" for word in words for noun in nouns)]
    limits = within(1, MAX_ITEMS)
    return column(
        "Count",
        QUANTITY,
        fallbacks=unclear_headings,
        read=_count,
        holds="count",
        default=None,
        validator=limits,
    )


def _count(cell: Cell) -> int:
    if not (count := cell.number(usually="small")).is_integer() or not 1 <= count <= MAX_ITEMS:
        raise InputError(f"must be a whole number from 1 to {MAX_ITEMS:,}, not {count:g}")
    return int(count)


@frozen
class LoaderEntry(Loader):
    count: int | None = _count_column("loaders", "shovels", "carregadeiras", "escavadeiras")


@frozen
class TruckEntry(Truck):
    count: int | None = _count_column("trucks", "caminhões")


def members(entry: LoaderEntry | TruckEntry) -> list[dict[str, Any]]:
    """Return the fields of each loader or truck that an entry stands for."""
    shared = asdict(entry, recurse=False, filter=lambda setting, _: setting.name != "count")
    return [shared | {"name": name} for name in member_names(entry.name, entry.count)]


def member_names(name: str, count: int | None) -> list[str]:
    """T with a count of 15 stands for T01 to T15, and CAT777 for CAT777-01 to CAT777-15."""
    if count is None:
        return [name]
    separator = "-" if name[-1].isdigit() else ""
    return [f"{name}{separator}{n:0{max(2, len(str(count)))}}" for n in range(1, count + 1)]


def families(names: Collection[str]) -> dict[str, list[str]]:
    """Group numbered names by their stem: WL stands for WL01 and WL02, unless it is a name too."""
    found: dict[str, list[str]] = {}
    for name in names:
        if (member := MEMBER.fullmatch(name)) and (stem := member[1] or member[2]) not in names:
            found.setdefault(stem, []).append(name)
    return found


class GroupNames:
    """Looks up loaders, trucks and other things by their names, and by those of their groups."""

    def __init__(self, names: Collection[str], counted: Mapping[str, Sequence[str]]) -> None:
        known = set(names)
        counted = {name: members for name, members in counted.items() if known.issuperset(members)}
        self._members = {**families(dict.fromkeys(names)), **counted, **{n: [n] for n in names}}
        self._names = Names("name", self._members)

    def members(self, written: Iterable[object]) -> tuple[str, ...]:
        """Return the names that these stand for. One with no match stays as it is."""
        return tuple(dict.fromkeys(name for each in written for name in self._find(str(each))))

    def _find(self, text: str) -> Sequence[str]:
        if (name := self._names.find(text)) is not None:
            return self._members[name]
        parts = [part.strip() for part in text.split(",")]
        return self.members(parts) if len(parts) > 1 and all(parts) else [text]
