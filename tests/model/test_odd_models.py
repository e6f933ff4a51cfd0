"""Models at the edges of what is allowed give the optimum that brute force gives."""

import itertools

import numpy as np
import pytest

from metaframe.model import Binaries, Choices, Integers, Model, Permutation, Sequences
from tests.model.walking import check_model

pytestmark = pytest.mark.usefixtures("interpreted")

CONFIGS = "default", "gvils", "lns", "tabu"


@pytest.mark.parametrize(
    ("decision", "highest"),
    [
        (Binaries(1), 1),
        (Binaries(()), 1),
        (Binaries(3, count=0), 0),
        (Binaries(3, count=3), 3),
        (Choices(3, options=1), 0),
        (Integers((), -4, 9), 9),
        (Integers(2, 5, 5), 10),
        (Permutation(1), 0),
        (Permutation(2), 1),
        (Sequences(1, lists=1), 0),
        (Sequences(2, lists=5), 1),
    ],
    ids=str,
)
def test_a_decision_with_little_or_nothing_to_decide(decision, highest):
    model = Model(x=decision)
    model.maximize(lambda x: x.sum())
    for config in CONFIGS:
        assert model.solve(config=config, max_iterations=9).objective == highest, config


WEIGHT, NONE = np.array([3, 1, 2.5, 4]), np.zeros(0, int)
DEFINITIONS = {
    "a pair": (lambda x: (x * WEIGHT, 1 - x), lambda part: part[0] - 3 * part[1]),
    "a ragged pair": (lambda x: (x * WEIGHT, 1 - x[:2]), lambda part: part[0] - 9 * part[1].sum()),
    "a dict": (lambda x: {"load": x @ WEIGHT}, lambda part: abs(part["load"] - 5)),
    "the chosen": (lambda x: np.flatnonzero(x), lambda part: abs(WEIGHT[part].sum() - 5)),
    "the chosen, sorted": (lambda x: np.sort(WEIGHT[x == 1]), lambda part: -part[:2].sum()),
    "a set": (lambda x: set(x.tolist()), lambda part: -len(part)),
    "a constant": (lambda: WEIGHT * 2, lambda part, x: abs(part @ x - 7)),
    "nothing": (lambda x: x[NONE], lambda part, x: part.sum() - x.sum()),
    "truth values": (lambda x: x > 0, lambda part: WEIGHT[~part].sum()),
}


@pytest.mark.parametrize("name", DEFINITIONS)
def test_a_named_quantity_of_any_type(name):
    (quantity, term), model = DEFINITIONS[name], Model(x=Binaries(4))
    quantity.__name__ = "part"
    model.define(quantity)
    model.minimize(term)
    model.limit(at_most=3)(lambda x: x.sum())
    model.limit(at_most=1)(lambda x: x[NONE] + x[NONE])
    assert check_model(model)
    scores = [model.evaluate({"x": each}) for each in itertools.product([0, 1], repeat=4)]
    best = min(each.objective for each in scores if not each.penalty)
    assert model.solve(config="gvils", max_iterations=40).objective == best


def test_a_model_with_only_limits_finds_a_solution_that_keeps_them():
    model = Model(queen=Permutation(6))
    for sign in 1, -1:
        model.limit(at_most=1)(
            lambda queen, s=sign: np.bincount(queen + s * np.arange(6) + 5, None, 16)
        )
    for config in CONFIGS:
        assert model.solve(config=config, max_iterations=60, target=0).feasible, config


def few_loads(x):
    return [WEIGHT[x == k].sum() for k in range(3)]


def few_loads_as_an_array(x):
    return np.array([WEIGHT[x == k].sum() for k in range(3)])


def many_loads(x):
    return [WEIGHT[x == k].sum() for k in range(20)]


def medians(x):
    return [np.median(WEIGHT * (x == k)) for k in range(3)]


@pytest.mark.parametrize(
    ("function", "speed", "reason"),
    [
        (few_loads, "incremental", ""),
        (few_loads_as_an_array, "incremental", ""),
        (many_loads, "compiled whole", "it has a loop"),
        (medians, "compiled whole", "it uses median"),
    ],
)
@pytest.mark.parametrize("is_limit", [True, False])
def test_a_function_that_returns_a_list(function, speed, reason, is_limit):
    model = Model(x=Choices(4, options=3))
    (model.limit(at_most=4) if is_limit else model.minimize)(function)
    *_, found, why = model.describe()[1].rows[0]
    assert (found, why.partition(" (")[0]) == (speed, reason)
    assert check_model(model)


def test_a_long_row_of_binaries_is_shown_by_its_ones():
    model = Model(few=Binaries(3), many=Binaries(200))
    solution = {"few": np.array([0, 1, 1]), "many": np.isin(np.arange(200), [7, 150]) * 1}
    assert model.show(solution)[0].rows == [("few", "0 1 1"), ("many", "2 of 200 chosen: 7 150")]


def test_an_attribute_may_be_called_values():
    model = Model(x=Integers(2, 0, 3))
    model.values = np.array([2, 5])
    model.minimize(lambda x: x @ model.values)
    assert model.evaluate({"x": [1, 2]}).objective == 12


@pytest.mark.filterwarnings("error")
def test_a_sum_of_no_terms_is_zero_even_if_a_term_has_no_bounds():
    model, none = Model(x=Integers(2, -1, 3)), np.zeros(0)
    model.minimize(lambda x: x.sum())
    model.limit(at_most=1)(lambda x: np.maximum(x[:, None] / x[0] * none, 0).sum(axis=1))
    assert not model.warnings()
