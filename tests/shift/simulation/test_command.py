"""`metaframe simulate`, as a planner or a script uses it."""

import csv
import json
import subprocess
import sys
from pathlib import Path

import pytest

from metaframe_shift import LookAhead
from tests.support import queues
from tests.support.browser import opened

MINE = """
problem = "shift"
periods = 2
period_minutes = 60
start_hour = 6
grades = { Cu = "%" }
faces = [
    { name = "A", material = "ore", grades.Cu = 0.5 },
    { name = "B", material = "ore", grades.Cu = 1.0 },
]
loaders = [{ name = "<b>EX</b>", rate = 1000 }, { name = "WL", rate = 500 }]
trucks = [
    { name = "Large", count = 3, capacity = 100 },
    { name = "Small", count = 2, capacity = 50 },
]
destinations = [{ name = "=Crusher", materials = ["ore"] }, { name = "Stock", materials = ["ore"] }]
routes = [
    { face = "A", destination = "=Crusher", minutes = 14 },
    { face = "B", destination = "=Crusher", minutes = 14 },
]
"""
PERIOD = {
    "loaders": {"<b>EX</b>": "A", "WL": "B"},
    "hauls": [
        {"loader": "<b>EX</b>", "destination": "=Crusher", "truck": "Large", "loads": 8},
        {"loader": "WL", "destination": "=Crusher", "truck": "Small", "loads": 4},
    ],
}
RULE = """
from dataclasses import dataclass
from metaframe import hookimpl

@dataclass
class Only:
    loader: str = "WL"

    def dispatch(self, truck, trips):
        return next((trip for trip in trips if trip.loader == self.loader), None)

@hookimpl
def register_components(register):
    register("only", Only)
"""


@pytest.fixture
def simulate(cli, saved):
    files = saved(MINE, {"periods": [PERIOD] * 2})
    return lambda *options: cli("simulate", *files, *options)


def exactly(value):
    return {"mean": value, "low": value, "high": value}


def test_the_json_has_tonnes_and_grades_by_destination_and_period(simulate):
    done = simulate("--variation", 0, "--json", "--out", "out.json")
    result = json.loads(done.stdout)
    assert (done.exit_code, result["format"], result["periods"]) == (0, 1, ["06:00", "07:00"])
    crusher = result["destinations"]["=Crusher"]
    assert (crusher["planned"], crusher["delivered"]) == (2000, exactly(2000))
    assert crusher["periods"][1]["grades"] == {"Cu": {"planned": 0.6, "delivered": exactly(0.6)}}
    assert result["destinations"]["Stock"]["delivered"] == exactly(0)
    assert result["loaders"]["WL"]["utilization"] == exactly(0.4)
    assert result["loaders"]["WL"]["waiting_minutes"] == exactly(72)
    assert {name: each["count"] for name, each in result["trucks"].items()} == {
        "Large": 3,
        "Small": 2,
    }
    assert json.loads(Path("out.json").read_text()) == result


def test_the_terminal_and_the_csv_file_show_the_same(simulate):
    shown = simulate("--variation", 0, "--out", "out.csv").stdout
    assert "The plan delivers 2,000 t of 2,000 t (100.0%)." in shown
    rows = list(csv.reader(Path("out.csv").read_text("utf-8-sig").splitlines()))
    assert ["'=Crusher", "2", "Cu", "%", "0.6", "0.6", "0.6", "0.6"] in rows


def test_the_curve_keeps_the_mix_of_the_fleet_and_levels_off_at_the_plan(simulate):
    curve = json.loads(simulate("--variation", 0, "--curve", "--json").stdout)["curve"]
    fleets = [[each["count"] for each in point["models"].values()] for point in curve]
    assert fleets == [[2, 1], [2, 2], [3, 2], [4, 2], [4, 3]]
    # A truck makes three loads an hour.
    assert [point["delivered"]["mean"] for point in curve] == [1500, 1600, 2000, 2000, 2000]
    shown = " ".join(simulate("--variation", 0, "--curve", "--trucks", 4).stdout.split())
    assert "the smallest that delivers 98% of the plan is 5 (3 of Large and 2 of Small)" in shown


