"""Read and check a block model's TOML file."""

import logging
import math
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Literal

import numpy as np
from attrs import field, frozen

from metaframe import Errors, InputError, check_format, parse, read_toml, unknown, within
from metaframe_blocks.formats.model_file import SIZES
from metaframe_blocks.model.block_model import WASTE, Destination, Mining, Product, Range

FORMAT = 1
COLUMNS = "x", "y", "z", "tonnes", "density", "value"
MAX_PRODUCTS = 50
ANGLES = 1, 90


@frozen
class Slope:
    angle: float | Mapping[str, float | Mapping[str, float]]
    benches: int = field(default=8, validator=within(1, 1000))

    def __attrs_post_init__(self) -> None:
        self.by_azimuth()

    def by_azimuth(self) -> dict[float, float]:
        given: dict[str, float] = {}
        for key, entry in self.angle.items() if isinstance(self.angle, Mapping) else ():
            # TOML reads the key 22.5 as the key 5 in a table 22.
            parts = entry if isinstance(entry, Mapping) else {"": entry}
            given |= {f"{key}.{decimals}".rstrip("."): each for decimals, each in parts.items()}
        if not isinstance(self.angle, Mapping):
            given["0"] = self.angle
        angles: dict[float, float] = {}
        for key, angle in given.items():
            place = f"angle.{key}" if isinstance(self.angle, Mapping) else "angle"
            azimuth = float(key) if key.replace(".", "", 1).isdecimal() else math.nan
            if not 0 <= azimuth <= 360:
                raise InputError("expected an azimuth from 0 to 360 degrees as the key", place)
            if not ANGLES[0] <= angle <= ANGLES[1]:
                cause = f"must be from {ANGLES[0]} to {ANGLES[1]} degrees, not {angle:g}"
                raise InputError(cause, place)
            if angles.setdefault(azimuth % 360, angle) != angle:
                raise InputError("this azimuth has another angle already", place)
        if not angles:
            raise InputError("must not be empty", "angle")
        return angles


@frozen(kw_only=True)
class Settings:
    """The keys of the file."""

    format: int = FORMAT
    problem: Literal["blocks"] = "blocks"
    name: str = ""
    blocks: str
    decimal: Literal[".", ","] | None = None
    size: tuple[float, float, float] | None = None
    periods: int | None = field(default=None, validator=within(1, SIZES["NPERIODS"]))
    discount_rate: float | None = field(default=None, validator=within(0))
    columns: Mapping[str, str] = field(factory=dict)
    slope: Slope
    mining: Mining = field(factory=Mining)
    products: Mapping[str, Product] = field(factory=dict)
    destinations: Mapping[str, Destination] = field(factory=dict)

    @property
    def has_value(self) -> bool:
        return "value" in self.columns

    @property
    def has_limits(self) -> bool:
        spans = [self.mining, *self.destinations.values()]
        has_tonnes = any((span.min, span.max) != (None, None) for span in spans)
        has_grades = any(each.quality for each in self.destinations.values())
        return self.periods is not None and (has_tonnes or has_grades)

    def all_destinations(self) -> dict[str, Destination]:
        destinations = {WASTE: Destination(), **self.destinations}
        return destinations if len(destinations) > 1 else destinations | {"ore": Destination()}

    def csv_path(self, own_path: Path) -> Path:
        return own_path.parent / self.blocks.replace("\\", "/")


def read_settings(path: Path) -> Settings:
    data = read_toml(path)
    check_format(data.get("format", FORMAT), FORMAT)
    settings, errors = parse(Settings, data), Errors()
    for place, cause in _faults(settings):
        errors.add(InputError(cause, place))
    errors.check()
    return settings


