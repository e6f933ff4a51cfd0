"""Add a schedule to the user's own CSV file, and read it back from there."""

import csv
import io
import logging
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np

from metaframe import InputError, csv_text, in_file, unguarded, unknown
from metaframe.compiled import Ints
from metaframe_blocks.formats.block_model.csv_file import CsvFile
from metaframe_blocks.formats.block_model.grid import TOLERANCE
from metaframe_blocks.formats.block_model.headings import AXES, axes_among, find, simple
from metaframe_blocks.formats.block_model.numbers import Numbers
from metaframe_blocks.model.block_model import BlockModel


def schedule_bytes(model: BlockModel, solution: Mapping[str, Any]) -> bytes:
    periods = [None if period is None else period + 1 for period in solution["periods"]]
    return with_columns(model, {"period": periods, "destination": solution["destinations"]})


def with_columns(model: BlockModel, columns: Mapping[str, Sequence[str | int | None]]) -> bytes:
    """The model's CSV file with more columns, whose cells are by block. None is an empty cell.

    If the file has such a heading already, the new ones get a number, as in `period_2`.
    """
    assert model.source
    with in_file(model.source.path):
        file = CsvFile(model.source.path, partial(axes_among, model.source.columns))
        if file.digest != model.source.digest:
            cause = "has changed since it was read, so its rows may be other blocks now"
            raise InputError(f"{cause}; the result can still be saved as .json")
        names = list(columns)
        if taken := max(_last_copy(file.headings, name)[0] for name in names):
            names = [f"{name}_{taken + 1}" for name in names]
            message = "%s has such columns already, so the new ones are called %s"
            logging.getLogger("metaframe").warning(message, file.path, " and ".join(names))
        cells = cache(partial(_cells, file.delimiter))
        lines, out = file.preamble.copy(), io.BytesIO()
        lines[file.heading_line] = _extended(lines[file.heading_line], cells(*names))
        for n in file.unit_rows:
            lines[n] = _extended(lines[n], cells(*[None] * len(names)))
        out.write(_encoded([file.mark, *lines], file))
        added = map(cells, *columns.values())
        for chunk in file.chunks():
            lines = chunk.lines
            for n, surplus in chunk.surplus.items():  # Only delimiters at the end can differ.
                text = lines[n].rstrip("\r\n")
                padded = text.rsplit(file.delimiter, max(surplus, 0))[0] + file.delimiter * -surplus
                lines[n] = padded + lines[n][len(text) :]
            for n, more in zip(chunk.rows, added, strict=False):
                lines[n] = _extended(lines[n], more)
            out.write(_encoded(lines, file))
    return out.getvalue()


def read_schedule(model: BlockModel, path: Path) -> dict[str, Any]:
    """Rows are matched with blocks by their centres, so they may have been sorted."""
    assert model.source
    names, most = model.source.columns, model.periods or 1
    file = CsvFile(path, partial(axes_among, names))
    copy, at_period = _last_copy(file.headings, "period")
    at = [n for axis in AXES if (n := find(file.headings, axis, names, file.place)) is not None]
    if len(at) < len(AXES) or not copy:
        raise InputError("expected the model's x, y and z, and a column `period`", file.place)
    numbers = Numbers(file, [*at, at_period], usual=model.source.decimal)
    period = numbers.columns[at_period]
    is_mined = ~np.isnan(period)
    expected = f"a period from 1 to {most}, or an empty cell"
    numbers.refuse(is_mined & ~np.isin(period, np.arange(most) + 1), at_period, expected)
    row_of = _rows_of_blocks(model, numbers, at)
    periods = np.array([None, *range(most)])[np.nan_to_num(period).astype(int)]
    solution = {"periods": periods[row_of].tolist()}
    its_copy, at_destination = _last_copy(file.headings, "destination")
    if its_copy == copy:
        sent = _destinations(model, numbers, at_destination, is_mined)
        solution["destinations"] = np.array([*model.destinations, None])[sent[row_of]].tolist()
    elif model.value is None:
        raise InputError("expected a column `destination` beside `period`", file.place)
    return solution


def _last_copy(headings: Sequence[str], name: str) -> tuple[int, int]:
    """The number and the position of the last of `name`, `name_2` and so on. 0 stands for none."""
    found = (re.fullmatch(rf"{name}(\d{{0,4}})", simple(heading)) for heading in headings)
    return max(((int(each[1] or 1), n) for n, each in enumerate(found) if each), default=(0, 0))


def _cells(delimiter: str, *cells: str | int | None) -> str:
    """Write cells, each with a delimiter before it."""
    texts = next(csv.reader([csv_text([cells])]))  # This guards text that looks like a formula.
    quoted = (
        '"' + text.replace('"', '""') + '"'
        if delimiter in text or '"' in text or (delimiter == " " and not text)
        else text
        for text in texts
    )
    return delimiter + delimiter.join(quoted)


def _extended(line: str, cells: str) -> str:
    text = line.rstrip("\r\n")
    return text + cells + line[len(text) :]


def _encoded(lines: Iterable[str], file: CsvFile) -> bytes:
    try:
        return "".join(lines).encode(file.encoding, "surrogateescape")
    except UnicodeEncodeError:
        cause = f"a destination's name has letters that {file.encoding} lacks; save this as UTF-8"
        raise InputError(cause) from None


def _rows_of_blocks(model: BlockModel, numbers: Numbers, at: Sequence[int]) -> Ints:
    """By block, the position of its row."""
    rows, extent = numbers.rows, model.indices.max(axis=0) + 1
    exact = (np.column_stack([numbers.columns[n] for n in at]) - model.origin) / model.size
    # An axis with one level may have no true size, so its noise cannot be judged.
    tolerance = np.where(extent > 1, 2 * TOLERANCE, 0.5)
    indices = np.nan_to_num(exact).round().clip(0, extent - 1).astype(np.int64)
    block_at = np.full(extent, -1, np.int32)
    block_at[*model.indices.T] = np.arange(len(model.indices))
    blocks = block_at[*indices.T]
    for n in np.flatnonzero((blocks < 0) | ~(np.abs(exact - indices) <= tolerance).all(axis=1))[:1]:
        raise InputError("the model has no block with this centre", f"row {rows[n]}")
    row_of = np.full(len(model.indices), -1, np.int64)
    row_of[blocks] = np.arange(len(rows))
    for n in np.flatnonzero(row_of[blocks] != np.arange(len(rows)))[:1]:
        raise InputError(
            f"this block is already in row {rows[n]}", f"row {rows[row_of[blocks[n]]]}"
        )
    for block in np.flatnonzero(row_of < 0)[:1]:
        centre = ", ".join(f"{x:.12g}" for x in model.origin + model.indices[block] * model.size)
        raise InputError(f"the block at ({centre}) has no row; is the file cut off?")
    return row_of


def _destinations(model: BlockModel, numbers: Numbers, position: int, is_mined: np.ndarray) -> Ints:
    """By row, the number of its destination, or -1 if it has no period."""
    file, known = numbers.file, {name: n for n, name in enumerate(model.destinations)}
    number = cache(lambda cell: known.get(unguarded(cell.strip()), -1))
    sent, done = np.full(len(is_mined), -1, np.int64), 0
    for chunk in file.chunks():
        cells = file.column(chunk, position)
        part = slice(done, done := done + len(cells))
        sent[part] = np.where(is_mined[part], list(map(number, cells)), -1)
        for n in np.flatnonzero(is_mined[part] & (sent[part] < 0))[:1]:
            place = numbers.place(numbers.rows[part][n], position)
            raise InputError(unknown("destination", cells[n], known), place)
    return sent
