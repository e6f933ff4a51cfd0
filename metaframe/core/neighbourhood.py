"""The operations on a list of moves that heuristics call, for plain and compiled moves alike."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING, cast

from metaframe.core import loops
from metaframe.core.loop_runner import Audit, HasLoopRunner, LoopRunner, RunView, WrapsMoves
from metaframe.core.move_stats import MoveStats, name_of
from metaframe.core.optional import implements
from metaframe.core.plain_runner import PlainRunner
from metaframe.core.problem import Move, Problem, Solution

if TYPE_CHECKING:
    from numpy import float64
    from numpy.random import Generator
    from numpy.typing import NDArray

STEPS_BETWEEN_CHECKS = 1000
MOST_SAMPLED = 100_000


class Neighbourhood:
    """Descents, random walks and tabu steps over a list of moves. Get it from `run.neighbourhood`.

    Compiled moves that follow each other in the list run in one compiled loop. Every operation
    offers each new best solution to the run, and ends early if the run must stop.

    Args:
        problem: The problem.
        moves: The moves, in the order in which a descent tries them.
        rng: The random generator of the run.
        audit: Makes the object that checks the deltas of a group of moves.
        name_of: Gives the name of a move in the statistics.
    """

    def __init__(
        self,
        problem: Problem,
        moves: Sequence[Move],
        rng: Generator,
        audit: Callable[[LoopRunner], Audit] = Audit,
        name_of: Callable[[object], str] = name_of,
    ) -> None:
        import numpy as np

        if implements(wrapper := cast(object, problem), WrapsMoves):
            moves = wrapper.wrap_moves(moves)
        self._moves, self._rng, self._name_of = list(moves), rng, name_of
        self._is_shuffled = False
        self._no_ceiling = np.array([-math.inf])
        self._groups = [
            audit(make_runner(problem, list(group), rng))
            for make_runner, group in groupby(moves, runner_type)
        ]
        self._group_of_move = [group for group in self._groups for _ in group.runner.moves]

    def descend(
        self, solution: Solution, run: RunView, best: bool = False, shuffle: bool = False
    ) -> None:
        """Improve a solution until no move can, going back to the first move after each step.

        Args:
            solution: The solution, which is changed in place.
            run: The run.
            best: Whether to apply a move's best candidate, rather than the first that improves.
            shuffle: Whether to try the moves in a random order.
        """
        groups = list(self._groups)
        for group in groups:
            count = group.runner.count
            if shuffle or self._is_shuffled:
                group.runner.order[:] = self._rng.permutation(count) if shuffle else range(count)
        self._is_shuffled = shuffle
        if shuffle:
            self._rng.shuffle(groups)
        first, *others = groups
        # A wrong or rounded delta can make a descent go round for ever, so check the true cost.
        most = 1 if any(group.has_failed for group in groups) else STEPS_BETWEEN_CHECKS
        checked, steps = math.inf, 0
        while True:
            taken = first.execute(loops.descend, solution, run, best, most)
            latest = first
            if taken < most:
                for latest in others:
                    if latest.execute(loops.descend, solution, run, best, 1):
                        break
                else:
                    return
            steps += taken + 1
            if steps >= most:
                if (cost := run.cost(solution)) >= checked:
                    if not latest.is_rounding(change := -latest.runner.change):
                        first.fail(self._moves, "a descent does not lower the cost")
                        return
                    run._noise.raise_to(10 * change)
                checked, steps = cost, 0

    def kick(self, solution: Solution, run: RunView, times: int = 1) -> None:
        """Apply random candidates of random moves, whatever they cost, unless it is infinite.

        Args:
            solution: The solution, which is changed in place.
            run: The run.
            times: How many candidates to apply.
        """
        if len(self._groups) == 1:
            self._groups[0].execute(loops.kick, solution, run, times)
            return
        for _ in range(times):
            for move in self._rng.permutation(len(self._group_of_move)):
                if self._group_of_move[move].execute(loops.kick, solution, run, 1):
                    break
            if run.should_stop():
                return

    def walk(
        self,
        solution: Solution,
        run: RunView,
        attempts: int,
        temperature: float = 0.0,
        ceilings: NDArray[float64] | None = None,
        remember: bool = False,
    ) -> int:
        """Try random candidates. Apply those that are no worse, and some that are.

        Args:
            solution: The solution, which is changed in place.
            run: The run.
            attempts: How many candidates to try.
            temperature: A worse candidate is applied with probability exp(-change / temperature).
            ceilings: A worse candidate is also applied if it leads to a cost of at most the
                first of these.
            remember: Whether each attempt drops the first ceiling and appends the current cost,
                as late acceptance does. A worse candidate must then be under the ceiling.
                The array is changed in place.

        Returns:
            How many worse candidates were applied.
        """
        ceilings = self._no_ceiling if ceilings is None else ceilings
        worsened = 0
        for group, share in self._shares(attempts):
            rule = temperature, ceilings, remember
            count, turn = group.execute(loops.walk, solution, run, share, *rule)
            worsened += count
            if turn:  # The loop uses the array as a ring, so put the next ceiling first again.
                ceilings[-turn:], ceilings[:-turn] = ceilings[:turn].copy(), ceilings[turn:].copy()
        return worsened

    def sample(self, solution: Solution, run: RunView, attempts: int) -> list[float]:
        """Cost random candidates without applying them.

        Args:
            solution: The solution, which is left as it is.
            run: The run.
            attempts: How many candidates to draw.

        Returns:
            The change in cost of each one that was valid and finite.
        """
        changes: list[float] = []
        for group, share in self._shares(attempts):
            found = self._no_ceiling.repeat(share) * math.nan
            group.runner.execute(loops.sample, solution, run, found)
            changes += [change for change in found.tolist() if math.isfinite(change)]
        return changes

    def worsenings(self, solution: Solution, run: RunView, attempts: int) -> list[float]:
        """Measure how much random candidates would raise the cost, as a guide for temperatures.

        Args:
            solution: The solution, which is left as it is.
            run: The run.
            attempts: How many candidates to draw. At most 100,000 are drawn.

        Returns:
            The changes in cost that are above 0.
        """
        cost, changes = run.cost(solution), self.sample(solution, run, min(attempts, MOST_SAMPLED))
        # One rounding error among them would set a temperature of nearly 0.
        largest = max(map(abs, changes), default=0.0)
        noise = loops.tolerance(cost) + max(run._noise.level, min(1e-9 * largest, run._noise.limit))
        return [change for change in changes if change > noise]

    def step(
        self,
        solution: Solution,
        run: RunView,
        limit: int,
        tabu: NDArray[float64],
        aspiration: float,
    ) -> float:
        """Take a step of tabu search: apply the best allowed candidate, even if it is worse.

        Args:
            solution: The solution, which is changed in place.
            run: The run.
            limit: The most candidates to try of each move. A move with more is sampled.
            tabu: The tabu list, with values that earlier steps returned, or NaN.
            aspiration: A tabu candidate is allowed if it leads to a cost under this.

        Returns:
            The value that forbids undoing this step, or NaN if no candidate was allowed.
        """
        rule = limit, tabu, aspiration
        found = [
            (group.runner.execute(loops.best_allowed, solution, run, *rule), group)
            for group in self._groups
        ]
        (_, move, index), group = min(found, key=lambda each: each[0][0])
        return (
            float(group.execute(loops.take, solution, run, move, index)) if move >= 0 else math.nan
        )

    def stats(self) -> Iterator[tuple[str, MoveStats]]:
        """Yield the name of each move, with its tries, improvements and seconds so far."""
        for runner in (group.runner for group in self._groups):
            for move, tries, improvements, seconds in zip(
                runner.moves, runner.tries, runner.improvements, runner.seconds, strict=True
            ):
                yield self._name_of(move), MoveStats(int(tries), int(improvements), float(seconds))

    def _shares(self, attempts: int) -> list[tuple[Audit, int]]:
        """Split the attempts among the groups, in proportion to their numbers of moves."""
        moves = len(self._group_of_move)
        return [(each, math.ceil(attempts * each.runner.count / moves)) for each in self._groups]


def runner_type(move: Move) -> Callable[..., LoopRunner]:
    """Return the class that runs the inner loops for this move."""
    return move.scan_type if implements(move, HasLoopRunner) else PlainRunner
