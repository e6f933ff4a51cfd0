import math

import numpy as np
import pytest
from attrs import evolve

from metaframe import InputError
from metaframe_shift import Destination, Face, GradeGoal, Loader, Lock, Outage, Route, Truck
from tests.support.shift_mines import SMALL, changed


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"periods": 0}, "periods: must be at least 1"),
        ({"period_minutes": math.nan}, "period_minutes: must be a finite number"),
        ({"trucks": []}, "trucks: must not be empty"),
        ({"grades": {"Cu": "%"}}, "faces[0].grades: unknown grade 'Au'"),
        ({"faces": [*SMALL.faces, Face("Cut", "ore")]}, "faces[3].name: 'Cut' is in faces[2] too"),
        ({"routes": [Route("Rich", "Mil", 5)]}, "destination 'Mil'; did you mean 'Mill'?"),
        ({"routes": [*SMALL.routes, Route("Cut", "Dump", 9)]}, "routes[3].minutes: the route from"),
        ({"outages": [Outage("EX1")]}, "outages[0].name: unknown loader or truck model 'EX1'"),
        ({"outages": [Outage("EX01", 4)]}, "first_period: the shift has periods 1 to 3, not 4"),
        ({"outages": [Outage("EX01", 3, 2)]}, "last_period: is before the first period, 3"),
        ({"outages": [Outage("EX01", count=2)]}, "count: 'EX01' is one loader"),
        ({"locks": [Lock("Big", "Cut")]}, "locks[0].loader: unknown loader 'Big'"),
        ({"locks": [Lock("EX01", "Cut", 1, 9)]}, "last_period: the shift has periods 1 to 3"),
        (
            {"locks": [Lock("EX01", "Cut", 1, 2), Lock("EX01", "Rich", 2)]},
            "locks[1].face: 'EX01' is locked to 'Cut' in period 2 already",
        ),
        ({"period_minutes": 20, "locks": [Lock("EX01", "Cut")]}, "'EX01' cannot get there"),
        (
            {"trucks": [Truck("WL01", 2, 50)], "outages": [Outage("WL01")]},
            "'WL01' is both a loader and a truck model",
        ),
        ({"trucks": [Truck("Toy", 2, 0.1)]}, "EX01 could fill 12,000 loads of Toy in a period"),
        (
            {"periods": 500, "loaders": [Loader(f"EX{n:02}", 900) for n in range(101)]},
            "500 periods x 101 loaders x 2 destinations x 2 trucks is over the limit of 200,000",
        ),
        (
            {"faces": [Face(f"F{n}", "ore") for n in range(2001)]},
            "faces: is over the limit of 2,000 faces",
        ),
    ],
)
def test_a_wrong_mine_is_refused_with_the_place_and_the_cause(changes, message):
    with pytest.raises(InputError) as raised:
        evolve(SMALL, **changes)
    assert message in str(raised.value)


@pytest.mark.parametrize(
    ("make", "place"),
    [
        (lambda: Face("A", " "), "material"),
        (lambda: Face("A", "ore", {"Cu": -99}), "grades.Cu"),
        (lambda: Face("A", "ore", {"Cu": math.nan}), "grades.Cu"),
        (lambda: Face("A", "ore", tonnes=math.inf), "tonnes"),
        (lambda: Loader("A", 0), "rate"),
        (lambda: Loader("A", 900, 85), "max_utilization"),
        (lambda: Truck("A", 1, 90, max_utilization=0), "max_utilization"),
        (lambda: GradeGoal(0), "goal"),
        (lambda: GradeGoal(min=2, max=1), "min"),
        (lambda: Destination("A", ["ore"], min=2, max=1), "min"),
        (lambda: Route("A", "B", -1), "minutes"),
        (lambda: Outage("A", 0), "first_period"),
    ],
)
def test_a_wrong_part_is_refused(make, place):
    with pytest.raises(InputError) as raised:
        make()
    assert raised.value.place == place


def test_a_face_needs_a_grade_only_if_it_can_go_where_that_matters():
    with pytest.raises(InputError, match=r"faces\[1\].grades.Au: 'Poço' needs its Au grade"):
        changed(SMALL, "faces", "Poço", grades={"Cu": 0.4})
    assert evolve(SMALL, routes=[*SMALL.routes, Route("Cut", "Mill", 9)]).faces[2].grades == {}


def test_materials_and_equipment_may_be_spelled_in_other_case():
    mine = changed(SMALL, "faces", "Poço", material=" ORE")
    assert changed(mine, "destinations", "Mill", materials=["Ore "]) == SMALL
    assert evolve(SMALL, outages=[Outage("ex01")]).outages == (Outage("EX01"),)


def test_rules_may_repeat_a_name_and_follow_each_other():
    outages = Outage("Big", 1, 1, 2), Outage("Big", 3), Outage("EX01", count=1)
    locks = Lock("EX01", "Cut", 1, 1), Lock("EX01", "Rich", 2), Lock("EX01", "Rich", 3)
    mine = evolve(SMALL, outages=outages, locks=locks)
    assert (mine.outages, mine.locks) == (outages, locks)


def test_numpy_values_become_pythons_own():
    mine = changed(evolve(SMALL, periods=np.int8(3)), "loaders", "WL01", rate=np.float32(600))
    assert mine == SMALL
    assert (type(mine.periods), type(mine.loaders[1].rate)) == (int, float)


def test_the_clock_passes_midnight_or_counts_from_the_start():
    assert evolve(SMALL, start_hour=22.5).clock(2) == "00:30"
    assert evolve(SMALL, start_hour=None).clock(2) == "+2:00"
