"""A model from `--plugin` works in every command, in other processes, and in a script."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from metaframe import run_experiment
from metaframe.plugins import sources
from tests.support.data import ROOT

SOURCE = """
import json
import numpy as np
from metaframe import hookimpl
from metaframe.model import Choices, Model, Sequences, compiled_move

def read(path):
    worth, hours = np.array(json.loads(path.read_text()))
    model = Model(route=Sequences(4, lists=2), size=Choices(2, options=2), hours=hours)

    @model.maximize
    def ore(route, route_index, size):
        return worth[route].sum() * (1 + size[route_index])

    @model.minimize
    def hire(size):
        total = 0.0
        for each in size:
            total += 5 * each
        return total

    @model.limit(at_most=6)
    def shift(route, hours):
        return hours[route].sum()

    @model.define
    def note(size):
        return str(size.tolist())

    return model
"""
MOVE = """
class Mirror:
    def candidates(self, model, solution):
        return [None]

    def apply(self, model, solution, _):
        solution["route"].reverse()

@compiled_move(rig=2)
def resize(size, rig):
    size[rig] = 1 - size[rig]

@hookimpl
def register_moves(register):
    register("other_size", resize)
    register("mirror", Mirror, problem="model")
"""
DATA = "[[9, 4, 2, 1], [3, 3, 2, 2]]"
BEST = 2 * (9 + 4) + 2 + 1 - 5
RIGS = "a.json", "--plugin", "rigs.py"
EXPERIMENT = 'instances = ["a.json"]\nconfigs = ["default", "gvils"]\nstop.max_iterations = 30\n'


@pytest.fixture(autouse=True)
def files(cli, monkeypatch):
    monkeypatch.setattr(sources._finder, "sources", {})
    monkeypatch.setattr(sys, "path", list(sys.path))
    for name, text in {"rigs.py": SOURCE, "a.json": DATA, "e.toml": EXPERIMENT}.items():
        Path(name).write_text(text)
    yield
    for source in sources.provided():
        sys.modules.pop(source.module, None)


def words(done):
    return " ".join(done.output.split())


def test_validate_shows_the_decisions_and_each_speed_with_its_reason(cli):
    shown = words(cli("validate", *RIGS))
    assert "route Sequences 4 items in 2 ordered lists" in shown
    assert "ore maximise incremental" in shown
    assert "hire minimise compiled whole it has a loop" in shown
    assert "note define plain Python it uses tolist (line 28)" in shown


def test_a_result_is_saved_scored_and_taken_up_again(cli):
    cli("solve", *RIGS, "--config", "vns", "--max-iterations", 30, "--out", "r.json")
    scored = json.loads(cli("evaluate", "a.json", "r.json", *RIGS[1:], "--json").stdout)
    again = json.loads(
        cli("solve", *RIGS, "--start", "r.json", "--max-iterations", 0, "--json").stdout
    )
    assert (scored["objective"], scored["feasible"], again["objective"]) == (BEST, True, BEST)


def test_a_result_shows_each_term_and_each_broken_entry(cli):
    cli("solve", *RIGS, "--config", "vnd", "--out", "r.json")
    record = json.loads(Path("r.json").read_text())

    def evaluate(solution):
        Path("r.json").write_text(json.dumps(record | {"solution": solution}))
        return cli("evaluate", "a.json", "r.json", *RIGS[1:])

    done = evaluate({"route": [[3], [0, 1, 2]], "size": [0, 1]})
    assert done.exit_code == 3
    for text in "ore 31", "hire -5", "shift[1] is 8, but must be at most 6":
        assert text in words(done)
    done = evaluate({"route": [[3], [0, 1, 3]], "size": [0, 1]})
    assert done.exit_code == 2
    assert "r.json: solution.route: each item must appear once" in done.stderr


def test_a_mistake_names_the_file_as_it_was_typed(cli):
    Path("rigs.py").write_text(SOURCE.replace("hours[route]", "hours[route + 1]"))
    done = cli("solve", *RIGS)
    assert done.exit_code == 2
    assert "Error: rigs.py: line 24, in shift: IndexError: index 4 is out of bounds" in done.stderr


def test_check_plugin_passes_the_moves_that_fit(cli, monkeypatch):
    monkeypatch.setattr("metaframe.testing.moves.ROUNDS", 10)
    Path("rigs.py").write_text(SOURCE + MOVE)
    done = cli("check-plugin", *RIGS, "--config", "vns")
    assert (done.exit_code, "not checked" in done.stdout) == (0, False), done.output
    assert "swap_tails passed" in words(done)
    assert "mirror passed" in words(done)
    assert "other_size passed" in words(done)


def test_check_plugin_fails_a_compiled_move_that_the_config_does_not_use(cli, monkeypatch):
    monkeypatch.setattr("metaframe.testing.moves.ROUNDS", 1)
    Path("rigs.py").write_text(SOURCE + MOVE.replace("size[rig] =", "size[rig:] ="))
    done = cli("check-plugin", *RIGS, "--config", "vnd", "--set", "search.moves=['swap']")
    assert "other_size FAILED" in words(done)
    assert "rigs.py: line 41, in resize: it cannot be compiled" in words(done)


def test_the_sample_is_a_round_trip(cli):
    Path("square.points").write_text("0 0\n3 4  # A corner.\n\n3 0\n0 4\n")
    assert "Objective 14," in cli("solve", "square.points", "--config", "vnd").stdout
    Path("square.points").write_text("0 0\n3 east\n")
    assert "square.points: line 2: expected two numbers" in cli("solve", "square.points").stderr
    assert "--plugin FILE.py" in cli("solve", "a.json", "--problem", "model").stderr


@pytest.mark.slow
def test_workers_solve_it(cli):
    Path("rigs.py").write_text(SOURCE + MOVE)
    done = cli("solve", *RIGS, "--workers", 2, "--max-iterations", 30, "--json")
    assert json.loads(done.stdout)["moves"]["other_size"]["tries"]
    assert json.loads(done.stdout)["objective"] == BEST
    assert "Warning" not in done.stderr


@pytest.mark.slow
def test_an_experiment_runs_on_processes_and_is_reported(cli):
    Path("rigs.py").write_text(SOURCE + MOVE)
    study = run_experiment("e.toml", "out", workers=2, plugins=["rigs.py"])
    assert [row["objective"] for row in study.rows] == [BEST] * 2
    assert cli("report", "out").exit_code == 0


@pytest.mark.slow
def test_a_config_is_tuned(cli):
    counts = "trials = 2\nseeds = 1\nheld_out_seeds = 1\nstop.max_iterations = 30\n"
    space = "[space]\nsearch.perturbation.iter_max = [2, 5]\n"
    Path("t.toml").write_text(f'instances = ["a.json"]\nconfig = "gvils"\n{counts}{space}')
    tuned = cli("tune", "t.toml", "--out", "tuned.toml", "--workers", 1, *RIGS[1:])
    assert tuned.exit_code == 0, tuned.output
    done = cli("solve", *RIGS, "--config", "tuned.toml", "--max-iterations", 30, "--json")
    assert json.loads(done.stdout)["objective"] == BEST


@pytest.mark.slow
def test_a_script_solves_its_closures_on_workers():
    moves = '{"search.moves": ["insert", "swap", resize]}'
    solve = f'read(Path("a.json")).solve(max_iterations=30, workers=2, overrides={moves}).objective'
    main = f'if __name__ == "__main__":\n    from pathlib import Path\n    print({solve})\n'
    Path("script.py").write_text(SOURCE + MOVE + main)
    env = os.environ | {"PYTHONPATH": str(ROOT)}
    done = subprocess.run([sys.executable, "script.py"], capture_output=True, text=True, env=env)
    assert (done.stdout, done.stderr) == (f"{BEST}.0\n", "")


def test_a_model_file_given_as_the_instance_is_told_to_be_a_plugin(cli):
    assert "INSTANCE --plugin rigs.py" in words(cli("solve", "rigs.py"))


def test_a_search_without_moves_reports_no_count_of_neighbours(cli):
    shown = words(cli("solve", *RIGS, "--config", "alns", "--max-iterations", "3"))
    assert "3 iterations." in shown and "neighbour" not in shown
