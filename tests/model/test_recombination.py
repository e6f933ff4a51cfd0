"""Crossovers and distances for each kind of decision, and the memetic config that uses them."""

from collections import Counter
from itertools import count, pairwise
from threading import Event

import numpy as np
import pytest

from metaframe import Memetic
from metaframe.model import Binaries, Choices, Integers, Permutation, Sequences
from metaframe.model.recombination.cells import Cells, CountedCells, Positions
from metaframe.model.recombination.components import DecisionCrossover, DecisionDistance
from metaframe.model.recombination.orders import Routes, Tour
from metaframe.model.search.walker import Walker
from metaframe.testing import check_crossover, check_distance
from tests.model.test_default_search import TINY, optimum
from tests.model.test_heuristics import KINDS, model_of
from tests.model.zoo import ZOO

CASES = [
    *((Cells(), Integers(shape, -2, 3)) for shape in [(), 1, 7, (3, 4)]),
    (Cells(), Choices(9, 4)),
    *((CountedCells(), Binaries((3, 3), ones)) for ones in (0, 1, 4, 9)),
    *((mixer, Permutation(size)) for mixer in (Positions(), Tour()) for size in (1, 2, 3, 12)),
    *((Routes(), Sequences(*sizes)) for sizes in [(1, 1), (1, 3), (7, 1), (12, 4), (4, 9)]),
]


def pairs_of(decision):
    rng = np.random.default_rng(0)
    return [(decision._random(rng), decision._random(rng), rng) for _ in range(40)]


def plain(value):
    return [each.tolist() for each in value] if isinstance(value, list) else value.tolist()


@pytest.mark.parametrize(("mixer", "decision"), CASES)
def test_children_are_valid_and_share_nothing_with_their_unchanged_parents(mixer, decision):
    for first, second, rng in pairs_of(decision):
        before = plain(first), plain(second)
        child = mixer.mixed(first, second, rng.uniform(0.01, 1), rng)
        decision._checked(child)
        for part in child if isinstance(child, list) else [child]:
            part[...] = 99
        assert (plain(first), plain(second)) == before
        assert mixer.distance(first, second) == mixer.distance(second, first)
        assert mixer.distance(first, mixer.mixed(first, first, 0.5, rng)) == 0


@pytest.mark.parametrize(("mixer", "decision"), [c for c in CASES if isinstance(c[0], Cells)])
def test_cells_that_the_parents_share_stay_and_a_share_of_the_others_is_taken(mixer, decision):
    for first, second, rng in pairs_of(decision):
        child = mixer.mixed(first, second, 0.5, rng)
        assert ((child == first) | (first != second)).all()
        left, half = mixer.distance(child, second), mixer.distance(first, second) / 2
        assert half - 2 <= left <= half


def edges(walks):
    return Counter(frozenset(pair) for walk in walks for pair in pairwise(walk))


def test_the_distance_between_tours_is_the_number_of_edges_that_only_one_has():
    for first, second, _ in pairs_of(Permutation(8)):
        own, other = (edges([[*each, each[0]]]) for each in (first, second))
        assert Tour().distance(first, second) == (own - other).total()
        assert Tour().distance(first, np.roll(first[::-1], 3)) == 0


@pytest.mark.parametrize(
    ("other", "distance"),
    [([[3, 4], [], [2, 1, 0]], 0), ([[0, 2, 1], [3, 4], []], 1.5), ([[0, 1, 2, 3, 4], [], []], 1)],
)
def test_the_distance_between_routes_counts_the_neighbours_that_items_lose(other, distance):
    def as_arrays(lists):
        return [np.array(each, int) for each in lists]

    assert Routes().distance(as_arrays([[0, 1, 2], [3, 4], []]), as_arrays(other)) == distance


def test_a_child_of_routes_has_whole_lists_of_the_second_parent():
    for first, second, rng in pairs_of(Sequences(12, 3)):
        spare = [first[0][:0]] * 3
        child = Routes().mixed(first + spare, second + spare, 0.5, rng)
        assert [each for each in plain(second) if each and each in plain(child)]


@pytest.mark.parametrize("kind", [*KINDS.split(), "crews"])
def test_the_components_pass_their_checks(kind):
    model, rng = model_of(kind), np.random.default_rng(0)
    decisions = model._definition.decisions.items()
    solutions = [{name: each._random(rng) for name, each in decisions} for _ in range(4)]
    assert len({str(each) for each in solutions}) > 1
    check_crossover(model, solutions, DecisionCrossover())
    check_distance(model, solutions, DecisionDistance())


@pytest.mark.parametrize("name", [*KINDS.split(), "tardiness"])
def test_memetic_finds_the_optimum_of_tiny_models(name):
    model = ZOO[name](TINY[name], 0)
    best = optimum(model)
    result = model.solve(config="memetic", max_iterations=40, target=best)
    assert (result.objective, result.feasible) == (pytest.approx(best), True)


def test_a_seed_repeats_memetic_and_each_try_is_counted_once():
    settings = {"search.size": 3, "search.local_search.batches": 2}
    first, again = (
        ZOO["knapsacks"](60).solve(config="memetic", overrides=settings, max_iterations=6)
        for _ in range(2)
    )
    assert np.array_equal(first.solution["chosen"], again.solution["chosen"])
    assert 0 < first.evaluations == again.evaluations <= (30 + 5 * 2) * 20_000


@pytest.mark.parametrize(
    ("name", "stop", "hands_over"),
    [
        ("one_way_tour", {"time_limit": 60}, True),
        ("one_way_tour", {"time_limit": 5}, False),
        ("one_way_tour", {"time_limit": 60, "max_iterations": 10**6}, False),
        ("machines_with_setups", {"time_limit": 60}, False),
        ("knapsacks", {"time_limit": 60}, False),
    ],
)
def test_the_default_hands_orders_over_to_a_population_if_time_is_ample(
    name, stop, hands_over, monkeypatch
):
    model, done, starts = model_of(name), Event(), []
    monkeypatch.setattr("metaframe.model.search.adaptive_annealing.POPULATION_TRIES", 1)
    monkeypatch.setattr(Memetic, "search", lambda _, run, start: starts.append(start))
    batches, batch = count(), Walker.batch

    def counted(walker, temperature):
        if next(batches) > 110:
            done.set()
        return batch(walker, temperature)

    monkeypatch.setattr(Walker, "batch", counted)
    result = model.solve(stop_event=done, **stop)
    assert [model.evaluate(each).objective for each in starts] == [result.objective] * hands_over
