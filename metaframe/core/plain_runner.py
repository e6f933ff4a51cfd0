"""Run the inner loops on moves written in plain Python."""

from __future__ import annotations

import logging
import math
from collections.abc import Callable, Sequence
from time import perf_counter
from typing import TYPE_CHECKING, Any

from metaframe.core import loops
from metaframe.core.errors import MetaframeError
from metaframe.core.loop_runner import RunView, T
from metaframe.core.optional import implements
from metaframe.core.optional.components import (
    SupportsAttribute,
    SupportsDelta,
    SupportsRandomCandidate,
)
from metaframe.core.problem import Move, Problem, Solution, sign

if TYPE_CHECKING:
    from numpy.random import Generator

RANDOM_LOOPS = loops.walk, loops.sample, loops.kick
"""These choose candidates only at random, and apply none but the one that they costed last."""


class PlainRunner:
    """A `LoopRunner` that is its own `Scan`. It numbers the candidates by listing them.

    In a random loop, a move that can draw a candidate is not listed. It has one number, which
    stands for a new draw each time that it is costed.
    """

    stride, patience, until_offer = 1, 0, 0
    _has_warned = False

    def __init__(self, problem: Problem, moves: Sequence[Move], rng: Generator) -> None:
        self.problem, self.moves, self.count = problem, moves, len(moves)
        self.order = list(range(self.count))
        self.tries, self.improvements = [0] * self.count, [0] * self.count
        self.seconds = [0.0] * self.count
        self._deltas = [each.delta if implements(each, SupportsDelta) else None for each in moves]
        self._attributes = [
            each.attribute if implements(each, SupportsAttribute) else None for each in moves
        ]
        self._draws = {
            number: each.random_candidate
            for number, each in enumerate(moves)
            if implements(each, SupportsRandomCandidate)
        }
        self._rng, self.random, self.clock = rng, rng.random, perf_counter

    def execute(self, loop: Callable[..., T], solution: Solution, run: RunView, *args: Any) -> T:
        self.solution, self.run, self.should_stop = solution, run, run.should_stop
        self.problem = run.problem
        self.cost = self.evaluated = run.cost(solution)
        self.record, self.stopped = run.record, run.should_stop()
        self.noise, self.change, self.magnitude = run._noise.level, 0.0, abs(self.cost)
        self.clocked = self.polled = perf_counter()
        self.listed: dict[int, Sequence[Any]] = {}
        self.draws = self._draws if loop in RANDOM_LOOPS else {}
        return loop(self, *args)

    def size(self, move: int) -> int:
        return 1 if move in self.draws else len(self._candidates(move))

    def delta(self, move: int, index: int) -> float:
        if draw := self.draws.get(move):
            candidate = self.drawn = draw(self.problem, self.solution, self._rng)
            if candidate is None:
                return math.nan
        else:
            candidate = self._candidates(move)[index]
        if delta := self._deltas[move]:
            return sign(self.problem) * float(delta(self.problem, self.solution, candidate))
        return self.run.cost(self._neighbour(self.moves[move], candidate)) - self.evaluated

    def apply(self, move: int, index: int) -> None:
        candidate = self.drawn if move in self.draws else self._candidates(move)[index]
        self.moves[move].apply(self.problem, self.solution, candidate)
        self.listed.clear()
        if None in self._deltas:
            self.evaluated = self.run.cost(self.solution)

    def attribute(self, move: int, index: int) -> float:
        if not (attribute := self._attributes[move]):
            return math.nan
        return float(
            hash(attribute(self.problem, self.solution, self._candidates(move)[index])) % 2**32
        )

    def offer(self) -> None:
        self.cost = self.run.offer(self.solution)
        self.noise = min(self.noise, self.run._noise.level)
        self.record, self.stopped = self.run.record, self.run.should_stop()

    def _neighbour(self, move: Move, candidate: Any) -> Solution:
        """Apply a candidate to a copy, and name two mistakes that would spoil a search unseen."""
        if (neighbour := self.problem.copy(self.solution)) is self.solution:
            raise MetaframeError(
                "the problem's `copy` must return a new solution, not the same one"
            )
        apply: Callable[..., object] = move.apply
        returned = apply(self.problem, neighbour, candidate)
        if type(returned) is type(neighbour) and returned is not neighbour and not self._has_warned:
            self._has_warned = True
            warning = "%s.apply returns a new solution, which is ignored; change the given one"
            logging.getLogger("metaframe").warning(warning, type(move).__name__)
        return neighbour

    def _candidates(self, move: int) -> Sequence[Any]:
        if move not in self.listed:
            found = self.moves[move].candidates(self.problem, self.solution)
            self.listed[move] = found if isinstance(found, Sequence) else list(found)
        return self.listed[move]
