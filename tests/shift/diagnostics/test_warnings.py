import pytest
from attrs import evolve

from metaframe import load
from metaframe_shift import GradeGoal, Lock, Outage, Route, Shift
from metaframe_shift.diagnostics.unreachable_goals import unreachable_goals
from metaframe_shift.model.data import MineData
from tests.support.shift_mines import SMALL, changed, is_feasible, tiny_mine


def mill(**values):
    return changed(SMALL, "destinations", "Mill", **values)


def test_a_sound_mine_has_no_warnings():
    assert Shift(SMALL).warnings() == load("copper_gold").warnings() == []


@pytest.mark.parametrize(
    ("mine", "warning"),
    [
        (
            evolve(SMALL, outages=[Outage("EX01", 2)]),
            "the minimum of Mill, 900 t/h, cannot be met in periods 2 to 3, as the loaders that "
            "can work fill at most 600 t/h; no plan is feasible",
        ),
        (
            evolve(SMALL, locks=[Lock("EX01", "Cut", 3)]),
            "Mill, 900 t/h, cannot be met in period 3, as the loaders that can work fill at most",
        ),
        (  # Two trucks of 50 t make a trip in 12.5 + 2.5 minutes.
            evolve(SMALL, outages=[Outage("Big", 1, 1), Outage("Small", 1, 1, 4)]),
            "cannot be met in period 1, as the trucks haul at most 400 t/h",
        ),
        (
            changed(changed(SMALL, "faces", "Rich", tonnes=2000), "faces", "Poço", tonnes=1000),
            "the goal of Mill, 1,200 t/h, cannot be met, as the faces with a route have 3,000 t "
            "left, enough for 1,000 t/h",
        ),
        (
            changed(SMALL, "destinations", "Dump", goal=500),
            "the goals of Mill and Dump, 1,700 t/h in all, cannot all be met, as the loaders",
        ),
        (mill(goal=800), "the goal of Mill lies outside its own min and max"),
        (
            mill(quality={"Cu": GradeGoal(min=1.3)}),
            "the Cu minimum of Mill, 1.3%, cannot be met, as the faces with a route to it have "
            "0.4% to 1.2%; no plan is feasible",
        ),
        (mill(min=0, quality={"Au": GradeGoal(max=0.1)}), "1.25 g/t; nothing can be sent there"),
        (mill(quality={"Cu": GradeGoal(0.008)}), "the Cu goal of Mill, 0.008%, cannot be met"),
        (mill(quality={"Cu": GradeGoal(0.5, 0.6)}), "Cu goal of Mill lies outside its own min"),
        (
            changed(SMALL, "faces", "Cut", material="wast"),
            "face Cut has nowhere to go, as no destination takes 'wast'",
        ),
        (evolve(SMALL, routes=SMALL.routes[:2]), "as no route leads to a destination that takes"),
        (evolve(SMALL, routes=SMALL.routes[:2]), "nothing can reach Dump"),
        (
            evolve(SMALL, routes=SMALL.routes[:2], locks=[Lock("WL01", "Cut")]),
            "the lock of WL01 to Cut in periods 1 to 3 leaves it idle",
        ),
        (
            evolve(SMALL, routes=[*SMALL.routes, Route("Cut", "Mill", 9)]),
            "Mill takes only 'ore', so no truck goes there from face Cut",
        ),
        (changed(SMALL, "trucks", "Small", count=0), "loader WL01 cannot work, as no truck fits"),
        (evolve(SMALL, period_minutes=2), "a period lasts only 2 minutes; is that in hours?"),
        (evolve(SMALL, period_minutes=20), "loader EX01 can never move"),
        (evolve(SMALL, routes=[Route("Cut", "Dump", 0.2)]), "route from Cut to Dump; is that in"),
        (evolve(SMALL, routes=[Route("Cut", "Dump", 600)]), "is that in seconds?"),
        (changed(SMALL, "loaders", "EX01", move_minutes=0, move_cost=0), "no loader has a move"),
        (changed(SMALL, "faces", "Rich", tonnes=9), "less than one load is left at face Rich"),
        (changed(SMALL, "loaders", "WL01", rate=10), "loader WL01 would fill a truck in"),
        (changed(SMALL, "trucks", "Big", max_utilization=0.0085), "Big may work only 1%"),
        (
            changed(SMALL, "faces", "Poço", grades={"Cu": 0.004, "Au": 1}),
            "face Poço has 0.004% Cu",
        ),
    ],
)
def test_a_doubt_is_named_with_its_cause(mine, warning):
    assert warning in "\n".join(Shift(mine).warnings())


def test_periods_in_the_past_are_not_checked():
    mine = evolve(SMALL, outages=[Outage("EX01", 1, 1)])
    assert [bool([*unreachable_goals(mine, MineData(mine), n)]) for n in range(4)] == [1, 0, 0, 0]


def test_what_is_said_to_be_out_of_reach_is_so():
    told = 0
    for seed in range(80):
        mine = tiny_mine(seed)
        targets = [evolve(each, min=each.goal or 0, max=None) for each in mine.destinations]
        mine = evolve(mine, destinations=targets)
        if any("no plan is" in each for each in unreachable_goals(mine, MineData(mine), 0)):
            told += 1
            assert not is_feasible(mine), seed
    assert told > 20
