"""The run: it counts the iterations of a search, keeps its best solution, and ends it."""

from __future__ import annotations

import logging
import math
from bisect import bisect
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate
from time import perf_counter
from typing import Any, TypeVar

from attrs import evolve

from metaframe.core.errors import MetaframeError
from metaframe.core.loop_runner import HasVarieties
from metaframe.core.loops import tolerance
from metaframe.core.neighbourhood import Neighbourhood
from metaframe.core.optional import implements
from metaframe.core.problem import Evaluation, Move, Problem, Solution, cost_of, evaluate, sign
from metaframe.core.result import Best
from metaframe.core.rounding import proof_gap
from metaframe.core.shared_state import Session
from metaframe.core.stop import Stop, StopChecker

T = TypeVar("T")
PATIENCE = 1000
"""The limit on stalling that is used where a run without any limit must be divided."""


class Run:
    """The state of one search, which every component is handed. `solve` makes it.

    A search counts its iterations with `loop`, and hands its solutions to `offer`. Costs are always
    minimised: a cost is the objective, negated if the problem maximises, plus the penalty.

    Args:
        problem: The problem.
        stop: The stop rules.
        session: The state that all the runs of one solve share.
        parent: The run that this one is nested in, if any.

    Attributes:
        problem: The problem.
        rng: The random generator. Draw only from this one, so that a seed repeats a search.
        best: The best solution so far, or None.
        iterations: The iterations so far.
        stall: The iterations since the last new best solution.
        bound: A cost that no feasible solution is under.
        observers: Functions that are called with each new `Best`.
    """

    def __init__(
        self, problem: Problem, stop: Stop, session: Session, parent: Run | None = None
    ) -> None:
        self.problem = problem
        self.rng = session.rng
        self.best: Best | None = None
        self.iterations = 0
        self.stall = 0
        self.bound = -math.inf
        self.observers: list[Callable[[Best], object]] = []
        self._session, self._noise = session, session.noise
        self._parent = parent
        self._rules: StopChecker = StopChecker(stop, parent._rules.deadline if parent else math.inf)
        self._on_best: Callable[[Solution], object] | None = None
        self._counts_for_parent = False
        self._memory: dict[int, tuple[object, Any]] = {}
        self._ended: str | None = None
        self._problem_types: tuple[type, ...] = parent._problem_types if parent else ()

    def nested(self, stop: Stop | None = None) -> Run:
        """Make a run for an inner search. It ends when this one does, and passes its best up.

        Args:
            stop: Its own stop rules. By default it has this run's limits on iterations.

        Returns:
            The new run.
        """
        inherited = Stop(max_iterations=self._rules.stop.max_iterations, max_stall=self.max_stall)
        return Run(self.problem, stop or inherited, self._session, self)

    def share(self, fraction: float, max_stall: int | None = None) -> Run:
        """Make a nested run that gets a part of this run's budget. Its iterations count here too.

        Args:
            fraction: Its part of the time and the iterations that are left, from 0 to 1.
            max_stall: Its limit on iterations without a new best. By default, this run's.

        Returns:
            The new run.
        """
        seconds, iterations = fraction * self.seconds_left, fraction * self.iterations_left
        if fraction < 1:
            max_stall = max_stall or self.patience
        part = self.nested(
            Stop(
                max(seconds, 1e-9) if math.isfinite(seconds) else None,
                round(iterations) if math.isfinite(iterations) else None,
                max_stall or self.max_stall,
            )
        )
        part._counts_for_parent = True
        return part

    def switch(self, problem: Problem, lift: Callable[[Solution], object]) -> Run:
        """Make a new nested run work on a related problem, such as one with other weights.

        Args:
            problem: The related problem.
            lift: Is called with each new best solution, which is then not passed up.

        Returns:
            This run.
        """
        self.problem, self._on_best = problem, lift
        self._problem_types += (type(problem),)
        return self

    def limit(self, iterations: int | None) -> None:
        """Apply a search's own `iterations` setting.

        It replaces a limit that a nested run inherited. Any other limit can only get tighter.

        Args:
            iterations: The most iterations, or None to change nothing.
        """
        inherits = self._parent and not self._counts_for_parent
        if iterations is not None and (inherits or iterations < self._rules.max_iterations):
            self._rules.max_iterations = iterations

    def loop(self, iterations: int | None = None) -> Iterator[int]:
        """Count the iterations of a search's main loop, until a stop rule is met.

        Args:
            iterations: The search's own limit, as for `limit`.

        Yields:
            The number of each iteration, from 0.
        """
        self.limit(iterations)
        # A search that has found nothing yet gets one iteration, however small the budget.
        while not self.stop_reason or not (self.best or self.iterations):
            before = self.best
            yield self.iterations
            self.count(1, improved=self.best is not before)

    def count(self, iterations: int, improved: bool = False) -> None:
        """Count iterations that were made outside `loop`.

        Args:
            iterations: How many were made.
            improved: Whether they found a new best solution.
        """
        self.iterations += iterations
        self.stall = 0 if improved else self.stall + iterations
        if self._parent and self._counts_for_parent:
            self._parent.count(iterations, improved and self._parent.best is self.best)

    def prove(self, bound: float) -> None:
        """Record a lower bound. The run ends as soon as its best solution meets it.

        Args:
            bound: A cost that no feasible solution is under.
        """
        self.bound = max(self.bound, bound)
        record = self.record
        if record < math.inf and record <= self.bound + proof_gap(record, self._noise.largest):
            self.end("optimal")
        if self._parent and not self._on_best:
            self._parent.prove(bound)

    def report_convergence(self) -> None:
        """Say that more time is very unlikely to improve on this run's best solution.

        It ends the run only under the stop rule `converged`. A run from `share` passes the report
        on to the run that it is a part of, unless that one has a better solution.
        """
        whole = self._parent if self._counts_for_parent and not self._on_best else None
        if self._rules.stop.converged:
            self.end("converged")
        elif whole and self.record <= whole.record + self.tolerance(self.record):
            whole.report_convergence()

    def end(self, reason: str) -> None:
        """End the run. The search stops when it next asks.

        Args:
            reason: The `stop_reason` to report, unless the run has ended already.
        """
        self._ended = self._ended or reason

    def memory(self, component: object, create: Callable[[], T]) -> T:
        """Keep a component's state for the length of this run. Components hold only settings.

        Args:
            component: The owner of the state, usually `self`.
            create: Makes the state, the first time that it is asked for.

        Returns:
            The state.
        """
        if id(component) not in self._memory:
            # Keep the component too, or a later object could get its id, and so its state.
            self._memory[id(component)] = component, create()
        state: T = self._memory[id(component)][1]
        return state

    def evaluate(self, solution: Solution) -> Evaluation:
        """Score a solution in full.

        Args:
            solution: The solution.

        Returns:
            Its objective, penalty and feasibility, even if the problem returns a plain number.
        """
        return evaluate(self.problem, solution)

    def cost(self, solution: Solution) -> float:
        """Compute a solution's cost with a full evaluation.

        Args:
            solution: The solution.

        Returns:
            The cost. Lower is better. A cost that is not finite counts as infinitely bad.

        Raises:
            MetaframeError: If the cost is not finite, and no solution has been offered yet.
        """
        return self._checked_cost(evaluate(self.problem, solution))

    def offer(self, solution: Solution) -> float:
        """Evaluate a solution, and keep a copy if it is the best so far.

        Args:
            solution: The solution. A feasible one beats any infeasible one.

        Returns:
            Its cost, as `cost` gives it.

        Raises:
            MetaframeError: If the cost is not finite, and no solution has been offered yet.
        """
        evaluation = evaluate(self.problem, solution)
        cost = self._checked_cost(evaluation)
        if cost == math.inf:
            evaluation = evolve(evaluation, feasible=False)
        elif abs(evaluation.objective) > self._noise.largest:
            self._noise.observe(float(evaluation.objective))
            self._end_if_good_enough()
        if self._would_keep(evaluation.feasible, cost):
            self._keep(Best(self.problem.copy(solution), evaluation, cost, self.seconds))
        return cost

    def tolerance(self, cost: float) -> float:
        """Tell how far apart two costs of this problem can be through rounding errors alone.

        Args:
            cost: Either of the costs.

        Returns:
            The largest difference that counts as no difference.
        """
        return tolerance(cost) + self._noise.level

    def copy_of_best(self) -> Solution:
        """Return a copy of the best solution, which the caller may change.

        Raises:
            MetaframeError: If no solution has been offered.
        """
        if self.best is None:
            raise MetaframeError("the search ended without offering a solution")
        return self.problem.copy(self.best.solution)

    def neighbourhood(self, moves: Sequence[Move]) -> Neighbourhood:
        """Get the descents, random walks and tabu steps over some moves.

        Args:
            moves: The moves, in order.

        Returns:
            The neighbourhood. It is made only once for the same moves.
        """
        # The key has the problem's type, not the problem: a search may switch to many of one type.
        key = (self._problem_types, *map(id, moves))
        if self._problem_types:  # A runner has room for a fixed number of varieties.
            varied = (move for move in moves if implements(move, HasVarieties))
            key += tuple(len(move.varieties(self.problem)) for move in varied)
        session, known = self._session, self._session.neighbourhoods
        if key not in known:
            known[key] = Neighbourhood(
                self.problem, moves, self.rng, session.audit, session.name_of
            )
        return known[key]

    def draw(self, weights: Sequence[float]) -> int:
        """Draw a position at random.

        Args:
            weights: A weight for each position. Its chance is in proportion to that.

        Returns:
            The position.
        """
        totals = list(accumulate(weights))
        return bisect(totals, self.rng.random() * totals[-1], hi=len(totals) - 1)

    def should_stop(self) -> bool:
        """Return whether to give up now, even in the middle of an iteration."""
        return self._halt_reason() is not None

    @property
    def stop_reason(self) -> str | None:
        """The name of the stop rule that has been met, or None."""
        return self._halt_reason() or self._rules.iteration_rule(self.iterations, self.stall)

    @property
    def seconds(self) -> float:
        """The seconds since the whole solve began."""
        return perf_counter() - self._session.started

    @property
    def seconds_left(self) -> float:
        """The seconds until the time limit, which are infinite if there is none."""
        return self._rules.seconds_left

    @property
    def iterations_left(self) -> float:
        """The iterations until their limit, which are infinite if there is none."""
        return max(self._rules.max_iterations - self.iterations, 0)

    @property
    def max_stall(self) -> int | None:
        """The limit on iterations without a new best solution, or None."""
        return self._rules.stop.max_stall

    @property
    def patience(self) -> int | None:
        """`max_stall`, or 1,000 for an open-ended run, which has no budget to divide."""
        return PATIENCE if self.is_open_ended else self.max_stall

    @property
    def is_open_ended(self) -> bool:
        """Whether only a target, a proof or an interruption can end the run."""
        return self._rules.deadline == self._rules.max_iterations == math.inf and not self.max_stall

    @property
    def progress(self) -> float:
        """The fraction of the budget that is spent, from 0 to 1."""
        return self._rules.progress(self.iterations)

    @property
    def record(self) -> float:
        """The cost that a feasible solution must beat to become the best."""
        return self.best.cost if self.best and self.best.evaluation.feasible else math.inf

    def _halt_reason(self) -> str | None:
        if self._session.interrupted or self._session.stop_event.is_set():
            return "interrupted"
        if reason := self._ended or (self._parent and self._parent._halt_reason()):
            return reason
        return "time_limit" if self._rules.is_time_up() else None

    def _checked_cost(self, evaluation: Evaluation) -> float:
        cost = cost_of(self.problem, evaluation)
        if math.isfinite(cost):
            return cost
        if not self._has_best():
            cause = "the objective and the penalty of the first solution must be finite"
            raise MetaframeError(f"{cause}, not {evaluation}")
        if cost != math.inf and not self._session.has_met_nan:
            self._session.has_met_nan = True
            warning = "a solution scores %s, which cannot be compared; all such are refused"
            logging.getLogger("metaframe").warning(warning, evaluation)
        return math.inf

    def _has_best(self) -> bool:
        return bool(self.best or (self._parent and self._parent._has_best()))

    def _would_keep(self, feasible: bool, cost: float) -> bool:
        return not self.best or self.best.is_beaten_by(feasible, cost, self._noise.level)

    def _end_if_good_enough(self) -> None:
        if self._rules.is_target_met(self.record, sign(self.problem), self._noise.largest):
            self.end("target")
        self.prove(self.bound)
        if self._parent:
            self._parent._end_if_good_enough()

    def _keep(self, best: Best) -> None:
        self.best, self.stall = best, 0
        self._noise.observe_best(best.cost)
        self._end_if_good_enough()
        for observe in self.observers:
            observe(best)
        outer = self._parent
        if self._on_best:
            self._on_best(best.solution)
        elif outer and outer._would_keep(best.evaluation.feasible, best.cost):
            outer._keep(best)
