"""Make a block model from a TOML file and the CSV file that it names."""

import logging
from collections.abc import Mapping
from functools import partial
from pathlib import Path

import numpy as np

from metaframe import InputError, in_file
from metaframe.compiled import Floats
from metaframe_blocks.formats.block_model.csv_file import CsvFile
from metaframe_blocks.formats.block_model.grid import SUB_BLOCKS, TOLERANCE, Grid, find_grid
from metaframe_blocks.formats.block_model.headings import (
    AXES,
    SIZES,
    UNITS,
    axes_among,
    find,
    unit_of,
)
from metaframe_blocks.formats.block_model.numbers import Numbers
from metaframe_blocks.formats.block_model.settings import Settings, read_settings, warn_about
from metaframe_blocks.model.block_model import CONTENT, BlockModel, Source, limits_of

MISSING_GRADE = -99
MAX_DENSITY = 25
FORTUNE = 200
"""Average rock that is worth this many times the costs has a grade or a price in a wrong unit."""
MAX_NUMBERS = 60_000_000
"""The limit on blocks x destinations x resources, and on blocks x columns that are read."""
log = logging.getLogger("metaframe")


def read_block_model(path: Path) -> BlockModel:
    with in_file(path):
        settings = read_settings(path)
    warn_about(settings, path)
    names = {name: name for name in settings.products} | dict(settings.columns)
    with in_file(csv_path := settings.csv_path(path)):
        file = CsvFile(csv_path, partial(axes_among, names))
        at = _positions(file, settings, names)
        _check_units(file, settings, at)
        _check_size(settings, file.lines, len(at))
        numbers = Numbers(file, list(at.values()), settings.decimal)
        grid = _grid(numbers, settings, at)
        tonnes = _tonnes(numbers, at, grid)
        is_rock = np.ones(len(numbers.rows), bool) if tonnes is None else tonnes > 0
        grades, value = _grades(numbers, settings, at, is_rock), None
        if settings.has_value:
            value = numbers.columns[at["value"]]
            numbers.refuse(np.isnan(value) & is_rock, at["value"], "a value")
            value = np.nan_to_num(value)
    if not settings.has_value:
        _warn_of_fortunes(settings, grades, path)
    known = grid.size[~np.isnan(grid.size)]
    return BlockModel(
        name=settings.name or path.stem,
        indices=grid.indices,
        origin=grid.origin,
        size=np.nan_to_num(grid.size, nan=min(known, default=1.0)),
        tonnes=tonnes,
        grades=grades,
        value=value,
        angles=settings.slope.by_azimuth(),
        benches=settings.slope.benches,
        periods=settings.periods,
        discount_rate=settings.discount_rate or 0.0,
        mining=settings.mining,
        products=settings.products,
        destinations=settings.all_destinations(),
        source=Source(csv_path.absolute(), file.digest, names, numbers.decimal),
    )


def _positions(file: CsvFile, settings: Settings, names: Mapping[str, str]) -> dict[str, int]:
    """By key, the position of each column that is to be read."""
    at: dict[str, int] = {}
    for key in dict.fromkeys([*AXES, *names, "tonnes", "density", *SIZES]):
        if key in ("tonnes", "density") and at.keys() & {"tonnes", "density"}:
            continue
        if (position := find(file.headings, key, names, file.place)) is None:
            continue
        other = next((other for other in at if at[other] == position), None)
        if other is None:
            at[key] = position
        elif key in names:
            cause = f"column {file.headings[position][:40]!r} cannot be both {other} and {key}"
            raise InputError(cause, file.place)
    needs_tonnes = not settings.has_value or settings.has_limits or settings.mining.cost
    for key in (*AXES, "tonnes") if needs_tonnes and "density" not in at else AXES:
        if key not in at:
            listed = ", ".join(heading[:40] for heading in file.headings[:30])
            what = "tonnes or density" if key == "tonnes" else f"the {key} of the blocks' centres"
            cause = f"no column is known to have {what}; name one of {listed} in columns.{key}"
            raise InputError(cause, file.place)
    return at


def _check_units(file: CsvFile, settings: Settings, at: Mapping[str, int]) -> None:
    """Refuse a column whose heading, or a row of units under it, states another unit."""
    units = {name: product.unit for name, product in settings.products.items()}
    for key, unit in (units | ({"tonnes": "tonnes"} if "tonnes" in at else {})).items():
        heading = file.headings[at[key]]
        below = [row[at[key]].strip(" ()[]") for row in file.unit_rows.values()]
        for stated in map(unit_of, [heading, *(f"({cell})" for cell in below)]):
            if stated and stated != UNITS.get(unit):
                cause = f"column {heading[:40]!r} is in {stated}, but {key} must be in {unit}"
                raise InputError(cause, file.place)


