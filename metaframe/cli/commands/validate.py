"""The command `metaframe validate`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from metaframe.cli import options
from metaframe.cli.output import say, show


@click.command()
@click.argument("instance", required=False)
@options.job_options
def validate(
    instance: str | None,
    config: str | None,
    problem: str | None,
    overrides: dict[str, Any],
    plugins: Sequence[Path],
) -> None:
    """Show what was read, and which goals cannot be met."""
    from metaframe.config.loading import load
    from metaframe.core.optional import or_default
    from metaframe.core.optional.problems import SupportsDescribe

    job = load(instance, config, problem=problem, overrides=overrides, plugins=plugins)
    show(or_default(job.problem, SupportsDescribe).describe())
    verdict = f"{job.instance.name} is a valid {job.config['problem']['type']} instance."
    if warnings := job.warnings():
        say(f"{verdict} But check that it is what you meant:", "bold yellow")
    else:
        say(verdict, "bold green")
    for warning in warnings:
        say(f"- Warning: {warning}", "yellow")
