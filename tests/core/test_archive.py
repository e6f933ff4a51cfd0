"""The archive keeps exactly the points that no other dominates."""

import math

from hypothesis import given, strategies as st

from metaframe import Archive, Breakdown, Evaluation, crowding_distances
from metaframe.core.fronts.points import Axes
from tests.support.projects import non_dominated


class Numbers:
    copy = staticmethod(list)

    def __init__(self, maximize=False):
        self.maximize = maximize

    def evaluate(self, numbers):
        return Evaluation(sum(numbers), feasible=7 not in numbers)

    def explain(self, numbers):
        return Breakdown(dict(zip("abc", numbers, strict=False)))


def kept(rows, terms="a", maximize=False, most=1000):
    archive = Archive(Numbers(maximize), Axes(terms), most)
    for row in rows:
        archive.offer(solution := list(row))
        solution.clear()
    return sorted(tuple(point.solution) for point in archive.points)


@given(st.lists(st.tuples(*[st.integers(-3, 8)] * 3)), st.sampled_from([2, 3]), st.booleans())
def test_it_keeps_a_copy_of_each_feasible_point_that_none_dominates(rows, counts, maximize):
    rows = [row[:counts] for row in rows]
    feasible = [row for row in rows if 7 not in row]
    assert kept(rows, "ab"[: counts - 1], maximize) == non_dominated(feasible, maximize)


def test_a_rounding_error_is_no_gain():
    worse, better = (27, 0.3), (26, 0.1 + 0.2)
    assert kept([worse, better]) == kept([better, worse]) == [better]


def test_a_score_that_is_no_number_is_refused():
    assert kept([(1, math.nan), (-math.inf, 2), (3, 3)]) == [(3, 3)]


def test_a_full_archive_drops_its_most_crowded_point():
    rows = [(0, 100), (50, 50), (51, 49), (52, 48), (100, 0)]
    assert kept(rows, most=4) == [(0, 100), (50, 50), (52, 48), (100, 0)]


def test_crowding_distances_by_hand():
    found = crowding_distances([(1, 5, 2), (0, 10, 2), (4, 0, 2), (3, 4, 2)])
    assert found.tolist() == [3 / 4 + 6 / 10, math.inf, math.inf, 3 / 4 + 5 / 10]
