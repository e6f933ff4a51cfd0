"""Check crossovers and distances on pairs of solutions."""

import json
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import cycle, permutations
from numbers import Real
from time import perf_counter
from typing import Any

from numpy.random import default_rng

from metaframe.core.components import Crossover, Distance, SupportsApproach
from metaframe.core.errors import InputError
from metaframe.core.move_stats import name_of
from metaframe.core.nesting import check_fit
from metaframe.core.optional import implements
from metaframe.core.optional.problems import SupportsAdopt
from metaframe.core.problem import Move, Problem, Solution, evaluate
from metaframe.core.run import Run
from metaframe.core.shared_state import Session
from metaframe.core.stop import Stop
from metaframe.core.validators import expect
from metaframe.solving.task import Task
from metaframe.testing.failures import CheckError, failing_as
from metaframe.testing.solutions import saved, shares_parts, text_of

PAIRS, SECONDS = 30, 1.0
"""The check of one component ends at either limit, but not before the first pairs."""
FIRST_PAIRS = 3
"""Only for these are moves applied, to find shared parts. That is slow."""
SHARES = 0.5, 0.001, 1.0


def check_crossover(
    problem: Problem,
    solutions: Sequence[Solution],
    crossover: Crossover,
    moves: Sequence[Move] = (),
    *,
    seed: int = 1,
) -> None:
    """Check that children are valid, that a seed repeats them, and that parents are left alone.

    Args:
        problem: The problem.
        solutions: Two or more solutions, which are crossed in pairs. They are not changed.
        crossover: The crossover.
        moves: These are applied to each child, which must leave its parents as they were.
        seed: The random seed.

    Raises:
        CheckError: If a check fails.
        InputError: If `crossover` is no crossover, or there are too few solutions.
    """
    expect(crossover, Crossover, "an object with a method `cross`", "crossover")
    PairChecker(problem, solutions, moves, seed).check(name_of(crossover), crossover, Crossover)


def check_distance(
    problem: Problem,
    solutions: Sequence[Solution],
    distance: Distance,
    moves: Sequence[Move] = (),
    *,
    seed: int = 1,
) -> None:
    """Check that a distance is the same both ways and 0 for a copy, and that `approach` works.

    Args:
        problem: The problem.
        solutions: Two or more solutions, which are compared in pairs. They are not changed.
        distance: The distance.
        moves: These are applied after `approach`, which must leave the guide as it was.
        seed: The random seed.

    Raises:
        CheckError: If a check fails.
        InputError: If `distance` is no distance, or there are too few solutions.
    """
    expect(distance, Distance, "an object with a method `between`", "distance")
    PairChecker(problem, solutions, moves, seed).check(name_of(distance), distance, Distance)


