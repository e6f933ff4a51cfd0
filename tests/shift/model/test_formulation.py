"""The model scores plans as a plain scorer does, and says in words what they break."""

import numpy as np
import pytest
from attrs import evolve

from metaframe import InputError
from metaframe_shift import (
    Destination,
    Face,
    GradeGoal,
    Loader,
    Lock,
    Mine,
    Outage,
    Route,
    Shift,
    Truck,
)
from tests.support.shift_mines import generated_mine, score, tiny_mine

PIT = Mine(
    periods=2,
    period_minutes=60,
    grades={"Cu": "%", "Au": "g/t"},
    faces=[
        Face("Rich", "ore", {"Cu": 1.0}, tonnes=1000),
        Face("Poor", "ore", {"Cu": 0.4}),
        Face("Cap", "waste"),
    ],
    loaders=[
        Loader("EX", 1200, at="Rich", move_minutes=30, move_cost=70),
        Loader("WL", 600, max_utilization=0.5),
    ],
    trucks=[Truck("Big", 3, 100, loaders=["EX"], cost=50), Truck("Small", 2, 50, cost=20)],
    destinations=[
        Destination("Mill", ["ore"], 600, 300, 900, 2, 1, {"Cu": GradeGoal(0.8, 0.5, None, 3, 1)}),
        Destination("Dump", ["waste"]),
    ],
    routes=[Route("Rich", "Mill", 10), Route("Poor", "Mill", 15), Route("Cap", "Dump", 5)],
)
USUAL = ("Rich", "Poor", ("EX", "Mill", "Big", 4))


def plan(*periods):
    keys = "loader", "destination", "truck", "loads"
    return {
        "periods": [
            {
                "loaders": {"EX": ex, "WL": wl},
                "hauls": [dict(zip(keys, x, strict=True)) for x in rest],
            }
            for ex, wl, *rest in periods
        ]
    }


def random_plan(shift, rng):
    site = rng.integers(len(shift.mine.faces), size=shift.data.shape[:2])
    loads = rng.integers(3, size=shift.data.shape) * (rng.random(shift.data.shape) < rng.random())
    return {"site": site, "loads": loads * (shift.data.allowed(site) | (rng.random() < 0.2))}


def test_a_plan_that_was_scored_by_hand():
    first = "Rich", "Poor", ("EX", "Mill", "Big", 4), ("WL", "Mill", "Small", 2)
    second = "Poor", "Rich", ("EX", "Mill", "Big", 4), ("WL", "Mill", "Small", 6)
    shift = Shift(PIT)
    found = shift.explain(shift.decode(plan(first, second)))
    # 500 t at 0.88% and 700 t with 460 t%; Big is busy for 80 minutes, and Small for 90.
    terms = {"production": 200 + 100, "grades": 50 + 3 * 125, "moves": 70, "trucks": 100 + 40}
    assert found.terms == pytest.approx(terms)
    assert found.violations == []


@pytest.mark.parametrize(
    ("second", "changes", "sentence"),
    [
        (
            ("Rich", "Poor", ("EX", "Mill", "Big", 2)),
            {},
            "Mill gets 200 t/h, but its minimum is 300",
        ),
        (("Rich", "Poor", ("EX", "Mill", "Big", 7)), {}, "Rich gives 1,100 t, but has 1,000 t"),
        (
            ("Poor", "Cap", ("EX", "Mill", "Big", 4)),
            {},
            "Cu at Mill is 0.4%, but its minimum is 0.5%",
        ),
        (
            ("Cap", "Rich", ("EX", "Dump", "Big", 7), ("WL", "Mill", "Small", 6)),
            {},
            "EX needs 5 minutes",
        ),
        (
            (*USUAL, ("EX", "Mill", "Small", 1), ("WL", "Dump", "Small", 1)),
            {},
            "which takes no ore",
        ),
        ((*USUAL, ("WL", "Mill", "Big", 1)), {}, "Big does not fit WL"),
        (("Rich", "Rich", USUAL[2], ("WL", "Mill", "Small", 1)), {}, "2 loaders work at Rich"),
        (USUAL, {"outages": [Outage("EX", 2)]}, "EX has loads, but is out of service"),
        (
            USUAL,
            {"outages": [Outage("Big", 2, count=3)]},
            "need 1 Big trucks, but 0 are in service",
        ),
        (USUAL, {"locks": [Lock("WL", "Cap", 2)]}, "WL is at Poor, but must be at Cap"),
        (("Rich", "Cap", USUAL[2]), {"outages": [Outage("WL", 2)]}, "WL moves to Cap, but is out"),
    ],
)
def test_each_broken_limit_gets_one_sentence(second, changes, sentence):
    shift = Shift(evolve(PIT, **changes))
    solution = shift.decode(plan(USUAL, second))
    (found,) = shift.explain(solution).violations
    assert sentence in found
    assert not shift.evaluate(solution).feasible


