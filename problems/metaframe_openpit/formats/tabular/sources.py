"""Picks a mine's tables from the sheets of a workbook, or from the files of a folder."""

from collections.abc import Sequence
from pathlib import Path

from metaframe import Errors, InputError, check_format, nearest, read_text
from metaframe_openpit.formats.sheets.cells import Sheet, as_peers
from metaframe_openpit.formats.sheets.csv_files import SUFFIXES, csv_sheet
from metaframe_openpit.formats.sheets.numbers import number
from metaframe_openpit.formats.sheets.words import key
from metaframe_openpit.formats.tabular.layout import FORMAT, REQUIRED, TABLES


def table_of(name: str) -> str | None:
    """Programs that export a sheet call it `mine-Faces` or `mine - Faces`."""
    return TABLES.get(key(name)) or TABLES.get(key(name.rpartition("-")[2]))


def folder_sheets(folder: Path) -> list[Sheet]:
    try:
        files = sorted(file for file in folder.iterdir() if file.suffix.lower() in SUFFIXES)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    sheets, errors = [], Errors()
    for file in files:
        if file.name.startswith((".", "~$")):
            continue
        with errors.collect():
            sheets.append(csv_sheet(file.name, read_text(file) if table_of(file.stem) else ""))
    errors.check()
    as_peers(sheets)
    return sheets


def tables_among(sheets: Sequence[Sheet], errors: Errors, is_folder: bool) -> dict[str, Sheet]:
    tables: dict[str, Sheet] = {}
    for sheet in sheets:
        if (name := table_of(sheet.name)) and tables.setdefault(name, sheet) is not sheet:
            errors.add(sheet.error(f"{tables[name].place} is the same table; keep only one"))
    if not tables:
        wanted = ", ".join(map(file_name, REQUIRED) if is_folder else REQUIRED)
        raise InputError(f"is no mine: it needs the {'files' if is_folder else 'sheets'} {wanted}")
    if "About" in tables:
        _check_version(tables["About"])
    absent = {word: name for word, name in TABLES.items() if name not in (*tables, "About")}
    missing = [name for name in REQUIRED if name not in tables]
    for sheet in sheets:
        if table_of(sheet.name):
            continue
        words = key(sheet.name)
        close = nearest(words, absent) or next(filter(words.startswith, absent), None)
        if close:
            meant = file_name(absent[close]) if is_folder else absent[close]
            errors.add(sheet.error(f"did you mean {meant!r}? If not, give it a more distinct name"))
            missing = [name for name in missing if name != absent[close]]
        else:
            sheet.warn("it is not read, as no table of a mine has this name")
    for name in missing:
        what = f"file {file_name(name)}" if is_folder else f"sheet {name!r}"
        errors.add(InputError(f"the {what} is missing"))
    return tables


def file_name(table: str) -> str:
    return f"{table.lower().replace(' ', '_')}.csv"


def _check_version(about: Sheet) -> None:
    for cell in (cell for row in about.rows.values() for cell in row.values()):
        version = about.cell(cell.row, cell.column + 1)
        if key(cell.text) == "format" and not version.is_empty:
            found = number(version)
            try:
                check_format(int(found) if found.is_integer() else found, FORMAT)
            except InputError as error:
                raise version.error(error.cause) from None
