"""Every heuristic solves a maximising problem from an outside package, from a config."""

import json

import pytest

from tests.support.knapsack import Knapsack

SEARCHES = {
    "ils": 'type = "ils"',
    "ils, random order": 'type = "ils"\nlocal_search = { order = "random", strategy = "first" }',
    "ils, always": 'type = "ils"\nacceptance = "always"',
    "grasp, rank bias": 'type = "grasp"\nlocal_search = "vnd"',
    "grasp, rcl": 'type = "grasp"\nlocal_search = "vnd"\nselection = { type = "rcl", alpha = 0.8 }',
    "basic vns": 'type = "vns"',
    "general vns": 'type = "vns"\nlocal_search = "vnd"\nacceptance = "better_or_equal"',
    "vns inside ils": 'type = "ils"\nlocal_search = { type = "vns", iterations = 3 }',
    "ils inside grasp": 'type = "grasp"\nlocal_search = { type = "ils", iterations = 2 }',
    "vnd": 'type = "vnd"\nstart = { type = "grasp", iterations = 999, selection.bias = "uniform" }',
}


@pytest.mark.parametrize("name", SEARCHES)
def test_the_optimum_is_found_and_the_run_repeats(cli, sack, tmp_path, name):
    (tmp_path / "config.toml").write_text(f"[search]\n{SEARCHES[name]}\n")
    command = "solve", sack, "--config", "config.toml", "--max-iterations", 150, "--json"
    first, second = (json.loads(cli(*command).stdout) for _ in range(2))
    assert (first["objective"], first["feasible"]) == (Knapsack().optimum(), True)
    assert [first[key] for key in ("solution", "evaluations")] == [
        second[key] for key in ("solution", "evaluations")
    ]
    objectives = [objective for _, objective in first["trace"]]
    assert objectives == sorted(set(objectives))


def test_a_problem_with_no_configs_or_views_still_solves_and_shows(cli, sack):
    done = cli("solve", sack, "--target", Knapsack().optimum())
    assert f"Objective {Knapsack().optimum()}, feasible." in done.stdout
    assert "Stopped (target)" in done.stderr
