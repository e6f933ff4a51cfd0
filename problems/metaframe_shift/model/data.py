"""A mine as arrays. Their axes are periods, loaders, faces, destinations, trucks and grades."""

from collections.abc import Iterable, Sequence
from copy import copy
from functools import cached_property
from typing import Any

import numpy as np

from metaframe_shift.model.mine import GradeGoal, Lock, Mine, Outage

ANYWHERE = -1
"""Stands in the place of a face, for a loader that has no start or no lock."""
NO_ROUTE = -1
PRICES = {
    "production": ("under", "over"),
    "grades": ("grade_under", "grade_over"),
    "moves": ("move_cost",),
    "trucks": ("truck_cost",),
}
"""The attributes of `MineData` that each term of the objective is in proportion to."""


class MineData:
    """The figures of a mine. Amounts are for one period, in tonnes and minutes.

    Attributes:
        shape: The numbers of periods, loaders, destinations and truck models.
        grade: By face and grade. It is 0 where a face gives none.
        has_route: By face and destination, whether a route leads there and its material is taken.
        targets: For each face its destinations, and then `NO_ROUTE` to fill the row.
        route_minutes: By face and destination.
        fits: By loader and truck model.
        fill_minutes: By loader and truck model.
        is_available: By period and loader.
        trucks_available: By period and truck model.
        locked_to: By period and loader, a face or `ANYWHERE`.
        grade_goal: By destination and grade, as are its limits and weights. With no goal, it is 0.
        fleet_budget: In a trade-off, each model's true cost, and the most for all the trucks.
        move_budget: The same for the moves of the loaders.
    """

    fleet_budget: tuple[Any, float] | None = None
    move_budget: tuple[Any, float] | None = None

    def __init__(self, mine: Mine) -> None:
        faces, loaders, trucks, targets = mine.faces, mine.loaders, mine.trucks, mine.destinations
        face, loader, truck, target = map(numbers_of, (faces, loaders, trucks, targets))
        self.shape = mine.periods, len(loaders), len(targets), len(trucks)
        self.period_minutes, hours = float(mine.period_minutes), mine.period_minutes / 60

        self.grade = np.array([[f.grades.get(g, 0.0) for g in mine.grades] for f in faces], float)
        self.face_tonnes, self.max_loaders = _of(faces, "tonnes"), _of(faces, "max_loaders")
        self.route_minutes = np.zeros((len(faces), len(targets)))
        self.has_route = np.zeros(self.route_minutes.shape, bool)
        for route in mine.routes:
            at = face[route.face], target[route.destination]
            self.route_minutes[at] = route.minutes
            self.has_route[at] = faces[at[0]].material in targets[at[1]].materials
        lists = np.where(self.has_route, np.arange(len(targets)), NO_ROUTE)
        self.targets = -np.sort(-lists)[:, : max(self.has_route.sum(axis=1).max(), 1)]

        self.rate, self.loader_utilization = _of(loaders, "rate"), _of(loaders, "max_utilization")
        self.move_minutes, self.move_cost = _of(loaders, "move_minutes"), _of(loaders, "move_cost")
        self.start = np.array([ANYWHERE if k.at is None else face[k.at] for k in loaders])
        self.capacity, self.truck_cost = _of(trucks, "capacity"), _of(trucks, "cost")
        self.truck_utilization = _of(trucks, "max_utilization")
        self.fill_minutes = 60 * self.capacity / self.rate[:, None]
        self.fits = np.array(
            [[t.loaders is None or k.name in t.loaders for t in trucks] for k in loaders]
        )

        has_goal = np.array([each.goal is not None for each in targets])
        self.goal, self.least = hours * _of(targets, "goal", 0), hours * _of(targets, "min")
        self.most = hours * _of(targets, "max")
        self.under, self.over = (has_goal * _of(targets, f"weight_{x}") for x in ("under", "over"))
        goals = [each.quality.get(g, GradeGoal()) for each in targets for g in mine.grades]
        shape = len(targets), len(mine.grades)
        self.grade_goal = _of(goals, "goal", 0).reshape(shape)
        self.grade_min, self.grade_max = (_of(goals, x).reshape(shape) for x in ("min", "max"))
        self.grade_under, self.grade_over = (
            (self.grade_goal > 0) * _of(goals, f"weight_{x}").reshape(shape)
            for x in ("under", "over")
        )

        self.is_available = np.ones((mine.periods, len(loaders)), bool)
        self.trucks_available = np.tile([each.count for each in trucks], (mine.periods, 1))
        for outage in mine.outages:
            if outage.name in loader:
                self.is_available[_periods(outage), loader[outage.name]] = False
            else:
                left = self.trucks_available[_periods(outage), truck[outage.name]]
                left -= left if outage.count is None else np.minimum(outage.count, left)
        self.locked_to = np.full(self.is_available.shape, ANYWHERE)
        for lock in mine.locks:
            self.locked_to[_periods(lock), loader[lock.loader]] = face[lock.face]

    @property
    def truck_minutes(self) -> Any:
        """The minutes that a truck may work in a period, by model."""
        return self.period_minutes * self.truck_utilization

    @property
    def most_dug(self) -> Any:
        """The most tonnes by period and loader: first if it stays, and then if it moves."""
        minutes = np.maximum(self.period_minutes - self.move_minutes[:, None] * [0, 1], 0)
        per_minute = self.is_available * self.loader_utilization * self.rate / 60
        return per_minute[..., None] * minutes

    @cached_property
    def load_cost(self) -> float:
        """About the most that one load can change the cost by."""
        weights = np.concatenate([self.under, self.over, *self.grade_under, *self.grade_over])
        others = np.concatenate([self.truck_cost, self.move_cost])
        return float(weights.max() * self.capacity.min() or others.max() or 1)

    def weighted(self, term: str, weights: tuple[float, float]) -> "MineData":
        """Copy it with one term's prices times the first weight, and others' times the second."""
        twin = copy(self)
        twin.load_cost = self.load_cost  # The price of a broken limit follows from this.
        for name, prices in PRICES.items():
            vars(twin).update({each: weights[name != term] * vars(self)[each] for each in prices})
        return twin

    def moved(self, site: Any) -> Any:
        """Tell, by period and loader, whether the face is another than it was before."""
        before = np.concatenate([self.start[None], site[:-1]])
        return (site != before) & (before != ANYWHERE)

    def allowed(self, site: Any) -> Any:
        """Tell for each haul whether it has a route, and a truck that fits its loader."""
        return self.has_route[site][..., None] & self.fits[:, None]


def numbers_of(items: Iterable[Any]) -> dict[str, int]:
    """Return the position of each item, by its name."""
    return {item.name: number for number, item in enumerate(items)}


def _of(items: Sequence[Any], field: str, default: float = np.inf) -> Any:
    values = (getattr(item, field) for item in items)
    return np.array([default if value is None else value for value in values], float)


def _periods(rule: Outage | Lock) -> slice:
    return slice(rule.first_period - 1, rule.last_period)
