"""`check-plugin` calls a problem's optional methods, and notices a misspelt one."""

from pathlib import Path

import pytest

from metaframe.testing import CheckError, check_plugin, moves, optional_methods

SOURCE = """
from metaframe import BaseProblem, Breakdown, Table, hookimpl
from tests.support import knapsack

class Problem(knapsack.Knapsack, BaseProblem):
    {problem}

class Flip(knapsack.Flip):
    {move}

class Reader:
    def read(self, path):
        return Problem()

@hookimpl
def register_problems(register):
    register("suspect", Reader, suffixes=[".any"])

@hookimpl
def register_components(register):
    register("flip", Flip, problem="suspect")
    register("lightest", knapsack.Lightest, problem="suspect")
"""
ONE_TERM = "def explain(self, p): return Breakdown({'value': self.evaluate(p).objective})"


@pytest.fixture
def check(cli, plugin, monkeypatch):
    monkeypatch.setattr(moves, "ROUNDS", 5)
    monkeypatch.setattr(optional_methods, "SECONDS", 0.05)

    def run(problem="pass", move="pass"):
        plugin("suspect", SOURCE.format(problem=problem, move=move))
        Path("a.any").touch()
        return check_plugin("a.any")

    return run


@pytest.mark.parametrize(
    ("method", "message"),
    [
        (
            "def shwo(self, packed): return []",
            "problem.shwo: it is never called; did you mean `show`",
        ),
        ("def solution_writer(self): return {}", "did you mean `solution_writers`"),
        ("def show(self, packed): return 1 / 0", "show: it raised ZeroDivisionError"),
        ("def show(self, packed): return 'text'", "expected a list of Table"),
        ("def show(self, packed): return [Table('T', ['a'], [[1]])]", "expected str, not 1"),
        ("def explain(self, packed): return {}", "expected Breakdown"),
        ("def warnings(self): return 'Too heavy'", "expected a list of str"),
        ("def bound(self, seconds): return 50", "bound: it is 50, but a feasible solution has"),
        ("def bound(self, seconds): return -float('inf')", "bound: it is -inf"),
        (f"{ONE_TERM}\n    def subproblem(self, *_): return self", "weights of 0.25 on 'value'"),
        ("def solution_writers(self): return {'.txt': lambda *_: 1}", "must return text or bytes"),
    ],
)
def test_a_faulty_optional_method_is_caught(check, method, message):
    with pytest.raises(CheckError) as raised:
        check(problem=method)
    assert message in str(raised.value)


def test_a_misspelt_delta_is_caught(check):
    with pytest.raises(CheckError, match=r"flip\.detla: it is never called; did you mean `delta`"):
        check(move="def detla(self, problem, packed, item): return 0")


@pytest.mark.parametrize("name", ["random_candidates", "randomCandidate", "rand_candidate"])
def test_a_misspelt_random_candidate_is_caught(check, name):
    with pytest.raises(CheckError, match="did you mean `random_candidate`"):
        check(move=f"def {name}(self, problem, packed, rng): return 0")


@pytest.mark.parametrize(
    "member",
    [
        "bound = 100",
        f"{ONE_TERM}\n    def subproblem(self, *_): return None",
        "def round(self, value): ...\n    def bounds(self): ...",
        "def solution_writers(self): return {'.a': lambda _, result: str(1 / result['seconds'])}",
        "def bound(self, seconds): return self.optimum()",
        "def bounds(self): return 1\n    def typical_change(self): return self.bounds()",
        "def show(self, packed): return [Table('T', ['a'], [['1']])]",
    ],
)
def test_a_sound_problem_passes(check, member):
    assert check(problem=member, move="delta = None") is None


def test_an_apply_that_returns_a_new_solution_is_caught(check):
    with pytest.raises(CheckError, match="apply returns a new solution"):
        check(move="def apply(self, problem, packed, item): return [not each for each in packed]")
