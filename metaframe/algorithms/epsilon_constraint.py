"""The epsilon-constraint method, for the front of one term against the rest."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from attrs import field, frozen

from metaframe import (
    Archive,
    InputError,
    Move,
    Point,
    Run,
    Search,
    Solution,
    offer_neighbours,
    search_subproblem,
    within,
)

EXTREME = 1000
"""To find an end of the front, the weight is its slope multiplied or divided by this."""
GROWTH = 1.5
"""A search of length n gets `share` of the budget, multiplied n times by this."""
FIRST_LENGTH, END_LENGTH, FOLLOWING_LENGTH = 6, 3, 2
"""The lengths for the plain objective, for an end of the front, and for a start at a new point."""


@frozen
class Gap:
    """The room between two neighbouring points. At an end of the front, one of them is None."""

    left: Point | None
    right: Point | None

    @property
    def key(self) -> float:
        """What identifies a gap: the first cost of its right point."""
        return self.right.costs[0] if self.right else math.inf

    @property
    def is_end(self) -> bool:
        return not (self.left and self.right)

    @property
    def sides(self) -> tuple[float, float]:
        """How much the first cost rises across the gap, and how much the second falls."""
        if not (self.left and self.right):
            return math.inf, math.inf
        return self.right.costs[0] - self.left.costs[0], self.left.costs[1] - self.right.costs[1]

    @property
    def area(self) -> float:
        return math.prod(self.sides)


@frozen
class EpsilonConstraint:
    """Run the problem's own search again and again, with a limit on the term (Haimes et al. 1971).

    Weighted sums first outline the front (Aneja and Nair 1979). Then each search keeps the term
    under that of a known point, and so reaches points that no weighted sum does. It goes to the
    largest of the gaps that have had the fewest searches, and is 1.5 times as long each time.

    Args:
        moves: The moves that lead from a point to its neighbours.
        share: The part of the budget that the first search in a gap gets.
        outline: The most of the budget that goes to the weighted sums.
        neighbours: After each search, the neighbours of this many points are tried.

    Examples:
        >>> tradeoff(problem, "trucks", method=EpsilonConstraint([Swap()], share=0.05))
    """

    moves: Sequence[Move]
    share: float = field(default=0.005, validator=within(0, 1, above=True))
    outline: float = field(default=0.8, validator=within(0, 1))
    neighbours: int = field(default=20, validator=within(0, 1e6))

    def explore(self, run: Run, archive: Archive, search: Search, start: Solution | None) -> None:
        if archive.dimensions > 2:
            cause = "this method takes two criteria, such as one term and the rest; use nsga2"
            raise InputError(cause, "tradeoff.method")

        explored: set[tuple[float, ...]] = set()

        def solve(start: Solution, weight: float, limit: float | None, length: int) -> bool:
            started, inner = run.seconds, _part_of(run, self.share * GROWTH ** min(length, 50))
            is_done = search_subproblem(search, inner, archive, start, weight, limit)
            run.count(is_done and not inner.iterations)
            self._try_neighbours(run, archive, explored, run.seconds - started)
            return is_done

        solve(start, 1, None, failures := FIRST_LENGTH)
        while not (archive.points or run.stop_reason or run.bound == math.inf):
            solve(None, 1, None, failures := failures + 1)
        for gap in _outline(archive):
            if run.stop_reason or run.progress >= self.outline:
                break
            solve(_either_end(gap, run), _slope(gap, archive), None, END_LENGTH * gap.is_end)
        for gap, begin, length in _sweeps(archive, run):
            if run.stop_reason:
                break
            slope, is_third = _slope(gap, archive), length % 3 == 2
            limit = gap.key - min(gap.sides[0] / EXTREME, 1e-6 * abs(gap.key) or 1e-9)
            # A little weight on the term chooses among solutions that tie on the rest.
            weight = min(slope / EXTREME, 1) / EXTREME**is_third
            is_limited = gap.right and (gap.left or not is_third)
            if not (is_limited and solve(begin, weight, limit, length)):
                solve(begin, slope * 2 ** run.rng.normal(), None, length - END_LENGTH * gap.is_end)

    def _try_neighbours(
        self, run: Run, archive: Archive, explored: set[tuple[float, ...]], seconds: float
    ) -> None:
        """New points come first. With only a time limit, this takes at most `seconds`."""
        deadline = run.seconds + seconds if run.iterations_left == math.inf else math.inf
        for _ in range(self.neighbours if self.moves and archive.points else 0):
            if run.should_stop() or (run.seconds > deadline and not run.max_stall):
                return
            points = [p for p in archive.points if p.costs not in explored] or archive.points
            explored.add((point := points[run.rng.integers(len(points))]).costs)
            offer_neighbours(point, self.moves, run, archive)


def _part_of(run: Run, share: float) -> Run:
    """Make a run with a part of the whole budget, but with one iteration at least."""
    of_the_rest = max(share / max(1 - run.progress, 1e-9), 1 / max(run.iterations_left, 1))
    return run.share(min(of_the_rest, 1), run.patience and math.ceil(share * run.patience))


def _outline(archive: Archive) -> Iterator[Gap]:
    """Yield each edge of the points' convex hull once, the ends first and then the largest."""
    done: set[tuple[float, float]] = set()
    while archive.points:
        edges = {(gap.key, gap.sides[0]): gap for gap in _gaps(_convex_hull(archive.points))}
        if not (left := [key for key in edges if key not in done]):
            return
        done.add(key := max(left, key=lambda each: edges[each].area))
        yield edges[key]