def warn_about(settings: Settings, path: Path) -> None:
    """Name the settings that are valid, but may not do what the user expects."""
    prices = [f"products.{n}" for n, x in settings.products.items() if x.price or x.selling_cost]
    costs = [f"destinations.{n}" for n, x in settings.destinations.items() if x.cost or x.recovery]
    recovered = {name for each in settings.destinations.values() for name in each.recovery}
    remarks = []
    if settings.has_value and prices + costs:
        unused = ", ".join(prices + costs)
        remarks.append(f"columns.value gives the values, so no price, cost or recovery in {unused}")
        remarks[-1] += " is used"
    for name, product in settings.products.items():
        if product.price and name not in recovered and not settings.has_value:
            remarks.append(f"products.{name} earns nothing, as no destination has a recovery of it")
    if (settings.periods or 1) > 1 and settings.discount_rate is None:
        remarks.append("there is no discount_rate, so late periods count as much as early ones")
    for remark in remarks:
        logging.getLogger("metaframe").warning("%s: %s", path, remark)


def _faults(settings: Settings) -> Iterator[tuple[str, str]]:
    """Yield the place and the cause of each fault that no single table can see."""
    products, destinations = settings.products, settings.destinations
    if not settings.blocks.strip() or "\0" in settings.blocks:
        yield "blocks", "expected the name of a CSV file"
    if (rate := settings.discount_rate or 0) >= 1:
        yield "discount_rate", f"must be a fraction below 1; for {rate:g}%, write {rate / 100:g}"
    if settings.size and not all(1e-3 <= length <= 1e6 for length in settings.size):
        yield "size", "each length must be from 0.001 to 1,000,000"
    if len(products) > MAX_PRODUCTS or len(destinations) >= SIZES["NDESTINATIONS"]:
        most = f"{MAX_PRODUCTS} products and {SIZES['NDESTINATIONS'] - 1} destinations"
        yield "", f"the limits are {most}"
    for key in settings.columns:
        if key not in (*COLUMNS, *products):
            yield f"columns.{key}", unknown("key", key, (*COLUMNS, *products))
    for name in products.keys() & {*COLUMNS, "dx", "dy", "dz"}:
        yield f"products.{name}", "this name is taken; give the product another one"
    if {"tonnes", "density"} <= settings.columns.keys():
        yield "columns.density", "give either tonnes or density, not both"
    if settings.has_value and len(destinations.keys() - {WASTE}) > 1:
        yield "destinations", "with columns.value, there can be only one besides waste"
    if not settings.has_value and not any(each.price for each in products.values()):
        yield "products", "give a product with a price, or name a column of values in columns.value"
    elif not settings.has_value and not any(each.recovery for each in destinations.values()):
        yield "destinations", "give a destination with a recovery, such as [destinations.mill]"
    yield from _limit_faults(settings.mining, "mining", settings.periods)
    for name, destination in destinations.items():
        place = f"destinations.{name}"
        if not (name.isprintable() and name == name.strip() and 0 < len(name) <= 100):
            yield place, "a name has 1 to 100 printable characters, and no space at its ends"
        if name != WASTE and name.lower() == WASTE:
            yield place, f"write {WASTE!r} in lower case"
        yield from _limit_faults(destination, place, settings.periods)
        for key, table in ("recovery", destination.recovery), ("quality", destination.quality):
            for product in table:
                if product not in products:
                    yield f"{place}.{key}.{product}", unknown("product", product, products)
        for product, grades in destination.quality.items():
            for key, grade in ("min", grades.min), ("max", grades.max):
                if product in products and products[product].unit == "%" and (grade or 0) > 100:
                    yield f"{place}.quality.{product}.{key}", "a grade in % is at most 100"
        for product, share in destination.recovery.items():
            if not 0 <= share <= 1:
                yield f"{place}.recovery.{product}", f"must be from 0 to 1, not {share:g}"


def _limit_faults(span: Range, place: str, periods: int | None) -> Iterator[tuple[str, str]]:
    for key, limit in ("min", span.min), ("max", span.max):
        if isinstance(limit, tuple | list) and len(limit) != (periods or len(limit) or 1):
            yield f"{place}.{key}", f"has {len(limit)} numbers, for {periods or 1} periods"
            return
        if limit is not None and np.min(limit) < 0:
            yield f"{place}.{key}", f"must be at least 0, not {np.min(limit):g}"
    if periods and span.min is not None and span.max is not None:
        for period in np.flatnonzero(np.greater(span.min, span.max))[:1]:
            yield f"{place}.min", f"is above max in period {period + 1}"
