"""The built wheel works on its own: in an empty folder, with nothing written beside it."""

import json
import os
import shutil
import subprocess
import sys
import zipfile

import pytest

from tests.support.data import ROOT


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(folder.glob("*.whl"))) as wheel:
        wheel.extractall(folder / "site")
    yield folder / "site"
    shutil.rmtree(folder)


def test_the_wheel_solves_the_sample_and_writes_nothing_beside_itself(site, tmp_path):
    def run(*args):
        environment = os.environ | {"PYTHONPATH": str(site)}
        command = [sys.executable, "-B", *args]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True)

    installed = set(site.rglob("*"))
    assert str(site) in run("-c", "from metaframe_openpit.plugin import CONFIGS; print(CONFIGS)")
    for config in "gvils", "vns":
        shown = run(
            "-m", "metaframe", "solve", "--config", config, "--max-iterations", "50", "--json"
        )
        assert json.loads(shown)["feasible"]
    assert set(site.rglob("*")) == installed
