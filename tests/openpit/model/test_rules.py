"""Outages, locks, change costs and static allocation, against brute force."""

from functools import cache

import pytest
from hypothesis import given, strategies as st

from metaframe import Stop, load, solve
from tests.support import reference
from tests.support.cases import mostly_slow
from tests.support.data import ROOT
from tests.support.mines import random_plan, random_replan

CONFIGS = sorted(path.stem for path in ROOT.glob("configs/*.toml"))
ITERATIONS = {"default": 60, "exact": 10_000, "gvils": 1000, "annealing": 600}


@cache
def case(seed):
    problem, start = random_replan(seed, faces=3, loaders=2, trucks=3)
    return problem, start, reference.brute_force(problem.mine, problem.rules)


@cache
def search_of(config):
    return load(config=config).search


def solved(config, seed, iterations, target=None):
    problem, start, optimum = case(seed)
    stop = Stop(max_iterations=iterations, target=target)
    result = solve(problem, search_of(config), stop, start=start)
    exact = reference.score(problem.mine, problem.encode(result.solution), problem.rules)
    assert result.feasible == (exact is not None)
    assert exact is None or result.objective == pytest.approx(exact)
    return exact, optimum


@given(seed=st.integers(0, 10**6))
def test_any_plan_scores_as_the_rules_say_and_names_what_it_breaks(seed):
    problem, start = random_replan(seed)
    for plan in start, random_plan(problem, seed):
        exact = reference.score(problem.mine, problem.encode(plan), problem.rules)
        evaluation = problem.evaluate(plan)
        assert evaluation.feasible == (exact is not None) == (not problem.explain(plan).violations)
        assert exact is None or evaluation.objective == pytest.approx(exact)


@pytest.mark.parametrize("config", ["default", "exact", "gvils", "annealing", "tabu"])
@pytest.mark.parametrize("seed", mostly_slow(range(40)))
def test_the_search_finds_the_brute_force_optimum(config, seed):
    found, optimum = solved(config, seed, ITERATIONS.get(config, 300), target=case(seed)[2])
    assert found == pytest.approx(optimum)


@pytest.mark.slow
@pytest.mark.parametrize("config", CONFIGS)
def test_every_shipped_config_honours_the_rules(config):
    for seed in range(40, 50):
        found, optimum = solved(config, seed, min(ITERATIONS.get(config, 60), 1000))
        assert (found is None) == (optimum is None)


@pytest.mark.parametrize("seed", mostly_slow(range(50), quick=15))
def test_the_bound_holds_under_the_rules(seed):
    problem, _, optimum = case(seed)
    assert optimum is None or problem.bound(600) <= optimum + 1e-6