def _sweeps(archive: Archive, run: Run) -> Iterator[tuple[Gap, Solution, int]]:
    """Yield the next gap to search, a start, and the length of the search.

    What improves one point often improves those beside it. So a new point is at once the start of
    a short search on either side, where there has been one before.
    """
    visits: Counter[float] = Counter()
    waiting: list[tuple[float, Point]] = []
    while archive.points:
        gaps = {gap.key: gap for gap in _gaps(archive.points)}
        waiting = [(key, each) for key, each in waiting if key in gaps and each in archive.points]
        if waiting:
            key, point = waiting.pop()
            yield (gap := gaps[key]), point.solution, min(visits[key], FOLLOWING_LENGTH)
        else:
            gap = min(gaps.values(), key=lambda each: (visits[each.key], -each.area))
            yield gap, _either_end(gap, run), visits[gap.key]
            visits[gap.key] += 1
        now = _gaps(archive.points)
        for below, own, above in zip(now, now[1:], now[2:], strict=False):
            if own.key == gap.key and own.left and own.left is not gap.left:
                waiting += [(each.key, own.left) for each in (above, below) if visits[each.key]]


def _gaps(points: Sequence[Point]) -> list[Gap]:
    return list(map(Gap, [None, *points], [*points, None]))


def _convex_hull(points: Sequence[Point]) -> list[Point]:
    hull: list[Point] = []
    for point in points:
        while len(hull) > 1 and _ratio(Gap(*hull[-2:])) <= _ratio(Gap(hull[-1], point)):
            hull.pop()
        hull.append(point)
    return hull


def _ratio(gap: Gap) -> float:
    return gap.sides[1] / gap.sides[0]


def _slope(gap: Gap, archive: Archive) -> float:
    """The weight at which both ends of a gap cost the same, or one that leads beyond the front."""
    if gap.left and gap.right:
        return _ratio(gap)
    ratios = [_ratio(Gap(*pair)) for pair in pairwise(archive.points)] + [1.0]
    return min(ratios) / EXTREME if gap.left else max(ratios) * EXTREME


def _either_end(gap: Gap, run: Run) -> Solution:
    ends = [each for each in (gap.left, gap.right) if each]
    return ends[run.rng.integers(len(ends))].solution