class PairChecker:
    """Tries a component on copies of some solutions, two at a time."""

    def __init__(
        self, problem: Problem, solutions: Sequence[Solution], moves: Sequence[Move], seed: int
    ) -> None:
        if len(solutions) < 2:
            raise InputError(f"expected at least two, not {len(solutions)}", "solutions")
        self._problem, self._solutions, self._moves = problem, solutions, moves
        self._rng, self._name, self._count = default_rng(seed), "", 0
        self._data = [json.loads(text_of(problem, each)) for each in solutions]
        self._pair: list[Any] = []

    def check(self, name: str, component: Any, kind: type) -> int:
        """Check a crossover or a distance, and return the number of pairs that were tried."""
        self._name, problem = name, self._problem
        check_fit(problem, component)
        with failing_as(partial(CheckError, name), "preparing it"):
            Task(problem, component, Stop(), 1).prepare()
        check_pair = self._check_crossover if kind is Crossover else self._check_distance
        pairs = self._rng.permutation(list(permutations(range(len(self._solutions)), 2)))
        deadline = perf_counter() + SECONDS
        for count, pair in enumerate(cycle(pairs), 1):
            self._pair, self._count = [self._data[each] for each in pair], count
            check_pair(component, *(problem.copy(self._solutions[each]) for each in pair))
            if count == PAIRS or (count >= FIRST_PAIRS and perf_counter() > deadline):
                break
        return count

    def _check_crossover(self, crossover: Crossover, first: Solution, second: Solution) -> None:
        problem, seed = self._problem, self._rng.integers(2**63)
        with self._unchanged("cross", "a parent; change a copy instead", first, second):
            child, twin = (crossover.cross(first, second, self._run(seed)) for _ in range(2))
        if child is first or child is second:
            raise self._failure("cross returns a parent itself; return a copy of it instead")
        if not isinstance(child, type(first)) and (child is None or isinstance(child, tuple)):
            raise self._failure(f"cross must return one child, not {child!r:.60}")
        self._check_valid(child, "a child")
        if self._needs_repair(child) and not any(map(self._needs_repair, self._solutions)):
            raise self._failure("a child is no valid solution: the problem's `adopt` changes it")
        if text_of(problem, child) != text_of(problem, twin):
            raise self._failure("one seed gives two different children; draw only from run.rng")
        if self._shares_parts(child, first, second):
            raise self._failure("a change to a child changes a parent too; copy what it inherits")

    def _check_distance(self, distance: Distance, first: Solution, second: Solution) -> None:
        problem, run = self._problem, self._run(self._rng.integers(2**63))

        def between(one: Solution, other: Solution) -> float:
            with self._unchanged("between", "a solution", one, other):
                found = distance.between(one, other, run)
            if not (isinstance(found, Real) and 0 <= float(found) < math.inf):
                raise self._failure(f"between must give a finite number from 0 up, not {found!r}")
            return float(found)

        there, back = between(first, second), between(second, first)
        if not math.isclose(there, back, rel_tol=1e-6):
            raise self._failure(f"the distance is {there:g} one way, and {back:g} the other way")
        if to_copy := between(first, problem.copy(first)):
            raise self._failure(f"the distance of a solution from its copy is {to_copy:g}, not 0")
        if implements(distance, SupportsApproach):
            self._check_approach(distance, first, second, between, run)

    def _check_approach(
        self,
        distance: SupportsApproach,
        start: Solution,
        guide: Solution,
        between: Callable[[Solution, Solution], float],
        run: Run,
    ) -> None:
        before, share = between(start, guide), SHARES[self._count % len(SHARES)]
        with self._unchanged("approach", "the guide", guide):
            distance.approach(start, guide, share, run)
        self._check_valid(start, "what approach leaves")
        after = between(start, guide)
        if after > 0 and (after >= before or share == 1):
            wanted = "make it 0" if share == 1 else "shorten it"
            change = f"takes the distance from {before:g} to {after:g}"
            raise self._failure(f"approach by a share of {share:g} {change}; it must {wanted}")
        if self._shares_parts(start, guide):
            raise self._failure("after approach, a change to the solution changes the guide too")

    def _check_valid(self, solution: Solution, what: str) -> None:
        try:
            data = saved(self._problem, solution).data
        except CheckError as failure:
            cause = f"{what} is no valid solution: {failure.subject}: {failure.cause}"
            raise self._failure(cause) from failure
        # A `decode` that checks nothing would let the commonest mistake of a crossover pass.
        orders = {_items_if_distinct(each) for each in self._data}
        is_order = len(orders) == 1 and None not in orders and self._pair[0] != self._pair[1]
        is_spoilt = is_order and _items_if_distinct(data) not in orders
        if is_spoilt and evaluate(self._problem, solution).feasible:
            raise self._failure(f"{what} repeats or loses an item of the order: {data!r:.200}")

    def _shares_parts(self, solution: Solution, *others: Solution) -> bool:
        moves = self._moves if self._count <= FIRST_PAIRS else ()
        return shares_parts(self._problem, solution, others, moves)

    def _needs_repair(self, solution: Solution) -> bool:
        problem: Any = self._problem
        if not implements(problem, SupportsAdopt):
            return False
        problem.adopt(repaired := self._problem.copy(solution))
        return text_of(self._problem, repaired) != text_of(self._problem, solution)

    @contextmanager
    def _unchanged(self, method: str, what: str, *solutions: Solution) -> Iterator[None]:
        """Fail if the block raises an exception, or changes one of the solutions."""
        before = [text_of(self._problem, each) for each in solutions]
        with failing_as(self._failure, method):
            yield
        try:
            after = [text_of(self._problem, each) for each in solutions]
        except CheckError:
            after = []
        if after != before:
            raise self._failure(f"{method} changes {what}")

    def _run(self, seed: Any) -> Run:
        run = Run(self._problem, Stop(max_iterations=10), Session(default_rng(seed)))
        run.offer(self._problem.copy(self._solutions[0]))  # In a search, there is a best by now.
        return run

    def _failure(self, cause: str) -> CheckError:
        first, second = self._pair
        pair = f"It was given {first!r:.200} and {second!r:.200}"
        return CheckError(self._name, f"{cause}\n{pair}", self._pair)


def _items_if_distinct(data: Any) -> frozenset[int | str] | None:
    """Return the items of a list that has at least five, and each of them once."""
    is_flat = isinstance(data, list) and all(isinstance(each, int | str) for each in data)
    return frozenset(data) if is_flat and len(set(data)) == len(data) >= 5 else None
