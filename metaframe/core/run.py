"""The budget, the random generator and the best solution of a search."""

from __future__ import annotations

import math
from bisect import bisect
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate
from time import perf_counter
from typing import Any, TypeVar

from metaframe.core.errors import MetaframeError
from metaframe.core.loops import tolerance
from metaframe.core.neighbourhood import Neighbourhood
from metaframe.core.problem import Evaluation, Move, Problem, cost_of, sign
from metaframe.core.session import Best, Session
from metaframe.core.stop import Stop

T = TypeVar("T")
PROOF_GAP = 1e-6
"""Solvers prove optimality only to within this much."""
PATIENCE = 1000
"""Stands in for `max_stall` where a budget must be divided, and there is none."""


class Run:
    """Handed to every component. A nested search gets its own, within its parent's budget."""

    def __init__(
        self, problem: Problem[Any], stop: Stop, session: Session, parent: Run | None = None
    ) -> None:
        self.problem = problem
        self.rng = session.rng
        self.best: Best | None = None
        self.iterations = 0
        self.stall = 0
        self.bound = -math.inf
        self.observers: list[Callable[[Best], object]] = []
        self._session = session
        self._parent = parent
        self._stop = stop
        self._max_iterations = stop.max_iterations
        self._lift: Callable[[Any], object] | None = None
        self._counts_for_parent = False
        self._memory: dict[int, Any] = {}
        self._ended: str | None = None
        self._started = perf_counter()
        self._deadline: float = self._started + (stop.time_limit or math.inf)
        self._problem_types: tuple[type, ...] = parent._problem_types if parent else ()
        if parent:
            self._deadline = min(self._deadline, parent._deadline)

    def nested(self, stop: Stop | None = None) -> Run:
        """A run for an inner search. Without limits of its own it repeats this run's."""
        inherited = Stop(max_iterations=self._stop.max_iterations, max_stall=self._stop.max_stall)
        return Run(self.problem, stop or inherited, self._session, self)

    def share(self, fraction: float, max_stall: int | None = None) -> Run:
        """A run with that fraction of what is left, whose iterations count as this run's."""
        seconds, iterations = fraction * self.seconds_left, fraction * self.iterations_left
        if self.is_open_ended and fraction < 1:
            max_stall = max_stall or PATIENCE
        part = self.nested(
            Stop(
                max(seconds, 1e-9) if math.isfinite(seconds) else None,
                round(iterations) if math.isfinite(iterations) else None,
                max_stall or self.max_stall,
            )
        )
        part._counts_for_parent = True
        return part

    def switch(self, problem: Problem[Any], lift: Callable[[Any], object]) -> Run:
        """Turn a new nested run to a related problem. Its best solutions go to `lift`."""
        self.problem, self._lift = problem, lift
        self._problem_types += (type(problem),)
        return self

    def limit(self, iterations: int | None) -> None:
        """Take a search's own limit. It replaces an inherited one, and can only tighten others."""
        inherits = self._parent and not self._counts_for_parent
        if iterations is not None and (inherits or iterations < self._iterations_allowed):
            self._max_iterations = iterations

    def loop(self, iterations: int | None = None) -> Iterator[int]:
        """Count a search's iterations, up to `iterations`, until a limit is met."""
        self.limit(iterations)
        # A search that has found nothing yet gets one iteration, however small the budget.
        while not self.stop_reason or not (self.best or self.iterations):
            before = self.best
            yield self.iterations
            self.count(1, improved=self.best is not before)

    def count(self, iterations: int, improved: bool = False) -> None:
        """Book iterations that `loop` did not count."""
        self.iterations += iterations
        self.stall = 0 if improved else self.stall + iterations
        if self._parent and self._counts_for_parent:
            self._parent.count(iterations, improved and self._parent.best is self.best)

    def prove(self, bound: float) -> None:
        """Record that no feasible solution costs less. The run ends once its best meets it."""
        self.bound = max(self.bound, bound)
        if self.record < math.inf and self.record <= self.bound + PROOF_GAP + tolerance(
            self.record
        ):
            self.end("optimal")
        if self._parent and not self._lift:
            self._parent.prove(bound)

    def end(self, reason: str) -> None:
        self._ended = self._ended or reason

    def memory(self, component: object, create: Callable[[], T]) -> T:
        """A component's own state for this run. Components themselves hold only settings."""
        if id(component) not in self._memory:
            self._memory[id(component)] = create()
        state: T = self._memory[id(component)]
        return state

    def cost(self, solution: Any) -> float:
        """The penalised cost from a full evaluation. Lower is better, whatever the sense."""
        return self._checked_cost(self.problem.evaluate(solution))

    def offer(self, solution: Any) -> float:
        """Return the solution's cost, and keep a copy if it is the best so far."""
        evaluation = self.problem.evaluate(solution)
        cost = self._checked_cost(evaluation)
        if self.best is None or self.best.is_beaten_by(evaluation.feasible, cost):
            self._keep(Best(self.problem.copy(solution), evaluation, cost, self.seconds))
        return cost

    def copy_of_best(self) -> Any:
        if self.best is None:
            raise MetaframeError("the search ended without offering a solution")
        return self.problem.copy(self.best.solution)

    def neighbourhood(self, moves: Sequence[Move]) -> Neighbourhood:
        """The batch operations over these moves."""
        # Problems that are switched to in turn share these, so that they do not pile up.
        key = (self._problem_types, *map(id, moves))
        known = self._session.neighbourhoods
        if key not in known:
            known[key] = Neighbourhood(self.problem, moves, self.rng)
        return known[key]

    def draw(self, weights: Sequence[float]) -> int:
        """A random position, in proportion to its weight."""
        totals = list(accumulate(weights))
        return bisect(totals, self.rng.random() * totals[-1], hi=len(totals) - 1)

    def should_stop(self) -> bool:
        """Whether to give up even in the middle of an iteration."""
        return self._halt_reason() is not None

    @property
    def stop_reason(self) -> str | None:
        """The limit that has been met, if any."""
        if reason := self._halt_reason():
            return reason
        if self.iterations >= self._iterations_allowed:
            return "max_iterations"
        return "max_stall" if self.stall >= (self._stop.max_stall or math.inf) else None

    @property
    def seconds(self) -> float:
        """Time since the whole solve began."""
        return perf_counter() - self._session.started

    @property
    def seconds_left(self) -> float:
        return max(self._deadline - perf_counter(), 0.0)

    @property
    def iterations_left(self) -> float:
        return max(self._iterations_allowed - self.iterations, 0)

    @property
    def max_stall(self) -> int | None:
        return self._stop.max_stall

    @property
    def is_open_ended(self) -> bool:
        """Whether nothing but a target, a proof or Ctrl-C can end the run."""
        return self._deadline == self._iterations_allowed == math.inf and not self.max_stall

    @property
    def progress(self) -> float:
        """The fraction of the budget that is spent, from 0 to 1."""
        spent = (perf_counter() - self._started) / max(self._deadline - self._started, 1e-9)
        if self._max_iterations is not None:
            # The clock only counts once half of it is gone, so that seeded runs repeat.
            spent = max(self.iterations / max(self._max_iterations, 1), 2 * spent - 1)
        return min(spent, 1.0)

    @property
    def record(self) -> float:
        """The cost that a feasible solution must beat to become the best."""
        return self.best.cost if self.best and self.best.evaluation.feasible else math.inf

    @property
    def _iterations_allowed(self) -> float:
        return math.inf if self._max_iterations is None else self._max_iterations

    def _halt_reason(self) -> str | None:
        if self._session.interrupted:
            return "interrupted"
        if reason := self._ended or (self._parent and self._parent._halt_reason()):
            return reason
        return "time_limit" if perf_counter() >= self._deadline else None

    def _checked_cost(self, evaluation: Evaluation) -> float:
        cost = cost_of(self.problem, evaluation)
        if not math.isfinite(cost):
            raise MetaframeError(f"an objective and a penalty must be finite, not {evaluation}")
        return cost

    def _keep(self, best: Best) -> None:
        self.best, self.stall = best, 0
        target = self._stop.target
        if target is not None and self.record <= sign(self.problem) * target + tolerance(target):
            self.end("target")
        self.prove(self.bound)
        for observe in self.observers:
            observe(best)
        outer = self._parent
        if self._lift:
            self._lift(best.solution)
        elif outer and (
            not outer.best or outer.best.is_beaten_by(best.evaluation.feasible, best.cost)
        ):
            outer._keep(best)
