"""Runs the inner loops on moves written in plain Python."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from time import perf_counter
from typing import TYPE_CHECKING, Any

from metaframe.core.problem import Move, Problem, sign

if TYPE_CHECKING:
    from numpy.random import Generator

    from metaframe.core.run import Run


class PlainScan:
    """A `Scan` that numbers a move's candidates by listing them."""

    stride, patience, until_offer = 1, 0, 0

    def __init__(self, problem: Problem[Any], moves: Sequence[Move], rng: Generator) -> None:
        self.problem, self.moves, self.count = problem, moves, len(moves)
        self.order = list(range(self.count))
        self.tries, self.improvements = [0] * self.count, [0] * self.count
        self.seconds = [0.0] * self.count
        self.random, self.clock = rng.random, perf_counter

    def execute(self, loop: Callable[..., Any], solution: Any, run: Run, *args: Any) -> Any:
        self.solution, self.run, self.should_stop = solution, run, run.should_stop
        self.problem = run.problem
        self.cost = self.evaluated = run.cost(solution)
        self.record, self.stopped = run.record, run.should_stop()
        self.clocked = self.polled = perf_counter()
        self.listed: dict[int, Sequence[Any]] = {}
        return loop(self, *args)

    def size(self, move: int) -> int:
        return len(self._candidates(move))

    def delta(self, move: int, index: int) -> float:
        candidate = self._candidates(move)[index]
        if delta := getattr(self.moves[move], "delta", None):
            return sign(self.problem) * float(delta(self.problem, self.solution, candidate))
        neighbour = self.problem.copy(self.solution)
        self.moves[move].apply(self.problem, neighbour, candidate)
        return self.run.cost(neighbour) - self.evaluated

    def apply(self, move: int, index: int) -> None:
        self.moves[move].apply(self.problem, self.solution, self._candidates(move)[index])
        self.listed.clear()
        if not all(hasattr(each, "delta") for each in self.moves):
            self.evaluated = self.run.cost(self.solution)

    def attribute(self, move: int, index: int) -> float:
        if not (attribute := getattr(self.moves[move], "attribute", None)):
            return math.nan
        return float(
            hash(attribute(self.problem, self.solution, self._candidates(move)[index])) % 2**32
        )

    def offer(self) -> None:
        self.cost = self.run.offer(self.solution)
        self.record, self.stopped = self.run.record, self.run.should_stop()

    def _candidates(self, move: int) -> Sequence[Any]:
        if move not in self.listed:
            found = self.moves[move].candidates(self.problem, self.solution)
            self.listed[move] = found if isinstance(found, Sequence) else list(found)
        return self.listed[move]
