from pathlib import Path

import pytest
from attrs import evolve

import metaframe_openpit as hourly
from metaframe_shift import Face, Lock, Outage, Route, Truck, read_mine
from metaframe_shift.formats.from_hourly import shift_mine
from tests.support.sheets import MINE
from tests.support.shift_mines import score

GOLD = hourly.Mine(
    faces=[
        hourly.Face("Rich", "ore", None, 10, {"Fe": 0.65, "Au": 2e-6}),
        hourly.Face("Poor", "ore", None, 12, {"Fe": 0.5, "Au": 0.5e-6}),
        hourly.Face("Cut", "waste", None, 9),
    ],
    loaders=[hourly.Loader(name, 1500) for name in ("L1", "L2", "L3")],
    trucks=[hourly.Truck(f"T{n}", 100, weight=7) for n in (1, 2, 3)],
    ore=hourly.ProductionGoal(800, weight_under=3),
    waste=hourly.ProductionGoal(200, weight_over=2),
    quality={
        "Fe": hourly.GradeGoal(0.6, weight_under=40),
        "Au": hourly.GradeGoal(1e-6, weight_over=5, unit="g/t"),
    },
)


def test_the_same_work_costs_in_each_period_what_it_cost_in_the_hour():
    trips = {"Rich": 3, "Poor": 4, "Cut": 3}
    # 100 t under the ore goal, 100 t over the waste goal, 25 t of Fe under, 100 t of Au over.
    hour = 3 * 100 + 2 * 100 + 40 * 25 + 5 * 100
    sites = dict(zip(("L1", "L2", "L3"), trips, strict=True))
    hauls = [
        {"loader": k, "destination": "Dump" if f == "Cut" else "Crusher", "truck": "T"}
        | {"loads": trips[f]}
        for k, f in sites.items()
    ]
    cost, broken = score(shift_mine(GOLD), {"periods": [{"loaders": sites, "hauls": hauls}] * 8})
    assert (cost, broken) == (pytest.approx(8 * (hour + 2 * 7)), [])


def test_a_route_is_the_cycle_without_its_loading():
    assert shift_mine(GOLD).routes[0] == Route("Rich", "Crusher", 10 - 4)


def test_rules_carry_over_and_the_rest_is_told(caplog):
    faces = [*MINE.faces[:2], evolve(MINE.faces[2], available=False)]
    mine = shift_mine(evolve(MINE, faces=faces))
    assert mine.faces[::2] == (
        Face("Rich", "ore", {"Fe": 65.5, "P": 0.05}),
        Face("Cut", "waste", max_loaders=0),
    )
    assert (mine.outages, mine.locks) == ((Outage("L2"),), (Lock("L1", "Rich"),))
    for loss in "mean is taken at face Rich", "for faces Rich and Cut", "left out for loader L1":
        assert loss in caplog.text


def test_trucks_that_are_alike_become_one_model_with_a_name_of_its_own():
    trucks = [
        *(hourly.Truck(f"T{n}", 90, available=n != 2) for n in (1, 2, 3)),
        *(hourly.Truck(f"T{n}", 150) for n in (4, 5)),
        hourly.Truck("L1", 40, max_utilization=0),
    ]
    mine = shift_mine(evolve(GOLD, trucks=trucks))
    models = ("T 90 t", 3, 90), ("T 150 t", 2, 150), ("L1 (2)", 1, 40)
    assert mine.trucks == tuple(Truck(*each, cost=8) for each in models)
    assert mine.outages == (Outage("T 90 t", count=1), Outage("L1 (2)", count=1))


@pytest.mark.parametrize("name", ["a.xlsx", "a.dat", "a"])
def test_convert_makes_a_shift_and_solve_asks_for_that(cli, name):
    stored = Path(__file__).parents[2] / "released/version_1/mine.dat"
    assert cli("convert", stored, name).exit_code == 0
    assert cli("convert", name, "shift.xlsx", "--problem", "shift").exit_code == 0
    assert read_mine("shift.xlsx") == shift_mine(hourly.read_mine(name))
    refused = cli("solve", name, "--problem", "shift")
    assert refused.exit_code == 2
    assert f"metaframe convert {name} a_shift.xlsx --problem shift" in refused.stderr


def test_a_shift_is_only_written_again_and_another_problem_is_refused(cli):
    assert cli("convert", "copper_gold", "a.toml", "--problem", "shift").stderr == "Saved a.toml\n"
    refused = cli("convert", "copper_deposit", "b.toml", "--problem", "shift")
    assert "an instance of blocks cannot become one of shift" in refused.stderr
    assert not Path("b.toml").exists()
