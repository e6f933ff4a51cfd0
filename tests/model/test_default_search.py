"""The default search for models, against brute force."""

import math
from itertools import combinations_with_replacement, permutations, product
from types import SimpleNamespace

import numpy as np
import pytest

from metaframe import InputError
from metaframe.model import Binaries, Integers, Model, Permutation, Sequences
from metaframe.model.search.coolings import coolings
from metaframe.model.search.temperatures import Temperatures
from metaframe.model.search.walker import Walker
from tests.model.zoo import ZOO

TINY = dict.fromkeys(ZOO, 6) | dict.fromkeys(["set_cover", "knapsacks", "maximum_cut"], 11)
TINY |= {"blending": 4, "transport": 3, "machines_with_setups": 5, "parallel_tardiness": 5}


def all_values(decision):
    if isinstance(decision, Sequences):
        cuts = list(combinations_with_replacement(range(decision.size + 1), decision.lists - 1))
        orders = permutations(range(decision.size))
        return [np.split(np.array(order), cut) for order in orders for cut in cuts]
    if isinstance(decision, Permutation):
        return list(map(np.array, permutations(range(decision.size))))
    ranges = map(range, decision.low.ravel(), decision.high.ravel() + 1)
    values = [np.reshape(each, decision.shape) for each in product(*ranges)]
    count = getattr(decision, "count", None)
    return [each for each in values if count in (None, each.sum())]


def optimum(model):
    decisions = model._definition.decisions
    solutions = product(*map(all_values, decisions.values()))
    scores = [model.evaluate(dict(zip(decisions, each, strict=True))) for each in solutions]
    return (max if model.maximize else min)(each.objective for each in scores if each.feasible)


@pytest.mark.parametrize("name", ZOO)
def test_it_finds_the_optimum_of_tiny_models(name):
    for seed in range(3):
        model = ZOO[name](TINY[name], seed)
        result = model.solve(max_iterations=30, seed=seed)
        assert result.feasible
        assert result.objective == pytest.approx(optimum(model))


def test_a_seed_repeats_it():
    model = ZOO["knapsacks"](60)
    first, again, other = (model.solve(max_iterations=4, seed=seed) for seed in (1, 1, 2))
    assert np.array_equal(first.solution["chosen"], again.solution["chosen"])
    assert first.moves["swap"].tries == again.moves["swap"].tries != other.moves["swap"].tries


@pytest.mark.parametrize(
    ("stop", "reason"),
    [
        ({"time_limit": 0.05}, "time_limit"),
        ({"max_iterations": 1}, "max_iterations"),
        ({"max_stall": 20}, "max_stall"),
        ({"max_stall": 20, "time_limit": 3600}, "max_stall"),
    ],
)
def test_it_goes_on_until_a_stop_rule_is_met(stop, reason):
    result = ZOO["knapsacks"](11).solve(**stop)
    assert (result.stop_reason, result.feasible) == (reason, True)


def test_it_reaches_a_target_with_no_budget_to_divide():
    model = ZOO["knapsacks"](11)
    result = model.solve(overrides={"stop": {"target": (best := optimum(model))}})
    assert (result.stop_reason, result.objective) == ("target", best)


def test_it_never_loses_a_start():
    model = ZOO["knapsacks"](60)
    good = model.solve(max_iterations=60)
    assert model.solve(max_iterations=1, start=good.solution).objective >= good.objective


def test_it_ends_at_once_if_nothing_can_change():
    model = Model(x=Integers(3, 2, 2))
    model.minimize(lambda x: x.sum())
    result = model.solve(time_limit=3600)
    assert (result.objective, result.stop_reason) == (6, "finished")


def test_it_ends_once_a_model_without_terms_is_feasible():
    model = Model(x=Binaries(30))
    model.limit(at_least=29)(lambda x: x.sum())
    result = model.solve(time_limit=3600)
    assert (result.feasible, result.stop_reason) == (True, "optimal")


