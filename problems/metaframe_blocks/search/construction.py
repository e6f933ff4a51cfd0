"""Build a schedule from nested pits."""

import math
from collections.abc import Callable, Iterator

import numpy as np
from attrs import field, frozen

from metaframe import Choose, Run, within
from metaframe.compiled import FloatMatrix, Floats, Ints
from metaframe_blocks.model.deposit import Deposit, best_amounts
from metaframe_blocks.model.graph import subgraph
from metaframe_blocks.model.schedule import Schedule, empty_schedule
from metaframe_blocks.problem import problem_of, solver_of
from metaframe_blocks.search.filling import dig_order, fill, place_blocks
from metaframe_blocks.search.shells import find_shells

BATCHES, OPTIONS = 64, 3
BOUND_SHARE, TIME_SHARE = 0.2, 0.4
"""The most of the remaining time that the bound may take, and then the pits."""


@frozen
class NestedPits:
    """Mine the nested pits from the richest outwards, each block as early as there is room.

    The pits give an order of the ore. It is cut into 64 batches, and GRASP chooses each batch from
    the next three.

    Args:
        shells: About how many shells, the layers between two pits, there are for each period. More
            give a finer order, but take longer.
    """

    shells: int = field(default=8, validator=within(1, 1000))

    def prepare(self, problem: object) -> None:
        """Compile the construction, before the clock starts. It is the same for any `problem`."""
        dig_order.compile()
        place_blocks.compile()

    def construct(self, run: Run, choose: Choose) -> Schedule:
        """Build a schedule. The pits are found once for each run.

        Args:
            run: The run, whose problem is a `BlockScheduling`.
            choose: Picks the next batch of ore, from scores that are lowest for the richest.

        Returns:
            A new schedule that keeps the precedences. It may miss a minimum.
        """
        problem = problem_of(run)
        if problem.deposit.is_pit:
            return pit_schedule(run)
        ranked = run.memory(self, lambda: self._best_ranking(run))
        waiting, batches = np.array_split(ranked, max(min(BATCHES, len(ranked)), 1)), []
        while waiting:
            batches.append(waiting.pop(choose(range(min(OPTIONS, len(waiting))))))
        return _filled(run, np.concatenate(batches))

    def _best_ranking(self, run: Run) -> Ints:
        return min(self._rankings(run), key=lambda each: run.cost(_filled(run, each)))

    def _rankings(self, run: Run) -> Iterator[Ints]:
        """Yield orders of the blocks worth mining, one for each way to weigh the resources."""
        deposit, solver = problem_of(run).deposit, solver_of(run)
        if run.seconds_left < math.inf:
            run.prove(-solver.bound(time_share(run, BOUND_SHARE)))
        is_late = time_share(run, TIME_SHARE)
        pit, best_values = solver.pit_so_far(run.should_stop), deposit.best_values
        blocks, values, graph = np.flatnonzero(pit), best_values[pit], subgraph(solver.graph, pit)
        # A minimum may call for blocks that do not pay.
        others = np.flatnonzero(~pit & (deposit.lower > 0).any())
        others = others[np.argsort(-best_values[others], kind="stable")]
        for weights in _weightings(deposit, best_amounts(deposit, pit)):
            thinnest = max(1.0, weights.sum() / deposit.periods / 4) / self.shells
            shell = find_shells(values, weights, graph, thinnest, is_late)
            ranked = np.lexsort((-values, shell))
            yield np.append(blocks[ranked[values[ranked] >= 0]], others)
            if is_late():
                return


def pit_schedule(run: Run) -> Schedule:
    """Mine the ultimate pit, which ends the run. If it stops first, mine what is known of it."""
    solver, schedule = solver_of(run), empty_schedule(problem_of(run).data)
    run.prove(-solver.bound(run.should_stop))
    schedule.period[solver.pit_so_far(run.should_stop)] = 0
    return schedule


def time_share(run: Run, share: float) -> Callable[[], bool]:
    """Make a function that tells whether this share of the remaining time is spent."""
    reserve = (1 - share) * run.seconds_left if share < 1 else 0
    return lambda: run.should_stop() or run.seconds_left < reserve


def _filled(run: Run, targets: Ints) -> Schedule:
    deposit = problem_of(run).data
    fill(deposit, schedule := empty_schedule(deposit), targets)
    return schedule


def _weightings(deposit: Deposit, amounts: FloatMatrix) -> Iterator[Floats]:
    """Yield each block's share of a period: of all the resources, then mostly of each in turn."""
    is_limited = np.isfinite(deposit.upper)
    capacity = np.where(is_limited, deposit.upper, 0).sum(axis=0) / is_limited.sum(axis=0).clip(1)
    is_scarce = capacity > 0
    shares = np.maximum(amounts[:, is_scarce], 0) / capacity[is_scarce]
    if not is_scarce.any():
        yield np.zeros(len(shares))
        return
    yield shares.mean(axis=1)
    if is_scarce.sum() > 1:
        for resource in np.argsort(-shares.sum(axis=0)):
            yield 0.9 * shares[:, resource] + 0.1 * shares.mean(axis=1)
