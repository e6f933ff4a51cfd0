"""Options that several commands share."""

import math
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar

import click

Command = TypeVar("Command", bound=Callable[..., Any])


def _assignments(_: object, __: object, texts: Sequence[str]) -> dict[str, Any]:
    from metaframe.cli.output import tell
    from metaframe.config.overrides import in_order, parse_assignment

    pairs = [parse_assignment(text) for text in texts]
    changes = in_order(pairs)
    for key in dict.fromkeys(key for key, value in pairs if repr(value) != repr(changes[key])):
        hint = f'If it takes several values, write one list: --set "{key}=[A,B]"'
        tell(f"--set gives {key} more than once, and only the last counts. {hint}", "Warning")
    return changes


def finite(_: object, __: object, value: float | None) -> float | None:
    if value is not None and not math.isfinite(value):
        raise click.BadParameter("must be a finite number")
    return value


config = click.option("--config", metavar="FILE|NAME", help="A config file, or a shipped one.")
problem = click.option("--problem", metavar="NAME", help="The problem, if it is not recognised.")
overrides = click.option(
    "--set",
    "overrides",
    metavar="KEY=VALUE",
    multiple=True,
    callback=_assignments,
    help="Change one setting of the config. Repeatable.",
)
plugins = click.option(
    "--plugin",
    "plugins",
    metavar="FILE.py",
    type=Path,
    multiple=True,
    help="Run this Python file, which has hooks or read(path). Repeatable.",
)
out = click.option(
    "--out",
    "outs",
    metavar="FILE",
    type=Path,
    multiple=True,
    help="Save the result, in the format of the extension. Repeatable.",
)
runs_at_once = click.option(
    "--workers",
    type=click.IntRange(1, 256),
    metavar="N",
    help="Do N runs at once.  [default: one a core]",
)
as_json = click.option("--json", "as_json", is_flag=True, help="Print only the result, as JSON.")


def job_options(command: Command) -> Command:
    """Add the options for the arguments of `load`, apart from the instance."""
    return config(problem(overrides(plugins(command))))
