"""The command `metaframe solve`."""

from collections.abc import Sequence
from pathlib import Path
from threading import Event
from typing import Any

import click

from metaframe.cli import options
from metaframe.cli.output import tell


@click.command()
@click.argument("instance", required=False)
@options.job_options
@options.search_options
@options.out
@options.as_json
def solve(
    instance: str | None,
    config: str | None,
    problem: str | None,
    overrides: dict[str, Any],
    plugins: Sequence[Path],
    seed: int,
    time_limit: float | None,
    max_iterations: int | None,
    target: float | None,
    workers: int,
    start: str | None,
    outs: Sequence[Path],
    as_json: bool,
) -> None:
    """Search, and show the best solution.

    INSTANCE is a file or the name of a sample. Without one, the first sample is solved.
    """
    from metaframe.cli.results import ENDINGS, ask_for_advice, deliver, show_warnings
    from metaframe.cli.solve_progress import live_progress
    from metaframe.config.job import prepare_task
    from metaframe.config.loading import load
    from metaframe.config.saving import check_output
    from metaframe.solving.signals import exit_if_terminated, on_interrupt
    from metaframe.solving.solve import solve_task

    overrides = options.with_stop_options(overrides, time_limit, max_iterations, target)
    job = load(instance, config, problem=problem, overrides=overrides, plugins=plugins)
    for path in outs:
        check_output(job, path)
    job, first = job.starting_from(start) if start else (job, None)
    show_warnings(warnings := job.warnings())
    task = prepare_task(job, seed, first, workers)
    tell(f"Solving {job.instance.name}. Ctrl-C stops early and keeps the best solution.")
    stop_event = Event()
    with on_interrupt(stop_event.set, may_take_long=True):  # Up to the last file that is saved.
        try:
            with live_progress(job.stop) as monitor, options.same_folder():
                monitor.stop_event = stop_event
                result = solve_task(task, monitor, job.registry)
        except BaseException as error:
            if partial := vars(error).get("result"):
                deliver(job, partial, {"warnings": warnings}, outs, as_json)
            raise
        is_cut_short = stop_event.is_set() or result.stop_reason in ENDINGS
        advice = {} if result.feasible or is_cut_short else ask_for_advice(job, result.solution)
        code = deliver(job, result, {"warnings": warnings, **advice}, outs, as_json)
    exit_if_terminated()
    raise SystemExit(code)
