"""Add up what each period of a schedule mines, as the figures that tables and charts show."""

from collections.abc import Iterator

import numpy as np
from attrs import field, frozen

from metaframe.compiled import Floats, Ints
from metaframe_blocks.diagnostics.wording import grade_unit
from metaframe_blocks.model.block_model import WASTE, BlockModel, ByPeriod
from metaframe_blocks.model.deposit import Deposit

TONNES, BLOCKS, MONEY = "t", "blocks", "money"
ORE = "ore"


@frozen(eq=False)
class Series:
    """One figure by period. It is NaN where there is none, as for the grade of no tonnes.

    Args:
        name: Its name. A table's heading breaks where this has a new line.
        unit: `TONNES`, `BLOCKS`, `MONEY`, a grade's unit, or nothing.
        values: By period, the figure.
        total: The figure for all periods together.
        decimals: How many to show.
        limits: Under "min" and "max", the limit of each period, if any period has one.
    """

    name: str
    unit: str
    values: Floats
    total: float = np.nan
    decimals: int = 0
    limits: dict[str, Floats] = field(factory=dict)


@frozen
class Delivery:
    """What one destination gets. `grades` has each product's mean, and its cut-off if it pays."""

    name: str
    is_ore: bool
    amount: Series
    grades: list[list[Series]]


@frozen
class Production:
    """The figures of a schedule. Rock is counted in blocks if its tonnes are not known."""

    mined: Series
    deliveries: list[Delivery]
    resources: list[Series]
    strip_ratio: Series | None
    cash_flow: Series
    discounted: Series


def production_of(deposit: Deposit, period: Ints, destination: Ints) -> Production:
    """`period` and `destination` are by block, as a `Schedule` has them."""
    blocks, model = np.flatnonzero(period < deposit.periods), deposit.model
    when, count = period[blocks], deposit.periods
    rows = (blocks, destination[blocks]) if deposit.values.ndim > 1 else (blocks,)
    kinds, kind = classify(deposit, destination)
    weight, unit = weights_of(deposit)

    def added(name: str, unit: str, amounts: Floats, decimals: int, *ends: ByPeriod) -> Series:
        sums = np.bincount(when, amounts, count).astype(float)
        return Series(name, unit, sums, sums.sum(), decimals, _limits(count, *ends))

    deliveries, has_limits = [], not deposit.is_pit
    for number, (name, is_ore) in enumerate(kinds.items()):
        is_sent, grades = kind[blocks] == number, []
        place = model.destinations[name] if model and has_limits else None
        ends = (place.min, place.max) if place else ()
        amount = added(name, unit, weight[blocks] * is_sent, 0, *ends)
        if model:
            sent = blocks[is_sent]
            grades = list(_grades(model, name, is_ore, sent, period[sent], weight[sent], amount))
        deliveries.append(Delivery(name, is_ore, amount, grades))
    ends = (model.mining.min, model.mining.max) if model and has_limits else ()
    mined = added("Mined", unit, weight[blocks], 0, *ends)
    resources = []
    for number in range(0 if model else deposit.resources):
        used = deposit.amounts[*rows, number]
        ends = deposit.lower[:, number].tolist(), deposit.upper[:, number].tolist()
        decimals = 2 * bool((used % 1).any())
        resources.append(added(f"Resource\n{number}", "", used, decimals, *ends))
    cash_flow = added("Cash\nflow", MONEY, deposit.values[rows], 2)
    worth = cash_flow.values * (1 + deposit.discount_rate) ** -np.arange(count, dtype=float)
    discounted = Series("Discounted", MONEY, worth, worth.sum(), 2)
    strip_ratio = _strip_ratio(mined, deliveries) if model else None
    return Production(mined, deliveries, resources, strip_ratio, cash_flow, discounted)


def classify(deposit: Deposit, destination: Ints) -> tuple[dict[str, bool], Ints]:
    """The names of the destinations, each with whether it takes ore, and each block's number.

    A destination that recovers nothing takes waste. Without destinations, ore is what pays.
    """
    if model := deposit.model:
        if model.fixed_destination is not None:
            return {name: name != WASTE for name in model.destinations}, model.fixed_destination
        places = model.destinations.items()
        return {name: any(place.recovery.values()) for name, place in places}, destination
    if deposit.destinations:
        pays = (deposit.values.max(axis=0) > 0).tolist()
        return {f"destination {n}": each for n, each in enumerate(pays)}, destination
    return {WASTE: False, ORE: True}, (deposit.values > 0).astype(np.int64)


def best_destinations(deposit: Deposit) -> Ints:
    """By block, where it is worth most, as a `Schedule` numbers it."""
    return deposit.values.reshape(deposit.blocks, -1).argmax(axis=1)


def weights_of(deposit: Deposit) -> tuple[Floats, str]:
    """By block, its tonnes, or 1 if they are not known; and the unit."""
    if deposit.model and deposit.model.tonnes is not None:
        return deposit.model.tonnes, TONNES
    return np.ones(deposit.blocks), BLOCKS


def ratio(above: Floats | float, below: Floats | float) -> Floats:
    """Divide, and give NaN where the divisor is 0."""
    return np.divide(above, np.where(np.greater(below, 0), below, np.nan))


def _grades(
    model: BlockModel, name: str, is_ore: bool, sent: Ints, when: Ints, weight: Floats, got: Series
) -> Iterator[list[Series]]:
    """The grades of waste are shown only if they have limits."""
    count, place = len(got.values), model.destinations[name]
    for product in model.grades if is_ore else place.quality:
        grade, unit = model.grades[product][sent], grade_unit(model, product)
        content = np.bincount(when, grade * weight, count).astype(float)
        lowest = np.full(count, np.inf)
        np.minimum.at(lowest, when, grade)
        span = place.quality.get(product) if model.periods else None
        limits = _limits(count, span.min, span.max) if span else {}
        overall = float(ratio(content.sum(), got.total))
        mean = Series(product, unit, ratio(content, got.values), overall, 3, limits)
        known = np.where(lowest < np.inf, lowest, np.nan)
        cut_off = Series(f"{product}\ncut-off", unit, known, lowest.min(), 3)
        pays = model.value is not None or place.recovery.get(product)
        yield [mean, cut_off] if pays else [mean]


def _strip_ratio(mined: Series, deliveries: list[Delivery]) -> Series:
    ore = sum((each.amount.values for each in deliveries if each.is_ore), 0 * mined.values)
    overall = float(ratio(mined.total - ore.sum(), ore.sum()))
    return Series("Strip\nratio", "", ratio(mined.values - ore, ore), overall, 2)


def _limits(count: int, *ends: ByPeriod) -> dict[str, Floats]:
    pairs = zip(("min", "max"), ends, strict=False)
    by_period = {side: np.full(count, end, float) for side, end in pairs if end is not None}
    return {side: end for side, end in by_period.items() if np.isfinite(end).any()}
