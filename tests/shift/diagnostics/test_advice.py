from collections import Counter
from types import SimpleNamespace

import numpy as np
import pytest
from attrs import evolve

from metaframe_shift import GradeGoal, Lock, Outage, Shift
from metaframe_shift.diagnostics import elastic
from metaframe_shift.diagnostics.advice import advise
from metaframe_shift.model.data import MineData
from tests.support.shift_mines import SMALL, changed, is_feasible, tiny_mine

SECONDS = 300


def idle(mine):
    """The arrays of a plan with no hauls, in which only locks move a loader."""
    data = MineData(mine)
    sites = [np.maximum(data.start, 0)]
    for locks in data.locked_to:
        sites.append(np.where(locks >= 0, locks, sites[-1]))
    return SimpleNamespace(site=np.array(sites[1:]), loads=np.zeros(data.shape, int))


def advice_for(mine):
    return advise(mine, idle(mine), 0, SECONDS)


def relaxed(mine, advice):
    for change in advice.details["relaxation"]:
        target = next(each for each in mine.destinations if each.name == change["destination"])
        values = {change["limit"]: change["new"]}
        if grade := change["grade"]:
            values = {"quality": target.quality | {grade: evolve(target.quality[grade], **values)}}
        mine = changed(mine, "destinations", target.name, **values)
    return mine


def test_an_outage_is_blamed_with_the_minimum_that_would_do():
    mine = changed(SMALL, "destinations", "Mill", quality={})
    problem = Shift(evolve(mine, outages=[Outage("Small", 1, 1, 1), Outage("EX01", 2)]))
    period = {"loaders": {"EX01": "Rich", "WL01": "Cut"}, "hauls": []}
    advice = problem.advise(problem.decode({"periods": [period] * 3}), SECONDS)
    assert advice.proves_infeasible
    assert advice.summary == (
        "No feasible plan exists. The minimum rates are held back by the outage of EX01 in "
        "periods 2 to 3 and the loaders' rates. This would allow a plan, though a smaller change "
        "may do:"
    )
    assert advice.changes == [
        "lower the minimum of Mill from 900 t/h to 600 t/h (needed in periods 2 to 3)"
    ]


@pytest.mark.parametrize(
    ("mine", "culprit"),
    [
        (evolve(SMALL, locks=[Lock("EX01", "Cut", 3)]), "the lock of EX01 to Cut in period 3"),
        (changed(SMALL, "faces", "Rich", tonnes=300), "the tonnes left at the faces"),
        (
            changed(changed(SMALL, "trucks", "Big", count=1), "trucks", "Small", count=1),
            "the number of trucks",
        ),
        (
            changed(SMALL, "destinations", "Mill", quality={"Au": GradeGoal(max=0.4)}),
            "the Au limits of Mill",
        ),
        # The linear relaxation is feasible in these two.
        (changed(SMALL, "destinations", "Mill", min=910, max=940), "the maximum rates"),
        (
            changed(changed(SMALL, "loaders", "EX01", at="Cut"), "destinations", "Mill", min=1200),
            "the time that loaders take to move",
        ),
    ],
)
def test_each_kind_of_limit_is_blamed_when_it_is_in_the_way(mine, culprit):
    advice = advice_for(mine)
    assert advice.proves_infeasible
    assert culprit in advice.details["to_blame"]
    assert is_feasible(relaxed(mine, advice))


def test_the_past_uses_up_tonnes_but_its_own_limits_do_not_count():
    mine = evolve(changed(SMALL, "faces", "Rich", tonnes=1000), outages=[Outage("WL01", 1, 1)])
    found = idle(mine)
    assert "A feasible plan exists" in advise(mine, found, 1, SECONDS).summary
    found.loads[0, 0, 0, 0] = 10
    advice = advise(mine, found, 1, SECONDS)
    assert "the tonnes left at the faces" in advice.details["to_blame"]
    assert {p for change in advice.details["relaxation"] for p in change["periods"]} == {2, 3}


def test_a_mine_too_large_to_solve_gets_what_can_be_known(monkeypatch):
    mine = evolve(SMALL, outages=[Outage("EX01", 2)])
    monkeypatch.setitem(elastic.MAX_SIZES, "exact", 0)
    advice = advice_for(mine)
    assert advice.proves_infeasible
    assert is_feasible(relaxed(mine, advice))
    monkeypatch.setattr(elastic, "MAX_SIZES", dict.fromkeys(elastic.MAX_SIZES, 0))
    assert (advice_for(mine).proves_infeasible, advice_for(mine).changes) == (False, [])


@pytest.mark.slow
def test_the_verdict_is_the_exact_solvers_and_the_changes_are_enough():
    verdicts = Counter()
    for seed in range(20):
        mine = tiny_mine(seed)
        mine = changed(mine, "destinations", "Crusher", min=0.7 * mine.destinations[0].goal)
        advice = advice_for(mine)
        verdicts[advice.proves_infeasible] += 1
        assert advice.proves_infeasible == bool(advice.changes) != is_feasible(mine), seed
        assert not advice.changes or is_feasible(relaxed(mine, advice)), seed
    assert min(verdicts[True], verdicts[False]) >= 5
