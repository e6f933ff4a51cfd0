from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from metaframe.cli import options
from metaframe.cli.output import tell


@click.command()
@click.argument("instance")
@click.argument("result")
@options.job_options
@options.out
@options.as_json
def evaluate(
    instance: str,
    result: str,
    config: str | None,
    problem: str | None,
    overrides: dict[str, Any],
    outs: Sequence[str],
    as_json: bool,
) -> None:
    """Score a solution term by term, and name what it violates."""
    from metaframe.cli.answers import check_outputs, deliver
    from metaframe.config.job import load
    from metaframe.config.records import differences, read_solution, solution_record

    job = load(instance, config, problem=problem, overrides=overrides)
    check_outputs(job, outs)
    solution = read_solution(Path(result), job.problem)
    for difference in differences(Path(result), job):
        tell(difference, "Warning")
    raise SystemExit(deliver(job, solution, solution_record(job, solution), outs, as_json))
