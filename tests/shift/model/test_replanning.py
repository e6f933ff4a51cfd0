"""A re-plan keeps the past as it was, and obeys outages and locks from then on."""

import json
from pathlib import Path

import pytest
from attrs import evolve

from metaframe import InputError, load
from metaframe_shift import Lock, Outage, Shift
from metaframe_shift.formats.mine_files import FILES
from tests.shift.model.test_formulation import PIT, USUAL, plan
from tests.support.shift_mines import optimum, score

QUICK = "--max-iterations", 80


def replanned(mine, old, config=None):
    shift, start = Shift(mine, replan_from=2).resume(old)
    result = shift.solve(start=shift.encode(start), config=config, max_iterations=100)
    return result, shift.encode(result.solution)


@pytest.mark.parametrize("config", ["default", "queues", "alns", "annealing"])
def test_a_past_that_broke_limits_is_kept_and_counts(config):
    """It missed the minimum and overworked WL. It also left 700 t at Rich, and WL at Cap."""
    past = (
        "Rich",
        "Cap",
        ("EX", "Mill", "Big", 2),
        ("EX", "Mill", "Small", 2),
        ("WL", "Dump", "Small", 8),
    )
    result, new = replanned(PIT, old := plan(past, USUAL), config)
    assert result.feasible and new["periods"][0] == old["periods"][0]
    cost, broken = score(PIT, new)
    assert cost == pytest.approx(result.objective)
    assert broken == ["loader 1 WL"]


def test_the_rest_is_the_optimum_of_the_mine_that_the_past_leaves():
    trucks = [evolve(each, cost=0) for each in PIT.trucks]
    mine, old = evolve(PIT, trucks=trucks), plan(("Rich", "Cap", ("EX", "Mill", "Big", 8)), USUAL)
    left = evolve(
        mine,
        periods=1,
        faces=[evolve(PIT.faces[0], tonnes=200), *PIT.faces[1:]],
        loaders=[PIT.loaders[0], evolve(PIT.loaders[1], at="Cap")],
    )
    # The past was 200 t over the goal, and its 800 t were a quarter too rich.
    assert replanned(mine, old)[0].objective == pytest.approx(200 + 200 + optimum(left))


def test_what_the_mine_no_longer_has_is_left_out_with_a_warning():
    old = plan(USUAL, ("Rich", "Gone", ("WL", "Mill", "Small", 2), ("EX", "Pad", "Big", 1)), USUAL)
    shift, start = Shift(PIT).resume(old)
    assert shift.encode(start) == plan(USUAL, USUAL[:2])
    for words in "the face Gone", "the destination Pad", "has 3 periods":
        assert words in " ".join(shift.warnings())


@pytest.mark.parametrize(
    ("old", "message"),
    [
        (plan(("Rich", "Gone"), USUAL), "period 1: the mine has no face 'Gone'"),
        (plan(USUAL), "the plan has 1 periods"),
    ],
)
def test_a_past_that_cannot_be_kept_is_refused(old, message):
    with pytest.raises(InputError, match=message):
        Shift(PIT, replan_from=2).resume(old)


def test_the_settings_add_outages_and_locks_from_the_first_new_period(tmp_path):
    FILES.write(PIT, path := tmp_path / "pit.toml")
    out = ["EX", {"name": "Small", "count": 1, "first_period": 1, "last_period": 1}]
    changes = {"replan_from": 2, "unavailable": out, "locked": {"WL": "Rich"}}
    mine = load(path, overrides={"problem": changes}).problem.mine
    assert mine.outages == (Outage("EX", 2), Outage("Small", 1, 1, 1))
    assert mine.locks == (Lock("WL", "Rich", 2),)


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("replan_from=4", "name it with --start"),
        ("replan_from=7", "must be a period from 1 to 6"),
        ("unavailable=EX1", "problem.unavailable: unknown"),
        ("locked.EX01=Nowhere", "problem.locked: unknown face"),
        ("unavailable=[{name='EX01',from=2}]", "unknown key 'from'"),
    ],
)
def test_a_wrong_setting_is_named(cli, setting, message):
    outcome = cli("solve", "copper_gold", "--set", f"problem.{setting}")
    assert outcome.exit_code == 2 and message in " ".join(outcome.stderr.split())


def test_a_shovel_goes_down_at_noon(cli):
    assert cli("solve", "copper_gold", *QUICK, "--out", "a.xlsx", "--out", "a.json").exit_code == 0
    settings = "--set", "problem.replan_from=4", "--set", "problem.unavailable=EX01"
    outcome = cli("solve", "copper_gold", *QUICK, "--start", "a.xlsx", *settings, "--out", "b.json")
    old, new = (json.loads(Path(name).read_text()) for name in ("a.json", "b.json"))
    periods = new["solution"]["periods"]
    assert outcome.exit_code == 0 and periods[:3] == old["solution"]["periods"][:3]
    mine = evolve(load("copper_gold").problem.mine, outages=[Outage("EX01", 4)])
    assert score(mine, new["solution"]) == (pytest.approx(new["objective"]), [])
