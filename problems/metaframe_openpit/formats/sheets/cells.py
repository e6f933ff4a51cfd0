"""Sheets of cells that know their addresses, whatever file they came from."""

import logging
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from attrs import define, field

from metaframe import InputError

log = logging.getLogger("metaframe.sheets")
_kept: ContextVar[list[str] | None] = ContextVar("kept", default=None)


class Cell(NamedTuple):
    """`text` is trimmed. Where the file stores a number, it is as in `1200`, `8.4` or `62.5%`.

    A `fault`, such as a date or an error value, counts only if the cell is read.
    """

    sheet: "Sheet"
    row: int
    column: int
    text: str = ""
    is_number: bool = False
    fault: str = ""

    @property
    def address(self) -> str:
        return f"{letters(self.column)}{self.row}"

    @property
    def is_empty(self) -> bool:
        return not (self.text or self.fault)

    def read(self) -> str:
        if self.fault:
            raise self.error(self.fault)
        return self.text

    def error(self, cause: str) -> InputError:
        return InputError(cause, f"{self.sheet.place}, cell {self.address}")


@define(eq=False)
class Sheet:
    """`rows` has the cells that hold anything, by row and then by column, counting from 1.

    `place` names it in messages. Its `peers` were saved alike, so they share a decimal mark.
    """

    name: str
    place: str
    rows: dict[int, dict[int, Cell]] = field(factory=dict, repr=False)
    delimiter: str = ""
    widths: dict[int, int] = field(factory=dict, repr=False)
    """For CSV, the number of fields in each row, empty ones included."""
    peers: Sequence["Sheet"] = field(default=(), repr=False)
    decimal_marks: set[str] | None = None

    def cell(self, row: int, column: int) -> Cell:
        return self.rows.get(row, {}).get(column) or Cell(self, row, column)

    def put(self, cell: Cell) -> None:
        if not cell.text.isascii():  # A Mac may store an accent apart from its letter.
            cell = cell._replace(text=unicodedata.normalize("NFC", cell.text))
        if not cell.is_empty:
            self.rows.setdefault(cell.row, {})[cell.column] = cell

    def error(self, cause: str) -> InputError:
        return InputError(cause, self.place)

    def warn(self, message: str) -> None:
        log.warning("%s: %s", self.place, message)
        if (kept := _kept.get()) is not None:
            kept.append(f"{self.place}: {message}")


@contextmanager
def kept_warnings() -> Iterator[list[str]]:
    """Gather what the sheets log, so that it can go into a plan's files too."""
    token = _kept.set(warnings := list[str]())
    try:
        yield warnings
    finally:
        _kept.reset(token)


def as_peers(sheets: Iterable[Sheet]) -> None:
    """Let sheets with the same delimiter vouch for each other's decimal mark."""
    groups: dict[str, list[Sheet]] = {}
    for sheet in sheets:
        sheet.peers = group = groups.setdefault(sheet.delimiter, [])
        group.append(sheet)


def letters(column: int) -> str:
    before, last = divmod(column - 1, 26)
    return (letters(before) if before else "") + chr(ord("A") + last)
