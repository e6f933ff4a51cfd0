"""The guide tells apart solutions with the same objective."""

import numpy as np
import pytest

from metaframe import InputError
from metaframe.model import Integers, Model
from metaframe.model.display import SPEEDS
from metaframe.model.engine.workspace import Workspace
from metaframe.model.moves.trial import put
from metaframe.model.tracing.expressions import changing_reads
from tests.model.walking import check_model, speeds_of
from tests.model.zoo import ZOO


def guide_of(model, solution):
    program = model._program
    workspace = Workspace(program, model._weights)
    workspace.load(solution)
    workspace.set_guide(model.typical_change())
    workspace.refresh()
    return sum(workspace.value_of(read.array) for read in changing_reads(program.guide.total))


def test_a_count_of_bins_is_guided_by_the_roots_of_their_loads():
    model, place = ZOO["bin_packing"](6), np.array([0, 0, 0, 1, 1, 3])
    loads = np.bincount(place, model._definition.data["size"])[[0, 1, 3]]
    assert guide_of(model, {"place": place}) == pytest.approx(np.sqrt(loads / loads.mean()).sum())


def test_a_makespan_is_guided_by_the_machines_that_come_near_it():
    model, machine = ZOO["unrelated_machines"](40), np.arange(40) % 4
    loads = np.bincount(machine, model._definition.data["hours"][machine, np.arange(40)])
    step = model.typical_change()
    near = np.maximum(loads - loads.max() + step, 0)
    assert guide_of(model, {"machine": machine}) == pytest.approx((near**2).sum() / (2 * step))


def test_a_plain_sum_has_no_guide():
    assert not ZOO["knapsacks"](11)._program.guide.settings


def loads(guide):
    """Only the guide and the limit read the total, which is a stage."""
    model = Model(x=Integers(6, 0, 9))
    model.maximize(lambda x: x @ np.arange(1, 7))
    model.limit(at_most=20)(lambda x: x.sum())
    model.guide(guide)
    return model


def in_numpy(x):
    return x.sum() ** 2 / 100


def with_a_loop(x):
    total = 0.0
    for each in x:
        total += each
    return total**2 / 100


def in_python(x):
    return int(str(x.sum())) ** 2 / 100


@pytest.mark.parametrize(
    ("guide", "speed"), list(zip([in_numpy, with_a_loop, in_python], SPEEDS, strict=True))
)
def test_a_guide_of_the_models_own_counts_by_its_weight_and_is_not_reported(guide, speed):
    model, solution = loads(guide), {"x": np.array([2, 3, 0, 0, 5, 0])}
    assert model.describe()[1].rows[-1][:3] == (guide.__name__, "guide", speed)
    assert model.values(solution)[guide.__name__] == 1
    assert model.explain(solution).terms == {"maximise_1": 33}
    workspace = Workspace(model._program, model._weights)
    for weight in 0, 0.5:
        workspace.state.guidance = weight
        workspace.load(solution)
        put(workspace.state, 0, 4)
        change = model._program.update(workspace.state, np.inf)
        assert change == pytest.approx(-2 + weight * (1.44 - 1))


def test_a_limit_that_shares_a_sum_with_a_guide_is_followed_while_the_guide_has_no_weight():
    assert check_model(loads(in_numpy))


def test_a_guide_leads_across_a_plateau():
    def best(has_guide):
        model = Model(x=Integers(12, 0, 9))
        model.minimize(lambda x: (x != 7).any())
        if has_guide:
            model.guide(lambda x: abs(x - 7))
        return model.solve(max_iterations=20).objective

    assert (best(False), best(True)) == (1, 0)


@pytest.mark.parametrize(
    ("guide", "words"),
    [
        (lambda x: None, "is `return` missing"),
        (lambda x: np.sqrt(-1.0 - x), "is NaN on a random solution"),
        (lambda x: x + np.inf, "infinite on every solution"),
    ],
)
def test_a_guide_must_give_numbers(guide, words):
    with pytest.raises(InputError, match=f"in guide_3: .*{words}"):
        loads(guide).prepare()


def test_a_guide_that_is_nan_at_the_start_does_not_hold_the_search_there():
    model = loads(lambda x: np.sqrt(x.sum() - 15.0))
    workspace = Workspace(model._program, model._weights)
    for start, weight in (3, 1), (0, 0):
        workspace.state.guidance = 1
        workspace.load({"x": np.full(6, start)})
        assert workspace.state.guidance == weight
    assert model.solve(start={"x": [0] * 6}, max_iterations=20).objective == 9 * 6 + 9 * 5 + 2 * 4


def test_a_guide_whose_compiled_form_differs_runs_in_python():
    model = loads(lambda x: x.sum() if type(x) is np.ndarray else -x[0])
    assert speeds_of(model)["guide_3"] != "incremental"
