"""Apply candidates one after another, and check each against a full evaluation."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from numpy.random import Generator

from metaframe.core.move_stats import name_of
from metaframe.core.optional import implements
from metaframe.core.optional.components import (
    SupportsAttribute,
    SupportsDelta,
    SupportsRandomCandidate,
)
from metaframe.core.problem import Evaluation, Move, Problem, Solution, cost_of, evaluate, sign
from metaframe.core.rounding import DeltaMargin
from metaframe.testing.candidates import draw, kernels_of
from metaframe.testing.failures import CheckError, case_of, failing_as
from metaframe.testing.random_candidates import checked_draw
from metaframe.testing.solutions import Saved, copied, feasibility_mismatch, noise, saved, text_of


def check_steps(problem: Problem, solution: Solution, steps: Sequence[tuple[Move, Any]]) -> None:
    """Check given steps. A failed check prints a call of this function that repeats the failure.

    Args:
        problem: The problem.
        solution: The solution to start from. It is not changed.
        steps: Each step is a move and one of its candidates.

    Raises:
        CheckError: If a check fails.
    """
    checker = StepChecker(problem, saved(problem, solution))
    for move, candidate in steps:
        if not checker.take(name_of(move), move, [candidate]):
            raise CheckError(name_of(move), f"its delta skips the candidate {candidate!r}")


class StepChecker:
    """As in a search, its solution is not evaluated between steps, so stale running sums show."""

    def __init__(self, problem: Problem, start: Saved) -> None:
        self._problem, self._start = problem, start
        self.solution = problem.copy(start.solution)
        self._score = evaluate(problem, self.solution)
        self._steps: list[tuple[str, Any]] = []
        self._name, self._margin = "", DeltaMargin()
        self._margin.observe(cost_of(problem, self._score))

    def take_any(self, name: str, move: Move, rng: Generator) -> bool:
        """Take a random candidate, if there is one."""
        self._name, before = name, text_of(self._problem, self.solution)
        with failing_as(self._failure, "listing its candidates"):
            candidates = draw(self._problem, move, self.solution, rng)
        if text_of(self._problem, self.solution) != before:
            raise self._failure("listing its candidates changes the solution")
        if implements(move, SupportsRandomCandidate) and rng.random() < 0.5:
            with failing_as(self._failure, "random_candidate"):
                seed = int(rng.integers(2**63))
                candidates[:0] = checked_draw(
                    self._problem, move, self.solution, seed, self._failure
                )
        return self.take(name, move, candidates)

    def take(self, name: str, move: Move, candidates: Iterable[Any]) -> bool:
        """Take the first candidate that the move's delta does not skip or find infinitely bad."""
        self._name, before = name, text_of(self._problem, self.solution)
        costing = "its delta" if implements(move, SupportsDelta) else "applying it to a copy"
        with failing_as(self._failure, costing):
            for candidate in candidates:
                self._steps.append((name, candidate))
                if sign(self._problem) * (promised := self._delta(move, candidate)) < math.inf:
                    break
                self._steps.pop()
            else:
                return False
            if text_of(self._problem, self.solution) != before:
                raise self._failure(f"{costing} changes the solution")
            if not abs((again := self._delta(move, candidate)) - promised) <= noise(self._score):
                raise self._failure(f"{costing} gives {promised:.12g}, and then {again:.12g}")
        with failing_as(self._failure, "its attribute"):
            self._check_attribute(move, candidate)
        with failing_as(self._failure, "apply"):
            apply: Callable[..., object] = move.apply
            returned = apply(self._problem, self.solution, candidate)
            is_unchanged = text_of(self._problem, self.solution) == before
            is_solution = type(returned) is type(self.solution)
            if is_unchanged and is_solution and text_of(self._problem, returned) != before:
                raise self._failure("apply returns a new solution; it must change the given one")
        self._compare(move, promised)
        return True

    def _delta(self, move: Move, candidate: Any) -> float:
        problem = self._problem
        if implements(move, SupportsDelta):
            return float(move.delta(problem, self.solution, candidate))
        move.apply(problem, neighbour := problem.copy(self.solution), candidate)
        return self._change_to(evaluate(problem, neighbour))

    def _check_attribute(self, move: Move, candidate: Any) -> None:
        problem: Any = self._problem
        if kernel := kernels_of(move).get("attribute"):
            kernel(problem.data, self.solution, candidate)
        elif implements(move, SupportsAttribute):
            hash(move.attribute(problem, self.solution, candidate))

    def _compare(self, move: Move, promised: float) -> None:
        problem = self._problem
        with failing_as(self._failure, "after apply, evaluate"):
            duplicate = (
                problem.copy(self.solution) if implements(move, SupportsDelta) else self.solution
            )
            score = evaluate(problem, duplicate)
            self._margin.observe(cost_of(problem, score))
            actual, allowed = self._change_to(score), self._margin.size
        if not abs(promised - actual) <= allowed:
            copied(problem, self.solution)  # Fails if the fault is the copy's.
            cause = f"its delta is {promised:.12g}, but a full evaluation changes by {actual:.12g}"
            if abs(promised + actual) <= allowed:
                penalty = "minus" if problem.maximize else "plus"
                cause += f"; a delta is the change in the objective {penalty} the penalty"
            elif abs(promised - score.objective + self._score.objective) <= allowed:
                cause += "; the penalty is left out"
            raise self._failure(cause)
        if kernels_of(move) and feasibility_mismatch(problem, self.solution, score):
            saved(problem, duplicate)  # Fails if the kernel is wrong even on fresh sums.
            raise self._failure("apply leaves sums on which feasible_kernel is wrong")
        self._score = score

    def _change_to(self, score: Evaluation) -> float:
        """Return the change in the problem's own sense, as a delta gives it."""
        problem = self._problem
        return sign(problem) * (cost_of(problem, score) - cost_of(problem, self._score))

    def _failure(self, cause: str) -> CheckError:
        data = self._start.data
        if not self._steps:
            return CheckError(self._name, f"{cause}, at {data!r:.200}", data)
        return CheckError(self._name, cause, data, case_of(data, self._steps))
