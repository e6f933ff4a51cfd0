"""The shorthand for several alike loaders or trucks."""

import re
from collections.abc import Collection

MEMBER = re.compile(r"(.*[^-\s\d])[- ]?\d+|(.*\d)-\d+")


def member_names(name: str, count: int | None) -> list[str]:
    """T with a count of 15 stands for T01 to T15, and CAT777 for CAT777-01 to CAT777-15."""
    if count is None:
        return [name]
    separator = "-" if name[-1].isdigit() else ""
    return [f"{name}{separator}{n:0{max(2, len(str(count)))}}" for n in range(1, count + 1)]


def families(names: Collection[str]) -> dict[str, list[str]]:
    """The other way round: WL stands for WL01 and WL02, unless it is a name itself."""
    found: dict[str, list[str]] = {}
    for name in names:
        if (member := MEMBER.fullmatch(name)) and (stem := member[1] or member[2]) not in names:
            found.setdefault(stem, []).append(name)
    return found