def _check_size(settings: Settings, blocks: int, columns: int) -> None:
    destinations = settings.all_destinations()
    resources = len(list(limits_of(settings.mining, destinations))) if settings.periods else 0
    choices = 1 if settings.has_value else len(destinations)
    if blocks * choices * max(resources, 1) > MAX_NUMBERS:
        sizes = f"{blocks:,} rows x {choices} destinations x {max(resources, 1)} limits"
        raise InputError(f"{sizes} is over the limit of {MAX_NUMBERS:,}")
    if blocks * columns > MAX_NUMBERS:
        sizes = f"{blocks:,} rows x {columns} columns in use"
        raise InputError(f"{sizes} is over the limit of {MAX_NUMBERS:,}")


def _grid(numbers: Numbers, settings: Settings, at: Mapping[str, int]) -> Grid:
    centres = [numbers.columns[at[axis]] for axis in AXES]
    for axis, along in zip(AXES, centres, strict=True):
        numbers.refuse(np.isnan(along), at[axis], "a coordinate")
    given: list[float | None] = list(settings.size or [None] * 3)
    for n, key in enumerate(SIZES):
        if key in at:
            lengths = numbers.columns[at[key]]
            numbers.refuse(~(lengths >= 1e-3), at[key], "a block's length")
            given[n] = usual = given[n] or float(lengths.max())
            expected = f"{usual:g} ({SUB_BLOCKS})"
            numbers.refuse(np.abs(lengths - usual) > TOLERANCE / 6 * usual, at[key], expected)
    are_numbers = all(map(_counts_blocks, centres)) and any(map(np.ptp, centres))
    doubt = "x, y and z go up by 1, so they may count blocks"
    if are_numbers and any(n and n > 1 and np.ptp(x) for n, x in zip(given, centres, strict=True)):
        cause = f"{doubt}; multiply them by the block size, to give the centres"
        raise InputError(cause, numbers.file.place)
    if are_numbers and None in given:
        message = "%s: %s. They are taken for the centres of cubes; if so, set size = [1, 1, 1]"
        log.warning(message, numbers.file.path, doubt)
    grid = find_grid(centres, numbers.rows, given)
    for axis, index, length in zip(AXES, grid.indices.T, given, strict=True):
        if length and (apart := np.gcd.reduce(index)) > 1 and index.max() > apart:
            message = "%s: the blocks are %g long along %s, but %g apart; the gaps count as air"
            log.warning(message, numbers.file.path, length, axis, apart * length)
    return grid


def _counts_blocks(along: Floats) -> bool:
    if (along[:1000] % 1).any():
        return False
    return bool(np.diff(np.unique(along)).min(initial=np.inf) in (1, np.inf))


def _tonnes(numbers: Numbers, at: Mapping[str, int], grid: Grid) -> Floats | None:
    if "tonnes" in at:
        tonnes = numbers.columns[at["tonnes"]]
        numbers.refuse(~(tonnes >= 0), at["tonnes"], "tonnes, or 0 for air")
        return tonnes
    if "density" not in at:
        return None
    density = numbers.columns[at["density"]]
    expected = f"a density from 0 to {MAX_DENSITY} tonnes a cubic metre"
    numbers.refuse(~((density >= 0) & (density <= MAX_DENSITY)), at["density"], expected)
    for axis in np.flatnonzero(np.isnan(grid.size)):
        cause = f"all blocks have the same {AXES[axis]}, so their volume is unknown"
        raise InputError(f"{cause}; put size = [x, y, z] in the TOML file", numbers.file.place)
    return np.asarray(density * grid.size.prod())


def _grades(
    numbers: Numbers, settings: Settings, at: Mapping[str, int], is_rock: np.ndarray
) -> dict[str, Floats]:
    grades, counts = {}, []
    for name, product in settings.products.items():
        grade, most = numbers.columns[at[name]], 100 if CONTENT[product.unit] < 1 else 10**6
        is_missing = np.isnan(grade) | (grade == MISSING_GRADE)
        expected = f"a grade from 0 to {most:,} {product.unit}, or {MISSING_GRADE} if it is missing"
        numbers.refuse(~is_missing & ((grade < 0) | (grade > most)), at[name], expected)
        grades[name] = np.where(is_missing, 0.0, grade)
        if count := np.count_nonzero(is_missing & is_rock):
            counts.append(f"{count:,} of {name}")
    if counts:
        log.warning("%s: missing grades count as 0: %s", numbers.file.path, ", ".join(counts))
    return grades


def _warn_of_fortunes(settings: Settings, grades: Mapping[str, Floats], path: Path) -> None:
    cost = settings.mining.cost + max(each.cost for each in settings.destinations.values())
    for name, product in settings.products.items():
        worth = grades[name].mean() * CONTENT[product.unit] * product.price
        if cost and worth > FORTUNE * cost:
            message = "%s: products.%s makes an average tonne of rock worth %s; check its unit, "
            message += "and that its price is for a %s"
            amount = "tonne" if product.unit == "%" else "gram"
            log.warning(message, path, name, f"{worth:,.0f}", amount)
