"""Start and stop the workers of a parallel search or trade-off, and keep count of their deaths."""

import logging
import pickle
from abc import ABC, abstractmethod
from collections.abc import Callable
from time import perf_counter

from metaframe.core.errors import MetaframeError
from metaframe.solving.processes.child import Parent, main_module
from metaframe.solving.processes.pickling import for_child
from metaframe.solving.processes.supervisor import Child, Supervisor
from metaframe.solving.task import Monitor

POLL_SECONDS = 0.05
GRACE_SECONDS = 0.6
"""How long a worker gets to send its result, once it is told to stop."""


class WorkerParent(ABC):
    """The parent of some workers. A subclass takes their messages."""

    def __init__(self, monitor: Monitor) -> None:
        self._monitor, self._supervisor = monitor, Supervisor()
        self._workers: list[Child] = []
        self._stop_reason: str | None = None
        self._first_failure = ""

    @abstractmethod
    def _receive(self) -> None:
        """Wait up to `POLL_SECONDS` for a message, and act on it."""

    def _start_workers(self, work: Callable[[Parent], object], task: object, count: int) -> None:
        """Start `work` in each, and send it its number and the task."""
        pickled = _pickled(task)
        while len(self._workers) < count and not self._is_stopped():
            self._workers.append(self._supervisor.start(work, import_main=True))
        for number, worker in enumerate(self._workers):
            if not self._is_stopped():
                worker.send((number, pickled))

    def _wait_for_workers(self) -> None:
        """Take messages until all have ended. After a stop, they get only a moment more."""
        working = self._supervisor.children
        while working and not self._is_stopped():
            self._receive()
        for worker in working:
            worker.send("stop")
        deadline = perf_counter() + GRACE_SECONDS
        while working and perf_counter() < deadline:
            self._receive()

    def _interrupt(self) -> None:
        self._stop_reason = "interrupted"

    def _is_stopped(self) -> bool:
        if self._monitor.stop_event.is_set():
            self._interrupt()
        return self._stop_reason is not None

    def _on_failure(self, worker: Child, cause: str) -> None:
        self._first_failure = self._first_failure or cause
        number = self._workers.index(worker) + 1
        logging.getLogger("metaframe").warning("worker %d died: %s", number, cause)

    def _total_failure(self) -> MetaframeError:
        return MetaframeError(f"every worker failed: {self._first_failure}")


def _pickled(task: object) -> bytes:
    try:
        return for_child(task, has_script=bool(main_module()))
    except (pickle.PicklingError, AttributeError, TypeError) as error:
        cause = f"workers need a problem and a search that can be pickled: {error}"
        advice = "Keep it out of them and out of the globals that they use, or use one worker"
        raise MetaframeError(f"{cause}. {advice}") from None
