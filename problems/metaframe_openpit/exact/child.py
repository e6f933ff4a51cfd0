"""HiGHS in a child process, because it can overrun its own time limit and ignore Ctrl-C."""

import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Generator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

from metaframe import MetaframeError

SCRIPT = Path(__file__).with_name("highs.py")
POLL_SECONDS = 0.02

T = TypeVar("T")
Report = tuple[int, float, Any]


def awaited(build: Callable[[], T], should_stop: Callable[[], bool]) -> T | None:
    """Build in a thread, which is left to end unheeded if `should_stop` comes first."""
    pool = ThreadPoolExecutor(1)
    future = pool.submit(build)
    pool.shutdown(wait=False)
    while not should_stop():
        with suppress(TimeoutError):
            return future.result(POLL_SECONDS)
    return None


def reports(request: object, should_stop: Callable[[], bool]) -> Generator[Report, None, None]:
    """Yield what `highs.serve` reports, until it ends or `should_stop`. Then the child is gone."""
    received: SimpleQueue[Report | None] = SimpleQueue()
    command, pipe = [sys.executable, "-P", str(SCRIPT)], subprocess.PIPE
    # In its own session, Ctrl-C reaches only the parent.
    child = subprocess.Popen(command, stdin=pipe, stdout=pipe, bufsize=0, start_new_session=True)
    courier = threading.Thread(target=_exchange, args=(child, request, received), daemon=True)
    with child:
        courier.start()
        try:
            while not should_stop():
                with suppress(Empty):
                    if (report := received.get(timeout=POLL_SECONDS)) is None:
                        if code := child.wait():
                            raise MetaframeError(f"HiGHS stopped with exit code {code}")
                        return
                    yield report
        finally:
            child.kill()
            courier.join()


def _exchange(child: Any, request: object, received: SimpleQueue[Report | None]) -> None:
    with (
        suppress(OSError, EOFError, pickle.UnpicklingError),
        open(child.stdin.fileno(), "wb", closefd=False) as requests,
        open(child.stdout.fileno(), "rb", closefd=False) as answers,
    ):
        pickle.dump(request, requests)
        requests.flush()
        while True:
            received.put(pickle.load(answers))
    received.put(None)
