"""Settings and fixtures that all tests share."""

import os

# Kernels do not check indices. Under test they do, in this process and in those that it starts.
os.environ["NUMBA_BOUNDSCHECK"] = "1"
# This level compiles a fifth faster. test_packaging.py solves at the level that users get.
os.environ.setdefault("NUMBA_OPT", "1")
# Otherwise numpy and scipy start threads in each process, which use time while they wait.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import gc
import itertools
import logging
import sys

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

# The command sets this for its process. So every test gets it, whichever test ran before.
gc.set_threshold(100_000)

CLOCKS = [f"metaframe.core.{name}.perf_counter" for name in ("run", "stop", "plain_runner")]


@pytest.fixture(autouse=True)
def same_log_for_every_test():
    """A command changes the logger's level, and only the first test with a kernel compiles it."""

    def is_kept(record):
        return not record.getMessage().startswith("Compiling")

    logger = logging.getLogger("metaframe")
    logger.addFilter(is_kept)
    yield
    logger.removeFilter(is_kept)
    logger.setLevel(logging.NOTSET)


@pytest.fixture(autouse=True)
def time_for_a_busy_machine(monkeypatch):
    """Gives a bound, and a child process that is ending, as long as they need."""
    monkeypatch.setattr("metaframe.solving.bounds.MOST_SECONDS", 600)
    monkeypatch.setattr("metaframe.solving.processes.supervisor.EXIT_SECONDS", 600)


@pytest.fixture
def clock(monkeypatch):
    """The time that a run sees, in `clock[0]`. It stands still until the test changes it."""
    now = [0.0]
    for name in CLOCKS:
        monkeypatch.setattr(name, lambda: now[0])
    return now


@pytest.fixture
def ticking_clock(monkeypatch):
    """Makes a run's time pass with the work that it does, at 0.1 ms for each look at the clock."""
    ticks = itertools.count(step=1e-4)
    for name in CLOCKS:
        monkeypatch.setattr(name, ticks.__next__)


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
    names = []

    def install(name, source):
        names.append(name)
        install_plugin(tmp_path / "site", monkeypatch, name, source)

    yield install
    for name in names:
        sys.modules.pop(name, None)


@pytest.fixture
def sack(tmp_path, plugin):
    """An instance of the plain-Python test problem, whose plugin is installed."""
    plugin("sack_plugin", f"from {knapsack_plugin.__name__} import *")
    path = tmp_path / "small.sack"
    path.write_text(knapsack_plugin.INSTANCE)
    return path
