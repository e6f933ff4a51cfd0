"""The errors that metaframe raises on purpose."""

import difflib
from collections.abc import Iterable, Iterator, Sequence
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


class UnknownKeyError(InputError):
    """A table has a key that is no setting of the class `owner`."""

    owner: type | None = None


class SeveralError(InputError):
    """Several faults of one file, a line each."""

    parts: Sequence[InputError] = ()


class Errors:
    """Collects faults, to report them all at once. At `limit` of them, it gives up and raises."""

    def __init__(self, limit: int = 100) -> None:
        self._found: dict[str, InputError] = {}
        self._limit = limit

    def __len__(self) -> int:
        return len(self._found)

    def add(self, error: InputError) -> None:
        for each in error.parts if isinstance(error, SeveralError) else [error]:
            self._found.setdefault(str(each), each)
        if len(self) >= self._limit:
            self.check()

    @contextmanager
    def collect(self) -> Iterator[None]:
        """Keep an InputError from the block, and go on after it."""
        try:
            yield
        except InputError as error:
            self.add(error)

    def check(self) -> None:
        """Raise what was collected, if anything."""
        found = list(self._found.values())[: self._limit]
        if len(found) == 1:
            raise found[0] from None
        if found:
            heading = f"{'the first ' if len(found) == self._limit else ''}{len(found)} errors"
            several = SeveralError("\n  ".join([heading, *map(str, found)]))
            several.parts = found
            raise several from None


@contextmanager
def in_file(file: str | Path) -> Iterator[None]:
    """Name `file` in any InputError from the block that does not name one yet."""
    try:
        yield
    except InputError as error:
        raise InputError(error.cause, error.place, error.file or file) from None


def nearest(name: object, known: Iterable[str]) -> str | None:
    """The known name of which `name` is likely a misspelling."""
    names, written = {option.lower(): option for option in known}, str(name)[:80].lower()
    cutoff = 0.6 if len(written) <= 5 else 0.72  # One slip weighs more in a short word.
    close = difflib.get_close_matches(written, names, n=1, cutoff=cutoff)
    return names[close[0]] if close else None


def unknown(what: str, name: object, known: Iterable[str]) -> str:
    """Say that `name` is not a known `what`, and suggest the nearest one."""
    names = list(dict.fromkeys(known))
    message = f"unknown {what} {str(name)[:80]!r}"
    if meant := nearest(name, names):
        return f"{message}; did you mean {meant!r}?"
    listed = ", ".join(names[:20]) + (", ..." if len(names) > 20 else "")
    return f"{message}; choose from {listed}" if names else f"{message}; there are none"
