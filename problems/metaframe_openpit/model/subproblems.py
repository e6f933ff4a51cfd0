"""The mine with other weights on its terms, or with a limit on one of them, for `tradeoff`."""

from collections.abc import Mapping
from functools import partial
from typing import TypeVar

import numpy as np
from attrs import evolve

from metaframe_openpit.model.data import NOISE, MineData
from metaframe_openpit.model.goals import GradeGoal, ProductionGoal
from metaframe_openpit.model.mine import Mine
from metaframe_openpit.model.plan import Plan
from metaframe_openpit.model.rules import ChangeCosts, Rules

Goal = TypeVar("Goal", GradeGoal, ProductionGoal)
IDLE_TRIPS = 1e-3
"""An idle truck counts as making this many, so that chance orders the idle ones by size too."""


def weighted(mine: Mine, rules: Rules, factors: Mapping[str, float]) -> tuple[Mine, Rules]:
    """Multiply each term of the objective by its factor."""

    def scaled(goal: Goal, factor: float) -> Goal:
        under, over = factor * goal.weight_under, factor * goal.weight_over
        return evolve(goal, weight_under=under, weight_over=over)

    mine = evolve(
        mine,
        ore=scaled(mine.ore, factors["ore"]),
        waste=scaled(mine.waste, factors["waste"]),
        quality={name: scaled(goal, factors["quality"]) for name, goal in mine.quality.items()},
        trucks=[evolve(each, weight=factors["trucks"] * each.weight) for each in mine.trucks],
    )
    loader, truck = rules.change_costs.loader, rules.change_costs.truck
    costs = ChangeCosts(factors["moved_loaders"] * loader, factors["changed_trucks"] * truck)
    return mine, evolve(rules, change_costs=costs)


def with_production_limit(mine: Mine, material: str, limit: float) -> Mine | None:
    """Narrow a material's limits so that missing its goal costs at most `limit`, if that can be."""
    if material not in ("ore", "waste"):
        return None
    goal: ProductionGoal = getattr(mine, material)
    low = goal.goal - limit / goal.weight_under if goal.weight_under else 0.0
    high = goal.goal + limit / goal.weight_over if goal.weight_over else np.inf
    low, high = max(low, goal.min), min(high, np.inf if goal.max is None else goal.max)
    if limit < 0 or low > high:
        return None
    narrowed = evolve(goal, min=low, max=high if high < np.inf else None)
    return evolve(mine, ore=narrowed) if material == "ore" else evolve(mine, waste=narrowed)


def with_fleet_limit(
    mine: Mine, data: MineData, limit: float, near: Plan, rng: np.random.Generator
) -> Mine:
    """Leave only trucks available that cost at most `limit` together.

    Which trucks to keep is a part of the problem, so each call draws a fleet. It prefers those that
    haul the most for their cost in the plan `near`.
    """
    weights, is_usable = data.truck_weight, data.fits.sum(axis=0) > 0
    tonnes = (near.trips.sum(axis=0) + IDLE_TRIPS) * data.capacity
    sizes, size_of = np.unique(data.capacity, return_inverse=True)
    luck = rng.lognormal(0, 0.5, len(sizes))[size_of] * rng.lognormal(0, 0.05, data.trucks)
    merit = luck * tonnes / np.maximum(weights, NOISE)
    # Now and then any one truck goes first, or last.
    merit[rng.integers(data.trucks, size=2)] += rng.choice([0, 1e30], 2, p=[0.7, 0.3]) * [1, -1]
    if rng.random() * data.trucks < 2:  # A small fleet can try every choice.
        merit[:] = 0
    order = np.lexsort((rng.random(data.trucks), -merit))
    kept = np.zeros(data.trucks, bool)
    for truck in order[is_usable[order]]:
        kept[truck] = weights[kept].sum() + weights[truck] <= max(limit, 0)
    # The others are made alike, so that the search has only one idle pool.
    idle = partial(evolve, mine.trucks[kept.argmin()], available=False)
    trucks = [t if ok else idle(name=t.name) for t, ok in zip(mine.trucks, kept, strict=True)]
    return evolve(mine, trucks=trucks)
