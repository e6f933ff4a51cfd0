"""A problem that extends another gets its components."""

import json
from pathlib import Path

import pytest

from metaframe import Move, load
from metaframe.model import Integers, Model
from metaframe.plugins.registry import Registry

PILES = """
import numpy as np
from metaframe import hookimpl
from metaframe.model import Integers, Model, compiled_move

class Piles(Model):
    def __init__(self, goal):
        super().__init__(height=Integers(len(goal), 0, 9), goal=np.array(goal), piles=len(goal))
        self.minimize(lambda height, goal: abs(height - goal))

class Reader:
    def read(self, path) -> Piles:
        return Piles([int(word) for word in path.read_text().split()])

@hookimpl
def register_problems(register):
    options = {"suffixes": [".piles"], "default_config": "adaptive_annealing"}
    register("piles", Reader, extends="model", **options)
"""
MOVE = """
@compiled_move(pile="piles")
def level(height, goal, pile):
    "Put a pile at its goal."
    height[pile] = goal[pile]

@hookimpl
def register_moves(register):
    register("swap", level, problem="piles")
"""
SOLVE = "solve", "a.piles", "--max-iterations", 5, "--json"


@pytest.fixture(autouse=True)
def instance(cli):
    Path("a.piles").write_text("3 12 5")


def test_it_gets_the_components_and_the_defaults(cli, plugin):
    plugin("piles", PILES)
    result = json.loads(cli(*SOLVE).stdout)
    assert (result["objective"], "change" in result["moves"]) == (3, True)
    assert load("a.piles").problem.solve(max_iterations=5).objective == 3
    listed = cli("list", "--problem", "piles").stdout
    assert "Extends: model" in listed and "adaptive_annealing" in listed


def test_its_own_components_replace_the_defaults_and_hide_those_of_the_same_name(cli, plugin):
    plugin("piles", PILES + MOVE)
    result = json.loads(cli(*SOLVE).stdout)
    assert result["config"]["search"]["moves"] == list(result["moves"]) == ["swap"]
    assert result["solution"]["height"][::2] == [3, 5]
    for problem, is_own in ("piles", True), ("model", False):
        (swap,) = [e for e in Registry.discover().available(Move, problem) if e.name == "swap"]
        assert (swap.problem == "piles") == is_own
        assert ("Put a pile at its goal" in cli("list", "--problem", problem).stdout) == is_own


def test_a_change_of_type_drops_the_settings_of_an_inherited_search(plugin):
    plugin("piles", PILES)
    config = {"search": {"type": "tabu", "tenure": 3}}
    job = load("a.piles", config, overrides={"search.type": "adaptive_annealing"})
    assert job.config["search"]["type"] == "adaptive_annealing"


def test_it_does_not_get_the_shipped_configs(cli, plugin):
    plugin("piles", PILES)
    assert (
        "'gvils' is a config for model, but not for piles"
        in cli(*SOLVE, "--config", "gvils").stderr
    )


@pytest.mark.parametrize("extends", ['"model"', "None"])
def test_other_models_stay_models_although_its_reader_may_return_any(plugin, extends):
    plugin("piles", PILES.replace("-> Piles", "-> Model").replace('"model"', extends))
    assert Registry.discover().problem_of(Model(x=Integers(1, 0, 1))).name == "model"


@pytest.mark.parametrize(
    ("extends", "words"),
    [
        ('"modle"', "it extends an unknown problem 'modle'; did you mean 'model'?"),
        ('"piles"', "'piles' extends itself"),
        ("Model", "must give the name of the problem that it extends"),
    ],
)
def test_a_problem_that_cannot_be_extended_is_named(plugin, extends, words):
    plugin("piles", PILES.replace('"model"', extends))
    registry = Registry.discover()
    assert "piles" not in registry.problems
    assert words in " ".join(registry.failures)


def test_problems_that_extend_each_other_are_skipped(plugin):
    plugin(
        "piles",
        PILES.replace('"model"', '"heaps"') + '    register("heaps", Reader, extends="piles")',
    )
    registry = Registry.discover()
    assert not {"piles", "heaps"} & registry.problems.keys()
    assert len(registry.failures) == 2
