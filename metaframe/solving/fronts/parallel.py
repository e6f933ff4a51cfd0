"""Find a front in several processes, each with its own random stream, and merge their points."""

import logging
import math
import threading
from collections import defaultdict
from time import perf_counter

from attrs import evolve

from metaframe.core.errors import MetaframeError
from metaframe.core.fronts.archive import Archive
from metaframe.core.fronts.points import Front, Point
from metaframe.solving.fronts.single import SingleFront, front_of
from metaframe.solving.fronts.task import FrontTask
from metaframe.solving.parallel import GRACE_SECONDS, POLL_SECONDS, pickled_for_workers
from metaframe.solving.parallel_worker import load_task
from metaframe.solving.processes.child import Died, Parent
from metaframe.solving.processes.supervisor import Child, Supervisor
from metaframe.solving.signals import on_interrupt
from metaframe.solving.task import Monitor


class ParallelFront:
    """Each worker sends its points as it finds them, so none is lost with a worker that dies."""

    def __init__(self, given: FrontTask, monitor: Monitor) -> None:
        self._given, self._monitor = given, monitor
        self.archive = self._new_archive()
        self._workers: list[Child] = []
        self._found: dict[Child, Archive] = defaultdict(self._new_archive)
        self._ended: list[Front] = []
        self._failures: list[str] = []
        self._stop_reason: str | None = None

    def find(self) -> Front:
        pickled, deadline = pickled_for_workers(self._given), math.inf
        with on_interrupt(self._interrupt), Supervisor() as supervisor:
            while len(self._workers) < self._given.task.workers and not self._is_stopped():
                self._workers.append(supervisor.start(work, import_main=True))
            for number, worker in enumerate(self._workers):
                worker.send((number, pickled))
            while supervisor.children and perf_counter() < deadline:
                self._receive(supervisor)
                if self._is_stopped() and deadline == math.inf:
                    deadline = perf_counter() + GRACE_SECONDS
                    for worker in supervisor.children:
                        worker.send("stop")
        if not (self._ended or self._stop_reason):
            raise MetaframeError(f"every worker failed: {self._failures[0]}")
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

    def _interrupt(self) -> None:
        self._stop_reason = "interrupted"

    def _is_stopped(self) -> bool:
        if self._monitor.stop_event.is_set():
            self._interrupt()
        return self._stop_reason is not None

    def _receive(self, supervisor: Supervisor) -> None:
        match supervisor.receive(POLL_SECONDS):
            case Child() as worker, (Point() as point, float(progress)):
                self._found[worker]._add(point)
                self.archive._add(point)
                self._monitor.progress = lambda: progress
            case Child() as worker, Front() as front:
                supervisor.end(worker)
                self._ended.append(front)
                if front.stop_reason == "target":
                    self._stop_reason = self._stop_reason or "target"
            case Child() as worker, Died(cause):
                self._failures.append(cause)
                number = self._workers.index(worker) + 1
                logging.getLogger("metaframe").warning("worker %d died: %s", number, cause)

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
