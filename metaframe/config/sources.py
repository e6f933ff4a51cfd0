"""Finds instances and configs, by path or by the name of something shipped."""

from pathlib import Path
from typing import Any

from metaframe.core.checks import check_format
from metaframe.core.components import LocalSearch, Search
from metaframe.core.errors import InputError, in_file, unknown
from metaframe.core.files import read_bytes, read_toml
from metaframe.core.parsing import parse
from metaframe.plugins.entries import ProblemEntry
from metaframe.plugins.registry import Registry

CONFIG_FORMAT = 1
CONFIG_TABLES = ("problem", "search", "stop")


def is_path(name: str | Path) -> bool:
    """A bare word is a name, unless there is such a file."""
    return isinstance(name, Path) or Path(name).stem != name or Path(name).is_file()


def read_config(path: Path) -> dict[str, Any]:
    config = read_toml(path)
    with in_file(path):
        check_config(config)
    return config


def check_config(config: dict[str, Any]) -> None:
    check_format(config.get("format", CONFIG_FORMAT), CONFIG_FORMAT)
    for key in config:
        if key not in ("format", *CONFIG_TABLES):
            raise InputError(unknown("key", key, ("format", *CONFIG_TABLES)), key)
    if isinstance(config.get("problem"), str):
        config["problem"] = {"type": config["problem"]}
    table = parse(dict[str, Any], config.get("problem", {}), "problem")
    for key in table.keys() & {"type", "instance"}:
        parse(str, table[key], f"problem.{key}")


def named_config(name: str, problem: ProblemEntry, registry: Registry) -> dict[str, Any]:
    """One of the problem's shipped configs, or else a search with its defaults."""
    shipped = problem.shipped_configs()
    if name in shipped:
        return read_config(shipped[name])
    searches = [
        entry.name
        for kind in (Search, LocalSearch)
        for entry in registry.available(kind, problem.name)
    ]
    if name in searches:
        return {"search": name}
    raise InputError(unknown("config", name, [*shipped, *searches]), "--config")


def find_instance(
    name: str | Path | None, problem: ProblemEntry | None, registry: Registry
) -> tuple[Path, ProblemEntry]:
    """Return the instance's file and its problem. With no name, it is the first sample."""
    options = [problem] if problem else list(registry.problems.values())
    samples = {
        sample: (path, option)
        for option in options
        for sample, path in (option.samples or {}).items()
    }
    if name is None:
        if not samples:
            raise InputError("name an instance: there is no sample to fall back on")
        return next(iter(samples.values()))
    path = Path(name)
    if str(name) in samples and not is_path(name):
        return samples[str(name)]
    if not path.exists():
        if not is_path(name):
            raise InputError(f"no such file, and {unknown('sample', name, samples)}", file=path)
        read_bytes(path)  # Raises, with the nearest file's name.
    return path, problem or recognise(path, options)


def recognise(path: Path, problems: list[ProblemEntry]) -> ProblemEntry:
    """Go by the suffix. Where problems share one, ask which of them can read the file."""
    suffix = "" if path.is_dir() else path.suffix.lower()
    matches = [problem for problem in problems if suffix in problem.suffixes]
    if not matches:
        known = [each for problem in problems for each in problem.suffixes if each]
        cause = f"{unknown('file type', suffix, known)}, or name the problem with --problem"
        raise InputError(cause, file=path)
    if len(matches) == 1:
        return matches[0]
    refusals = {problem.name: _refusal(problem, path) for problem in matches}
    readers = [problem for problem in matches if refusals[problem.name] is None]
    if len(readers) == 1:
        return readers[0]
    details = "".join(f"\n  as {name}: {why or 'readable'}" for name, why in refusals.items())
    raise InputError(f"cannot tell its problem; name it with --problem{details}", file=path)


def _refusal(problem: ProblemEntry, path: Path) -> str | None:
    try:
        problem.reader().read(path)
    except Exception as error:  # The file is likely someone else's, so anything can happen.
        return str(error)
    return None
