"""A plugin's parts can be used, and a broken plugin is named and skipped."""

import json
from pathlib import Path

import pytest

from metaframe import Memetic, Search, hookimpl
from metaframe.config.lookup import named_config
from metaframe.plugins.composer import Composer
from metaframe.plugins.registry import Registry

IMPORTS = "from metaframe import hookimpl\nfrom tests.support.knapsack import *\n"
FAULTS = {
    "ModuleNotFoundError": "import no_such_module",
    "SystemExit": "raise SystemExit(1)",
    "did you mean 'register_moves'": IMPORTS + "@hookimpl\ndef register_movez(register): ...",
    "no function marked": "def register(register): ...",
    "register_moves lacks @hookimpl": IMPORTS + "def register_moves(register): ...",
    "called `register`": IMPORTS + "@hookimpl\ndef register_moves(registry): ...",
    "broken.py, line 2": "\nmisspelt",
    "did you mean 'problem'": IMPORTS
    + "@hookimpl\ndef register_moves(register): register('x', Flip, problme='blocks')",
    "did you mean 'openpit'": IMPORTS
    + "@hookimpl\ndef register_moves(register): register('x', Flip, problem='opnpit')",
    "ZeroDivisionError": IMPORTS + "@hookimpl\ndef register_moves(register): 1 / 0",
    "lacks the methods": IMPORTS + "@hookimpl\ndef register_moves(register): register('x', int)",
    "'openpit' already has": IMPORTS
    + "@hookimpl\ndef register_moves(register): register('CG', Flip)",
}

OUTSIDER = """
from attrs import frozen
from metaframe import Constructor, hookimpl

class Idle:
    def candidates(self, problem, plan):
        return plan.trips.any(axis=0).nonzero()[0]

    def apply(self, problem, plan, truck):
        plan.trips[:, truck] = 0

@frozen
class BuildOnly:
    start: Constructor
    times: int = 1

    def search(self, run, start):
        for _ in run.loop(self.times):
            run.offer(self.start.construct(run, lambda scores: 0))

@hookimpl
def register_moves(register):
    register("idle", Idle, problem="openpit")

@hookimpl
def register_components(register):
    register("build_only", BuildOnly)
"""


@pytest.mark.parametrize("fault", FAULTS)
def test_a_broken_plugin_is_named_and_the_others_work(cli, plugin, tiny, fault):
    plugin("broken", FAULTS[fault])
    done = cli("solve", tiny, "--config", "gvils", "--max-iterations", 50)
    assert done.exit_code == 0
    assert "plugin 'broken'" in done.stderr
    assert fault in done.stderr


def test_an_outsiders_move_is_used_only_where_it_is_named(cli, plugin, tiny):
    plugin("outsider", OUTSIDER)
    command = "solve", tiny, "--config", "gvils", "--max-iterations", 20, "--json"
    assert "idle" not in json.loads(cli(*command).stdout)["moves"]
    named = cli(*command, "--set", 'search.local_search.moves=["NV", "idle"]')
    assert json.loads(named.stdout)["moves"]["idle"]["tries"]


def test_an_outsiders_search_gets_its_settings_and_its_parts(cli, plugin, tiny):
    plugin("outsider", OUTSIDER)
    done = cli("solve", tiny, "--config", "build_only", "--set", "search.times=3", "--json")
    assert json.loads(done.stdout)["iterations"] == 3
    assert "times = 1" in cli("list").stdout


def test_problems_that_share_a_suffix_are_told_apart(cli, plugin, sack, tiny):
    source = "@hookimpl\ndef register_problems(register):\n"
    source += "    register('other', KnapsackReader, suffixes=['.toml', '.sack'])"
    plugin("other", "from tests.support.knapsack import KnapsackReader, hookimpl\n" + source)
    assert "valid openpit" in cli("validate", tiny).stdout
    assert "name it with --problem" in cli("validate", sack).stderr
    assert cli("validate", sack, "--problem", "knapsack").exit_code == 0


def test_check_plugin_fails_on_the_plugin_that_should_have_read_the_instance(cli, plugin):
    plugin("broken", "misspelt")
    Path("port.ore").write_text("1")
    done = cli("check-plugin", "port.ore")
    assert (done.exit_code, "broken.py, line 1" in done.stdout) == (1, True)


def test_a_problem_that_lacks_a_member_is_told_which(cli, plugin):
    source = """
class Reader:
    def read(self, path):
        return type("Pile", (), {"maximise": False})()

@hookimpl
def register_problems(register):
    register("pile", Reader, suffixes=[".pile"])

@hookimpl
def register_moves(register):
    register("flip", Flip, problem="pile")

@hookimpl
def register_components(register):
    register("lightest", Lightest, problem="pile")
"""
    plugin("pile", IMPORTS + source)
    Path("a.pile").write_text("1")
    assert "the problem Pile lacks `maximize`" in cli("solve", "a.pile").stderr


@pytest.mark.parametrize("owner", [None, "openpit"])
def test_a_plugins_search_keeps_a_name_that_a_built_in_one_has_since_taken(owner):
    class Own:
        def search(self, run, start):
            raise NotImplementedError

    class Plugin:
        @hookimpl
        def register_components(self, register):
            register("memetic", Own, problem=owner)

    registry = Registry.discover()
    registry.add("own", Plugin())
    assert not registry.failures

    def built(problem, config):
        entry = registry.problem(problem)
        search = named_config(config, entry, registry)["search"]
        return Composer(registry, entry).component(Search, search, "search")

    assert isinstance(built("openpit", "memetic"), Own)
    assert isinstance(built("blocks", "memetic"), Memetic if owner else Own)
    assert isinstance(built("model", "default").population, Memetic)
