"""Run one search in several processes and return the best result."""

import logging
import math
from time import perf_counter

from attrs import evolve

from metaframe.core.problem import cost_of, evaluate, sign
from metaframe.core.result import Best, Result
from metaframe.core.rounding import DeltaMargin
from metaframe.solving.bounds import cost_bound
from metaframe.solving.merging import best_of, merge_results
from metaframe.solving.parallel_worker import Finished, Progress, work
from metaframe.solving.processes.child import Died
from metaframe.solving.processes.supervisor import Child
from metaframe.solving.signals import on_interrupt
from metaframe.solving.single import SingleSearch, result_of
from metaframe.solving.task import Monitor, Task
from metaframe.solving.workers import POLL_SECONDS, WorkerParent


class ParallelSearch(WorkerParent):
    """The parent of the workers. Each searches alone, with its own random stream."""

    def __init__(self, task: Task, monitor: Monitor) -> None:
        super().__init__(monitor)
        self._task, self._sign = task, sign(task.problem)
        self._progress: dict[Child, float] = {}
        self._results: dict[Child, Result] = {}
        self._best: Best | None = None
        self._bound, self._started = -math.inf, perf_counter()
        self._lone_search: SingleSearch | None = None

    def solve(self) -> Result:
        with on_interrupt(self._interrupt), self._supervisor:
            try:
                self._start_workers(work, self._task, self._task.workers)
                self._wait_until_ready()
                if not self._is_stopped():
                    self._search()
            except KeyboardInterrupt:
                self._interrupt()
            if result := self.partial_result(self._stop_reason):
                return self._scored_here(result)
        if not self._stop_reason:
            raise self._total_failure()
        # It was stopped before any worker had a solution. One is built, as a lone search would.
        self._lone_search = SingleSearch(self._task, self._monitor)
        self._lone_search.interrupt()
        with on_interrupt(self._lone_search.interrupt):
            return self._lone_search.search()

    def partial_result(self, stop_reason: str | None = "failed") -> Result | None:
        """Merge what has come. A worker that died or is stuck counts with its last solution."""
        if self._lone_search:
            return self._lone_search.partial_result()
        results = [self._results[each] for each in self._workers if each in self._results]
        if self._best and len(results) < len(self._workers):
            bound = None if self._bound == -math.inf else self._sign * self._bound
            results.append(result_of(self._best, self._task, bound))
        if not results:
            return None
        reasons = (each.stop_reason for each in results if each.stop_reason != "failed")
        stop_reason = stop_reason or next(reasons, "failed")
        seconds = perf_counter() - self._started
        return evolve(merge_results(results, self._sign), stop_reason=stop_reason, seconds=seconds)

    def _scored_here(self, result: Result) -> Result:
        """A worker imports modules afresh, so its problem may have read other globals."""
        if result.stop_reason in ("failed", "interrupted"):  # `evaluate` may fail, or be stuck.
            return result
        problem = self._task.problem
        score = evaluate(problem, problem.copy(result.solution))
        cost, margin = cost_of(problem, score), DeltaMargin()
        margin.observe(cost)
        is_different = abs(cost - best_of(result, self._sign).cost) > margin.size
        # An evaluation with random noise differs every time, and proves nothing.
        if not is_different or score != evaluate(problem, problem.copy(result.solution)):
            return result
        logging.getLogger("metaframe").warning(
            "the workers searched with other data: their solution scores %.10g there, but %.10g "
            "here. Keep an instance's data in the problem, not in globals",
            result.objective,
            score.objective,
        )
        best = Best(result.solution, score, cost, result.seconds_to_best)
        scored = evolve(result_of(best, self._task, None), stop_reason="finished")
        return evolve(scored, seconds=result.seconds, iterations=result.iterations)

    def _wait_until_ready(self) -> None:
        while set(self._supervisor.children) - self._progress.keys() and not self._is_stopped():
            self._receive()

    def _search(self) -> None:
        self._started = perf_counter()
        self._bound = cost_bound(self._task.problem, self._task.stop)
        for worker in self._supervisor.children:
            worker.send((self._bound, perf_counter() - self._started))
        self._wait_for_workers()

    def _receive(self) -> None:
        match self._supervisor.receive(POLL_SECONDS):
            case Child() as worker, Progress() as progress:
                self._on_progress(worker, progress)
            case Child() as worker, Died(cause):
                self._on_failure(worker, cause)
            case Child() as worker, Finished(result, failure):
                self._supervisor.end(worker)
                if failure:
                    self._on_failure(worker, failure)
                if result:
                    self._results[worker] = result
                    if result.stop_reason in ("target", "optimal"):
                        self._stop_reason = self._stop_reason or result.stop_reason
                    self._on_progress(worker, Progress(1.0, best_of(result, self._sign)))

    def _on_progress(self, worker: Child, progress: Progress) -> None:
        self._progress[worker] = progress.fraction
        fractions = [self._progress.get(each, 0.0) for each in self._supervisor.children]
        self._monitor.progress = lambda: min(fractions, default=1.0)
        best, old = progress.best, self._best
        if best and (not old or old.is_beaten_by(best.evaluation.feasible, best.cost)):
            self._best = best
            try:
                if self._monitor.on_best:
                    copy = self._task.problem.copy(best.solution)
                    self._monitor.on_best(evolve(best, solution=copy))
            except KeyboardInterrupt:  # Let the workers hand in their results.
                self._interrupt()
