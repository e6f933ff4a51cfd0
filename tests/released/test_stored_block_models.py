"""A block model, its `.pcpsp` and its schedules, as stored in version 1, open whole."""

import json
import shutil
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def stored(cli, tmp_path):
    folder = Path(__file__).with_name("version_1") / "block_model"
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)


@pytest.mark.parametrize("name", ["schedule.json", "schedule.csv", "schedule.sol"])
def test_a_schedule_scores_what_it_scored(cli, name):
    stored = json.loads(Path("schedule.json").read_text())
    scored = json.loads(cli("evaluate", "model.toml", name, "--json", "--out", "new.csv").stdout)
    for key in "solution", "objective", "feasible", "instance_hash":
        assert scored[key] == stored[key]
    assert Path("new.csv").read_bytes() == Path("schedule.csv").read_bytes()


def test_the_pcpsp_file_gives_the_same_score(cli):
    scored = json.loads(cli("evaluate", "deposit.pcpsp", "schedule.sol", "--json").stdout)
    assert scored["objective"] == json.loads(Path("schedule.json").read_text())["objective"]
