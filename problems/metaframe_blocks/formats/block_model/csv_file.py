"""Find the encoding, delimiter and headings of a large CSV file, and read its rows in chunks."""

import codecs
import csv
import hashlib
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import chain, islice, repeat
from pathlib import Path
from statistics import multimode
from typing import TextIO

from attrs import field, frozen

from metaframe import InputError, read_bytes

MAX_BYTES = 2**30
MAX_ROWS = 5_000_000
MAX_COLUMNS = 1000
CHUNK = 2**18
"""About how many characters are read at once. No line may be longer than this."""
FIRST_LINES = 200
"""The headings are among this many lines."""
DELIMITERS = "\t;|, "
COMMENT = re.compile(r"\s*(#|//|%|!)+\s*")
NUMBER = re.compile(r"\s*[-+]?[.,]?\d[\d.,]*([eE][-+]?\d+)?\s*")


@frozen
class Chunk:
    """Some lines of the file, and the rows that they hold.

    Args:
        lines: The lines as they are, with their ends. Blank lines and comments are among them.
        start: The number of the first line, counted from 1.
        rows: By row, its position in `lines`. A quoted cell may span lines; it is then the last.
        cells: The cells, row after row. Each row has as many as there are headings.
        surplus: By position in `lines`, how many more cells than headings a row had in the file.
    """

    lines: list[str]
    start: int
    rows: Sequence[int]
    cells: list[str]
    surplus: dict[int, int] = field(factory=dict)


class CsvFile:
    """Reads the layout when it is created. `fit` says how many cells are expected headings."""

    def __init__(self, path: Path, fit: Callable[[Sequence[str]], int]) -> None:
        self.path = path
        self.encoding, self.digest, self.lines = _scan(path)
        with self._open() as (file, self.mark):
            lines = list(islice(file, FIRST_LINES))
        stated = re.fullmatch(r'"?sep=(.)"?\W*', lines[0], re.IGNORECASE) if lines else None
        self.delimiter = stated[1] if stated else max(DELIMITERS, key=partial(_numbers_in, lines))
        rows = [_split(line, self.delimiter) for line in lines]
        usual = multimode(len(row) for row in rows if any(map(NUMBER.fullmatch, row)))
        titles = [_split(_uncommented(line), self.delimiter) for line in lines]

        def rank(n: int) -> tuple[int, bool, bool]:
            return fit(titles[n]), len(titles[n]) in usual, not COMMENT.match(lines[n])

        if not any(map(any, titles)):
            raise InputError("is empty")
        self.heading_line = max(range(len(lines)), key=rank)
        self.headings = [cell.strip() for cell in titles[self.heading_line]]
        self.place = f"row {self.heading_line + 1}"
        if len(self.headings) > MAX_COLUMNS:
            raise InputError(f"has more than the limit of {MAX_COLUMNS:,} columns", self.place)
        if not fit(self.headings) and any(map(NUMBER.fullmatch, self.headings)):
            raise InputError("expected headings, such as X, Y, Z and TONNES", self.place)
        first = self.heading_line + 1
        while first < len(rows) and not any(map(NUMBER.fullmatch, rows[first])):
            first += 1
        self.preamble = lines[:first]
        self.unit_rows = {
            n: rows[n]
            for n in range(self.heading_line + 1, first)
            if len(rows[n]) == len(self.headings)
        }
        self._named = max((n + 1 for n, cell in enumerate(self.headings) if cell), default=0)

    def chunks(self) -> Iterator[Chunk]:
        """Yield all that follows the preamble, which is the lines before the first row."""
        start, count = len(self.preamble) + 1, 0
        with self._open() as (file, _):
            for _line in self.preamble:
                file.readline()
            while lines := file.readlines(CHUNK):
                chunk = self._plain(lines, start) or self._irregular(lines, start, file)
                start, count = start + len(lines), count + len(chunk.rows)
                if count > MAX_ROWS:
                    raise InputError(f"has more than the limit of {MAX_ROWS:,} rows")
                yield chunk

    def column(self, chunk: Chunk, position: int) -> list[str]:
        return chunk.cells[position :: len(self.headings)]

    def _plain(self, lines: list[str], start: int) -> Chunk | None:
        """Split the lines all at once, if each is a whole row without quotes. This is quick."""
        text, width = "".join(lines), len(self.headings)
        if '"' in text or "# " in text:
            return None
        if self.delimiter == " ":
            widths, cells = set(map(len, map(str.split, lines))), text.split()
        else:
            widths = {count + 1 for count in set(map(str.count, lines, repeat(self.delimiter)))}
            text = text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\n")
            cells = text.replace("\n", self.delimiter).split(self.delimiter)
        is_plain = widths == {width} and all(cells[::width])
        return Chunk(lines, start, range(len(lines)), cells) if is_plain else None

    def _irregular(self, lines: list[str], start: int, file: TextIO) -> Chunk:
        def more() -> Iterator[str]:  # A quoted cell may go on past the chunk.
            for line in file:
                lines.append(line)
                yield line

        rows: list[int] = []
        chunk, width = Chunk(lines, start, rows, []), len(self.headings)
        source = map(_spaced, chain(lines[:], more())) if self.delimiter == " " else None
        options = {"delimiter": self.delimiter, "skipinitialspace": True, "strict": True}
        reader = csv.reader(source or chain(lines[:], more()), **options)  # type: ignore[arg-type]
        while (first := reader.line_num) < len(lines):
            try:
                cells = next(reader)
            except csv.Error:
                raise InputError("a quote is not closed", f"row {start + first}") from None
            if not "".join(cells).strip(" \t\x1a") or lines[first].startswith("# "):
                continue
            if len(cells) != width or not any(cells[1:]):
                if COMMENT.match(lines[first]) and sum(map(bool, map(NUMBER.fullmatch, cells))) < 3:
                    continue
                if len(cells) < self._named or "".join(cells[width:]).strip():
                    cause = f"has {len(cells)} cells, but there are {self._named} headings"
                    raise InputError(cause, f"row {start + first}")
                chunk.surplus[reader.line_num - 1] = len(cells) - width
                cells = (cells + [""] * width)[:width]
            rows.append(reader.line_num - 1)
            chunk.cells.extend(cells)
        return chunk

    @contextmanager
    def _open(self) -> Iterator[tuple[TextIO, str]]:
        """Give the file, and its byte order mark if it has one."""
        try:
            with self.path.open(
                encoding=self.encoding, errors="surrogateescape", newline=""
            ) as file:
                if (mark := file.read(1)) != "\ufeff":
                    mark = ""
                    file.seek(0)
                yield file, mark
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}") from None
        except UnicodeError:
            raise InputError("is not text in a known encoding; save it as UTF-8") from None


