"""The command `metaframe tradeoff`."""

from collections.abc import Sequence
from pathlib import Path
from threading import Event
from typing import Any

import click

from metaframe.cli import options
from metaframe.cli.output import tell


@click.command()
@click.argument("instance", required=False)
@click.option(
    "--term",
    "terms",
    metavar="NAME",
    multiple=True,
    help="The term to trade against the rest of the objective. Repeatable.",
)
@click.option("--method", metavar="NAME", help="epsilon_constraint, nsga2 or a plugin's own.")
@options.job_options
@options.search_options
@options.out
@options.as_json
def tradeoff(
    instance: str | None,
    terms: Sequence[str],
    method: str | None,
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
    """Find the best solution for each value of one term.

    INSTANCE is a file or the name of a sample. The stop rules are for the whole front. --out takes
    .json, .csv and .html, and `metaframe evaluate --point` saves a point of the .json as a result.
    """
    from metaframe.cli.fronts import deliver_front
    from metaframe.cli.results import show_warnings
    from metaframe.cli.solve_progress import front_progress
    from metaframe.config.job import prepare_front
    from metaframe.config.loading import load
    from metaframe.config.saving import check_output
    from metaframe.io.fronts.files import WRITERS
    from metaframe.solving.fronts.tradeoff import find_front
    from metaframe.solving.signals import exit_if_terminated, on_interrupt

    overrides = options.with_stop_options(overrides, time_limit, max_iterations, target)
    if method:
        overrides = {"tradeoff.method.type": method} | overrides
    job = load(instance, config, problem=problem, overrides=overrides, plugins=plugins)
    for path in outs:
        check_output(job, path, WRITERS)
    job, first = job.starting_from(start) if start else (job, None)
    show_warnings(job.warnings())
    with options.naming("term", "--term"):
        task = prepare_front(job, terms or None, None, seed, first, workers)
    tell(f"Searching {job.instance.name}. Ctrl-C stops early and keeps the front so far.")
    stop_event = Event()
    with on_interrupt(stop_event.set, may_take_long=True):  # Up to the last file that is saved.
        try:
            with front_progress(job.stop) as (monitor, watch), options.same_folder():
                monitor.stop_event = stop_event
                front = find_front(task, monitor, watch)
        except BaseException as error:
            if (partial := vars(error).get("result")) and partial.points:
                deliver_front(job, partial, outs, as_json)
            raise
        code = deliver_front(job, front, outs, as_json)
    exit_if_terminated()
    raise SystemExit(code)
