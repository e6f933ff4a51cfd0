import shlex
from pathlib import Path

import click

from metaframe.cli import options
from metaframe.cli.output import say
from metaframe.core.errors import InputError


@click.command()
@click.argument("folder", metavar="[DIR]", default=".", type=click.Path(path_type=Path))
@options.problem
def init(folder: Path, problem: str | None) -> None:
    """Write a sample instance and the configs, to edit.

    Files that are already there are kept as they are.
    """
    from metaframe.config.sources import find_instance
    from metaframe.core.files import write_atomically
    from metaframe.plugins.registry import Registry

    registry = Registry.discover()
    chosen = registry.problem(problem, "--problem") if problem else None
    if chosen and not chosen.samples:
        raise InputError(f"{chosen.name} ships no sample instance to start from", "--problem")
    sample, entry = find_instance(None, chosen, registry)
    files = {folder / sample.name: sample.read_bytes()}
    for config in entry.shipped_configs().values():
        files[folder / "configs" / config.name] = config.read_bytes()
    for path, content in files.items():
        if path.exists():
            say(f"Kept  {path}")
            continue
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot be made: {error.strerror}", file=path.parent) from None
        write_atomically(path, content)
        say(f"Wrote {path}")
    say(f"\nNext: metaframe solve {shlex.quote(str(folder / sample.name))}", wrap=False)