def _scan(path: Path) -> tuple[str, str, int]:
    """Check the file's size, and return its encoding, its hash and how many lines it has."""
    if not path.is_file():
        read_bytes(path, 0)  # Raises, with the nearest file's name.
    try:
        if path.stat().st_size > MAX_BYTES:
            raise InputError(f"is larger than the limit of {MAX_BYTES // 2**20:,} MB")
        with path.open("rb") as file:
            encoding, digest, lines = _encoding(file.peek(8)[:8]), hashlib.sha256(), 0
            decoder = codecs.getincrementaldecoder("utf-8")()
            while block := file.read(CHUNK):
                digest.update(block)
                if b"\0" in block and not encoding.startswith("utf-16"):
                    raise InputError("is not a text file; save it as CSV")
                ends = block.count(b"\n") or block.count(b"\r")
                if not ends and len(block) == CHUNK:
                    raise InputError(f"has a line that is over the limit of {CHUNK:,} bytes")
                if (lines := lines + ends) > MAX_ROWS + FIRST_LINES:
                    raise InputError(f"has more than the limit of {MAX_ROWS:,} rows")
                try:
                    decoder.decode(block if encoding == "utf-8" else b"")
                except UnicodeDecodeError:
                    encoding = "cp1252"
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    return encoding, digest.hexdigest(), lines


def _encoding(start: bytes) -> str:
    if start.startswith(codecs.BOM_UTF16_LE) or start[1::2] == bytes(4):
        return "utf-16-le"
    if start.startswith(codecs.BOM_UTF16_BE) or start[::2] == bytes(4):
        return "utf-16-be"
    return "utf-8"


def _spaced(line: str) -> str:
    return line.replace("\t", " ").strip()


def _uncommented(line: str) -> str:
    """Headings may be written as a comment. A lone `#` may also be the first of them."""
    found = COMMENT.match(line)
    return line[found.end() :] if found and "\t" not in found[0] else line


def _split(line: str, delimiter: str) -> list[str]:
    line = _spaced(line) if delimiter == " " else line
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return []


def _numbers_in(lines: Sequence[str], delimiter: str) -> tuple[int, int]:
    """How many numbers the delimiter sets apart, and how many lines it splits in three."""
    rows = [row[:MAX_COLUMNS] for line in lines if len(row := _split(line, delimiter)) > 2]
    return sum(bool(NUMBER.fullmatch(cell)) for row in rows for cell in row), len(rows)
