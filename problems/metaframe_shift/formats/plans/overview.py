"""Arrange the figures of a plan as a planner reads them: by loader, and by destination."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from math import floor, log10
from typing import Any

import numpy as np
from attrs import evolve, frozen

from metaframe_mining.gauges import MARGIN, Gauge, around
from metaframe_shift.model.data import ANYWHERE, MineData
from metaframe_shift.model.figures import Figures
from metaframe_shift.model.mine import Destination, Face, GradeGoal, Mine
from metaframe_shift.model.plan import Plan

NOISE = 1e-6
"""By how much a rate or a grade may pass a limit, and still keep it."""


@frozen
class Work:
    """What one loader does in one period. A `state` is "works", "idle" or "out"."""

    face: Face
    state: str
    tonnes: float
    moves: bool
    is_locked: bool


@frozen
class Series:
    """The rate or one grade of a destination: its `values` by period, and their `mean`.

    A grade is None where there are no tonnes.
    """

    label: str
    values: Sequence[float | None]
    mean: float | None
    limits: Destination | GradeGoal

    @property
    def marks(self) -> tuple[float | None, float | None, float | None]:
        """The goal, the minimum and the maximum."""
        return self.limits.goal, self.limits.min or None, self.limits.max

    @cached_property
    def extremes(self) -> list[float]:
        values = [value for value in self.values if value is not None]
        return [min(values), max(values)] if values else []

    @cached_property
    def gauge(self) -> Gauge:
        """A gauge with room for every period. A tenth around the goal keeps small misses small."""
        goal, low, high = self.marks
        others = [*self.extremes, *([0.9 * goal, 1.1 * goal] if goal else [])]
        gauge = around([self.label], self.mean, low, high, goal, self.shown, NOISE, others)
        return evolve(gauge, left=max(gauge.left, -MARGIN * gauge.right))

    def shown(self, value: float | None) -> str:
        """Rates are whole. Grades have four digits, and as many decimals in each period."""
        if isinstance(self.limits, Destination) or value is None:
            return whole(value)
        size = max([*self.extremes, value]) or 1
        return f"{value:,.{max(0, 3 - floor(log10(size)))}f}"


@frozen
class Overview:
    """A plan with its figures. Its first `past` periods were kept from the `previous` plan."""

    mine: Mine
    data: MineData
    figures: Figures
    plan: Plan
    past: int
    previous: Plan | None

    @cached_property
    def sent(self) -> Any:
        """The tonnes by period, loader and destination."""
        return self.figures.loads @ self.data.capacity

    @cached_property
    def flows(self) -> Any:
        """The tonnes over the shift, by face and destination."""
        flows = np.zeros((len(self.mine.faces), len(self.mine.destinations)))
        np.add.at(flows, self.figures.site, self.sent)
        return flows

    @cached_property
    def work(self) -> dict[str, list[Work]]:
        """By loader and period."""
        loaders, periods = enumerate(self.mine.loaders), range(self.mine.periods)
        return {loader.name: [self._work(p, k) for p in periods] for k, loader in loaders}

    @cached_property
    def deliveries(self) -> dict[str, list[Series]]:
        """For each destination its rate, and then its grades."""
        return {each.name: [*self._series(d)] for d, each in enumerate(self.mine.destinations)}

    def _work(self, period: int, loader: int) -> Work:
        at = period, loader
        tonnes, face = self.sent[at].sum(), self.mine.faces[self.figures.site[at]]
        state = "works" if tonnes else "idle" if self.data.is_available[at] else "out"
        return Work(
            face, state, tonnes, self.figures.moved[at], self.data.locked_to[at] != ANYWHERE
        )

    def _series(self, number: int) -> Iterator[Series]:
        target, tonnes = self.mine.destinations[number], self.figures.tonnes[:, number]
        rates = 60 * tonnes / self.mine.period_minutes
        yield Series("t/h", rates.tolist(), rates.mean(), target)
        sources = [self.mine.faces[f] for f in np.flatnonzero(self.flows[:, number]).tolist()]
        for g, (name, unit) in enumerate(self.mine.grades.items()):
            # A blend's grade is unknown if one of its faces gives none, as waste often does.
            if name in target.quality or (sources and all(name in f.grades for f in sources)):
                grades = self.figures.grades[:, number, g]
                values = [grade if t else None for grade, t in zip(grades, tonnes, strict=True)]
                mean = np.nansum(grades * tonnes) / tonnes.sum() if tonnes.any() else None
                label = f"{name} ({unit})" if unit else name
                yield Series(label, values, mean, target.quality.get(name, GradeGoal()))


def whole(value: float | None) -> str:
    """Format tonnes, a rate or a count, or give "-" if there is none."""
    return "-" if value is None else f"{round(value):,}"


def as_given(value: float | None) -> str:
    """Format a goal or a limit with the digits that the planner gave it."""
    return "-" if value is None else f"{value:,.10g}"
