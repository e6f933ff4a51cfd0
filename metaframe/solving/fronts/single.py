"""Find a front in this process."""

from attrs import evolve

from metaframe.core.fronts.archive import Archive
from metaframe.core.fronts.points import Front, Point
from metaframe.core.problem import Solution
from metaframe.core.run import Run
from metaframe.solving.fronts.task import FrontTask
from metaframe.solving.signals import on_interrupt
from metaframe.solving.single import SingleSearch
from metaframe.solving.task import Monitor


class SingleFront:
    """Runs a method as if it were a search, with one random stream. `worker` is its number."""

    def __init__(self, given: FrontTask, monitor: Monitor, worker: int = 0) -> None:
        self._given, self._changed = given, 0.0
        self._search = SingleSearch(evolve(given.task, search=self), monitor, worker)
        self.archive = Archive(given.task.problem, given.axes, given.max_points)

    def find(self) -> Front:
        """No bound is asked for, since the best objective is only one point of the front."""
        with on_interrupt(self._search.interrupt):
            result = self._search.search()
        work = result.seconds, self._changed, result.iterations, result.stop_reason
        return front_of(self._given, self.archive, *work)

    def partial_front(self) -> Front:
        result = self._search.partial_result()
        work = (result.seconds, self._changed, result.iterations) if result else (0.0, 0.0, 0)
        return front_of(self._given, self.archive, *work, "failed")

    def search(self, run: Run, start: Solution | None) -> None:
        def tell_the_stop_rules(point: Point) -> None:
            run.offer(point.solution)
            # The iteration that is under way will be counted, and it has not stalled.
            run.stall, self._changed = -1, run.seconds

        self.archive.observers.append(tell_the_stop_rules)
        try:
            if start is not None:
                self.archive.offer(start)
            self._given.method.explore(run, self.archive, self._given.task.search, start)
        finally:
            if run.best is None:  # A run must end with a solution, even if no point is feasible.
                run.offer(self._given.sample)


def front_of(
    given: FrontTask,
    archive: Archive,
    seconds: float,
    changed: float,
    iterations: int,
    stop_reason: str,
) -> Front:
    return Front(
        terms=list(given.axes.terms),
        points=sorted(archive.points, key=lambda point: list(point.terms.values())),
        maximize=bool(given.task.problem.maximize),
        seed=given.task.seed,
        seconds=seconds,
        seconds_to_best=changed,
        iterations=iterations,
        stop_reason=stop_reason,
        workers=given.task.workers,
    )
