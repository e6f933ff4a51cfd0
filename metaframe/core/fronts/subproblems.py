"""Turn a trade-off into problems with one objective, on which any search can run."""

import math
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any, cast

from attrs import frozen

from metaframe.core.components import Search
from metaframe.core.fronts.archive import Archive
from metaframe.core.nesting import search_from
from metaframe.core.optional import implements, or_default
from metaframe.core.optional.problems import SupportsAdopt, SupportsBound, SupportsSubproblem
from metaframe.core.problem import Evaluation, Move, Problem, Solution, evaluate, sign
from metaframe.core.run import Run

BOUND_SHARE, LEAST_SECONDS = 0.2, 0.02
"""A bound gets this share of a search's time, up to a second. With fewer seconds it is skipped."""
DRAWS = 3
"""A subproblem with a limit may be random. Of this many, the one with the best bound is taken."""
STRICTNESS = 1000
"""Passing the limit costs this many times as much as the front's steepest step gains."""


def search_subproblem(
    search: Search,
    run: Run,
    archive: Archive,
    start: Solution | None,
    weight: float = 1.0,
    limit: float | None = None,
) -> bool:
    """Minimise `weight` x the first cost + the second, and offer what is found to the archive.

    The search is skipped if the subproblem's bound shows that it cannot beat the archive.

    Args:
        search: The search to run.
        run: A new run for it, from `Run.nested` or `Run.share`.
        archive: The archive of a trade-off with two costs.
        start: The solution to start from, which is left as it is. Only a search with a weight of 1
            and no limit may have None.
        weight: The weight of the first cost, from 0 up.
        limit: The highest first cost that is allowed, if there is to be one.

    Returns:
        False, without any search, if the problem's `subproblem` cannot keep such a limit.
    """
    weights = weight / max(weight, 1), 1 / max(weight, 1)
    allowed = (each.costs for each in archive.points if limit is None or each.costs[0] <= limit)
    record = min((weights[0] * a + weights[1] * b for a, b in allowed), default=math.inf)
    drawn: dict[float, Problem] = {}
    for _ in range(1 if limit is None else DRAWS):
        if (problem := _subproblem(run, archive, start, weights, limit)) is None:
            return False
        if (bound := _cost_bound(problem, run)) in drawn and bound < record:
            break  # The draws seem to be alike.
        drawn[bound] = problem
        if bound == -math.inf:
            break
    problem = drawn[bound := min(drawn)]
    if bound == math.inf and problem is run.problem:
        run.prove(bound)
    if bound < record:
        run.switch(problem, archive.offer).prove(bound)
        if start is not None:
            or_default(problem, SupportsAdopt).adopt(start := problem.copy(start))
        search_from(start, search, run)
    return True


def _subproblem(
    run: Run, archive: Archive, start: Solution, weights: tuple[float, float], limit: float | None
) -> Problem | None:
    real = run.problem
    if weights == (1, 1) and limit is None:
        return real
    own = or_default(real, SupportsSubproblem)
    worst = None if limit is None else sign(real) * limit
    problem = own.subproblem(archive.terms[0], weights, worst, start, run.rng)
    if problem is None and (limit is None or not implements(real, SupportsSubproblem)):
        return cast(Problem, PlainSubproblem(real, archive, weights, limit))
    return problem


def _cost_bound(problem: Problem, run: Run) -> float:
    """A bound depends on the clock. So with no time limit, it must not steer the search."""
    if run.seconds_left == math.inf and problem is not run.problem:
        return -math.inf
    seconds = min(BOUND_SHARE * run.seconds_left, 1)
    bound = or_default(problem, SupportsBound).bound(seconds) if seconds >= LEAST_SECONDS else None
    return -math.inf if bound is None or math.isnan(bound) else sign(problem) * bound


class PlainSubproblem:
    """Stands for a problem that has no `subproblem`. It scores each neighbour in full.

    The moves' deltas are of no use, since they do not tell the terms apart.
    """

    bound = None

    def __init__(
        self, real: Problem, archive: Archive, weights: tuple[float, float], limit: float | None
    ) -> None:
        self.real, self.neighbour = real, None
        self._archive, self._weights = archive, weights
        self._limit = math.inf if limit is None else limit
        costs = [point.costs for point in archive.points]
        steps = [(b[0] - a[0], a[1] - b[1]) for a, b in pairwise(costs)]
        steepest = max((gain / width for width, gain in steps), default=1.0)
        self._strictness = 1.0 if limit is None else STRICTNESS * max(steepest, 1.0)
        self._least_excess = min((width for width, _ in steps), default=1.0)

    def __getattr__(self, name: str) -> Any:
        return getattr(self.real, name)

    def evaluate(self, solution: Solution) -> Evaluation:
        # A constructor or a repair may score a part of a solution, which must not be kept.
        if solution is self.neighbour:
            point, self.neighbour = self._archive.offer(solution), None
        else:
            point = self._archive._axes.point(self.real, solution)
        if point.violation == math.inf:
            return evaluate(self.real, solution)
        (first, second), (weight, other) = point.costs, self._weights
        excess = max(first - self._limit, self._least_excess) if first > self._limit else 0.0
        objective = sign(self.real) * (weight * first + other * second)
        return Evaluation(objective, self._strictness * (point.violation + excess))

    def wrap_moves(self, moves: Sequence[Move]) -> list[Move]:
        return [WithoutDelta(move) for move in moves]


@frozen
class WithoutDelta:
    """A move that gets the real problem, and has no delta."""

    move: Any

    def candidates(self, problem: PlainSubproblem, solution: Solution) -> Any:
        if kernels := getattr(self.move, "kernels", None):  # Listing them would cost each one.
            return range(kernels["size"](problem.data, solution))
        return self.move.candidates(problem.real, solution)

    def apply(self, problem: Any, solution: Solution, candidate: Any) -> None:
        is_compiled = bool(getattr(self.move, "kernels", None))
        with suppress(*[IndexError] * is_compiled):  # The number may stand for no candidate.
            self.move.apply(problem.real, solution, candidate)
        problem.neighbour = solution

    def __getattr__(self, name: str) -> Any:
        if name not in ("attribute", "random_candidate"):
            raise AttributeError(name)
        method = getattr(self.move, name)
        return method and (lambda problem, *others: method(problem.real, *others))
