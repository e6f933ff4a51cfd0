"""The command `metaframe convert`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from metaframe.cli import options
from metaframe.cli.output import tell


@click.command()
@click.argument("instance", metavar="IN")
@click.argument("out", metavar="OUT", type=click.Path(path_type=Path))
@options.job_options
def convert(
    instance: str,
    out: Path,
    config: str | None,
    problem: str | None,
    overrides: dict[str, Any],
    plugins: Sequence[Path],
) -> None:
    """Write an instance in the format of OUT's extension; with none, as a folder.

    With --problem, an instance of another problem is converted to that one, if it can be.
    """
    from metaframe.config.conversion import load_converted

    load_converted(instance, config, problem, overrides, plugins).convert(out)
    tell(f"Saved {out}")
