"""Run one search in this process, and build its result."""

import logging
import math
from time import perf_counter

from attrs import evolve

from metaframe.core.move_stats import totals
from metaframe.core.optional import or_default
from metaframe.core.optional.problems import SupportsAdopt
from metaframe.core.problem import cost_of
from metaframe.core.result import Best, Result
from metaframe.core.run import Run
from metaframe.core.shared_state import Session, current_search
from metaframe.solving.bounds import cost_bound, objective_bound, remaining_limits
from metaframe.solving.delta_audit import DeltaAudits
from metaframe.solving.signals import on_interrupt
from metaframe.solving.task import Monitor, Task


class SingleSearch:
    """One search with one random stream. `worker` is its number among several."""

    def __init__(self, task: Task, monitor: Monitor, worker: int = 0) -> None:
        self._task, self._monitor = task, monitor
        self.audits = DeltaAudits(task.name_of, _warn_of_wrong_delta)
        self.session = Session(
            task.generator(worker),
            stop_event=monitor.stop_event,
            audit=self.audits.audit,
            name_of=task.name_of,
        )
        self._run = Run(task.problem, task.stop, self.session)
        self._trace: list[tuple[float, float]] = []

    def solve(self) -> Result:
        """Ask the problem for its bound, and search. Ctrl-C ends the search with its best."""
        with on_interrupt(self.interrupt):
            return self.search(cost_bound(self._task.problem, self._task.stop))

    def search(self, bound: float = -math.inf) -> Result:
        """Search for the time that is left, or until a solution costs `bound`."""
        task, problem = self._task, self._task.problem
        stop = remaining_limits(task.stop, perf_counter() - self.session.started, bound)
        run = self._run = Run(problem, stop, self.session)
        run.prove(bound)
        run.observers.append(self._on_best)
        self._monitor.progress = lambda: run.progress
        outer = current_search.set(object())
        try:
            start = None if task.start is None else problem.copy(task.start)
            if start is not None:
                or_default(problem, SupportsAdopt).adopt(start)
                run.offer(start)
            task.search.search(run, start)
        except KeyboardInterrupt:
            self.interrupt()
        finally:
            current_search.reset(outer)
        if self.session.interrupted and run.best is None:
            raise KeyboardInterrupt
        solution = run.copy_of_best()
        assert run.best
        evaluation = run.evaluate(solution)
        if not math.isfinite(cost_of(problem, evaluation)):  # As from a simulator that has failed.
            evaluation = run.best.evaluation
        return self._result(evolve(run.best, solution=solution, evaluation=evaluation))

    def interrupt(self) -> None:
        self.session.interrupted = True

    def partial_result(self) -> Result | None:
        """Return what was found before an error, without calling the problem again."""
        best = self._run.best
        return evolve(self._result(best), stop_reason="failed") if best else None

    def _on_best(self, best: Best) -> None:
        if best.evaluation.feasible:
            self._trace.append((best.seconds, float(best.evaluation.objective)))
        if self._monitor.on_best:
            self._monitor.on_best(evolve(best, solution=self._task.problem.copy(best.solution)))

    def _result(self, best: Best) -> Result:
        run, bound = self._run, objective_bound(self._run)
        stats = [pair for each in self.session.neighbourhoods.values() for pair in each.stats()]
        return evolve(
            result_of(best, self._task, bound),
            seconds=run.seconds,
            iterations=run.iterations,
            stop_reason=self._stop_reason(bound),
            trace=self._trace,
            moves=totals([*self.session.other_moves.items(), *stats]),
        )

    def _stop_reason(self, bound: float | None) -> str:
        run, limit = self._run, self._task.stop.max_iterations
        reason = run.stop_reason or "finished"
        if run.bound == run.record == math.inf and reason != "interrupted":
            return "infeasible"
        if reason == "optimal" and bound is None:  # The bound was wrong.
            return "finished"
        is_users_limit = limit is not None and run.iterations >= limit
        return "finished" if reason == "max_iterations" and not is_users_limit else reason


def result_of(best: Best, task: Task, bound: float | None) -> Result:
    """Make the result of a search of which nothing but its best solution is known."""
    objective, feasible = float(best.evaluation.objective), bool(best.evaluation.feasible)
    return Result(
        solution=best.solution,
        objective=objective,
        penalty=float(best.evaluation.penalty),
        feasible=feasible,
        bound=bound,
        seed=task.seed,
        seconds=best.seconds,
        seconds_to_best=best.seconds,
        iterations=0,
        stop_reason="failed",
        trace=[(best.seconds, objective)] if feasible else [],
        moves={},
        workers=task.workers,
    )


def _warn_of_wrong_delta(fault: str) -> None:
    logger = logging.getLogger("metaframe.deltas")
    logger.warning("%s. Run `metaframe check-plugin` to find it", fault)
