"""Find the pit shells of a deposit, and the figures of each pit."""

from collections.abc import Iterable, Iterator, Mapping
from numbers import Real

import numpy as np
from attrs import frozen

from metaframe import InputError
from metaframe.compiled import Floats, Ints
from metaframe_blocks.diagnostics.production import (
    best_destinations,
    classify,
    weights_of,
)
from metaframe_blocks.diagnostics.wording import resource_names
from metaframe_blocks.model.deposit import Deposit, best_amounts
from metaframe_blocks.shells.discounting import discounted
from metaframe_blocks.shells.nesting import first_pits

FACTORS = tuple(percent / 100 for percent in range(30, 151, 5))
MOST_FACTORS, HIGHEST_FACTOR = 200, 100


@frozen
class Pit:
    """The best pit at one price factor. All its figures are at the base prices.

    Rock is in tonnes, or in blocks if the tonnes are not known, as for MineLib's files. Both cases
    and the life are None unless the deposit has periods, a maximum and positions.

    Args:
        factor: What the prices were multiplied by to find the pit.
        blocks: The number of its blocks.
        rock: Its ore and its waste together.
        ore: The rock that is worth most at a destination that recovers something. Without
            recoveries, it is the rock that is worth more than as waste.
        waste: The other rock.
        strip_ratio: The waste divided by the ore, or None if there is no ore.
        grades: By product, the mean grade of the ore, or None if there is no ore.
        value: Its value, not discounted.
        best_case: Its discounted value if it is mined shell by shell.
        worst_case: Its discounted value if it is mined bench by bench.
        life: The number of periods that the best case takes.
    """

    factor: float
    blocks: int
    rock: float
    ore: float
    waste: float
    strip_ratio: float | None
    grades: Mapping[str, float | None]
    value: float
    best_case: float | None = None
    worst_case: float | None = None
    life: float | None = None


@frozen(eq=False)
class PitShells:
    """Nested pits, as `pit_shells` finds them. Pit n is `pits[n - 1]`, and has the shells 1 to n.

    Args:
        deposit: The deposit that they were found for.
        pits: A pit for each factor, from the lowest factor up.
        shell: By block, the number of the first pit that has it, or 0 if none does.
    """

    deposit: Deposit
    pits: list[Pit]
    shell: Ints


def pit_shells(deposit: Deposit, factors: Iterable[float] = FACTORS) -> PitShells:
    """Find the most valuable pit at each price factor, exactly.

    Args:
        deposit: The deposit, as `read_deposit` gives it.
        factors: What to multiply the prices by; by default 0.3 to 1.5 in steps of 0.05. If the
            deposit has given values instead of prices, the positive values are multiplied.

    Returns:
        The figures of each pit, and the shell of each block.

    Raises:
        InputError: If a factor is not above 0 or is over 100, or there are over 200 factors.
    """
    if not isinstance(deposit, Deposit):
        cause = f"expected a Deposit, as `read_deposit` gives it, not {deposit!r:.60}"
        raise InputError(cause, "deposit")
    factors = checked_factors(factors)
    first = first_pits(deposit, factors)
    shell = np.where(first < len(factors), first + 1, 0)
    return PitShells(deposit, list(_pits(deposit, factors, shell)), shell)


def checked_factors(factors: Iterable[float]) -> list[float]:
    """The factors in rising order, each once."""
    given = list(factors) if isinstance(factors, Iterable) else [factors]
    if not 0 < len(given) <= MOST_FACTORS:
        raise InputError(f"give from 1 to {MOST_FACTORS} factors, not {len(given):,}", "factors")
    for factor in given:
        if not (isinstance(factor, Real) and 0 < float(factor) <= HIGHEST_FACTOR):
            cause = f"a factor must be above 0 and at most {HIGHEST_FACTOR}, not {factor!r:.40}"
            raise InputError(cause, "factors")
    return sorted(set(map(float, given)))


def _pits(deposit: Deposit, factors: list[float], shell: Ints) -> Iterator[Pit]:
    def by_pit(amounts: Floats) -> list[float]:
        return np.bincount(shell, amounts, len(factors) + 1)[1:].cumsum().tolist()

    model, weight, is_ore = deposit.model, weights_of(deposit)[0], deposit.best_values > 0
    if model:
        kinds, kind = classify(deposit, best_destinations(deposit))
        is_ore = np.array([*kinds.values()])[kind]
    blocks, values = by_pit(np.ones(deposit.blocks)), by_pit(deposit.best_values)
    ores, wastes = by_pit(weight * is_ore), by_pit(weight * ~is_ore)
    grades = model.grades if model else {}
    contents = {name: by_pit(weight * is_ore * grade) for name, grade in grades.items()}
    cases = list(_cases(deposit, shell, len(factors))) or [()] * len(factors)
    for n, (factor, ore, waste) in enumerate(zip(factors, ores, wastes, strict=True)):
        means = {name: content[n] / ore if ore else None for name, content in contents.items()}
        rock = int(blocks[n]), ore + waste, ore, waste, waste / ore if ore else None
        yield Pit(factor, *rock, means, values[n], *cases[n])


def _cases(deposit: Deposit, shell: Ints, count: int) -> Iterator[tuple[float | None, ...]]:
    """Yield each pit's best case, worst case and life. Only the maximums on amounts are kept."""
    inside = shell > 0
    amounts = best_amounts(deposit, inside)
    resources = [
        number
        for number in resource_names(deposit)
        if amounts[:, number].min(initial=0) >= 0 and np.isfinite(deposit.upper[:, number]).any()
    ]
    if not resources or deposit.positions is None:
        return
    depths, bench = np.unique(-deposit.positions[inside, 2], return_inverse=True)
    part = (shell[inside] - 1) * len(depths) + bench
    figures = deposit.best_values[inside], *amounts.T[resources]
    sums = np.column_stack([np.bincount(part, each, count * len(depths)) for each in figures])
    by_shell = sums.reshape(count, len(depths), len(figures)).astype(float)
    upper, rate = deposit.upper[:, resources].clip(0), deposit.discount_rate
    for pit in range(1, count + 1):
        best = discounted(by_shell[:pit].reshape(-1, len(figures)), upper, rate) or (None, None)
        worst = discounted(by_shell[:pit].sum(axis=0), upper, rate) or (None, None)
        yield best[0], worst[0], best[1]
