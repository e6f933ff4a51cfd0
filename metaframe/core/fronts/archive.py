"""The archive, which keeps the solutions that no other one dominates."""

from bisect import bisect
from collections.abc import Callable

import numpy as np
from attrs import evolve
from numpy.typing import ArrayLike, NDArray

from metaframe.core.fronts.points import Axes, Point
from metaframe.core.problem import Problem, Solution
from metaframe.core.rounding import result_tolerance


class Archive:
    """Keeps each feasible solution that it is offered, until another dominates it.

    `tradeoff` makes it. Differences that are only rounding errors do not count.

    Args:
        problem: The problem.
        axes: The terms on which solutions are compared.
        max_points: The most solutions to keep. Beyond that, the most crowded ones go.

    Attributes:
        terms: The names of the terms of the trade-off.
        dimensions: The number of criteria, which is the number of costs of each point.
        points: The points so far, in the order of their `costs`. They must not be changed.
        observers: Functions that are called with each new point.
    """

    def __init__(self, problem: Problem, axes: Axes, max_points: int) -> None:
        self.terms, self.dimensions = axes.terms, axes.dimensions
        self.points: list[Point] = []
        self.observers: list[Callable[[Point], object]] = []
        self._problem, self._axes, self._max_points = problem, axes, max_points
        self._costs = np.zeros((0, axes.dimensions))

    def offer(self, solution: Solution) -> Point:
        """Score a solution, and keep a copy if it is feasible and no point is as good.

        Args:
            solution: A complete solution.

        Returns:
            The solution itself, with its costs and its violation.
        """
        self._add(point := self._axes.point(self._problem, solution))
        return point

    def _add(self, point: Point) -> None:
        noise = [result_tolerance(each) + 1e-14 * abs(point.objective) for each in point.costs]
        leads = self._costs - point.costs
        if point.violation or (leads <= noise).all(axis=1).any():
            return
        point = evolve(point, solution=self._problem.copy(point.solution))
        self._drop(np.flatnonzero((leads >= np.negative(noise)).all(axis=1)).tolist())
        position = bisect(self.points, point.costs, key=lambda each: each.costs)
        self.points.insert(position, point)
        self._costs = np.insert(self._costs, position, point.costs, axis=0)
        if len(self.points) > self._max_points:
            self._drop([int(crowding_distances(self._costs).argmin())])
        for observe in self.observers if point in self.points else ():
            observe(point)

    def _drop(self, positions: list[int]) -> None:
        for position in reversed(positions):
            del self.points[position]
        self._costs = np.delete(self._costs, positions, axis=0)


def crowding_distances(costs: ArrayLike) -> NDArray[np.float64]:
    """Measure how much room each point has around it (Deb et al. 2002).

    Args:
        costs: A row of costs for each point.

    Returns:
        For each point, the gap between its two neighbours as a part of the range, summed over
        the columns. It is infinite for a point at the end of a range.
    """
    columns = np.asarray(costs, float).T
    distances = np.zeros(columns.shape[1])
    for column in columns:
        ranked = column[order := np.argsort(column, kind="stable")]
        if width := ranked[-1] - ranked[0]:
            distances[order[1:-1]] += (ranked[2:] - ranked[:-2]) / width
            distances[order[[0, -1]]] = np.inf
    return distances
