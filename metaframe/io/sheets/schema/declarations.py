"""`column` and `table`, with which an author describes the fields of attrs classes."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Literal, get_args

import attrs

from metaframe.core.errors import InputError
from metaframe.io.sheets.cells.cell import Cell
from metaframe.io.sheets.cells.units import shown_unit

DECLARATION = "metaframe.tables"
"""The key of a field's metadata under which its `Column` or its `Table` is kept."""


@attrs.frozen(eq=False)
class Column:
    """What `column` was given. `layout` fills in the last six fields from the annotation."""

    heading: str = ""
    synonyms: Sequence[str] = ()
    unit: str = ""
    refers_to: str = ""
    translations: Mapping[str, str] = attrs.Factory(dict)
    fallbacks: Sequence[str] = ()
    read: Callable[[Cell], Any] | None = None
    detect: Callable[[Sequence[Cell]], str | None] | None = None
    holds: str = ""
    path: tuple[str, ...] = ()
    """The keys that lead from a row to the value, such as `("grades", "Fe")`."""
    kind: Any = str
    is_list: bool = False
    needs_heading: bool = True
    needs_value: bool = True
    may_be_none: bool = False

    @property
    def name(self) -> str:
        return ".".join(self.path)

    @property
    def title(self) -> str:
        return f"{self.heading} ({unit})" if (unit := shown_unit(self.unit)) else self.heading

    @property
    def choices(self) -> list[str]:
        """The words that a workbook offers in the column's menu, if it has one."""
        return ["yes", "no"] if self.kind is bool else [str(each) for each in get_args(self.kind)]

    @property
    def spellings(self) -> list[str]:
        return [self.heading, *self.synonyms]


@attrs.frozen(eq=False)
class Table:
    """What `table` was given. `layout` fills in the last five fields from the annotation."""

    title: str = ""
    synonyms: Sequence[str] = ()
    noun: str = ""
    notes: Sequence[str] = ()
    written: Sequence[str] = ()
    key: Any = None
    value: Any = None
    unique: bool = True
    grid: bool = False
    max_rows: int | None = None
    row: Any = None
    """The class that a row gives. A mapping's plain value is the one field of such a class."""
    key_class: Any = None
    """For a mapping, a class whose one field is the key."""
    has_plain_values: bool = False
    container: type = tuple
    is_required: bool = True

    def check_length(self, rows: int, place: str) -> None:
        if self.max_rows is not None and rows > self.max_rows:
            raise InputError(f"is over the limit of {self.max_rows:,} {self.noun}s", place)


def column(
    heading: str = "",
    synonyms: str | Iterable[str] = (),
    *,
    unit: str = "",
    refers_to: str = "",
    translations: Mapping[str, str] | None = None,
    fallbacks: str | Iterable[str] = (),
    read: Callable[[Cell], Any] | None = None,
    detect: Callable[[Sequence[Cell]], str | None] | None = None,
    holds: Literal["", "minimum", "maximum", "count"] = "",
    **options: Any,
) -> Any:
    """Declare a field of an attrs class as a column of a table, or as a single setting.

    A field needs this only for what its name and its annotation do not tell.

    Args:
        heading: The heading that is written. By default, `max_rate` has the heading `Max rate`.
            Where a mapping has a column for each name, `{name}` stands for that name.
        synonyms: Other headings that are read, as a list or as one text with commas.
        unit: The unit, such as `"t/h"`. It is written in the heading, and any other is refused.
            A `"fraction"` is from 0 to 1, and sheets show it in percent. A
            `"concentration"` is a fraction that is also read from g/t and ppm. `"hh:mm"` is a
            time of day, in hours. `"{unit}"` stands for the unit that the table `refers_to` gives
            for the column's name, or else for the unit of a name that the row refers to.
        refers_to: The field of the file's class that holds another table. The value, each item
            of a list, or each key of a mapping must be one of the names in that table.
        translations: For a `Literal`, other words that are read, each with the choice it means.
        fallbacks: Vaguer headings, which are read only if no other heading gives this column.
            If a sheet has several, the first of them in this list is read.
        read: A function that turns a `Cell` into the value, in place of the usual reading. It
            raises `InputError` for a bad one.
        detect: For a column that must not be overlooked. This function gets the cells of each
            column that is not read. If they look like this column, it returns the end of the
            sentence "X is not read, but ...", and the file is refused. Otherwise it returns None.
        holds: For an optional limit or count, which of them it is. It is then also read under
            everyday headings such as `Lower limit` or `Qty`, and an unknown column that seems to
            hold it is refused. A dash or `no limit` in a limit's cell leaves it at its default.
        **options: Arguments of `attrs.field`, such as `default`, `factory` and `validator`.

    Returns:
        An attrs field.
    """
    synonyms, fallbacks = _listed(synonyms), _listed(fallbacks)
    words = translations or {}
    own = Column(heading, synonyms, unit, refers_to, words, fallbacks, read, detect, holds)
    return attrs.field(metadata={DECLARATION: own, **options.pop("metadata", {})}, **options)


def table(
    title: str = "",
    synonyms: str | Iterable[str] = (),
    *,
    noun: str = "",
    notes: Sequence[str] = (),
    written: str | Iterable[str] = (),
    key: Any = None,
    value: Any = None,
    unique: bool = True,
    grid: bool = False,
    max_rows: int | None = None,
    **options: Any,
) -> Any:
    """Declare a field of the file's class as a table: a sheet, or a CSV file.

    A field that is a sequence of an attrs class, or a mapping, is a table without this too.

    Args:
        title: The name of its sheet. By default, `cycle_times` has the sheet `Cycle times` and
            the file `cycle_times.csv`.
        synonyms: Other names of the sheet that are read, as a list or as one text with commas.
        noun: What messages call one row. By default, it is the field's name without a last `s`.
        notes: Lines of help, which a workbook shows above the table.
        written: The fields whose columns are written, in this order. By default, all are.
        key: For a mapping, the `column(...)` of its keys. By default, its heading is `Name`.
        value: For a mapping of plain values, their `column(...)`. By default, it is `Value`.
        unique: Whether the field `name` must differ in every row.
        grid: Whether to write it as a grid. It is then read as a grid or as rows. A row's class
            has two fields that refer to other tables, and then one for the grid's cells.
        max_rows: The most rows that it may have. A longer table is refused before it is read.
        **options: Arguments of `attrs.field`. With a `default`, the sheet may be left out.

    Returns:
        An attrs field.
    """
    synonyms, written = _listed(synonyms), _listed(written)
    own = Table(title, synonyms, noun, notes, written, key, value, unique, grid, max_rows)
    return attrs.field(metadata={DECLARATION: own, **options.pop("metadata", {})}, **options)


def _listed(words: str | Iterable[str]) -> list[str]:
    return [word.strip() for word in (words.split(",") if isinstance(words, str) else words)]
