"""A short, cool annealing, which serves a model as a local search."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from attrs import field, frozen

from metaframe.core.problem import Move
from metaframe.core.run import Run
from metaframe.core.validators import not_empty, within
from metaframe.model.declaration.definition import Values
from metaframe.model.search.temperatures import Temperatures

FIRST_BATCHES = 30
"""The first cooling of a run goes through all temperatures, to find those that matter."""
CALLS, FEWEST_BATCHES = 1500, 6
"""By default, a time limit has room for this many coolings, unless they would be too short."""
ACTIVITIES = 0.014, 0.007
"""A cooling falls from the first activity to the second, so that most of a solution is kept."""
LIMITED_ORDERS, LIMITED_CELLS = (6.0, 1), (0.5, 4)
"""Factors for the heat and the length on a model with limits. Items in full lists need heat to
pass each other. Cells are stirred by the penalty weights, which take time to settle."""
QUENCH, QUENCHED = 0.2, 0.3
"""In this last part of a cooling, the temperature falls on to this part of what it was."""


@frozen
class ShortAnnealing:
    """Improve a solution by a short annealing, which is too cool to undo what is good in it.

    It finds its temperatures, the shares of the moves and the penalty weights as
    `adaptive_annealing` does, and keeps them from one solution to the next.

    Args:
        moves: The moves.
        batches: The length of a cooling, in batches of tries. By default it suits the time limit.
        heat: How often it goes uphill, compared with what is usual.
    """

    moves: Sequence[Move] = field(validator=not_empty)
    batches: int | None = field(default=None, validator=within(2, 1e6))
    heat: float = field(default=1.0, validator=within(1e-3, 1e3))

    _prepares_its_parts = True

    def prepare(self, model: Any) -> None:
        from metaframe.model.search.walker import prepare_walk

        prepare_walk(model, self.moves)

    def improve(self, solution: Values, run: Run) -> Values:
        inner = run.nested()
        inner.offer(solution)
        run.memory(self, lambda: _Annealer(self, inner)).cool(inner)
        return inner.copy_of_best()  # type: ignore[no-any-return]


class _Annealer:
    """What a short annealing learns in one run."""

    def __init__(self, settings: ShortAnnealing, run: Run) -> None:
        from metaframe.model.search.walker import Walker

        self._walker = walker = Walker(run, settings.moves)
        walker.skip_bad_candidates()
        self._temperatures = Temperatures(walker.step, walker.limit_entries)
        limited = LIMITED_ORDERS if walker.has_only_orders else LIMITED_CELLS
        heat, length = limited if walker.limit_entries else (1.0, 1)
        self._heat = settings.heat * heat
        usual = max(round(walker.budget / CALLS) if walker.is_timed else 0, FEWEST_BATCHES)
        self._batches, self._is_first = settings.batches or length * usual, True

    def cool(self, run: Run) -> None:
        """Anneal from the run's best solution."""
        walker, count = self._walker, FIRST_BATCHES if self._is_first else self._batches
        plan = self._plan(count, quench := max(round(QUENCH * count), 1))
        walker.move_to(run)
        self._is_first = False
        try:
            self._walk(plan[:-quench], run)
            with walker.weights.rising():
                self._walk(plan[-quench:], run)
        finally:
            walker.finish()

    def _plan(self, count: int, quench: int) -> list[float]:
        """Return the temperature of each batch. The last `quench` of them cool quickly."""
        temperatures = self._temperatures
        if self._is_first:
            temperatures.plan(width=2, skipped=0)
            return [temperatures.at((n + 0.9) / count) for n in range(count)]
        high, low = temperatures.with_activities(self._heat * np.array(ACTIVITIES))
        cooling = high * (low / high) ** ((np.arange(count - quench) + 0.5) / (count - quench))
        return [*cooling, *low * QUENCHED ** (np.arange(1, quench + 1) / quench)]

    def _walk(self, plan: Iterable[float], run: Run) -> None:
        for temperature in plan:
            if self._walker.has_moves and not run.should_stop():
                self._temperatures.record(temperature, self._walker.batch(temperature))