@pytest.mark.parametrize("seed", range(25))
def test_random_plans_score_as_with_the_plain_scorer(seed):
    shift, rng = Shift(mine := tiny_mine(seed)), np.random.default_rng(seed)
    for _ in range(20):
        solution = shift.decode(data := shift.encode(random_plan(shift, rng)))
        (cost, broken), found = score(mine, data), shift.evaluate(solution)
        assert found.feasible == (not broken) == (not shift.explain(solution).violations)
        if not any(each.startswith("haul") for each in broken):
            assert found.objective == pytest.approx(cost)


@pytest.mark.parametrize("seed", range(25))
def test_a_workable_plan_misses_only_minimums_and_grades(seed):
    shift, rng = Shift(mine := tiny_mine(seed)), np.random.default_rng(seed)
    for _ in range(10):
        solution = random_plan(shift, rng)
        before, was_feasible = shift.encode(solution), shift.evaluate(solution).feasible
        shift.make_workable(solution)
        assert not was_feasible or shift.encode(solution) == before
        broken = score(mine, shift.encode(solution))[1]
        assert {each.split()[0] for each in broken} <= {"rate", "Cu", "As"}
        assert (shift.figures(solution).tonnes <= shift.data.most + 1e-6).all()


def test_every_function_is_incremental():
    shift = Shift(generated_mine(1))
    functions = super(Shift, shift).describe()[1]
    assert {speed for _, _, speed, _ in functions.rows} == {"incremental"}


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (plan(USUAL), "the plan has 1 periods, but the mine has 2"),
        (plan(USUAL, ("Rich", "Por")), r"periods\[1\].loaders.WL: unknown face 'Por'"),
        (plan(USUAL, (*USUAL, ("EX", "Mill", "Big", -1))), r"hauls\[1\].loads: must be"),
        (plan(USUAL, (*USUAL, ("EX", "Mill", "Big", 1.5))), r"hauls\[1\].loads"),
        (plan(USUAL, (*USUAL, ("EX", "Mill", "Big", 90))), "period 2: EX has 94 loads of Big"),
        (plan(USUAL, USUAL) | {"trucks": {"Big": 4}}, "trucks.Big: must be from 0 to 3"),
        ({"periods": [{"loaders": {"EX": "Rich"}}] * 2}, "the loader 'WL' has no face"),
        ([], "solution"),
    ],
)
def test_a_wrong_plan_is_refused_with_its_place(data, message):
    with pytest.raises(InputError, match=message):
        Shift(PIT).decode(data)


def test_the_trucks_to_put_to_work_are_kept_and_cost_nothing():
    shift, data = Shift(PIT), plan(USUAL, USUAL) | {"trucks": {"Big": 3, "Small": 0}}
    solution = shift.copy(shift.decode(data))
    assert shift.encode(solution) == data
    assert shift.explain(solution).terms["trucks"] == 50
    assert shift.figures(solution).fleet.tolist() == [3, 0]
