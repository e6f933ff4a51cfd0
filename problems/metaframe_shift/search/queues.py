"""Plan, simulate, allow for the queues that were measured, and plan again."""

import logging
from operator import itemgetter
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


@frozen
class AllowForQueues(BaseSearch):
    """Find a plan that a simulation with queues delivers.

    Where loads fall short, the next round may use less of the time of those trucks and loaders. So
    it puts more trucks to work, spreads the work, or promises fewer tonnes.

    Args:
        search: The search of each round.
        delivered: The share of its planned tonnes that every destination must get.
        variation: The coefficient of variation of the simulation's times.
        replications: How often each plan is played.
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
        closest, is_met, reserve = (0.0, plan), False, 0.0
        for share in SHARES:
            share = (1 if is_met else share) * max(1 - reserve / max(run.seconds_left, 1e-9), 0)
            plan = self._planned(shift, eased, plan, run.share(share))
            closest = closest if closest[0] else (0.0, plan)
            if run.stop_reason == "interrupted":
                break
            if shift.evaluate(plan).feasible:
                began, was_met = run.seconds, is_met
                played = self._played(shift, plan, int(run.rng.integers(2**32)))
                least = min(_shares(played.tonnes.sum(axis=3), played.plan.tonnes, shift.past))
                closest = max(closest, (least, plan), key=itemgetter(0))
                if is_met := least >= self.delivered:
                    run.offer(plan)
                elif not was_met:
                    mine = _allowing_for(played, shift, plan, eased.mine)
                    eased = Shift(mine, shift.replan_from, previous=shift.previous)
                reserve = 1.2 * (run.seconds - began)  # A simulation cannot be cut short.
                if was_met:
                    break
            if run.stop_reason or run.seconds_left < 1.5 * reserve:
                break
        if not run.best:
            run.offer(closest[1])
            if closest[0]:
                remedy = "search for longer, or lower the minimum rates"
                warning = "with queues, a destination gets only %.1f%% of its planned tonnes; %s"
                logging.getLogger("metaframe").warning(warning, 100 * closest[0], remedy)

    def _planned(self, shift: Shift, eased: Shift, start: Solution, run: Run) -> Solution:
        """Search on the eased mine. The trucks that it needs are those to put to work."""
        eased.adopt(start := shift.copy(start))
        plan: Solution = search_from(start, self.inner, run.switch(eased, lambda _: None))
        eased.make_workable(plan)
        if ((fleet := eased.figures(plan).needed) > shift.figures(plan).needed).any():
            plan["trucks"] = np.minimum(fleet, [each.count for each in shift.mine.trucks])
        return plan

    def _played(self, shift: Shift, plan: Solution, seed: int) -> "Simulation":
        from metaframe_shift.simulation.simulating import simulate

        options: dict[str, Any] = {"variation": self.variation, "replications": self.replications}
        return simulate(shift, plan, seed=seed, dispatch=self.dispatch, **options)


def _allowing_for(played: "Simulation", shift: Shift, plan: Solution, mine: Mine) -> Mine:
    """Cut the time of each truck model and loader whose work was not all done.

    A destination at which trucks queue to tip also gets a lower maximum rate.
    """
    figures, past = shift.figures(plan), shift.past
    hauled = figures.loads.sum(axis=(1, 2)) * shift.data.capacity
    trucks = list(map(_cut, mine.trucks, _shares(played.tonnes.sum(axis=2), hauled, past)))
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
