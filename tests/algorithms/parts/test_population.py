"""Which members a population keeps, and which it draws as parents."""

from collections import Counter

import pytest

from metaframe import Population
from tests.support.line import Gap, Line
from tests.support.runs import new_run


def population_of(*places, radius=0):
    """The cost of a place is its distance from 0."""
    population = Population(3, Gap(), new_run(Line()))
    stayed = [population.add([place], abs(place), radius) for place in places]
    return population, stayed


@pytest.mark.parametrize(
    ("new", "radius", "kept"),
    [
        (2, 0, [1, 2, 10]),
        (2, 1, [1, 10, 30]),
        (9, 1, [1, 9, 30]),
        (10, 0, [1, 10, 30]),
        (-20, 5, [1, 10, -20]),
        (-40, 5, [1, 10, 30]),
        (-40, 9, [1, 30, -40]),
    ],
)
def test_the_worse_of_two_near_members_goes_or_else_the_worst(new, radius, kept):
    population, stayed = population_of(10, 30, 1, new, radius=radius)
    assert [member.solution[0] for member in population.members] == kept
    assert stayed == [True, True, True, kept != [1, 10, 30]]


def test_the_spread_is_the_mean_distance_of_those_that_are_left():
    population, _ = population_of(10, 30, 1, 4)
    assert population.spread == (3 + 9 + 6) / 3
    population.keep_only_best()
    assert (population.spread, [each.cost for each in population.members]) == (0, [1])


def test_parents_differ_and_the_first_is_more_often_a_good_one():
    population, _ = population_of(3, 1, 2)
    pairs = [population.parents() for _ in range(540)]
    assert all(first != second for first, second in pairs)
    # The best of three draws is each member in 19, 7 and 1 of 27 cases.
    counts = Counter(first[0] for first, _ in pairs)
    assert [counts[place] for place in (1, 2, 3)] == pytest.approx([380, 140, 20], abs=35)
