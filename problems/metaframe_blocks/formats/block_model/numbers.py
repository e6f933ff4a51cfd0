"""Read the numbers in some columns of a CSV file, whatever their decimal mark."""

import logging
import re
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from metaframe import InputError
from metaframe.compiled import Floats, Ints
from metaframe_blocks.formats.block_model.csv_file import CsvFile
from metaframe_blocks.model.deposit import LARGEST

MISSING = {"", "-", "na", "n/a", "#n/a", "nan", "null"}
OTHER_MARK = {".": ",", ",": "."}
SPACES = " '\u2019\xa0\u202f"
FORMS = {
    mark: re.compile(
        rf"[-+]?(?=[{mark}]?\d)(\d*|[1-9]\d{{0,2}}([{other}{SPACES}]\d{{3}})+)"
        rf"([{mark}]\d*)?([eE][-+]?\d+)?"
    )
    for mark, other in OTHER_MARK.items()
}
TO_PLAIN = {mark: str.maketrans(mark, ".", other + SPACES) for mark, other in OTHER_MARK.items()}


class Numbers:
    """Reads the columns at `positions` when it is created. An empty cell becomes NaN.

    `decimal` is the decimal mark, if it is known. `usual` is the one to take if no number tells.
    """

    def __init__(
        self,
        file: CsvFile,
        positions: Sequence[int],
        decimal: str | None = None,
        usual: str | None = None,
    ) -> None:
        self.file, self._positions, self.decimal, self._usual = file, positions, decimal, usual
        parts: dict[int, list[Floats]] = {position: [] for position in positions}
        rows = []
        for chunk in file.chunks():
            if chunk.rows:
                rows.append(chunk.start + np.fromiter(chunk.rows, np.int64))
                for position, part in parts.items():
                    part.append(self._read(file.column(chunk, position), position, rows[-1]))
        if not rows:
            raise InputError("there are no rows of numbers under these headings", file.place)
        self.rows: Ints = np.concatenate(rows)
        self.columns = {position: np.concatenate(parts.pop(position)) for position in list(parts)}

    def place(self, row: int, position: int) -> str:
        return f"row {row}, column {self.file.headings[position][:40]!r}"

    def refuse(self, is_bad: np.ndarray, position: int, expected: str) -> None:
        """Raise InputError at the first cell of a column that `is_bad` marks."""
        for block in np.flatnonzero(is_bad)[:1]:
            number = self.columns[position][block]
            found = "a missing number" if np.isnan(number) else f"{number:.12g}"
            place = self.place(self.rows[block], position)
            raise InputError(f"expected {expected}, not {found}", place)

    def _read(self, cells: list[str], position: int, rows: Ints) -> Floats:
        text, numbers = "\0".join(cells), None
        if not self.decimal and ("." in text or "," in text):
            self.decimal = self._find_mark()
        mark = self.decimal or "."
        if OTHER_MARK[mark] not in text and "_" not in text:
            plain = cells if mark == "." else text.replace(",", ".").split("\0")
            with suppress(ValueError):
                numbers = np.fromiter(map(float, plain), float, len(cells))
        if numbers is None:
            known = {cell: _number(cell.strip(), mark) for cell in set(cells)}
            numbers = np.fromiter(map(known.__getitem__, cells), float, len(cells))
        for bad in np.flatnonzero(np.abs(numbers) > LARGEST)[:1]:
            cause = f"expected a number such as 12{mark}5, up to {LARGEST:g}"
            raise InputError(f"{cause}, not {cells[bad][:40]!r}", self.place(rows[bad], position))
        return numbers

    def _find_mark(self) -> str:
        """The decimal mark. It is the one that most numbers need, in the first rows that tell."""
        unclear = None
        for chunk in self.file.chunks():
            votes = dict.fromkeys(FORMS, 0)
            for position in self._positions:
                for row, cell in zip(chunk.rows, self.file.column(chunk, position), strict=True):
                    if "." in cell or "," in cell:
                        marks = [mark for mark in FORMS if FORMS[mark].fullmatch(cell.strip())]
                        if len(marks) == 1:
                            votes[marks[0]] += 1
                        elif marks and not unclear:
                            unclear = cell.strip(), self.place(chunk.start + row, position)
            if any(votes.values()):
                return max(votes, key=votes.__getitem__)
        return self._usual or (self._usual_mark(*unclear) if unclear else ".")

    def _usual_mark(self, cell: str, place: str) -> str:
        """Go by the delimiter, if all the numbers with a mark are like 16.380."""
        delimiter = self.file.delimiter
        mark = "," if delimiter == ";" else "."
        if "." in cell and delimiter in ", ":
            return mark
        doubt = f"nothing shows whether {cell} has decimals or thousands"
        advice = 'put decimal = "." or decimal = "," at the top of the TOML file'
        if mark not in cell and delimiter != ",":
            raise InputError(f"{doubt}; {advice}", place)
        message = "%s: %s: %s, so it is read as %g; to be sure, %s"
        number = _number(cell, mark)
        logging.getLogger("metaframe").warning(
            message, self.file.path, place, doubt, number, advice
        )
        return mark


def _number(cell: str, mark: str) -> float:
    """A missing number is NaN, and a faulty one is infinite."""
    if FORMS[mark].fullmatch(cell):
        return float(cell.translate(TO_PLAIN[mark]))
    return np.nan if cell.lower() in MISSING else np.inf
