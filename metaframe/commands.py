"""What a plugin's command needs in order to behave as the built-in ones do.

This module imports little, so that `metaframe --help` stays quick.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from metaframe.cli import exit_codes, options, output

if TYPE_CHECKING:
    from metaframe.config.job import Job
    from metaframe.core.problem import Table

__all__ = ["Output", "job_options"]


def job_options(command: options.Command) -> options.Command:
    """Add the options `--config`, `--problem`, `--set`, `--plugin`, `--out` and `--json`.

    Args:
        command: The command's function. It gets `config`, `problem`, `overrides` and `plugins` for
            `metaframe.load`, and `outs` and `as_json` for `Output`.

    Returns:
        The function.
    """
    return options.job_options(options.out(options.as_json(command)))


class Output:
    """Saves and prints the result of a command. Make it before the work, as it checks the paths.

    Args:
        job: The job, whose instance is never replaced.
        outs: The files to save the result in.
        as_json: Whether to print JSON in place of tables.
        writers: By suffix, a function that turns the result into a file's content. `.json` is
            always known.
        inputs: Other files that the command reads, which are never replaced either.

    Raises:
        InputError: If a file has an unknown suffix, is an input, or cannot be written.
    """

    def __init__(
        self,
        job: Job,
        outs: Sequence[Path] = (),
        as_json: bool = False,
        writers: Mapping[str, Callable[[Any], str | bytes]] | None = None,
        inputs: Sequence[str | Path] = (),
    ) -> None:
        from metaframe.config.saving import check_output
        from metaframe.core.errors import InputError
        from metaframe.io.files import is_same_file
        from metaframe.io.result_file import to_json

        self._outs, self._as_json = outs, as_json
        self._writers = {**(writers or {}), ".json": to_json}
        for path in outs:
            if any(is_same_file(path, Path(each)) for each in inputs):
                raise InputError("this is an input; choose another name for the result", file=path)
            check_output(job, path, self._writers)

    def warn(self, warnings: Iterable[str]) -> None:
        """Print warnings to standard error.

        Args:
            warnings: The text of each.
        """
        for warning in warnings:
            output.tell(warning, "Warning")

    def deliver(self, result: Mapping[str, Any], tables: Iterable[Table], text: str = "") -> None:
        """Save the result and then print it. What cannot be saved in its place is saved elsewhere.

        Args:
            result: The result, as data for JSON.
            tables: The same for the terminal.
            text: Sentences to print below the tables.

        Raises:
            SystemExit: With the exit code 1, if a file could not be saved.
        """
        from metaframe.cli.saving import save_content

        writers = [partial(self._writers[path.suffix.lower()], result) for path in self._outs]
        saved = list(map(save_content, writers, self._outs))
        if self._as_json:
            sys.stdout.write(str(self._writers[".json"](result)))
        else:
            output.show(tables)
            if text:
                output.say(text)
        if saved != list(self._outs):
            raise SystemExit(exit_codes.FAILED)
