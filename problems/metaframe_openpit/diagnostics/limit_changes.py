"""The changes to limits on production, grades and utilisation that would make a plan feasible."""

import math
from collections.abc import Iterator
from typing import Literal

import numpy as np
from attrs import frozen

from metaframe_mining.wording import tonnes
from metaframe_openpit.diagnostics.wording import grade_text
from metaframe_openpit.model.data import NOISE, ORE, WASTE, grade_noise, grade_size
from metaframe_openpit.model.mine import Mine, ore_grades
from metaframe_openpit.model.plan import Plan, blend_of


@frozen
class LimitChange:
    """A new value for one limit. Production is in t/h; grades and utilisation are fractions."""

    kind: Literal["production", "grade", "utilization"]
    name: str
    limit: Literal["min", "max"]
    old: float
    new: float

    def sentence(self, mine: Mine) -> str:
        """Tell the change to a planner, with a grade in its own unit."""
        verb, noun = ("lower", "minimum") if self.limit == "min" else ("raise", "maximum")
        if self.kind == "production":
            values = f"from {tonnes(self.old)} t/h to {tonnes(self.new)} t/h"
        else:
            unit = mine.quality[self.name].unit if self.kind == "grade" else "fraction"
            values = f"from {grade_text(self.old, unit)} to {grade_text(self.new, unit)}"
        if self.kind == "utilization":
            return f"{verb} the trucks' {noun} utilisation {values}"
        return f"{verb} the {self.name} {noun} {values}"

    def size(self, mine: Mine) -> float:
        """The change as a share of the limit's scale, so that different limits can be compared."""
        scale = grade_scale(mine, self.name) if self.kind == "grade" else max(self.old, 1)
        return abs(self.new - self.old) / scale


def grade_scale(mine: Mine, name: str) -> float:
    """The largest change that a grade's limit can need.

    On this scale, no change to a grade's limit counts for more than giving up all the ore.
    """
    return max([mine.quality[name].min, *ore_grades(mine, name)]) or grade_size(mine, name)


def limit_changes(mine: Mine, plan: Plan) -> Iterator[LimitChange]:
    """Yield the changes. New limits are rounded outwards, so they work as they are shown."""
    for material, name, goal in (ORE, "ore", mine.ore), (WASTE, "waste", mine.waste):
        rate = float(plan.production[material])
        if goal.min - rate > NOISE:
            yield LimitChange("production", name, "min", goal.min, _floor(rate, 2))
        elif goal.max is not None and rate - goal.max > NOISE:
            yield LimitChange("production", name, "max", goal.max, -_floor(-rate, 2))
    for name, blend in blend_of(mine, plan).items():
        grade, noise = mine.quality[name], grade_noise(mine, name) / plan.production[ORE]
        decimals = 3 - math.floor(math.log10(max(blend, 1e-10)))
        if grade.min - blend > noise:
            yield LimitChange("grade", name, "min", grade.min, max(_floor(blend, decimals), 0.0))
        elif blend - grade.max > noise:
            yield LimitChange("grade", name, "max", grade.max, -_floor(-blend, decimals))
    limits = np.array([truck.max_utilization for truck in mine.trucks])
    if (is_over := plan.minutes - 60 * limits > NOISE).any():
        needed = min(-_floor(-plan.minutes.max() / 60, 3), 1.0)
        yield LimitChange("utilization", "trucks", "max", float(limits[is_over].min()), needed)


def _floor(value: float, decimals: int) -> float:
    scale = 10.0**decimals
    return math.floor(round(value * scale, 10)) / scale
