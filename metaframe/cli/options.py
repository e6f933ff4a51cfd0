"""Options that several commands share, and the handling of their values."""

import math
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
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


def search_options(command: Command) -> Command:
    """Add the seed, the stop rules, the workers and the start."""
    seed = click.option(
        "--seed", type=click.IntRange(0), default=1, show_default=True, help="Random seed."
    )
    time_limit = click.option(
        "--time-limit",
        type=click.FloatRange(0, min_open=True),
        callback=finite,
        metavar="SECONDS",
        help="Replaces the config's stop rules.",
    )
    max_iterations = click.option(
        "--max-iterations",
        type=click.IntRange(0),
        metavar="N",
        help="Replaces the config's stop rules.",
    )
    target = click.option(
        "--target", type=float, callback=finite, help="Also stop at this objective."
    )
    workers = click.option(
        "--workers",
        type=click.IntRange(1, 256),
        default=1,
        metavar="N",
        help="Search in N processes at once, and keep the best.",
    )
    start = click.option("--start", metavar="RESULT", help="Search from a saved solution.")
    return seed(time_limit(max_iterations(target(workers(start(command))))))


@contextmanager
def naming(argument: str, option: str) -> Iterator[None]:
    """Let an error about an argument of a Python function name the option that gave it."""
    from metaframe.core.errors import InputError

    try:
        yield
    except InputError as error:
        if error.place != argument:
            raise
        raise InputError(error.cause, option, error.file) from None


@contextmanager
def same_folder() -> Iterator[None]:
    """Come back to the current folder, since a plugin may leave it, and --out is relative to it."""
    folder = Path()
    with suppress(OSError):  # It may have been deleted.
        folder = Path.cwd()
    try:
        yield
    finally:
        with suppress(OSError):
            os.chdir(folder)


def with_stop_options(
    overrides: dict[str, Any],
    time_limit: float | None,
    max_iterations: int | None,
    target: float | None,
) -> dict[str, Any]:
    """A limit replaces the config's stop rules, but not those given with --set."""
    from metaframe.config.overrides import in_order

    rules = {"time_limit": time_limit, "max_iterations": max_iterations, "target": target}
    given = {f"stop.{name}": value for name, value in rules.items() if value is not None}
    cleared: dict[str, Any] = {} if time_limit is None and max_iterations is None else {"stop": {}}
    return in_order([*cleared.items(), *overrides.items(), *given.items()])
