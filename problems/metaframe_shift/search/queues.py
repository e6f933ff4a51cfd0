"""Plan, simulate, allow for the queues that were measured, and plan again."""

import logging
from collections.abc import Sequence
from operator import attrgetter
from typing import TYPE_CHECKING, Any

import numpy as np
from attrs import evolve, field, frozen

from metaframe import BaseSearch, Run, Search, greedy, search_from, within
from metaframe_shift.model.mine import Mine
from metaframe_shift.model.plan import Solution
from metaframe_shift.problem import Shift
from metaframe_shift.search.construction import RoundedLoads
from metaframe_shift.simulation.dispatch import DispatchRule, LookAhead

if TYPE_CHECKING:
    from metaframe_shift.simulation.results import Simulation

SHARES = 0.45, 0.25, 0.33, 0.5, 1.0
"""Each round's part of what is left of the budget."""
CROWDED = 0.8
"""A destination holds the trucks up if its places to tip are taken for this part of a period."""
AMPLE_LOADS = 4000
"""A small plan is played until it has about this many loads, or it could pass by luck."""
LEAST_GAIN = 0.003
"""More trucks must deliver this much more of the plan."""


@frozen
class Trial:
    """A plan with its simulation, the `least` share that a destination gets, and the time taken."""

    plan: Solution
    played: "Simulation"
    least: float
    seconds: float


