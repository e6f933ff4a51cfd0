"""The fronts of models, and the subproblems that lead to them."""

from itertools import permutations, product

import numpy as np
import pytest

from metaframe.model import Binaries, Model, Permutation
from metaframe.model.engine.workspace import Workspace
from tests.support.projects import is_convex, non_dominated, values_of

EPSILON = {"method": {"type": "epsilon_constraint", "neighbours": 0}, "max_iterations": 300}
"""With no neighbours, only the limit on the term can reach every point."""
NSGA2 = {"method": {"type": "nsga2", "size": 40}, "max_iterations": 20}


def portfolio(seed):
    """It maximises, and has a term of the other sense."""
    worth, risks, prices = np.random.default_rng(seed).integers(1, 30, (3, 7))
    model = Model(taken=Binaries(7))

    @model.maximize
    def value(taken):
        return worth * taken

    @model.minimize
    def risk(taken):
        return risks @ taken / 7

    @model.limit(at_most=prices.sum() // 2)
    def price(taken):
        return prices @ taken

    every = (np.array(each) for each in product([0, 1], repeat=7))
    rows = [(-risks @ x / 7, worth @ x) for x in every if prices @ x <= prices.sum() // 2]
    return model, non_dominated(rows, maximize=True)


def round_trip(seed, size=7):
    miles, tolls = (m + m.T for m in np.random.default_rng(seed).integers(1, 50, (2, size, size)))
    model = Model(tour=Permutation(size))

    @model.minimize
    def length(tour):
        return miles[tour, np.roll(tour, -1)].sum()

    @model.minimize
    def toll(tour):
        return tolls[tour, np.roll(tour, -1)].sum()

    return model, miles, tolls


@pytest.mark.parametrize("options", [EPSILON, NSGA2])
def test_the_front_of_mixed_senses_equals_brute_force_and_a_seed_repeats(options):
    model, truth = portfolio(1)
    assert not is_convex(truth, maximize=True)
    front, again = (model.tradeoff("risk", **options) for _ in range(2))
    assert values_of(front) == truth
    for point, same in zip(front.points, again.points, strict=True):
        assert model.explain(point.solution).terms == {"risk": point.term, "value": point.rest}
        assert model.encode(point.solution) == model.encode(same.solution)


def test_the_front_of_a_tour_equals_brute_force():
    model, miles, tolls = round_trip(2)
    tours = ([0, *others] for others in permutations(range(1, 7)))
    edges = [(each, np.roll(each, -1)) for each in tours]
    truth = non_dominated((miles[each].sum(), tolls[each].sum()) for each in edges)
    assert not is_convex(truth)
    assert values_of(model.tradeoff("length", **EPSILON)) == truth


@pytest.mark.parametrize(("limit", "is_kept"), [(None, True), (0, True), (1e-4, False)])
def test_a_subproblem_weighs_and_limits_the_term_in_python_and_in_its_kernels(limit, is_kept):
    (model, _), solution = portfolio(2), {"taken": np.array([1, 0, 0, 0, 0, 0, 0])}
    terms, before = model.explain(solution).terms, model.evaluate(solution)
    worst = None if limit is None else terms["risk"] + limit
    twin = model.subproblem("risk", (0.25, 0.5), worst, solution, None)
    score = twin.evaluate(solution)
    assert score.objective == pytest.approx(0.25 * terms["risk"] + 0.5 * terms["value"])
    assert score.feasible == is_kept
    (workspace := Workspace(twin._program, twin._weights)).load(solution)
    compiled = -workspace.state.objective, workspace.state.penalty
    assert compiled == pytest.approx((score.objective, score.penalty))
    assert model.evaluate(solution) == before


def test_a_model_with_one_term_has_subproblems_too():
    model, solution = Model(taken=Binaries(3)), {"taken": np.array([1, 0, 1])}

    @model.minimize
    def size(taken):
        return taken.sum()

    twin = model.subproblem("size", (0.25, 0.5), None, solution, None)
    (workspace := Workspace(twin._program, twin._weights)).load(solution)
    assert twin.evaluate(solution).objective == workspace.state.objective == 0.5


@pytest.mark.parametrize("weights", [(1.0, 0.0), (0.0, 1.0), (0.5, 1.0)])
def test_the_nearest_items_of_a_tour_follow_the_weights(weights):
    model, miles, tolls = round_trip(3)
    nearest = model.subproblem("length", weights, None, None, None)._program.edges["tour"].nearest
    costs = weights[0] * miles + weights[1] * tolls + np.diag([np.inf] * 7)
    assert costs[np.arange(7), nearest[:, 0]].tolist() == costs.min(axis=1).tolist()
