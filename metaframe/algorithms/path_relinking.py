"""Path relinking (Glover 1997; Resende and Ribeiro 2005)."""

import math
from collections.abc import Sequence

from attrs import field, frozen

from metaframe import (
    BaseSearch,
    Constructor,
    Distance,
    InputError,
    LocalSearch,
    Move,
    Perturbation,
    Population,
    Problem,
    RankBias,
    Run,
    Search,
    Selection,
    Solution,
    SupportsApproach,
    as_constructor,
    as_local_search,
    implements,
    within,
)


@frozen(kw_only=True)
class Paths:
    """The settings that path relinking has both as a search and as a crossover."""

    distance: Distance
    moves: Sequence[Move]
    steps: int = field(default=3, validator=within(1, 1e6))
    candidates: int = field(default=3, validator=within(1, 1e6))
    attempts: int = field(default=50, validator=within(1, 1e9))

    def check_problem_fits(self, problem: Problem) -> None:
        if not self.moves and not implements(self.distance, SupportsApproach):
            raise InputError("a path needs moves, since the distance has no `approach`", "moves")

    def _best_between(self, first: Solution, guide: Solution, run: Run) -> Solution:
        """Walk from one solution towards another, and return the best point between the two."""
        point = best = run.problem.copy(first)
        lowest = math.inf
        for steps_left in range(self.steps + 1, 1, -1):
            step = self._step(point, guide, 1 / steps_left, run)
            if step is None:
                break
            cost, point = step
            if cost < lowest:
                best, lowest = point, cost
        return best

    def _step(
        self, point: Solution, guide: Solution, share: float, run: Run
    ) -> tuple[float, Solution] | None:
        """Return the cost of a next point and the point, unless none is found before the guide."""
        found = []
        has_approach = implements(self.distance, SupportsApproach)
        for _ in range(self.candidates if has_approach else 1):
            if run.should_stop():
                break
            if implements(self.distance, SupportsApproach):
                self.distance.approach(nearer := run.problem.copy(point), guide, share, run)
            else:
                nearer = self._approach_by_moves(point, guide, share, run)
            if nearer is not point and self.distance.between(nearer, guide, run) > 0:
                found.append((run.offer(nearer), nearer))
        return min(found, key=lambda each: each[0], default=None)

    def _approach_by_moves(
        self, point: Solution, guide: Solution, share: float, run: Run
    ) -> Solution:
        """Try random moves on copies of the point, and keep those that shorten the distance."""
        moves, left = run.neighbourhood(self.moves), self.distance.between(point, guide, run)
        goal = (1 - share) * left
        for _ in range(self.attempts):
            if left <= goal or run.should_stop():
                break
            moves.kick(neighbour := run.problem.copy(point), run)
            if 0 < (distance := self.distance.between(neighbour, guide, run)) < left:
                point, left = neighbour, distance
        return point


@frozen
class PathRelinking(Paths, BaseSearch):
    """Keep an elite set of solutions, and search the paths between them.

    The set is first filled with new solutions, as in GRASP. Each later iteration walks from one
    member towards another, improves the best point on the way, and offers it to the set. When
    that has failed as many times in a row as there are members, paths start from new solutions.

    Args:
        start: Builds each new solution. It may be any search.
        local_search: Improves each new solution, and the best point of each path.
        perturbation: Shakes a new solution that the set has already.
        distance: Measures how far apart two solutions are, and takes the steps if it can.
        moves: The steps are made of these if the distance has no `approach`.
        steps: The number of points on a path. They are evenly spaced between its ends.
        candidates: With `approach`, each step is the best of this many.
        attempts: Without `approach`, each step tries at most this many random moves.
        selection: Makes the choices of a `start` that is a constructor.
        share: The most of the budget that a `start` that is a search may take each time.
        size: The number of members.
        diversity: The distance that members keep, as a part of their mean distance.
        iterations: A limit on this search's own iterations, besides the stop rules.

    Examples:
        >>> moves = [Swap(), Insert()]
        >>> parts = Shuffle(), VND(moves), Levels(moves)
        >>> solve(problem, PathRelinking(*parts, distance=Differences(), moves=moves))
    """

    start: Constructor = field(converter=as_constructor)
    local_search: LocalSearch = field(converter=as_local_search)
    perturbation: Perturbation
    selection: Selection = field(factory=RankBias, kw_only=True)
    share: float = field(default=0.02, validator=within(0, 1, above=True), kw_only=True)
    size: int = field(default=10, validator=within(2, 1000), kw_only=True)
    diversity: float = field(default=0.25, validator=within(0, 1), kw_only=True)
    iterations: int | None = field(default=None, validator=within(1), kw_only=True)

    def search(self, run: Run, start: Solution | None) -> None:
        elite, failures = Population(self.size, self.distance, run), 0
        for iteration in run.loop(self.iterations):
            if elite.is_full:
                first, guide = elite.parents()
                if failures >= self.size:
                    first = self._new_solution(None, elite, failures, run)
                solution = self.local_search.improve(self._best_between(first, guide, run), run)
            else:
                solution = self._new_solution(None if iteration else start, elite, 0, run)
            has_stayed = elite.add(solution, run.offer(solution), self.diversity * elite.spread)
            failures = 0 if has_stayed else failures + 1

    def _new_solution(self, given: Solution, elite: Population, stall: int, run: Run) -> Solution:
        solution = self._construct(run) if given is None else given
        run.offer(solution)
        solution = self.local_search.improve(solution, run)
        if any(self.distance.between(solution, each.solution, run) == 0 for each in elite.members):
            self.perturbation.perturb(solution, run, stall)
            solution = self.local_search.improve(solution, run)
        run.offer(solution)
        return solution

    def _construct(self, run: Run) -> Solution:
        if implements(self.start, Search):
            max_stall = run.patience and math.ceil(self.share * run.patience)
            run = run.share(self.share / max(1 - run.progress, self.share), max_stall)
        return self.start.construct(run, lambda scores: self.selection.select(scores, run))


@frozen
class PathRelinkingCrossover(Paths):
    """Make a child that is the best point on a path from one parent to the other.

    Args:
        distance: Measures how far apart two solutions are, and takes the steps if it can.
        moves: The steps are made of these if the distance has no `approach`.
        steps: The number of points on a path. They are evenly spaced between its ends.
        candidates: With `approach`, each step is the best of this many.
        attempts: Without `approach`, each step tries at most this many random moves.
    """

    def cross(self, first: Solution, second: Solution, run: Run) -> Solution:
        return self._best_between(first, second, run)
