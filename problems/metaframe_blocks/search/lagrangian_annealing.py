"""The default search for block schedules: rounds of annealing under soft limits."""

import math
from collections.abc import Sequence

import numpy as np
from attrs import field, frozen

from metaframe import (
    BaseSearch,
    Constructor,
    InputError,
    Move,
    Run,
    as_constructor,
    first_solution,
    not_empty,
    within,
)
from metaframe_blocks.model.schedule import Schedule
from metaframe_blocks.problem import problem_of
from metaframe_blocks.search.annealer import Annealer, Round
from metaframe_blocks.search.filling import postpone_excess
from metaframe_blocks.search.soft_limits import adapt_prices, total_penalty
from metaframe_blocks.search.sweeps import anneal

STIFFNESS = 0.015, 1.0
"""The range from which a round draws the stiffness of its limits."""
FIRST_SHARE, MOST_SHARE = 0.15, 0.3
"""The share of the time that the first round gets, and the most of what is left for another."""
SHAPING_SHARE = 0.6
"""In this share of the budget, the rounds ignore room that is too small for a block."""
POLISH = 0.02, 0.005, 0.0
"""The temperatures at which a round's result is polished under the real limits."""


@frozen
class LagrangianAnnealing(BaseSearch):
    """Anneal a few periods at a time, with prices on the resources in place of hard limits.

    A full period blocks most single moves. With prices, blocks move freely between periods, and the
    prices rise and fall until the limits hold. Each round draws its periods, its temperature and
    how firm the limits are. A round that gains is kept, and a copy is made to fit the real limits.

    Args:
        start: Builds the first schedule, unless the search is given one.
        moves: The moves that polish each copy.
        sweeps: About how often a round visits each block of its periods.
        periods: The most periods in a round. The first round has them all.
        coolest: The lowest temperature at which a round starts, as a multiple of what a period's
            delay costs a typical block.
        hottest: The highest such temperature.
        iterations: The most rounds. By default, only the run's limits apply.
    """

    start: Constructor = field(converter=as_constructor)
    moves: Sequence[Move] = field(validator=not_empty)
    sweeps: int = field(default=1500, validator=within(1, 1e9))
    periods: int = field(default=7, validator=within(2))
    coolest: float = field(default=0.3, validator=within(1e-3, 1e3))
    hottest: float = field(default=5.0, validator=within(1e-3, 1e3))
    iterations: int | None = field(default=None, validator=within(1))

    def __attrs_post_init__(self) -> None:
        if self.coolest > self.hottest:
            raise InputError(f"must be at most hottest, {self.hottest:g}", "coolest")

    def prepare(self, problem: object) -> None:
        for each in anneal, adapt_prices, total_penalty, postpone_excess:
            each.compile()

    def search(self, run: Run, start: Schedule | None) -> None:
        schedule = first_solution(run, start, self.start)
        if run.should_stop() or problem_of(run).deposit.is_pit:
            return
        annealer = Annealer(run, schedule)
        for done in run.loop(self.iterations):
            if run.progress > SHAPING_SHARE:
                annealer.count_lost_room()
            settings = self._draw(run, annealer.schedule) if done else self._first(run)
            if annealer.try_round(settings):
                self._polish(annealer.within_limits(), run)

    def _first(self, run: Run) -> Round:
        sweeps = self.sweeps if run.seconds_left == math.inf else 10 * self.sweeps
        never, seconds = problem_of(run).data.periods, FIRST_SHARE * run.seconds_left
        return Round(0, never, math.sqrt(self.coolest * self.hottest), 0.1, sweeps, seconds)

    def _draw(self, run: Run, schedule: Schedule) -> Round:
        """Early periods are worth more, so they are drawn more often."""

        def between(low: float, high: float) -> float:
            return float(low * (high / low) ** run.rng.random())

        deposit, rng = problem_of(run).data, run.rng
        life = schedule.period[schedule.period < deposit.periods].max(initial=0) + 1
        width = rng.integers(1, self.periods)
        first = max(run.draw(deposit.discount[:life].tolist()) - int(rng.integers(width)), 0)
        last = deposit.periods if first + width >= life else int(first + width)
        heat, sweeps = between(self.coolest, self.hottest), self.sweeps * between(0.5, 2)
        return Round(first, last, heat, between(*STIFFNESS), sweeps, MOST_SHARE * run.seconds_left)

    def _polish(self, schedule: Schedule, run: Run) -> None:
        problem, moves = problem_of(run), run.neighbourhood(self.moves)
        attempts = 5 * np.count_nonzero(schedule.period < problem.data.periods) + 100
        run.offer(schedule)
        for temperature in POLISH:
            moves.walk(schedule, run, int(attempts), temperature * problem.typical_change())
        run.offer(schedule)
