"""`TableFormat`: read and write a declared file as a workbook, as CSV files or as TOML."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Generic, TypeVar, cast

import attrs
import tomli_w

from metaframe.core.errors import Errors, InputError, in_file, unknown
from metaframe.core.settings import without_numpy
from metaframe.core.validators import check_format
from metaframe.io.backups import save_file
from metaframe.io.files import read_toml, write_atomically, write_folder
from metaframe.io.parsing import parse
from metaframe.io.sheets.reading.about import check_problem
from metaframe.io.sheets.reading.finding_sheets import file_name
from metaframe.io.sheets.reading.reader import TableReader
from metaframe.io.sheets.reading.toml_references import check_names
from metaframe.io.sheets.schema.layout import check_declarations, tables_of
from metaframe.io.sheets.suffixes import suffix_hint
from metaframe.io.sheets.writing.files import OutputSheet, csv_bytes, workbook_bytes
from metaframe.io.sheets.writing.sheet_layout import output_sheets, plain_data

T = TypeVar("T")
Content = bytes | Mapping[str, bytes]
"""A file's bytes, or a folder's files by name."""

FORMS = {".xlsx": "a workbook", ".toml": "TOML", "": "CSV"}


class TableFormat(Generic[T]):
    """The files of a problem: a workbook, a folder of CSV files, or TOML.

    To add a form or to read rows in your own way, make a subclass. It may override `suffixes`,
    `load`, `dump`, `sheets` and `facts`.

    Args:
        kind: The attrs class of the whole file. A field that is a sequence of an attrs class, or
            a mapping, is a table. Any other is a setting, on the sheet About.
        problem: The problem's name. It is written, and a file that names another is refused.
        version: The version of the format. It is written, and a newer file is refused.
        noun: What messages call such a file, as in "is no mine".
        notes: Lines of help, which a workbook shows on the sheet About.

    Raises:
        TypeError: A field cannot be a column, or refers to something that is not a table.

    Attributes:
        suffixes: The suffixes to register the problem with. The empty one is a folder.
    """

    suffixes: Sequence[str] = tuple(FORMS)

    def __init__(
        self,
        kind: type[T],
        problem: str = "",
        *,
        version: int = 1,
        noun: str = "instance",
        notes: Sequence[str] = (),
    ) -> None:
        check_declarations(kind)
        self.kind, self.problem, self.version = kind, problem, version
        self.noun, self.notes = noun, notes

    def read(self, path: str | Path) -> T:
        """Read the file or the folder at `path`, and return its object.

        Args:
            path: The file or the folder.

        Raises:
            InputError: With all the errors, each with its sheet and cell, or with its key.
        """
        path = Path(path)
        with in_file(path):
            if path.is_file() and not path.suffix:
                endings = " or ".join(filter(None, self.suffixes))
                raise InputError(f"the name does not say what kind of file it is; add {endings}")
            return self.load(path, self._suffix(path))

    def write(self, value: T, path: str | Path) -> None:
        """Write `value` in the form of the suffix of `path`. With none, it is a new folder.

        Args:
            value: The object of the whole file.
            path: The file or the folder.

        Raises:
            InputError: The file cannot be written, or this form would lose part of the value.
        """
        path = Path(path)
        with in_file(path):
            _save(path, self.content(value, self._suffix(path)), save_file)

    def writers(self, value: T) -> dict[str, Callable[[], Content]]:
        """Return what a problem's `instance_writers` returns: by suffix, a writer of `value`.

        Args:
            value: The object of the whole file.
        """
        return {suffix: partial(self.content, value, suffix) for suffix in self.suffixes}

    def content(self, value: T, suffix: str) -> Content:
        """Return `value` as the bytes of a file with this `suffix`, or as a folder's files.

        Args:
            value: The object of the whole file.
            suffix: One of `suffixes`.

        Raises:
            InputError: What was written does not read back as the same value.
        """
        value = without_numpy(value)
        content, form = self.dump(value, suffix), FORMS.get(suffix, f"a {suffix} file")
        with TemporaryDirectory() as folder:
            _save(path := Path(folder, f"copy{suffix}"), content, write_atomically)
            try:
                copy = self.load(path, suffix)
            except InputError as error:
                cause = InputError(error.cause, error.place)
                raise InputError(
                    f"{form} cannot hold this {self.noun}, as it would read: {cause}"
                ) from None
        errors = Errors()
        for setting, owners in _losses(self.facts(value), self.facts(copy)).items():
            more = f" and {len(owners) - 3} more" if len(owners) > 3 else ""
            errors.add(
                InputError(f"{form} cannot hold `{setting}` of {', '.join(owners[:3])}{more}")
            )
        errors.check()
        return content

    def open(self, path: Path) -> TableReader:
        """Open the workbook or the folder at `path`, to read its rows with your own code.

        Args:
            path: The workbook or the folder.
        """
        return TableReader(path, self.kind, self.problem, self.version, self.noun)

    def load(self, path: Path, suffix: str) -> T:
        """Read the file at `path`, whose `suffix` is one of `suffixes`. `read` calls this.

        Args:
            path: The file or the folder.
            suffix: One of `suffixes`.
        """
        if suffix != ".toml":
            return cast(T, self.open(path).build())
        data, errors = read_toml(path), Errors()
        check_problem(data.pop("problem", self.problem), self.problem)
        check_format(data.pop("format", self.version), self.version)
        check_names(self.kind, tables_of(self.kind), data, errors)
        with errors.collect():
            try:
                value = parse(self.kind, data)
            except LookupError:  # The class's own checks may have looked up an unknown name.
                errors.check()
                raise
        errors.check()
        return value

    def dump(self, value: T, suffix: str) -> Content:
        """Return `value` in the form of `suffix`, unchecked. `content` calls this.

        Args:
            value: The object of the whole file.
            suffix: One of `suffixes`.
        """
        if suffix == ".toml":
            # After `ships = []`, nobody could add `[[ships]]`.
            optional = {
                each.alias for each in attrs.fields(cast(Any, self.kind)) if each.default == ()
            }
            data = {k: v for k, v in plain_data(value).items() if v or k not in optional}
            return tomli_w.dumps(self._stamp() | data).encode()
        sheets = self.sheets(value)
        if suffix == ".xlsx":
            return workbook_bytes(sheets)
        return {file_name(each.name): csv_bytes([each.headings, *each.rows]) for each in sheets}

    def sheets(self, value: T) -> list[OutputSheet]:
        """Lay `value` out as sheets, with About last. `dump` calls this.

        Args:
            value: The object of the whole file.
        """
        return list(output_sheets(value, self._stamp(), self.notes))

    def facts(self, value: T) -> Mapping[str, Mapping[str, Any]]:
        """Return what a written copy must keep: for each part of `value`, its fields by name.

        Args:
            value: The object of the whole file.
        """
        return dict(_facts(plain_data(value), tables_of(self.kind), f"the {self.noun}"))

    def _stamp(self) -> dict[str, Any]:
        return {"format": self.version} | ({"problem": self.problem} if self.problem else {})

    def _suffix(self, path: Path) -> str:
        if (suffix := "" if path.is_dir() else path.suffix.lower()) not in self.suffixes:
            cause = unknown("file type", suffix, filter(None, self.suffixes))
            raise InputError(suffix_hint(path, self.suffixes) or cause)
        return suffix


def check_tables(value: object) -> None:
    """Check the names and the lengths of the tables in an object that was not read from a file.

    Call this in `__attrs_post_init__`, so that objects made in Python get the checks of a file.

    Args:
        value: The object of the whole file.

    Raises:
        InputError: For the first table that is too long, or name that is repeated or unknown.
    """
    check_names(type(value), tables_of(type(value)), plain_data(value), Errors(limit=1))


def _save(path: Path, content: Content, write_file: Callable[[Path, bytes], None]) -> None:
    if isinstance(content, bytes):
        write_file(path, content)
    else:
        write_folder(path, content)


def _facts(
    data: dict[str, Any], tables: Mapping[str, Any], whole: str
) -> Iterator[tuple[str, Any]]:
    yield whole, {name: value for name, value in data.items() if name not in tables}
    for name in (each for each in tables if each in data):
        for key, row in data[name].items() if tables[name].key_class else enumerate(data[name]):
            yield f"{name}[{key!r}]", row if isinstance(row, dict) else {"value": row}


def _losses(facts: Mapping[str, Any], copied: Mapping[str, Any]) -> dict[str, list[str]]:
    """Return, for each field, the parts in which the copy differs."""
    lost: dict[str, list[str]] = {}
    for owner in {**facts, **copied}:
        first, second = facts.get(owner), copied.get(owner)
        if first is None or second is None:
            lost.setdefault("name", []).append(owner)
            continue
        for name in (each for each in first | second if first.get(each) != second.get(each)):
            lost.setdefault(name, []).append(owner)
    return lost
