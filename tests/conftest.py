import os

# Kernels do not check indices. Under test they do, in this process and in those that it starts.
os.environ["NUMBA_BOUNDSCHECK"] = "1"

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from metaframe.cli import main
from tests.support import knapsack as knapsack_plugin
from tests.support.data import data_folder
from tests.support.installing import install_plugin
from tests.support.mines import TINY_TOML

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def data():
    if not (folder := data_folder()):
        pytest.skip("METAFRAME_DATA does not name a folder with the public instances")
    return folder


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Runs the command in an empty folder. An exception that escapes fails the test."""
    monkeypatch.chdir(tmp_path)
    return lambda *args: CliRunner().invoke(main, list(map(str, args)), catch_exceptions=False)


@pytest.fixture
def tiny(tmp_path):
    """A mine that can be checked by hand."""
    path = tmp_path / "tiny.toml"
    path.write_text(TINY_TOML)
    return path


@pytest.fixture
def plugin(tmp_path, monkeypatch):
    """Installs a module as an outside package's plugin, entry point and all."""
    return lambda name, source: install_plugin(tmp_path / "site", monkeypatch, name, source)


@pytest.fixture
def sack(tmp_path, plugin):
    """An instance of the plain-Python test problem, whose plugin is installed."""
    plugin("sack_plugin", f"from {knapsack_plugin.__name__} import *")
    path = tmp_path / "small.sack"
    path.write_text(knapsack_plugin.INSTANCE)
    return path
