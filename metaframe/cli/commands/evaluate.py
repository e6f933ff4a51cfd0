"""The command `metaframe evaluate`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from metaframe.cli import options


@click.command()
@click.argument("instance")
@click.argument("result")
@options.job_options
@click.option("--start", metavar="OLD", help="Count changes from this older solution.")
@click.option("--point", type=int, metavar="N", help="Take this point of a saved front.")
@options.out
@options.as_json
def evaluate(
    instance: str,
    result: str,
    config: str | None,
    problem: str | None,
    overrides: dict[str, Any],
    plugins: Sequence[Path],
    start: str | None,
    point: int | None,
    outs: Sequence[Path],
    as_json: bool,
) -> None:
    """Score a solution term by term, and name what it violates."""
    from metaframe.cli.results import save_and_show, show_warnings
    from metaframe.config.loading import load
    from metaframe.config.saving import check_output
    from metaframe.core.errors import InputError
    from metaframe.io.files import is_same_file

    job = load(instance, config, problem=problem, overrides=overrides, plugins=plugins)
    for path in outs:
        check_output(job, path)
        if point is not None and is_same_file(path, Path(result)):
            raise InputError("this is the front; choose another name for the point", file=path)
    if start:
        job, _ = job.starting_from(start)
    with options.naming("point", "--point"):
        record = job.evaluate(result, point)
    show_warnings(record["warnings"])
    solution = job.problem.decode(record["solution"])
    raise SystemExit(save_and_show(job, solution, record, outs, as_json))
