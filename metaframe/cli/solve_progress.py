"""Show a live line in the terminal while a search runs."""

from collections.abc import Callable, Iterator, Sized
from contextlib import contextmanager
from time import perf_counter

from metaframe.cli.output import console
from metaframe.core.result import Best
from metaframe.core.stop import Stop
from metaframe.core.wording import counted, number
from metaframe.solving.task import Monitor


@contextmanager
def live_progress(stop: Stop) -> Iterator[Monitor]:
    """Yield the monitor for the solve. Nothing is shown where there is no terminal."""
    monitor, status = Monitor(), "building a first solution"

    def update(best: Best) -> None:
        nonlocal status
        state = "" if best.evaluation.feasible else " (infeasible)"
        status = f"best {number(best.evaluation.objective)}{state} at {best.seconds:.1f} s"

    with _live_line(stop, monitor, lambda: status) as is_shown:
        monitor.on_best = update if is_shown else None
        yield monitor


@contextmanager
def front_progress(stop: Stop) -> Iterator[tuple[Monitor, Callable[[Sized], None]]]:
    """Yield the monitor for a trade-off, and the function to call with its points."""
    monitor, count = Monitor(), 0

    def watch(points: Sized) -> None:
        nonlocal count
        count = len(points)

    with _live_line(stop, monitor, lambda: counted(count, "point")):
        yield monitor, watch


@contextmanager
def _live_line(stop: Stop, monitor: Monitor, status: Callable[[], str]) -> Iterator[bool]:
    if not (screen := console(stderr=True)).is_terminal:
        yield False
        return
    from rich.live import Live
    from rich.progress_bar import ProgressBar
    from rich.table import Table

    started, total = perf_counter(), 1 if stop.time_limit or stop.max_iterations else None

    def render() -> Table:
        line, spent = Table.grid(padding=(0, 1)), monitor.progress()
        clock = f"{spent:.0%}, " * bool(total) + f"{perf_counter() - started:.1f} s"
        line.add_row(ProgressBar(total, spent, width=24), clock, status())
        return line

    with Live(console=screen, get_renderable=render, transient=True, refresh_per_second=8):
        yield True
