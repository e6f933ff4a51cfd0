"""One round of `lagrangian_annealing`, and the schedule that the rounds improve."""

import math

import numpy as np
from attrs import frozen

from metaframe import Run
from metaframe.compiled import Ints
from metaframe_blocks.model.schedule import Schedule
from metaframe_blocks.problem import problem_of, solver_of
from metaframe_blocks.search.filling import postpone_excess
from metaframe_blocks.search.soft_limits import (
    SoftLimits,
    adapt_prices,
    total_penalty,
    usual_amounts,
)
from metaframe_blocks.search.sweeps import anneal

FROZEN, COLDEST, QUENCH = 0.1, 0.005, 0.12
"""Under the first temperature the shapes are settled. The last part of a round cools quickly from
there to the second."""
STIFFENING, FIRM = 8, (0.4, 3.0)
"""In a round the stiffness rises by this factor, but ends in this range. Its unit is a typical
change for the square of a block's amount."""
PRICE_RATE = 0.02
STEPS, MOST_VISITS = 30, 300_000
"""A round has at least this many temperatures, each with at most this many visits of a block."""
SWEEPS_A_BLOCK = 10
"""A round with few blocks needs no more sweeps than this for each."""


@frozen
class Round:
    """The periods to anneal, which may end with "never"; how hot and stiff to start; the length."""

    first: int
    last: int
    temperature: float
    stiffness: float
    sweeps: float
    seconds: float


class Annealer:
    """Keeps a schedule that may pass its limits a little, with the prices that hold it there."""

    def __init__(self, run: Run, schedule: Schedule) -> None:
        problem, solver = problem_of(run), solver_of(run)
        self._run, self._unit, self.schedule = run, problem.typical_change(), schedule.copy()
        self._deposit = deposit = problem.data
        is_open = solver.pit_so_far(run.should_stop) | (schedule.period < deposit.periods)
        prices = np.zeros(deposit.upper.shape)
        if solver.has_relaxation:
            relaxation = solver.relaxation
            is_open[relaxation.blocks[relaxation.mean_period < deposit.periods - 1e-6]] = True
            prices[:-1] = relaxation.prices
        self._blocks = np.flatnonzero(is_open)
        usual, self._step = usual_amounts(deposit.amount[np.tile(is_open, deposit.destinations)])
        self._stiffness = self._unit * np.maximum(deposit.discount, 1e-30)[:, None] / usual**2
        self._limits = SoftLimits(
            price=prices,
            stiffness=self._stiffness,
            rate=PRICE_RATE,
            step=np.zeros(deposit.resources),
            low=deposit.lower,
            high=deposit.upper,
        )
        self._yardstick: SoftLimits | None = None
        run.evaluate(self.schedule)

    def count_lost_room(self) -> None:
        """From now on, pay for room that no block fits in. That holds back large changes."""
        for limits in filter(None, (self._limits, self._yardstick)):
            limits.step = self._step

    def try_round(self, settings: Round) -> bool:
        """Anneal a copy, and keep it if it is worth more. Return whether it is kept."""
        schedule, limits = self.schedule.copy(), self._limits.copy()
        self._cool(schedule, limits, settings)
        if not self._yardstick:  # All rounds are compared at the prices that the first ends with.
            self._yardstick = limits.copy()
            self._yardstick.stiffness, self._yardstick.rate = self._stiffness, 0
            adapt_prices(self._deposit, schedule, self._yardstick)
            self._limits = limits
        old, new = (self._worth(each, self._yardstick) for each in (self.schedule, schedule))
        if is_better := new > old + self._run.tolerance(old):
            self.schedule, self._limits = schedule, limits
        return is_better

    def _worth(self, schedule: Schedule, limits: SoftLimits) -> float:
        value = self._run.evaluate(schedule).objective
        return value - total_penalty(self._deposit, schedule, limits)

    def within_limits(self) -> Schedule:
        """Make a copy under ever stiffer limits, so that the cheapest blocks give way."""
        schedule, limits = self.schedule.copy(), self._limits.copy()
        limits.rate, limits.step[:] = 0, 0
        for factor in np.geomspace(1, 1e6, 13):
            limits.stiffness = factor * self._stiffness
            self._sweep(schedule, limits, self._blocks, (0, self._deposit.periods), 0, 2)
        postpone_excess(self._deposit, schedule)
        return schedule

    def _cool(self, schedule: Schedule, limits: SoftLimits, settings: Round) -> None:
        run, period = self._run, schedule.period[self._blocks]
        span = settings.first, settings.last
        blocks = self._blocks[(settings.first <= period) & (period <= settings.last)]
        sweeps = min(settings.sweeps, SWEEPS_A_BLOCK * (len(blocks) + 1))
        batch = 2 * math.ceil(min(sweeps / STEPS, MOST_VISITS / (len(blocks) + 1)) / 2)
        heat = np.log([settings.temperature, min(FROZEN, settings.temperature), COLDEST])
        rise = float(np.clip(STIFFENING * settings.stiffness, *FIRM)) / settings.stiffness
        started = run.seconds
        done, progress = 0, 0.0
        while progress < 1 and not run.should_stop():
            progress = min(max(done / sweeps, (run.seconds - started) / (settings.seconds or 1)), 1)
            limits.stiffness = self._stiffness * (settings.stiffness * rise ** (progress**2))
            temperature = math.exp(np.interp(progress, [0, 1 - QUENCH, 1], heat))
            self._sweep(schedule, limits, blocks, span, temperature, batch)
            done += batch

    def _sweep(
        self,
        schedule: Schedule,
        limits: SoftLimits,
        blocks: Ints,
        span: tuple[int, int],
        temperature: float,
        sweeps: int,
    ) -> None:
        count = min(len(blocks) * sweeps, 5000) + 3
        thresholds = self._run.rng.exponential(temperature * self._unit, count)
        anneal(self._deposit, schedule, limits, blocks, *span, thresholds, sweeps)
