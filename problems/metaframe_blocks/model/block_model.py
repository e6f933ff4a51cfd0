"""A geologist's block model, with the prices, costs, slopes and limits of its mine."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from pathlib import Path

import numpy as np
from attrs import field, frozen

from metaframe import InputError, one_of, within
from metaframe.compiled import FloatMatrix, Floats, IntMatrix, Ints
from metaframe_blocks.model.slopes import SlopePattern, find_slopes

WASTE = "waste"
CONTENT = {"%": 0.01, "g/t": 1.0, "ppm": 1.0}
"""By a grade's unit, the tonnes or grams of the product in a tonne of rock with a grade of 1."""

ByPeriod = float | Sequence[float] | None
"""A limit: one for all periods, one for each, or none."""


@frozen
class Product:
    """A grade of the model. Its price and its selling cost are for a tonne, or a gram, of it."""

    unit: str = field(validator=one_of(*CONTENT))
    price: float = field(default=0.0, validator=within(0))
    selling_cost: float = field(default=0.0, validator=within(0))


@frozen
class Range:
    min: ByPeriod = None
    max: ByPeriod = None


@frozen
class Mining(Range):
    """The cost of mining a tonne, and the limits on the tonnes of a period."""

    cost: float = field(default=0.0, validator=within(0))


@frozen
class GradeRange:
    min: float | None = field(default=None, validator=within(0))
    max: float | None = field(default=None, validator=within(0))

    def __attrs_post_init__(self) -> None:
        if self.min is not None and self.max is not None and self.min > self.max:
            raise InputError(f"is above max, which is {self.max:g}", "min")


@frozen
class Destination(Range):
    """Where a block can go: the cost of a tonne there, and the limits on tonnes and mean grades."""

    cost: float = field(default=0.0, validator=within(0))
    recovery: Mapping[str, float] = field(factory=dict)
    quality: Mapping[str, GradeRange] = field(factory=dict)


@frozen
class Limit:
    """What one resource of a block model's deposit stands for.

    A limit on a mean grade is a resource whose amounts are tonnes x (grade - `grade`), and whose
    use must be at least 0 for a minimum, or at most 0 for a maximum.

    Args:
        destination: Its name, or None for all the tonnes that are mined.
        span: The limits on the use.
        product: The name of the grade, or None for a limit on tonnes.
        grade: The least or the highest mean grade.
    """

    destination: str | None
    span: Range
    product: str | None = None
    grade: float = 0.0


@frozen
class Source:
    """A model's CSV file, its hash when it was read, and the user's headings and decimal mark."""

    path: Path
    digest: str
    columns: Mapping[str, str]
    decimal: str | None


@frozen(eq=False, kw_only=True)
class BlockModel:
    """Blocks on a regular grid, in the order of the file's rows.

    Args:
        name: The name to show.
        indices: By block, its x, y and z in whole blocks from 0.
        origin: The centre of the cell whose indices are all 0.
        size: A block's length along x, y and z.
        tonnes: By block, its tonnes. They may be None if there is a `value`, and no limit.
        grades: By product and block, the grade in the product's unit.
        value: By block, a given value. Prices then play no part, and destinations are fixed.
        angles: By azimuth, the slope, both in degrees.
        benches: How far up a block's cone reaches.
        periods: The number of periods, or None to find the ultimate pit alone.
        discount_rate: The rate for each period, as a fraction.
        mining: The cost of mining, and its limits.
        products: The products, by name.
        destinations: The destinations, by name. The first is `WASTE`. With a `value`, there is
            just one more.
        source: The file that the blocks came from, if any.
    """

    name: str = ""
    indices: IntMatrix
    origin: Floats
    size: Floats
    tonnes: Floats | None = None
    grades: Mapping[str, Floats] = field(factory=dict)
    value: Floats | None = None
    angles: Mapping[float, float]
    benches: int
    periods: int | None = None
    discount_rate: float = 0.0
    mining: Mining = Mining()
    products: Mapping[str, Product] = field(factory=dict)
    destinations: Mapping[str, Destination]
    source: Source | None = None

    @cached_property
    def slopes(self) -> tuple[SlopePattern, IntMatrix]:
        """The precedences: a pattern, and the rows of (block, above) that it leaves out."""
        return find_slopes(self.indices, self.size, self.angles, self.benches)

    @cached_property
    def fixed_destination(self) -> Ints | None:
        """With a given value: 1 for a block that is worth more than as waste, and 0 for others."""
        if self.value is None:
            return None
        cost = self.mining.cost * (0.0 if self.tonnes is None else self.tonnes)
        # The given values of waste may be rounded.
        return (self.value > -0.999 * cost).astype(np.int64)

    def values(self, price_factor: float = 1.0) -> Floats | FloatMatrix:
        """By block and destination, the value if all prices are multiplied by a factor.

        Given values are by block alone, and the factor multiplies those that are positive.
        """
        if self.value is not None:
            return np.where(self.value > 0, price_factor * self.value, self.value)
        assert self.tonnes is not None
        by_tonne = np.zeros((len(self.tonnes), len(self.destinations)))
        for worth, destination in zip(by_tonne.T, self.destinations.values(), strict=True):
            worth -= destination.cost + self.mining.cost
            for name, recovery in destination.recovery.items():
                product = self.products[name]
                price = price_factor * product.price - product.selling_cost
                worth += self.grades[name] * (CONTENT[product.unit] * recovery * price)
        return by_tonne * self.tonnes[:, None]

    def limits(self) -> Iterator[Limit]:
        """Yield what each resource stands for. The ultimate pit has no limits."""
        if self.periods is not None:
            yield from limits_of(self.mining, self.destinations)


def limits_of(mining: Mining, destinations: Mapping[str, Destination]) -> Iterator[Limit]:
    for name, span in [(None, mining), *destinations.items()]:
        if (span.min, span.max) != (None, None):
            yield Limit(name, Range(span.min, span.max))
    for name, destination in destinations.items():
        for product, grades in destination.quality.items():
            if grades.min is not None:
                yield Limit(name, Range(min=0.0), product, grades.min)
            if grades.max is not None:
                yield Limit(name, Range(max=0.0), product, grades.max)
