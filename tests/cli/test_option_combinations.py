"""Options work in combination, and with any problem."""

import json
from pathlib import Path

import pytest

from tests.support.experiments import write_experiment
from tests.support.mines import TINY_PLAN
from tests.support.sheets import edited, save_workbook

QUICK = "--config", "gvils", "--max-iterations", 5


def test_a_warning_from_reading_is_told_once(cli, tmp_path):
    mine = save_workbook(tmp_path, edited(("|Locked to", "|Locked to|Operator")))
    for line in ("solve", mine, *QUICK, "--out", "p.json"), ("evaluate", mine, "p.json"):
        assert cli(*line).stderr.count("Operator") == 1


def test_a_key_that_is_set_again_wins_over_its_table(cli, tiny):
    changes = "search.max_strength=2", "search=vns", "search.max_strength=3"
    changes += "stop.max_iterations=9", "stop={max_stall=7}"
    done = cli("solve", tiny, *QUICK, *(f"--set={each}" for each in changes), "--json")
    config = json.loads(done.stdout)["config"]
    assert config["search"]["max_strength"] == 3
    assert config["stop"] == {"max_stall": 7, "max_iterations": 5}


@pytest.mark.parametrize("line", ["solve {}", "solve --config {}", "init {}", "report {}"])
def test_a_path_that_the_system_refuses_is_bad_input(cli, line):
    done = cli(*line.format("x" * 300).split())
    assert (done.exit_code, "too long" in done.stderr) == (2, True)


def test_a_folder_named_as_a_sample_is_not_passed_over_silently(cli, tiny):
    cli("convert", tiny, "iron_mine")
    assert "for the folder, write ./iron_mine" in cli("validate", "iron_mine").stderr
    Path("plan.json").write_text(json.dumps({"solution": TINY_PLAN}))
    done = cli("evaluate", "./iron_mine", "plan.json")
    assert ("Objective" in done.stdout, "sample" in done.stderr) == (True, False)


def test_convert_says_when_a_problem_has_no_formats(cli, sack):
    done = cli("convert", sack, "other.sack")
    assert (done.exit_code, "knapsack writes no instance files" in done.stderr) == (2, True)


def test_a_heuristic_that_does_not_fit_the_problem_is_refused_before_any_run(cli, tiny):
    done = cli("validate", tiny, "--config", "annealing", "--set", "search.relative=true")
    assert (done.exit_code, "no typical change" in done.stderr) == (2, True)
    grid = '[grid]\n"search.relative" = [false, true]'
    done = cli("experiment", write_experiment([tiny.name], ["annealing"], 1, grid), "--dry-run")
    assert done.exit_code == 2
    assert "trial.toml: config 'annealing (relative=true)': relative: this" in done.stderr


@pytest.mark.parametrize(("values", "warnings"), [((5, 5), 0), ((5, 6, 7), 1)])
def test_a_key_with_several_values_gets_one_warning(cli, tiny, values, warnings):
    done = cli("validate", tiny, *(f"--set=stop.max_stall={each}" for each in values))
    assert done.stderr.count("--set gives stop.max_stall more than once") == warnings
