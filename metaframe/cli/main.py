"""Gathers the commands, and turns errors into messages and exit codes.

A command imports the framework only when it runs, so that `--help` is quick.
"""

import atexit
import gc
import logging
from typing import Any

import click

from metaframe.cli import exits
from metaframe.cli.check_plugin import check_plugin
from metaframe.cli.convert import convert
from metaframe.cli.evaluate import evaluate
from metaframe.cli.experiment import experiment
from metaframe.cli.init import init
from metaframe.cli.listing import list_installed
from metaframe.cli.output import tell
from metaframe.cli.report import report
from metaframe.cli.solve import solve
from metaframe.cli.tune import tune
from metaframe.cli.validate import validate
from metaframe.core.errors import InputError, MetaframeError
from metaframe.core.version import __version__


class Messages(logging.Handler):
    """Tells what is logged. A warning is told once, however often its file is read."""

    def __init__(self) -> None:
        super().__init__()
        self._warned: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        text = record.getMessage()
        if record.levelno < logging.WARNING:
            tell(text)
        elif text not in self._warned:
            self._warned.add(text)
            tell(text, "Warning")


class Commands(click.Group):
    def invoke(self, context: click.Context) -> Any:
        # numba makes many long-lived objects: collecting often, and at exit, costs half a second.
        gc.set_threshold(100_000)
        atexit.register(gc.freeze)
        logger, handler = logging.getLogger("metaframe"), Messages()
        logger.setLevel(logging.INFO)
        logger.addHandler(handler)
        try:
            return super().invoke(context)
        except MetaframeError as error:
            tell(str(error), "Error")
            context.exit(exits.BAD_INPUT if isinstance(error, InputError) else exits.FAILED)
        except OSError as error:
            if error.filename is None:
                raise
            # Even asking whether a path exists can fail, as in a folder that may not be entered.
            tell(f"{error.filename}: {error.strerror}", "Error")
            context.exit(exits.BAD_INPUT)
        except KeyboardInterrupt:
            tell("Interrupted.")
            context.exit(exits.INTERRUPTED)
        finally:
            logger.removeHandler(handler)


@click.group(
    cls=Commands,
    commands=[
        solve,
        evaluate,
        validate,
        convert,
        init,
        list_installed,
        experiment,
        report,
        tune,
        check_plugin,
    ],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__, prog_name="metaframe")
def main() -> None:
    """Pluggable metaheuristics, composed from a config file.

    Start with `metaframe solve`, which plans a sample mine.
    """
