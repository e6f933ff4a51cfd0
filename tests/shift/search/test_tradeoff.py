"""The placing of loaders follows the weights and the limit of a trade-off."""

import pytest

from metaframe import greedy
from metaframe_shift import Shift
from metaframe_shift.search.construction import first_faces, relaxation_of
from tests.support.runs import new_run
from tests.support.shift_mines import generated_mine


def relaxed(term, weights, limit=None, moved=False):
    """Return the cost and the fleet of the linear program. No model is compiled for this."""
    shift = Shift(generated_mine(1))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("metaframe.model.Model.subproblem", lambda self, *_: self.reweighted({}))
        twin = shift.subproblem(term, weights, limit, None, None)
    site = first_faces(shift, run := new_run(shift), greedy)
    if moved:
        site[-1] = site[-1, ::-1]
    with relaxation_of(twin, run) as relaxation:
        assert relaxation.accept_under(site, float("inf"))
        return relaxation.cost, relaxation.fleet @ shift.data.truck_cost


def test_the_program_weighs_the_terms_and_keeps_a_limit_on_the_trucks():
    cost, fleet = relaxed("trucks", (1, 1))
    assert relaxed("trucks", (0.5, 0.5))[0] == pytest.approx(cost / 2)
    dearer, fewer = relaxed("trucks", (1, 1), 0.8 * fleet)
    assert dearer > cost and fewer == pytest.approx(0.8 * fleet)


def test_faces_that_need_more_moves_than_the_limit_allows_cost_more():
    free, allowed, barred = (relaxed("moves", (1, 1), x, moved=True)[0] for x in (None, 1e9, 0))
    assert free == allowed < barred
