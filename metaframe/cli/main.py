"""The `metaframe` command, which gathers the built-in commands and those from plugins.

A command imports the framework only when it runs, so that `--help` is quick.
"""

import atexit
import gc
from typing import Any

import click

from metaframe.cli.commands.check_plugin import check_plugin
from metaframe.cli.commands.convert import convert
from metaframe.cli.commands.evaluate import evaluate
from metaframe.cli.commands.experiment import experiment
from metaframe.cli.commands.init import init
from metaframe.cli.commands.listing import list_installed
from metaframe.cli.commands.report import report
from metaframe.cli.commands.solve import solve
from metaframe.cli.commands.tradeoff import tradeoff
from metaframe.cli.commands.tune import tune
from metaframe.cli.commands.validate import validate
from metaframe.cli.exit_codes import exiting_on_errors
from metaframe.core.version import __version__

PROBLEM_COMMANDS = [
    solve,
    tradeoff,
    evaluate,
    validate,
    convert,
    init,
    list_installed,
    check_plugin,
]
EXPERIMENT_COMMANDS = [experiment, report, tune]


class Commands(click.Group):
    """Looks at the plugins only for `--help`, and for a command that is not built in."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted([*self.commands, *self._from_plugins(ctx, quickly=True)])

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return (
            self.commands.get(cmd_name)
            or self._from_plugins(ctx, quickly=True).get(cmd_name)
            or self._from_plugins(ctx, quickly=False).get(cmd_name)
        )

    def invoke(self, ctx: click.Context) -> Any:
        from metaframe.cli.log_messages import printing_the_log
        from metaframe.io.streams import tolerant_streams

        # numba makes many long-lived objects: collecting often, and at exit, costs half a second.
        gc.set_threshold(100_000)
        atexit.register(gc.freeze)
        with tolerant_streams(), printing_the_log(), exiting_on_errors():
            return super().invoke(ctx)

    def _from_plugins(self, ctx: click.Context, quickly: bool) -> dict[str, click.Command]:
        from metaframe.cli.plugin_commands import plugin_commands

        if (key := f"metaframe.commands.{quickly}") not in ctx.meta:
            ctx.meta[key] = plugin_commands(self.commands, quickly)
        return dict(ctx.meta[key])


@click.group(
    cls=Commands,
    commands=[*PROBLEM_COMMANDS, *EXPERIMENT_COMMANDS],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__, prog_name="metaframe")
def main() -> None:
    """Pluggable metaheuristics, composed from a config file.

    Start with `metaframe solve`, which solves a sample.
    """
