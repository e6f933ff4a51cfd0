"""Check moves on a sample of their candidates, along a random walk."""

from collections import deque
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import partial
from time import perf_counter
from typing import TypeVar

from numpy.random import default_rng

from metaframe.core.move_stats import name_of
from metaframe.core.neighbourhood import runner_type
from metaframe.core.optional import implements
from metaframe.core.optional.components import PreparesForProblem, SupportsDelta
from metaframe.core.problem import Move, Problem, Solution
from metaframe.testing.failures import CheckError, failing_as
from metaframe.testing.solutions import Saved, check_solution, saved
from metaframe.testing.steps import StepChecker

ROUNDS, SECONDS = 1000, 3.0
"""A round tries each move once. The walk ends at either limit."""
RETURN_EVERY = 20
"""After this many rounds, the walk returns to where it began."""
RETRIES = 30
FAR_STEPS = 3, 10, 30, 30

T = TypeVar("T")


def check_moves(
    problem: Problem, solution: Solution, moves: Sequence[Move], *, seed: int = 1
) -> None:
    """Check the deltas of moves against full evaluations, at a solution and around it.

    It begins with `check_solution`.

    Args:
        problem: The problem.
        solution: The solution to start from. It is not changed.
        moves: The moves to check.
        seed: The random seed.

    Raises:
        CheckError: If a check fails, or a move never has a candidate.
    """
    check_solution(problem, solution, moves)
    walk = RandomWalk(problem, by_name([(name_of(move), move) for move in moves]), seed)
    walk.explore([solution])
    for failure in walk.failures.values():
        raise failure
    for name, count in walk.checked.items():
        if not count:
            raise CheckError(name, "it has no candidate at this solution, or near it")


def by_name(components: Sequence[tuple[str, T]]) -> dict[str, T]:
    """Return the components by name. Those that share a name are numbered."""
    named: dict[str, T] = {}
    for name, component in components:
        names = (name, *(f"{name}_{number}" for number in range(2, len(components) + 1)))
        named[next(each for each in names if each not in named)] = component
    return named


class RandomWalk:
    """Checks every move again and again. A move drops out at its first failure."""

    def __init__(self, problem: Problem, moves: Mapping[str, Move], seed: int) -> None:
        self.checked = dict.fromkeys(moves, 0)
        self.failures: dict[str, CheckError] = {}
        self._problem, self._moves, self._rng = problem, dict(moves), default_rng(seed)

    def explore(self, solutions: Sequence[Solution]) -> None:
        starts = [saved(self._problem, solution) for solution in solutions]
        for name in list(self._moves):
            self._prepare(name)
        deadline = perf_counter() + SECONDS
        for number in range(ROUNDS):
            if number % RETURN_EVERY == 0:
                walkers = deque(starts)
            walkers.append(self._round(walkers.popleft()))
            if not self._moves or (perf_counter() > deadline and number + 1 >= len(starts)):
                return

    def scatter(self, solution: Solution) -> list[Solution]:
        """Return solutions that are ever more random steps away from this one."""
        found, names, deadline = [], list(self._moves), perf_counter() + SECONDS
        for steps in FAR_STEPS if names else ():
            for number in self._rng.integers(len(names), size=steps):
                # A rare fault of a move only spoils this step.
                with suppress(CheckError):
                    checker = StepChecker(self._problem, Saved(solution, None))
                    checker.take_any(names[number], self._moves[names[number]], self._rng)
                    solution = checker.solution
                if perf_counter() > deadline:
                    break
            found.append(solution)
        return found

    def _prepare(self, name: str) -> None:
        try:
            with failing_as(partial(CheckError, name), "preparing it"):
                if implements(move := self._moves[name], PreparesForProblem):
                    move.prepare(self._problem)
        except CheckError as failure:
            self._drop(failure)

    def _round(self, start: Saved) -> Saved:
        reached = []
        for name in self.checked:
            try:
                if name in self._moves and (checker := self._step(name, start)):
                    self._follow(name, checker)
                    reached.append(checker.solution)
            except CheckError as failure:
                self._drop(failure)
        return saved(self._problem, reached[self._rng.integers(len(reached))]) if reached else start

    def _step(self, name: str, start: Saved) -> StepChecker | None:
        checker = StepChecker(self._problem, start)
        if not checker.take_any(name, self._moves[name], self._rng):
            return None
        self.checked[name] += 1
        return checker

    def _follow(self, name: str, checker: StepChecker) -> None:
        """Take a second step, which relies on the running sums that the first has left."""
        loop = _runner_of(self._moves[name])
        if not (
            followers := [n for n, move in self._moves.items() if loop and _runner_of(move) == loop]
        ):
            return
        follower, between = (
            followers[self._rng.integers(len(followers))],
            self._problem.copy(checker.solution),
        )
        try:
            checker.take_any(follower, self._moves[follower], self._rng)
        except CheckError as failure:
            if failure.subject != follower:
                raise
            fresh = saved(self._problem, between)
            for _ in range(RETRIES):  # These raise if the second move fails on fresh sums too.
                self._step(follower, fresh)
            cause = f"after it, {failure.subject} fails: {failure.cause}"
            cause += "\nEither that is rare, or this move's apply leaves a running sum stale."
            raise CheckError(name, cause, failure.solution, failure.case) from failure

    def _drop(self, failure: CheckError) -> None:
        if failure.subject not in self._moves:
            raise failure
        self.failures[failure.subject] = failure
        del self._moves[failure.subject]


def _runner_of(move: Move) -> object:
    """Moves with deltas and one runner can follow each other with no evaluation between them."""
    runner = runner_type(move)
    return runner if implements(move, SupportsDelta) else None
