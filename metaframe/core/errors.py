"""The errors that metaframe raises on purpose."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path


class MetaframeError(Exception):
    """A run failed. The message is meant for the user."""


class InputError(MetaframeError, ValueError):
    """Bad input or settings, told as the file, the place in it and the cause."""

    def __init__(self, cause: str, place: str = "", file: str | Path = "") -> None:
        super().__init__(cause, place, file)
        self.cause, self.place, self.file = cause, place, str(file)

    def __str__(self) -> str:
        return ": ".join(part for part in (self.file, self.place, self.cause) if part)


@contextmanager
def in_file(file: str | Path) -> Iterator[None]:
    """Name `file` in any InputError from the block that does not name one yet."""
    try:
        yield
    except InputError as error:
        raise InputError(error.cause, error.place, error.file or file) from None


def unknown(what: str, name: object, known: Iterable[str]) -> str:
    """Say that `name` is not a known `what`, and suggest the nearest one."""
    names = {option.lower(): option for option in known}
    message = f"unknown {what} {str(name)[:80]!r}"
    if nearest := difflib.get_close_matches(str(name)[:80].lower(), names, n=1):
        return f"{message}; did you mean {names[nearest[0]]!r}?"
    listed = ", ".join(list(names.values())[:20]) + (", ..." if len(names) > 20 else "")
    return f"{message}; choose from {listed}" if names else f"{message}; there are none"
