"""Find which problem a file says that it is for, and which tables it has, without reading them."""

import re
import tomllib
from contextlib import suppress
from pathlib import Path

from metaframe.core.errors import InputError
from metaframe.io.files import read_text
from metaframe.io.sheets.cells.words import key
from metaframe.io.sheets.reading.about import PROBLEM_LABELS, SYNONYMS
from metaframe.io.sheets.reading.finding_sheets import read_sheets
from metaframe.io.sheets.schema.layout import ABOUT

TOML_KEY = re.compile(r"""^[ \t]*(\[*)[ \t]*["']?(\w+).*""", re.MULTILINE)


def problem_and_tables(path: Path) -> tuple[str, set[str]]:
    """Return the `problem` of a TOML file or under About, and the file's top-level keys or sheets.

    Both may be empty. The keys and the sheets' names are given as `key` reduces them.
    """
    with suppress(InputError):  # The problem's reader will say what is wrong with the file.
        if path.suffix.lower() == ".xlsx" or path.is_dir():
            return _in_sheets(path)
        if path.suffix.lower() == ".toml":
            return _in_toml(read_text(path))
    return "", set()


def _in_sheets(path: Path) -> tuple[str, set[str]]:
    titles = {key(each) for each in (ABOUT, *SYNONYMS)}

    def title(name: str) -> str:
        return key(name.rpartition("-")[2])  # An exported sheet is called `file-Sheet`.

    sheets = read_sheets(path, path.is_dir(), lambda name: title(name) in titles)
    cells = (cell for sheet in sheets for row in sheet.rows.values() for cell in row.values())
    labels = (cell for cell in cells if key(cell.text) in PROBLEM_LABELS)
    name = next((cell.sheet.cell(cell.row, cell.column + 1).text for cell in labels), "")
    return name, {title(sheet.name) for sheet in sheets}


def _in_toml(text: str) -> tuple[str, set[str]]:
    """Look only at how lines begin, since parsing takes most of the time of reading a file."""
    name, keys, is_top = "", set(), True
    for line in TOML_KEY.finditer(text):
        is_top &= not line[1]
        if is_top or line[1]:
            keys.add(line[2])
        if is_top and line[2] == "problem":
            with suppress(tomllib.TOMLDecodeError):
                name = tomllib.loads(line[0]).get("problem", "")
    return name if isinstance(name, str) else "", set(map(key, keys))
