"""`check-plugin` passes sound plugins, and names the faulty part of others."""

import itertools
import math
import re
import subprocess
import sys

import pytest

from metaframe import load
from metaframe.plugins.registry import Registry
from metaframe.testing import CheckError, check_moves, check_plugin, check_steps, moves
from tests.support.knapsack import Flip, Knapsack
from tests.testing import faulty

SAMPLES = [name for entry in Registry.discover().problems.values() for name in entry.samples or ()]
EMPTY = [False] * 12


@pytest.fixture(autouse=True)
def by_count_alone(monkeypatch):
    monkeypatch.setattr(moves, "ROUNDS", 120)
    monkeypatch.setattr(moves, "SECONDS", math.inf)
    monkeypatch.setattr("metaframe.testing.all_checks.SEARCH_SECONDS", None)


@pytest.fixture
def install(plugin, tmp_path):
    def install(arguments=""):
        source = f"from {faulty.__name__} import *\nglobals().update(knapsack_with({arguments}))"
        plugin("suspects", source)
        (tmp_path / "any.sack").touch()
        return tmp_path / "any.sack"

    return install


def failed(result):
    assert result.exit_code == 1, result.output
    return re.findall(r"^(\S+) +FAILED", result.stdout, re.MULTILINE)


@pytest.mark.slow
@pytest.mark.parametrize("sample", SAMPLES)
def test_every_sample_passes_with_every_move(cli, sample):
    result = cli("check-plugin", sample)
    assert result.exit_code == 0, result.output
    problem = load(sample).config["problem"]["type"]
    entries = Registry.discover().available(moves.Move, problem)
    names = {entry.name for entry in entries if entry.problem in (None, problem)}
    if problem == "model":  # Its sample is one tour. tests/model checks the moves of other kinds.
        names = {"swap", "insert", "insert_block", "reverse"}
        names |= {f"{name}_near" for name in names}
    if sample == "copper_deposit":  # It has no destinations, but the sample block_model has.
        names.remove("swap_destinations")
    assert set() < names <= set(re.findall(r"^(\S+) +passed", result.stdout, re.MULTILINE))


@pytest.mark.parametrize(("move", "kind"), [("Sound", "Knapsack"), ("SoundOnHuge", "Huge")])
def test_a_sound_plugin_passes(cli, install, move, kind):
    result = cli("check-plugin", install(move), "--set", f"problem.kind={kind}")
    assert (result.exit_code, result.stdout.count("passed"), result.stderr) == (0, 4, "")


@pytest.mark.parametrize(
    ("move", "cause"),
    [
        ("WrongSense", "objective minus the penalty"),
        ("NoPenalty", "the penalty is left out"),
        ("OffByOneOnce", "(suspect, 7)"),
        ("NeverImproves", "its delta is 0, but"),
        ("Infinite", "its delta"),
        ("DeltaApplies", "its delta changes the solution"),
        ("ListingChanges", "listing its candidates changes the solution"),
        ("ApplyReturns", "apply returns a new solution"),
        ("ApplyDraws", ", and then "),
        ("OnePastTheEnd", "IndexError: list index out of range (knapsack.py, line"),
        ("ListsNothing", "listing its candidates raised TypeError"),
        ("Exits", "its delta raised SystemExit"),
        ("Unhashable", "its attribute raised TypeError"),
    ],
)
def test_a_faulty_move_is_named(cli, install, move, cause):
    result = cli("check-plugin", install(move))
    assert failed(result) == ["suspect"]
    assert cause in result.stdout
    assert not result.stderr


@pytest.mark.parametrize(
    ("kind", "subject"),
    [
        ("SharedCopy", "copy"),
        ("LossyCopy", "copy"),
        ("NotJson", "encode"),
        ("LossyDecode", "decode"),
        ("Local", "pickle"),
        ("Moody", "evaluate"),
        ("Rewarding", "evaluate"),
        ("Trusting", "feasible_kernel"),
        ("Unreadable", "loading"),
    ],
)
def test_a_faulty_problem_is_named(cli, install, kind, subject):
    assert failed(cli("check-plugin", install(), "--set", f"problem.kind={kind}")) == [subject]


