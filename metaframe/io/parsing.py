"""Turn TOML or JSON data into typed objects, guided by their annotations."""

import math
import types
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, TypeVar, Union, cast, get_args, get_origin

import attrs

from metaframe.core.errors import Errors, InputError, UnknownKeyError, nearest, unknown
from metaframe.core.settings import has_settings, settings_of, without_numpy

T = TypeVar("T")

WORDS: dict[type, str] = {
    bool: "true or false",
    int: "a whole number",
    float: "a number",
    str: "text in quotes",
    list: "a list",
    dict: "a table",
}


def parse(kind: type[T], data: object, place: str = "") -> T:
    """Check data from a TOML or JSON file against a type, and build a value of that type.

    Args:
        kind: An attrs class, a dataclass, bool, int, float, str, Path or a Literal, or a list,
            tuple, dict or union of these.
        data: What was read from the file.
        place: The key under which the data stands, for error messages.

    Returns:
        The value.

    Raises:
        InputError: If the data does not fit. It names each wrong key, up to 100 of them.
    """
    return cast(T, Parser(max_errors=100).value(kind, data, place))


class Parser:
    """Does the work of `parse`. Paths in the data are relative to `folder`."""

    def __init__(self, folder: Path = Path(), max_errors: int = 1) -> None:
        self.folder, self.max_errors = folder, max_errors

    def value(self, kind: Any, data: Any, place: str) -> Any:
        """Build a value for the annotation `kind`."""
        if kind is Any:
            return data
        options = alternatives(kind)
        data = _as_choice(without_numpy(data) if hasattr(data, "tolist") else data, options)
        kind = _option_for(data, options, place)
        if has_settings(kind):
            return self.settings(kind, data, place)
        if isinstance(data, list | tuple):
            items = zip(range(len(data)), _item_types(kind, data, place), data, strict=True)
            values = self._values(items, place).values()
            return list(values) if list in (kind, get_origin(kind)) else tuple(values)
        if isinstance(data, dict):
            item = (Any, *get_args(kind))[-1]
            return self._values(((key, item, each) for key, each in data.items()), place)
        if kind in (int, float) and not (abs(data) < 1e300 and math.isfinite(data)):
            raise InputError(f"must be a finite number, not {_shown(data)}", place)
        return self.folder / data if kind is Path else float(data) if kind is float else data

    def settings(self, kind: type[T], table: Mapping[str, Any], place: str) -> T:
        """Build an object from a table of its settings."""
        known, errors, misspelt = settings_of(kind), Errors(self.max_errors), set()
        for key in table:
            if key not in known:
                error = UnknownKeyError(unknown("key", key, known), join(place, key))
                error.owner = kind
                errors.add(error)
                misspelt.add(nearest(key, known))
        values = {}
        for key, setting in known.items():
            with errors.collect():
                if key in table:
                    values[key] = self.value(setting.annotation, table[key], join(place, key))
                # An unknown key that is like no other may be any that is missing.
                elif setting.default is attrs.NOTHING and misspelt.isdisjoint((key, None)):
                    values[key] = self.missing(setting.annotation, join(place, key))
        errors.check()
        try:
            return kind(**values)
        except InputError as error:
            raise InputError(error.cause, join(place, error.place), error.file) from None
        except (ValueError, TypeError) as error:
            raise InputError(str(error.args[0] if error.args else error), place) from None

    def missing(self, kind: Any, place: str) -> Any:
        """Give a value for a setting that has no default and was left out."""
        raise InputError("this key is required", place)

    def _values(self, items: Iterable[tuple[Any, Any, Any]], place: str) -> dict[Any, Any]:
        values, errors = {}, Errors(self.max_errors)
        for key, kind, item in items:
            with errors.collect():
                values[key] = self.value(kind, item, join(place, key))
        errors.check()
        return values


def alternatives(kind: Any) -> list[Any]:
    """Return the members of a union, without None, which TOML cannot write."""
    is_union = get_origin(kind) in (Union, types.UnionType)
    return [each for each in (get_args(kind) if is_union else [kind]) if each is not type(None)]


def shape_of(kind: Any) -> type:
    """Return the type that a value for this annotation has in TOML."""
    origin = get_origin(kind) or kind
    if origin is Literal:
        return type(get_args(kind)[0])
    if origin in (list, tuple, Sequence):
        return list
    return origin if origin in WORDS else str if origin is Path else dict


def join(place: str, key: str | int) -> str:
    """Extend a place such as `search.moves` with a key, or with a position in a list."""
    if isinstance(key, int):
        return f"{place}[{key}]"
    return f"{place}.{key}" if place and key else place or key


def _as_choice(data: object, options: list[Any]) -> Any:
    """Read a word in other letter case as the choice of a Literal, if only one fits."""
    if not isinstance(data, str) or str in options:
        return data
    words = [word for each in options if get_origin(each) is Literal for word in get_args(each)]
    alike = [word for word in words if str(word).casefold() == data.strip().casefold()]
    return alike[0] if len(alike) == 1 and isinstance(alike[0], str) else data


def _option_for(data: object, options: list[Any], place: str) -> Any:
    """Pick the member of a union that the data has the form of."""
    shape = list if type(data) is tuple else dict if isinstance(data, dict) else type(data)
    choices = []
    for option in options:
        if get_origin(option) is Literal:
            choices += [each for each in get_args(option) if type(each) is shape]
            if data in choices:
                return option
        elif shape_of(option) is shape or (shape_of(option) is float and shape is int):
            return option
    if choices:
        raise InputError(unknown("value", data, map(str, choices)), place)
    wanted = " or ".join(dict.fromkeys(WORDS.get(shape_of(each), "nothing") for each in options))
    raise InputError(f"expected {wanted}, not {_shown(data)}", place)


def _item_types(kind: Any, data: Sequence[object], place: str) -> Sequence[Any]:
    args = get_args(kind) or (Any, ...)
    if get_origin(kind) is not tuple or args[1:] in (
        (),
        (...,),
    ):  # tuple[int] is read as tuple[int, ...].
        return [args[0]] * len(data)
    if len(args) != len(data):
        raise InputError(f"expected a list of {len(args)} items, not of {len(data)}", place)
    return args


def _shown(data: object) -> str:
    return WORDS[type(data)] if type(data) in (list, dict) else repr(data)[:60]