def test_a_plugins_rule_is_listed_and_is_chosen_by_an_option_or_a_config(cli, simulate):
    Path("rule.py").write_text(RULE)
    Path("c.toml").write_text('[simulation]\nvariation = 0\ndispatch = { type = "only" }')
    listed = cli("list", "--plugin", "rule.py").stdout.partition("Dispatch rules")[2]
    assert all(name in listed for name in ("look_ahead", "queue_weight", "only", "replications"))

    def tonnes(*options):
        done = simulate("--plugin", "rule.py", "--json", *options)
        return json.loads(done.stdout)["total"]["delivered"]["mean"]

    assert tonnes("--dispatch", "only", "--variation", 0) == 400
    assert tonnes("--config", "c.toml") == 400
    assert tonnes("--config", "c.toml", "--set", "simulation.dispatch.loader=<b>EX</b>") == 1600
    assert tonnes("--config", "c.toml", "--dispatch", "shortest_queue") == 2000
    assert tonnes("--config", "c.toml", "--trucks", "Small=1") == 300


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--variation nan", "--variation: must be a finite number"),
        ("--replications 0", "--replications: must be at least 1"),
        ("--hours 99999999999", "--hours: must be at most 10,000"),
        ("--hours 4", "--hours: this is only for an hourly plan"),
        ("--trucks Larg=3", "--trucks: unknown truck model 'Larg'; did you mean 'Large'?"),
        ("--trucks many", "MODEL=N"),
        ("--trucks 2000 --replications 10000", "and the limit is 10,000,000"),
        ("--dispatch look", "--dispatch: unknown dispatch rule 'look'"),
        ("--set simulation.seed=-1", "--set: simulation.seed: must be at least 0"),
        ("--set variation=1", "did you mean simulation.variation?"),
        ("--out plan.json", "this is an input"),
        ("--out mine.toml", "this is the instance"),
        ("--out out.xlsx", "unknown file type '.xlsx'"),
    ],
)
def test_a_wrong_option_is_refused(simulate, options, message):
    done = simulate(*options.split())
    assert (done.exit_code, done.stdout) == (2, "")
    assert message in done.stderr


def test_an_infeasible_plan_is_played_with_a_warning(cli, saved):
    mine, plan = queues.one_loader_for_an_hour(1, 4, 16)
    done = cli("simulate", *saved(mine, plan | {"trips": {"Pit": {"T0": 6}}}), "--variation", 0)
    assert done.exit_code == 0
    assert "the plan is infeasible" in done.stderr
    assert "delivers 2,400 t of 4,800 t (50.0%)" in done.stdout


@pytest.mark.parametrize("is_hourly", [False, True])
def test_a_plan_with_no_loads_delivers_nothing(cli, saved, is_hourly):
    files = (
        saved(queues.one_loader_for_an_hour(1, 4, 16)[0], {"loaders": {}, "trips": {}})
        if is_hourly
        else saved(MINE, {"periods": [PERIOD | {"hauls": []}] * 2})
    )
    done = cli("simulate", *files, "--curve", "--out", "out.html", "--out", "out.csv")
    assert done.exit_code == 0
    assert "The plan delivers 0 t of 0 t." in done.stdout


def test_only_a_mine_can_be_simulated(cli, sack):
    cli("solve", sack, "--max-iterations", 1, "--out", "result.json")
    done = cli("simulate", sack, "result.json")
    assert done.exit_code == 2
    assert "only a mine can be simulated" in done.stderr


def test_ctrl_c_stops_it_and_writes_nothing(simulate, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(LookAhead, "dispatch", interrupt)
    assert simulate("--out", "out.json").exit_code == 130
    assert not Path("out.json").exists()


def test_a_plan_in_a_workbook_is_simulated_without_compiling(cli, simulate):
    cli("evaluate", "mine.toml", "plan.json", "--out", "plan.xlsx")
    command = [sys.executable, "-X", "importtime", "-m", "metaframe", "simulate", "mine.toml"]
    done = subprocess.run([*command, "plan.xlsx"], capture_output=True, text=True, check=True)
    assert done.stdout == simulate().stdout
    assert "numba" not in done.stderr


@pytest.mark.slow
def test_the_page_is_offline_and_fits_a_phone_and_shows_names_as_text(simulate):
    simulate("--curve", "--replications", 3, "--out", "out.html")
    with opened("out.html", width=375) as visit:
        page = visit.page
        assert "<b>EX</b>" in page.inner_text("#queues")
        assert "2,000" in page.inner_text("#tonnes")
        assert page.locator("#curve circle").count() == 5
        assert page.evaluate("document.documentElement.scrollWidth") <= 375
        assert visit.errors == visit.requests == []
