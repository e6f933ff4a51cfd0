"""Keep HiGHS from blocking a search: it can pass its own time limit, and ignore Ctrl-C."""

from collections.abc import Callable, Generator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar

POLL_SECONDS = 0.02

T = TypeVar("T")


def build_in_thread(build: Callable[[], T], should_stop: Callable[[], bool]) -> T | None:
    """Build a model in a thread. If `should_stop` comes first, leave it there and return None."""
    pool = ThreadPoolExecutor(1)
    future = pool.submit(build)
    pool.shutdown(wait=False)
    while not should_stop():
        with suppress(TimeoutError):
            return future.result(POLL_SECONDS)
    return None


def reports(
    request: Any, should_stop: Callable[[], bool]
) -> Generator[tuple[int, float, Any], None, None]:
    """Yield what `highs.serve` reports from a child process, until it ends or `should_stop`."""
    from metaframe import run_in_process
    from metaframe_mining.exact import highs

    return run_in_process(partial(highs.serve, *request), should_stop)
