"""Reads a CSV file as a sheet, whatever its delimiter."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from metaframe import InputError, read_text, unguarded
from metaframe_openpit.formats.sheets.cells import Cell, Sheet
from metaframe_openpit.formats.sheets.numbers import looks_like_a_number

SUFFIXES = (".csv", ".tsv", ".txt")
DELIMITERS = "\t;,|"
DECLARED = re.compile(r'"?sep=(.)"?[\t;,]*\n', re.IGNORECASE)


def read_csv(path: Path) -> Sheet:
    return csv_sheet(path.name, read_text(path))


def csv_sheet(file_name: str, text: str) -> Sheet:
    """Rows count as a spreadsheet shows them, so without a first line such as `sep=;`."""
    if (declared := DECLARED.match(text)) and declared[1] in DELIMITERS:
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = max(DELIMITERS, key=lambda each: _clean_fields(text, each))
    sheet = Sheet(Path(file_name).stem, file_name, delimiter=delimiter)
    row = 0
    try:
        for row, fields in enumerate(_records(text, delimiter, strict=True), 1):
            for column, field in enumerate(fields, 1):
                if field := field.strip():
                    sheet.put(Cell(sheet, row, column, unguarded(field)))
                    sheet.widths[row] = len(fields)
    except csv.Error as error:
        cause = f"is not valid CSV ({error}); check its quotation marks"
        raise InputError(cause, f"{file_name}, row {row + 1}") from None
    return sheet


def _records(text: str, delimiter: str, strict: bool) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=strict)


def _clean_fields(text: str, delimiter: str) -> int:
    """The wrong delimiter leaves the right one inside the fields."""
    rows = islice(_records(text[:50_000].lstrip(), delimiter, strict=False), 50)
    fields = [field.strip() for row in rows if len(row) > 1 for field in row]
    return sum(looks_like_a_number(f) or not set(f) & set(DELIMITERS) for f in fields if f)
