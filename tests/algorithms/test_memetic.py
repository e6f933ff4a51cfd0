"""The memetic algorithm: its children, its restarts, and its use as a plain genetic algorithm."""

import json

import pytest

from metaframe import Differences, Levels, Memetic, Stop, solve
from tests.support.knapsack import Flip, Knapsack, Lightest
from tests.support.line import At, Gap, Line, Step


class Midpoint:
    def __init__(self):
        self.parents = []

    def cross(self, first, second, run):
        self.parents.append({*first, *second})
        return [(first[0] + second[0]) // 2]


class Uniform:
    def cross(self, first, second, run):
        return [genes[run.rng.integers(2)] for genes in zip(first, second, strict=True)]


def on_a_line(start, crossover, **settings):
    mutation = Levels([Step([], 100)])
    return Memetic(start, crossover, Gap(), None, mutation, size=2, mutation_rate=0, **settings)


def test_the_given_start_is_a_member_and_its_child_replaces_the_worst():
    crossover = Midpoint()
    search = on_a_line(At(30), crossover, diversity=0)
    result = solve(Line(), search, Stop(max_iterations=4), start=[-18])
    assert crossover.parents == [{-18, 30}, {-18, 6}]
    assert result.solution == [6]


def test_a_child_that_is_a_copy_of_a_parent_is_mutated():
    result = solve(Line(), on_a_line(At(-199, -200), Midpoint()), Stop(max_iterations=3))
    assert result.solution == [0]


def test_it_builds_all_but_its_best_anew_once_no_child_survives():
    crossover = Midpoint()
    search = on_a_line(At(5, 6, -9), crossover, restart_after=3)
    result = solve(Line(), search, Stop(max_iterations=7))
    assert crossover.parents == [{5, 6}] * 3 + [{5, -9}]
    assert result.solution == [-2]


@pytest.mark.parametrize("seed", range(3))
def test_without_a_local_search_it_is_a_genetic_algorithm_that_finds_the_optimum(seed):
    optimum = Knapsack().optimum()
    search = Memetic(Lightest(), Uniform(), Differences(), None, Levels([Flip()]))
    result = solve(Knapsack(), search, Stop(max_iterations=1500, target=optimum), seed=seed)
    assert (result.objective, result.feasible) == (optimum, True)


def test_a_config_turns_the_local_search_off_by_name(cli, sack):
    def tries(*settings):
        done = cli("solve", sack, "--config", "memetic", "--max-iterations", 5, "--json", *settings)
        return sum(each["tries"] for each in json.loads(done.stdout)["moves"].values())

    assert tries("--set", "search.local_search=none") == 0 < tries()