def test_it_settles_two_decisions_that_depend_on_each_other():
    hours, loss = np.array([28, 32, 46, 57, 5]), np.array([300, 780, 860, 370, 420])
    model = Model(jobs=Sequences(5, lists=2), crew=Integers(2, 1, 3))

    @model.minimize
    def cost(jobs, jobs_index, crew):
        return loss[jobs] @ hours[jobs].cumsum() / crew[jobs_index] ** 0.7 + 15e3 * crew[jobs_index]

    assert model.solve(max_iterations=200).objective == pytest.approx(optimum(model))


class FlipTwo:
    def candidates(self, model, solution):
        return range(len(solution["x"]) - 1)

    def apply(self, model, solution, position):
        solution["x"][position : position + 2] ^= 1


@pytest.mark.parametrize("others", [[], ["swap"]])
def test_it_runs_a_move_of_the_user(others):
    model = Model(x=Binaries(6))
    model.maximize(lambda x: x.sum())
    overrides = {"search.moves": [*others, FlipTwo()]}
    result = model.solve(max_iterations=20, start={"x": [0] * 6}, overrides=overrides)
    assert result.objective == 6
    assert result.moves["flip_two"].improvements


@pytest.mark.parametrize("size", [5, 100, 10**6])
@pytest.mark.parametrize("budget", [1, 2, 9, 30, 100, 640, 2000, 10**6])
def test_the_coolings_fill_the_budget(budget, size):
    walker = SimpleNamespace(size=size, tries_in_a_batch=lambda: 20_000)
    run = SimpleNamespace(rng=np.random.default_rng(0))
    lengths = [each.batches for each in coolings(run, walker, budget)]
    assert math.fsum(lengths) == pytest.approx(budget)
    assert lengths[0] <= 100
    assert min(lengths) >= 1
    assert max(lengths) >= budget / 8


@pytest.mark.parametrize("changes", [[1e-4], [1], [30], [30, 1e-4]])
def test_the_time_goes_to_where_a_model_freezes(changes):
    temperatures = Temperatures(step=100, limit_entries=0)
    for temperature in np.geomspace(600, 1e-6, 500):
        rises = np.array(changes) / temperature
        temperatures.record(temperature, rises @ np.exp(-rises))
    temperatures.plan(width=1, skipped=0)
    planned = np.array([temperatures.at(each) for each in np.linspace(0, 1, 100)])
    for change in changes:
        is_near = (change / 10 < planned) & (planned < change)
        assert is_near.mean() > (2 / 3 if len(changes) == 1 else 0.05)


class Priced(Model):
    step = 50.0

    def typical_change(self):
        return self.step


def priced():
    model = Priced(x=Integers(6, 0, 9))
    model.maximize(lambda x: x @ np.arange(1, 7))
    model.limit(at_most=20)(lambda x: x.sum())
    return model


def test_given_temperatures_and_weights_are_parts_of_the_typical_change(monkeypatch):
    seen, batch = [], Walker.batch

    def noting(walker, temperature):
        seen.append((temperature, walker._walk.lightest[0]))
        return batch(walker, temperature)

    monkeypatch.setattr(Walker, "batch", noting)
    settings = {"search.temperatures": [0.1, 0.001], "search.least_weight": 0.5}
    result = priced().solve(overrides=settings, max_iterations=200)
    temperatures, lightest = np.array(seen).T
    assert result.objective == 9 * 6 + 9 * 5 + 2 * 4
    assert 4.5 < temperatures.max() <= 5 and 0.05 <= temperatures.min() < 0.055
    assert lightest.min() == pytest.approx(0.5 * 50)


@pytest.mark.parametrize("ends", [[1], [1, 2], [1, 0], [np.inf, 1], [3, 2, 1], 1])
def test_temperatures_must_fall_and_stay_above_zero(ends):
    with pytest.raises(InputError, match="temperatures"):
        priced().solve(overrides={"search.temperatures": ends})


@pytest.mark.parametrize("step", [0, -1.0, np.nan, np.inf, None])
def test_a_typical_change_must_be_above_zero(step):
    model = priced()
    model.step = step
    with pytest.raises(InputError, match="typical_change: it must return a number above 0"):
        model.solve(max_iterations=1)
