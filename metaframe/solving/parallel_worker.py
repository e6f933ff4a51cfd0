"""One worker of a parallel solve, in its own process. `parallel.py` is the parent's side."""

import threading
from contextlib import suppress
from queue import Empty
from time import perf_counter
from typing import Any

from attrs import frozen

from metaframe.core.errors import MetaframeError
from metaframe.core.result import Best, Result
from metaframe.plugins.validation import describe_error
from metaframe.solving.processes.child import Parent
from metaframe.solving.processes.pickling import from_parent
from metaframe.solving.signals import on_interrupt
from metaframe.solving.single import SingleSearch
from metaframe.solving.task import Monitor, Task

REPORT_SECONDS = 0.1


@frozen
class Progress:
    """The fraction of the budget that is spent, and the best solution if it is a new one."""

    fraction: float = 0.0
    best: Best | None = None


@frozen
class Finished:
    """The result is None if the worker had no solution. `failure` is the error that ended it."""

    result: Result | None
    failure: str = ""


def work(parent: Parent) -> None:
    """Take a task, report when ready, and search once the bound arrives."""
    number, pickled = parent.receive()
    task: Task = load_task(pickled)
    task.prepare()
    reporter = Reporter(parent)
    search = SingleSearch(task, reporter.monitor, number)
    parent.send(Progress())
    bound, spent = parent.receive()
    search.session.started = perf_counter() - spent
    reporter.start()
    try:
        with on_interrupt(search.interrupt):  # A scheduler sends SIGTERM to every process.
            parent.send(Finished(search.search(bound)))
    except KeyboardInterrupt:
        parent.send(Finished(search.partial_result()))
    except BaseException as error:
        parent.send(Finished(search.partial_result(), describe_error(error)))


def load_task(pickled: bytes) -> Any:
    try:
        return from_parent(pickled)
    except (AttributeError, ImportError) as error:
        advice = 'Define it in an importable module, or above `if __name__ == "__main__":`'
        raise MetaframeError(f"a class or a function is missing: {error}. {advice}") from None


class Reporter(threading.Thread):
    """Sends progress to the parent, so that the search never waits. Any message stops it."""

    def __init__(self, parent: Parent) -> None:
        super().__init__(daemon=True)
        self.monitor = Monitor(self._keep)
        self._parent = parent
        self._best: Best | None = None

    def run(self) -> None:
        sent = None
        while True:  # Even after a stop, since a worker that is stuck sends no result.
            with suppress(Empty):
                self._parent.receive(REPORT_SECONDS)
                self.monitor.stop_event.set()
            best = self._best
            self._parent.send(Progress(self.monitor.progress(), None if best is sent else best))
            sent = best

    def _keep(self, best: Best) -> None:
        self._best = best
