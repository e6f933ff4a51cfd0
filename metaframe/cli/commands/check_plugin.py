"""The command `metaframe check-plugin`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from metaframe.cli import exit_codes, options
from metaframe.cli.output import say, show


@click.command("check-plugin")
@click.argument("instance")
@options.job_options
@click.option("--seed", type=click.IntRange(0), default=1, show_default=True, help="Random seed.")
def check_plugin(
    instance: str,
    config: str | None,
    problem: str | None,
    overrides: dict[str, Any],
    plugins: Sequence[Path],
    seed: int,
) -> None:
    """Test a problem's moves against its own full evaluation.

    It also checks the problem's optional methods, its crossovers and distances, that solutions
    survive copying and saving, and that a seed repeats a search.
    """
    from metaframe.core.problem import Table
    from metaframe.testing.all_checks import run_checks

    results = list(run_checks(instance, config, problem, overrides, seed, plugins))
    rows = [[each.subject, each.verdict, each.note] for each in results]
    show([Table("Checks", ["Subject", "Verdict", "Note"], rows)])
    failures = [each.failure for each in results if each.failure]
    for failure in failures:
        say(f"{failure}\n", wrap=False)
    if failures:
        say(f"Failed with seed {seed}: {', '.join(each.subject for each in failures)}.", "bold red")
        raise SystemExit(exit_codes.FAILED)
    say("No check failed.", "bold green")
