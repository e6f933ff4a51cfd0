"""Check that a problem scores, copies and saves its solutions faithfully."""

import json
import math
import pickle
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, cast

from attrs import frozen
from numpy.random import default_rng

from metaframe.core.optional import implements
from metaframe.core.optional.problems import SupportsFeasibleKernel
from metaframe.core.problem import Evaluation, Move, Problem, Solution, evaluate
from metaframe.io.result_file import encoded
from metaframe.testing.candidates import draw
from metaframe.testing.failures import CheckError, failing_as

CHANGES = 10
"""A copy gets this many candidates of each move, to see if its original changes too."""


@frozen
class Saved:
    """A solution that came out of `decode`, so that `data` is all it takes to make it again."""

    solution: Solution
    data: Any


def check_solution(problem: Problem, solution: Solution, moves: Sequence[Move] = ()) -> None:
    """Check that a solution scores the same each time, and survives copying, saving and pickling.

    Args:
        problem: The problem.
        solution: The solution. It is not changed.
        moves: These are applied to a copy, which must leave the original as it was.

    Raises:
        CheckError: If a check fails.
    """
    saved(problem, solution)
    _check_duplicate(problem, solution, "pickle", lambda: pickle.loads(pickle.dumps(solution)))
    duplicate = copied(problem, solution)
    if shares_parts(problem, duplicate, [solution], moves):
        raise CheckError("copy", "a change to a copy changes the original too")
    if duplicate is solution and not moves:
        raise CheckError("copy", "it returns the solution itself")
    with failing_as(partial(CheckError, "pickle"), "a problem that went through pickle"):
        score = evaluate(pickle.loads(pickle.dumps(problem)), solution)
    if not is_alike(score, evaluate(problem, solution)):
        raise CheckError("pickle", "a problem that went through pickle scores differently")


def shares_parts(
    problem: Problem, solution: Solution, others: Sequence[Solution], moves: Sequence[Move]
) -> bool:
    """Change a solution with the moves, and tell whether any of the others changes with it."""
    before, rng = [text_of(problem, each) for each in others], default_rng(1)
    for move in moves:
        for _ in range(CHANGES):
            with suppress(Exception, SystemExit):  # The move's own check tells of these.
                move.apply(problem, solution, draw(problem, move, solution, rng)[0])
            if [text_of(problem, each) for each in others] != before:
                return True
    return False


def saved(problem: Problem, solution: Solution) -> Saved:
    """Take a solution through `evaluate` and JSON, and check both."""
    text = text_of(problem, solution)
    failure = partial(CheckError, "evaluate", solution=json.loads(text))
    with failing_as(failure, "it"):
        score = evaluate(problem, solution)
        if not (math.isfinite(score.objective) and 0 <= score.penalty < math.inf):
            raise failure(f"both numbers must be finite, and the penalty at least 0: {score}")
        if not is_alike(score, again := evaluate(problem, solution)):
            raise failure(f"one solution gets {score}, and then {again}")
    if text_of(problem, solution) != text:
        raise failure("it changes the solution")
    if cause := feasibility_mismatch(problem, solution, score):
        raise CheckError("feasible_kernel", cause, json.loads(text))
    duplicate = _check_duplicate(
        problem, solution, "decode", lambda: problem.decode(json.loads(text))
    )
    return Saved(duplicate, json.loads(text))


def copied(problem: Problem, solution: Solution) -> Solution:
    return _check_duplicate(problem, solution, "copy", lambda: problem.copy(solution))


def text_of(problem: Problem, solution: Solution) -> str:
    if not (hasattr(problem, "encode") and hasattr(problem, "decode")):
        raise CheckError("encode", "the checks need the problem's `encode` and `decode`; add them")
    with failing_as(partial(CheckError, "encode"), "writing a solution as JSON"):
        return json.dumps(encoded(problem, solution), allow_nan=False)


def feasibility_mismatch(problem: Problem, solution: Solution, score: Evaluation) -> str | None:
    if not implements(problem, SupportsFeasibleKernel):
        return None
    with failing_as(partial(CheckError, "feasible_kernel"), "it"):
        verdict = bool(problem.feasible_kernel(cast(Any, problem).data, solution))
    if verdict == bool(score.feasible):
        return None
    return f"feasible_kernel says {verdict}, but evaluate gives {score}"


def noise(*scores: Evaluation) -> float:
    """Return how far rounding errors can move scores of this size."""
    return 1e-6 + 1e-10 * max(abs(score.objective) + abs(score.penalty) for score in scores)


def is_alike(score: Evaluation, other: Evaluation) -> bool:
    distance = abs(score.objective - other.objective) + abs(score.penalty - other.penalty)
    return score.feasible == other.feasible and distance <= noise(score, other)


def _check_duplicate(
    problem: Problem, solution: Solution, subject: str, make: Callable[[], Any]
) -> Any:
    data = json.loads(text_of(problem, solution))
    failure = partial(CheckError, subject, solution=data)
    with failing_as(failure, "it"):
        duplicate = make()
    with failing_as(failure, "using its result"):
        score, duplicate_score = evaluate(problem, solution), evaluate(problem, duplicate)
        duplicate_data = json.loads(json.dumps(encoded(problem, duplicate)))
    if not is_alike(score, duplicate_score):
        raise failure(f"{data!r:.200} has {score}, but comes back with {duplicate_score}")
    if data != duplicate_data and _unordered(data) != _unordered(duplicate_data):
        raise failure(f"{data!r:.200} comes back as {duplicate_data!r:.200}")
    return duplicate


def _unordered(data: Any) -> Any:
    """Sort the lists in JSON data, since a list may stand for a set."""
    if isinstance(data, dict):
        return {key: _unordered(data[key]) for key in sorted(data)}
    return sorted(map(_unordered, data), key=repr) if isinstance(data, list) else data
