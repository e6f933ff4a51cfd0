"""The built wheel works on its own, in a fresh environment, and so does the tutorial."""

import csv
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.data import ROOT
from tests.test_docs import BLOCK, TUTORIAL, save, shorten_experiment, text_of

OFFLINE = "--no-index", "--no-build-isolation"

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def venv(tmp_path_factory):
    """It has the wheel, and borrows only the libraries of this environment, to need no network."""
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    venv = folder / "venv"
    subprocess.run([sys.executable, "-m", "venv", venv], check=True)
    run(venv, "pip", "install", *OFFLINE, "--no-deps", next(folder.glob("*.whl")))
    libraries = [path for path in sys.path if Path(path).name in ("site-packages", "dist-packages")]
    (next(venv.glob("lib/*/site-packages")) / "libraries.pth").write_text("\n".join(libraries))
    yield venv
    shutil.rmtree(folder)


def run(venv, program, *args):
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    command = [venv / "bin" / program, *args]
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, (args, done.stdout, done.stderr)
    assert "Warning: " not in done.stderr
    return done.stdout


def test_the_wheel_solves_the_sample_and_writes_nothing_beside_itself(venv, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("NUMBA_OPT")
    installed = set(venv.rglob("*"))
    script = "from metaframe_openpit.plugin import CONFIGS; print(CONFIGS)"
    assert str(venv) in run(venv, "python", "-c", script)
    for config in "gvils", "vns":
        shown = run(venv, "metaframe", "solve", "--config", config, "--max-iterations=50", "--json")
        assert json.loads(shown)["feasible"]
    assert set(venv.rglob("*")) == installed


def test_the_tutorial_works_as_written(venv, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    printed = {}
    for language, title, body in BLOCK.findall("".join(map(text_of, TUTORIAL))):
        if title:
            assert body == text_of(ROOT / "docs/examples" / title)
            save(Path(title), body)
        for line in body.splitlines() if language == "sh" else ():
            program, *args = shlex.split(line)
            shorten_experiment(args)
            printed[line] = run(venv, program, *args, *(OFFLINE if program == "pip" else ()))
    checks = [text for line, text in printed.items() if "check-plugin" in line]
    assert re.search("remix +passed", checks[0])
    assert [text.count("passed") for text in checks[1:]] == [4, 4]
    runs = list(csv.DictReader(text_of(Path("results/runs.csv")).splitlines()))
    assert {each["config"] for each in runs} == {"default", "ils", "vns", "annealing"}
    assert len(runs) == 40
    assert Path("results/report.html").is_file()
