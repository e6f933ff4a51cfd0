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
"""The ends of the front are sought with this many times more or less weight than its slope."""
GROWTH, FIRST_LENGTH, END_LENGTH = 1.5, 7, 3
"""A search lasts `share` times the first to some power. It is 7 for the plain objective, and 3 for
an end of the outline, as the other searches build on those."""


@frozen
class Gap:
    """The room between two neighbouring points. At an end of the front, one of them is None."""

    left: Point | None
    right: Point | None

    @property
    def key(self) -> float:
        """The gap stays the same while the right point only gets better in the second cost."""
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
    largest of the gaps that have had the fewest searches, and is half as long again each time.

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
    outline: float = field(default=0.5, validator=within(0, 1))
    neighbours: int = field(default=20, validator=within(0, 1e6))

    def explore(self, run: Run, archive: Archive, search: Search, start: Solution | None) -> None:
        if archive.counts > 2:
            cause = "this method takes two counts, such as one term and the rest; use nsga2"
            raise InputError(cause, "tradeoff.method")

        explored: set[tuple[float, ...]] = set()

        def solve(start: Solution, weight: float, limit: float | None, length: int) -> bool:
            started, inner = run.seconds, _part_of(run, self.share * GROWTH ** min(length, 50))
            is_done = search_subproblem(search, inner, archive, start, weight, limit)
            run.count(is_done and not inner.iterations)
            self._try_neighbours(run, archive, explored, run.seconds - started)
            return is_done

        solve(start, 1, None, failures := FIRST_LENGTH)
        while not archive.points and not run.stop_reason:
            solve(None, 1, None, failures := failures + 1)
        for gap in _outline(archive):
            if run.stop_reason or run.progress >= self.outline:
                break
            solve(_either_end(gap, run), _slope(gap, archive), None, END_LENGTH * gap.is_end)
        visits: Counter[float] = Counter()
        while not run.stop_reason:
            gaps = map(Gap, [None, *archive.points], [*archive.points, None])
            gap = min(gaps, key=lambda each: (visits[each.key], -each.area))
            start, slope, count = _either_end(gap, run), _slope(gap, archive), visits[gap.key]
            limit = gap.key - min(gap.sides[0] / EXTREME, 1e-6 * abs(gap.key) or 1e-9)
            # A little weight on the term chooses among solutions that tie on the rest.
            weight = min(slope / EXTREME, 1) / EXTREME ** (count % 3 == 2)
            is_limited = gap.right and (gap.left or count % 2 == 0)
            if not (is_limited and solve(start, weight, limit, count)):
                solve(start, slope * 2 ** run.rng.normal(), None, count)
            visits[gap.key] += 1

    def _try_neighbours(
        self, run: Run, archive: Archive, explored: set[tuple[float, ...]], seconds: float
    ) -> None:
        """New points come first. Where no seed need repeat, this takes at most `seconds`."""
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
        hull = _convex_hull(archive.points)
        edges = {(gap.key, gap.sides[0]): gap for gap in map(Gap, [None, *hull], [*hull, None])}
        if not (left := [key for key in edges if key not in done]):
            return
        done.add(key := max(left, key=lambda each: edges[each].area))
        yield edges[key]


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
    """The left one keeps the limit already, so it gets two turns in three."""
    ends = [each for each in (gap.left, gap.left, gap.right) if each]
    return ends[run.rng.integers(len(ends))].solution
