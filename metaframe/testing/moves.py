"""Checks moves on a sample of their candidates, along a random walk."""

from collections import deque
from collections.abc import Mapping, Sequence
from functools import partial
from time import perf_counter
from typing import Any

from numpy.random import default_rng

from metaframe.core.neighbourhood import name_of
from metaframe.core.problem import Move, Problem
from metaframe.testing.failures import CheckError, blaming
from metaframe.testing.solutions import Saved, check_solution, saved
from metaframe.testing.trials import Trial

ROUNDS, SECONDS = 1000, 3.0
"""A round tries each move once. The walk ends at either limit."""
LEG = 20
"""After this many rounds, the walk returns to where it began."""
RETRIES = 30


def check_moves(
    problem: Problem[Any], solution: Any, moves: Sequence[Move], *, seed: int = 1
) -> None:
    """Check the moves' deltas against full evaluations, at a solution and around it.

    It begins with `check_solution`, and fails for a move that never has a candidate.
    """
    check_solution(problem, solution, moves)
    walk = Walk(problem, by_name([(name_of(move), move) for move in moves]), seed)
    walk.explore([solution])
    for failure in walk.failures.values():
        raise failure
    for name, count in walk.checked.items():
        if not count:
            raise CheckError(name, "it has no candidate at this solution, or near it")


def by_name(moves: Sequence[tuple[str, Move]]) -> dict[str, Move]:
    """Number the moves that share a name."""
    named: dict[str, Move] = {}
    for name, move in moves:
        names = (name, *(f"{name}_{number}" for number in range(2, len(moves) + 1)))
        named[next(each for each in names if each not in named)] = move
    return named


class Walk:
    """A move drops out at its first failure. A fault of the problem itself is raised."""

    def __init__(self, problem: Problem[Any], moves: Mapping[str, Move], seed: int) -> None:
        self.checked = dict.fromkeys(moves, 0)
        self.failures: dict[str, CheckError] = {}
        self._problem, self._moves, self._rng = problem, dict(moves), default_rng(seed)

    def explore(self, solutions: Sequence[Any]) -> None:
        starts = [saved(self._problem, solution) for solution in solutions]
        for name in list(self._moves):
            self._prepare(name)
        deadline = perf_counter() + SECONDS
        for number in range(ROUNDS):
            if number % LEG == 0:
                walkers = deque(starts)
            walkers.append(self._round(walkers.popleft()))
            if not self._moves or (perf_counter() > deadline and number + 1 >= len(starts)):
                return

    def _prepare(self, name: str) -> None:
        try:
            with blaming(partial(CheckError, name), "preparing it"):
                getattr(self._moves[name], "prepare", lambda _: None)(self._problem)
        except CheckError as failure:
            self._drop(failure)

    def _round(self, start: Saved) -> Saved:
        reached = []
        for name in self.checked:
            try:
                if name in self._moves and (trial := self._step(name, start)):
                    self._follow(name, trial)
                    reached.append(trial.solution)
            except CheckError as failure:
                self._drop(failure)
        return saved(self._problem, reached[self._rng.integers(len(reached))]) if reached else start

    def _step(self, name: str, start: Saved) -> Trial | None:
        trial = Trial(self._problem, start)
        if not trial.take_any(name, self._moves[name], self._rng):
            return None
        self.checked[name] += 1
        return trial

    def _follow(self, name: str, trial: Trial) -> None:
        """Take a second step, which relies on the running sums that the first has left."""
        loop = _loop_of(self._moves[name])
        if not (mates := [n for n, move in self._moves.items() if loop and _loop_of(move) == loop]):
            return
        mate, between = mates[self._rng.integers(len(mates))], self._problem.copy(trial.solution)
        try:
            trial.take_any(mate, self._moves[mate], self._rng)
        except CheckError as failure:
            if failure.subject != mate:
                raise
            fresh = saved(self._problem, between)
            for _ in range(RETRIES):  # These raise if the second move fails on fresh sums too.
                self._step(mate, fresh)
            cause = f"after it, {failure.subject} fails: {failure.cause}"
            cause += "\nEither that is rare, or this move's apply leaves a running sum stale."
            raise CheckError(name, cause, failure.solution, failure.case) from failure

    def _drop(self, failure: CheckError) -> None:
        if failure.subject not in self._moves:
            raise failure
        self.failures[failure.subject] = failure
        del self._moves[failure.subject]


def _loop_of(move: Move) -> object:
    """Moves of one loop follow each other with no evaluation between, if they have deltas."""
    return hasattr(move, "delta") and getattr(move, "scan_type", "plain")
