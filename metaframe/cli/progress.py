"""A live line on the terminal while a search runs."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import perf_counter

from metaframe.cli.answers import number
from metaframe.cli.output import console
from metaframe.core.run import Best


@contextmanager
def live_progress(time_limit: float | None) -> Iterator[Callable[[Best], None] | None]:
    """Yield the callback for each new best solution, or None where there is no terminal."""
    screen = console(stderr=True)
    if not screen.is_terminal:
        yield None
        return
    from rich.live import Live
    from rich.progress_bar import ProgressBar
    from rich.table import Table

    started, status = perf_counter(), "building a first solution"

    def update(best: Best) -> None:
        nonlocal status
        state = "" if best.evaluation.feasible else " (infeasible)"
        status = f"best {number(best.evaluation.objective)}{state} at {best.seconds:.1f} s"

    def render() -> Table:
        line, elapsed = Table.grid(padding=(0, 1)), perf_counter() - started
        line.add_row(ProgressBar(time_limit, elapsed, width=24), f"{elapsed:.1f} s", status)
        return line

    with Live(console=screen, get_renderable=render, transient=True, refresh_per_second=8):
        yield update