def test_an_error_of_one_shows_in_a_billion(cli, install):
    result = cli("check-plugin", install("OffOnHuge"), "--set", "problem.kind=Huge")
    assert failed(result) == ["suspect"]


def test_a_generator_of_its_own_is_caught(cli, install):
    result = cli("check-plugin", install("constructor=Unseeded"))
    assert failed(result) == ["search"]
    assert "only from run.rng" in result.stdout


def test_a_move_is_checked_with_the_configs_settings(cli, install):
    command = "check-plugin", install("Scaled"), "--config", "tabu"
    assert re.search("suspect +not checked", cli(*command).stdout)
    setting = 'search.moves=[{{type="suspect", factor={}}}]'
    assert cli(*command, "--set", setting.format(1)).stdout.count("passed") == 4
    assert failed(cli(*command, "--set", setting.format(2))) == ["suspect"]


def test_a_plugin_that_does_not_load_fails_and_bad_input_is_no_failure(cli, install, plugin):
    instance = install()
    assert cli("check-plugin", instance, "--set", "search.size=1").exit_code == 2
    plugin("broken", "import no_such_module")
    assert failed(cli("check-plugin", instance)) == ["plugins"]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["hopeful", "forgetful", "mistyped"])
def test_a_strangers_compiled_move_is_named_with_a_case_that_repeats_it(plugin, name):
    hook = (
        f"def register_moves(register): register({name!r}, ON_MINES[{name!r}], problem='openpit')"
    )
    plugin("stranger", f"from {faulty.__name__} import *\n@hookimpl\n{hook}")
    with pytest.raises(CheckError) as caught:
        check_plugin("iron_mine", "gvils")
    assert caught.value.subject == name
    assert not hasattr(caught.value, "__notes__")
    if name != "mistyped":
        names = {"problem": load("iron_mine").problem, "check_steps": check_steps}
        with pytest.raises(CheckError) as again:
            eval(caught.value.case, names | faulty.ON_MINES)
        assert again.value.cause in caught.value.cause


def test_a_large_solution_is_kept_out_of_the_message():
    problem = Knapsack("9\n" + "3 1\n" * 5000)
    with pytest.raises(CheckError) as caught:
        check_moves(problem, [False] * 5000, [faulty.WrongSense()])
    assert len(str(caught.value)) < 500
    names = {"problem": problem, "error": caught.value, "wrong_sense": faulty.WrongSense()}
    with pytest.raises(CheckError, match="its delta is -3, but a full evaluation changes by 3"):
        eval(caught.value.case, names | {"check_steps": check_steps})


@pytest.mark.parametrize("listed", [lambda: range(10**15), itertools.count])
def test_candidates_are_sampled(monkeypatch, listed):
    class Endless(Flip):
        applied = 0

        def candidates(self, problem, packed):
            return listed()

        def apply(self, problem, packed, number):
            self.applied += 1
            super().apply(problem, packed, number % 12)

    monkeypatch.setattr(moves, "ROUNDS", 5)
    check_moves(Knapsack(), EMPTY, [move := Endless()])
    assert 0 < move.applied < 100


def test_a_move_with_no_candidate_does_not_pass():
    class Stuck(Flip):
        def candidates(self, problem, packed):
            return []

    with pytest.raises(CheckError, match="stuck: it has no candidate"):
        check_moves(Knapsack(), EMPTY, [Stuck()])


@pytest.mark.slow
def test_the_checks_need_neither_pytest_nor_numba(sack):
    script = (
        "import sys; sys.modules['pytest'] = sys.modules['numba'] = None\n"
        f"from metaframe.testing import check_plugin; check_plugin({str(sack)!r})"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