@frozen
class AllowForQueues(BaseSearch):
    """Find a plan that a simulation with queues delivers.

    Where loads fall short, spare trucks are put to work. If that is not enough, the next round may
    use less of the time of those trucks and loaders, so it spreads the work or promises less.

    Args:
        search: The search of each round.
        delivered: The share of its planned tonnes that every destination must get.
        variation: The coefficient of variation of the simulation's times.
        replications: How often each plan is played, at least.
        dispatch: The simulation's dispatch rule.
    """

    inner: Search = field(alias="search")
    delivered: float = field(default=0.99, validator=within(0, 1))
    variation: float = field(default=0.2, validator=within(0, 3))
    replications: int = field(default=4, validator=within(1, 10_000))
    dispatch: DispatchRule = field(factory=LookAhead)

    def search(self, run: Run, start: Solution | None) -> None:
        shift: Any = run.problem
        eased, plan = shift, start or RoundedLoads().construct(run, greedy)
        trials, spare, reserve = list[Trial](), 0, 0.0
        for share in SHARES:
            is_last = any(each.least >= self.delivered for each in trials)
            share = (1 if is_last else share) * max(1 - reserve / max(run.seconds_left, 1e-9), 0)
            plan = self._planned(shift, eased, plan, run.share(share))
            if run.stop_reason != "interrupted" and shift.evaluate(plan).feasible:
                fleet = eased.figures(plan).needed + spare
                trials.append(trial := self._with_enough_trucks(shift, plan, fleet, run))
                spare = spare + np.maximum(shift.figures(trial.plan).fleet - fleet, 0)
                reserve = 1.2 * trial.seconds  # A simulation cannot be cut short.
                if trial.least >= self.delivered:
                    run.offer(trial.plan)
                elif not is_last:
                    mine = _allowing_for(trial.played, shift, plan, eased.mine)
                    eased = Shift(mine, shift.replan_from, previous=shift.previous)
            if is_last or run.stop_reason or run.seconds_left < 1.5 * reserve:
                break
        if not run.best:
            run.offer(max(trials, key=attrgetter("least")).plan if trials else plan)
        if trials:
            self._report(shift, trials, run.copy_of_best())

    def _planned(self, shift: Shift, eased: Shift, start: Solution, run: Run) -> Solution:
        eased.adopt(start := shift.copy(start))
        plan: Solution = search_from(start, self.inner, run.switch(eased, lambda _: None))
        eased.make_workable(plan)
        return plan

    def _with_enough_trucks(self, shift: Shift, plan: Solution, fleet: Any, run: Run) -> Trial:
        """Add spare trucks to the models that fall short, for as long as that helps."""
        trial = self._trial(shift, plan, fleet, run)
        while trial.least < self.delivered and run.seconds_left > trial.seconds:
            fleet = shift.figures(trial.plan).fleet
            short = 1 - np.array(_shares_by_model(trial.played, shift, plan))
            more = np.ceil(2 * fleet * short) * (short > (1 - self.delivered) / 4)
            if run.should_stop() or not (more * (fleet < _counts(shift))).any():
                break
            larger = self._trial(shift, plan, fleet + more.astype(int), run)
            if larger.least < min(trial.least + LEAST_GAIN, self.delivered):
                break
            trial = larger
        return trial

    def _trial(self, shift: Shift, plan: Solution, fleet: Any, run: Run) -> Trial:
        from metaframe_shift.simulation.simulating import simulate

        began, fleet = run.seconds, np.minimum(fleet, _counts(shift))
        if (fleet > shift.figures(plan).needed).any():
            plan = plan | {"trucks": fleet}
        replications = max(self.replications, AMPLE_LOADS // max(int(plan["loads"].sum()), 100))
        options: dict[str, Any] = {"variation": self.variation, "replications": replications}
        seed = int(run.rng.integers(2**32))
        played = simulate(shift, plan, seed=seed, dispatch=self.dispatch, **options)
        least = min(_shares(played.tonnes.sum(axis=3), played.plan.tonnes, shift.past))
        return Trial(plan, played, least, run.seconds - began)

    def _report(self, shift: Shift, trials: Sequence[Trial], best: Solution) -> None:
        own = [each for each in trials if shift.encode(each.plan) == shift.encode(best)]
        trial, log = max(own, key=attrgetter("least")), logging.getLogger("metaframe")
        tonnes = (f"{each.played.planned.sum():,.0f}" for each in (trial, trials[0]))
        log.info("The plan has %s t. With no allowance for queues, the first had %s t.", *tonnes)
        found = f"{trial.least:.1%} of its planned tonnes"
        if trial.least >= self.delivered:
            log.info("In the simulation, every destination gets at least %s.", found)
        else:
            remedy = "search for longer, or lower the minimum rates"
            log.warning("with queues, a destination gets only %s; %s", found, remedy)


def _counts(shift: Shift) -> list[int]:
    return [each.count for each in shift.mine.trucks]


def _shares_by_model(played: "Simulation", shift: Shift, plan: Solution) -> list[float]:
    hauled = plan["loads"].sum(axis=(1, 2)) * shift.data.capacity
    return _shares(played.tonnes.sum(axis=2), hauled, shift.past)


def _allowing_for(played: "Simulation", shift: Shift, plan: Solution, mine: Mine) -> Mine:
    """Cut the time of each truck model and loader whose work was not all done.

    A destination at which trucks queue to tip also gets a lower maximum rate.
    """
    figures, past = shift.figures(plan), shift.past
    trucks = list(map(_cut, mine.trucks, _shares_by_model(played, shift, plan)))
    # More trucks also keep a loader busier, so it is cut by only half as much.
    filled = np.sqrt(_shares(played.filling, figures.filling, past)).tolist()
    loaders = list(map(_cut, mine.loaders, filled))
    targets, tips = list(mine.destinations), figures.loads[past:].sum(axis=(1, 3)).max(axis=0)
    rates = figures.tonnes[past:].max(axis=0) * 60 / mine.period_minutes
    for d, share in enumerate(_shares(played.tonnes.sum(axis=3), figures.tonnes, past)):
        target = targets[d]
        room = (target.max_tipping or np.inf) * mine.period_minutes
        if share < 1 and tips[d] * target.tip_minutes > CROWDED * room:
            targets[d] = evolve(target, max=max(share * rates[d], target.min))
    return evolve(mine, trucks=trucks, loaders=loaders, destinations=targets)


def _shares(done: Any, planned: Any, past: int) -> list[float]:
    """Return the mean share of each item's plan that is done after the first `past` periods."""
    done, planned = done.mean(axis=0)[past:].sum(axis=0), planned[past:].sum(axis=0)
    shares = np.divide(done, planned, np.ones(len(done)), where=planned > 0)
    return list(np.clip(shares, 0.01, 1).tolist())


def _cut(equipment: Any, share: float) -> Any:
    utilization = equipment.max_utilization
    return evolve(equipment, max_utilization=max(utilization * share, min(utilization, 0.01)))
