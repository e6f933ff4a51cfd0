"""Find a front in several processes, each with its own random stream, and merge their points."""

import threading
from collections import defaultdict

from attrs import evolve

from metaframe.core.fronts.archive import Archive
from metaframe.core.fronts.points import Front, Point
from metaframe.solving.fronts.single import SingleFront, front_of
from metaframe.solving.fronts.task import FrontTask
from metaframe.solving.parallel_worker import load_task
from metaframe.solving.processes.child import Died, Parent
from metaframe.solving.processes.supervisor import Child
from metaframe.solving.signals import on_interrupt
from metaframe.solving.task import Monitor
from metaframe.solving.workers import POLL_SECONDS, WorkerParent


class ParallelFront(WorkerParent):
    """Each worker sends its points as it finds them, so none is lost with a worker that dies."""

    def __init__(self, given: FrontTask, monitor: Monitor) -> None:
        super().__init__(monitor)
        self._given = given
        self.archive = self._new_archive()
        self._found: dict[Child, Archive] = defaultdict(self._new_archive)
        self._ended: list[Front] = []

    def find(self) -> Front:
        with on_interrupt(self._interrupt), self._supervisor:
            self._start_workers(work, self._given, self._given.task.workers)
            if not self._is_stopped():
                self._wait_for_workers()
        if not (self._ended or self._stop_reason):
            raise self._total_failure()
        return self.partial_front(self._stop_reason or self._ended[0].stop_reason)

    def partial_front(self, stop_reason: str = "failed") -> Front:
        """Merge worker by worker, so that the order of the messages cannot change the front."""
        given, ended, merged = self._given, self._ended, self._new_archive()
        for worker in self._workers:
            for point in self._found[worker].points:
                merged._add(point)
        seconds = max((each.seconds for each in ended), default=0.0)
        changed = max((each.seconds_to_best for each in ended), default=0.0)
        iterations = sum(each.iterations for each in ended)
        return front_of(given, merged, seconds, changed, iterations, stop_reason)

    def _receive(self) -> None:
        match self._supervisor.receive(POLL_SECONDS):
            case Child() as worker, (Point() as point, float(progress)):
                self._found[worker]._add(point)
                self.archive._add(point)
                self._monitor.progress = lambda: progress
            case Child() as worker, Front() as front:
                self._supervisor.end(worker)
                self._ended.append(front)
                if front.stop_reason == "target":
                    self._stop_reason = self._stop_reason or "target"
            case Child() as worker, Died(cause):
                self._on_failure(worker, cause)

    def _new_archive(self) -> Archive:
        return Archive(self._given.task.problem, self._given.axes, self._given.max_points)


def work(parent: Parent) -> None:
    """Find a front, until any further message says to stop."""
    number, pickled = parent.receive()
    given: FrontTask = load_task(pickled)
    given.task.prepare()
    given.prepare()
    monitor = Monitor()
    single = SingleFront(given, monitor, number)
    single.archive.observers.append(lambda point: parent.send((point, float(monitor.progress()))))

    def wait_for_stop() -> None:
        parent.receive()
        monitor.stop_event.set()

    threading.Thread(target=wait_for_stop, daemon=True).start()
    parent.send(evolve(single.find(), points=[]))
