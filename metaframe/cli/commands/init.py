"""The command `metaframe init`."""

import re
from collections.abc import Mapping
from pathlib import Path

import click

from metaframe.cli import options
from metaframe.cli.output import say


@click.command()
@click.argument("folder", metavar="[DIR]", default=".", type=click.Path(path_type=Path))
@options.problem
def init(folder: Path, problem: str | None) -> None:
    """Write a sample instance, the configs and an experiment, to edit.

    The sample also comes in the problem's preferred format, such as a workbook.
    Files that are already there are kept as they are.
    """
    from metaframe.config.instance_files import files_of
    from metaframe.config.lookup import find_instance
    from metaframe.core.errors import InputError
    from metaframe.core.optional import or_default
    from metaframe.core.optional.problems import SupportsInstanceWriters
    from metaframe.io.files import read_text
    from metaframe.io.shell import quoted
    from metaframe.plugins.registry import Registry

    registry = Registry.discover()
    chosen = registry.problem(problem, "--problem") if problem else None
    if chosen and not chosen.samples:
        raise InputError(f"{chosen.name} ships no sample instance to start from", "--problem")
    sample, entry = find_instance(None, chosen, registry)
    samples: dict[str, Path] = {}  # The first one of each file type.
    for path in (entry.samples or {}).values():
        if samples.setdefault(path.suffix, path) is path:
            for file in files_of(entry.reader(), path):
                _write(folder / file.relative_to(path.parent), file.read_bytes())
    writers = or_default(entry.reader().read(sample), SupportsInstanceWriters).instance_writers()
    instances = [folder / path.name for path in samples.values()]
    others = [
        each for each in entry.suffixes if each in writers and each not in ("", sample.suffix)
    ]
    if others and isinstance(content := writers[others[0]](), bytes):
        instances.append(folder / f"{sample.stem}{others[0]}")
        _write(instances[-1], content)
    copies = {name: sample.name for name, path in (entry.samples or {}).items() if path == sample}
    # The configs and the experiment of another problem may have the same names.
    shipped = entry.shipped_configs()
    is_taken = any(_is_for_other(folder / "configs" / x.name, entry.name) for x in shipped.values())
    prefix = f"{entry.name}_" * is_taken
    for name, config in shipped.items():
        copies[name] = f"{prefix}configs/{config.name}"
        _write(folder / copies[name], config.read_bytes())
    if entry.configs and (first := entry.configs / "experiments" / "first.toml").is_file():
        _write(folder / f"{prefix}experiment.toml", _pointing_at(copies, read_text(first)).encode())
        for other in sorted(set(first.parent.glob("*.toml")) - {first}):
            _write(folder / f"{prefix}experiments" / other.name, other.read_bytes())
    say("\nNext, edit either file and solve that one:" if instances[1:] else "\nNext:")
    for instance in instances:
        say(f"  metaframe solve {quoted(str(instance))}", wrap=False)


def _is_for_other(config: Path, problem: str) -> bool:
    from metaframe.core.errors import InputError
    from metaframe.io.files import read_toml

    try:
        table = read_toml(config).get("problem", problem)
    except InputError:
        return False
    return bool((table.get("type", problem) if isinstance(table, dict) else table) != problem)


def _pointing_at(copies: Mapping[str, str], experiment: str) -> str:
    """Point the experiment at the copies, so that edits to them count."""

    def rename(line: re.Match[str]) -> str:
        return re.sub(r'"(.+?)"', lambda name: f'"{copies.get(name[1], name[1])}"', line[0])

    return re.sub(r"^(instances|configs) = .+", rename, experiment, flags=re.MULTILINE)


def _write(path: Path, content: bytes) -> None:
    from metaframe.io.backups import save_file
    from metaframe.io.files import make_folder

    if path.exists():
        say(f"Kept  {path}")
        return
    make_folder(path.parent)
    save_file(path, content)
    say(f"Wrote {path}")
