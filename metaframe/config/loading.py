"""`load`: read a config, apply the changes to it, build its search and read the instance."""

from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from attrs import frozen

from metaframe.config.given_config import GivenConfig
from metaframe.config.instance_files import files_of, hash_of
from metaframe.config.job import Job
from metaframe.config.lookup import find_instance, why_not_its_own, why_unread
from metaframe.core.components import Search
from metaframe.core.errors import InputError, in_file
from metaframe.core.nesting import check_fit
from metaframe.core.problem import Problem, Reader, check_members
from metaframe.core.settings import without_numpy
from metaframe.core.stop import Stop
from metaframe.core.validators import expect
from metaframe.plugins.plugin_file import read_plugin_files
from metaframe.plugins.registry import Registry, installed_registry


@frozen
class JobSetup:
    """A job whose config has been checked, and whose instance may not have been read yet."""

    reader: Reader
    search: Search
    stop: Stop
    config: Mapping[str, Any]
    settings: Mapping[str, Any]
    instance: Path
    registry: Registry
    problem: Problem | None = None

    def read(self) -> Job:
        path, problem = self.instance, self._read() if self.problem is None else self.problem
        files = files_of(self.reader, path)
        digest = hash_of(path, files)
        parts = problem, self.search, self.stop, self.config
        return Job(*parts, path, digest, files, self.registry, self.settings)

    def _read(self) -> Problem:
        path = self.instance
        try:
            with in_file(path):
                problem = self.reader.read(path)
        except InputError as error:
            # An error at some place inside it shows that the right file was named.
            is_inside = error.place or error.file != str(path)
            others = () if is_inside else self.registry.problems.values()
            foreign = why_not_its_own(path, self.reader, list(self.registry.problems.values()))
            if cause := foreign or why_unread(path, others):
                raise InputError(cause, file=path) from None
            raise
        check_members(problem, ("maximize", "evaluate", "copy", "encode", "decode"))
        return problem


def load(
    instance: str | Path | None = None,
    config: str | Path | None = None,
    *,
    problem: str | None = None,
    overrides: Mapping[str, Any] | None = None,
    plugins: Sequence[str | Path] = (),
    registry: Registry | None = None,
) -> Job:
    """Read an instance and a config, as `metaframe solve` does.

    Args:
        instance: A file, a folder or the name of a sample. By default, the one that the config
            names, or else the first sample.
        config: A TOML file, the name of a shipped config, or the name of a search. By default,
            the problem's own default.
        problem: The problem's name, if the instance's suffix does not tell it.
        overrides: New values for the config by dotted key, as with `--set`.
        plugins: Python files to load beside the installed plugins, as with `--plugin`.
        registry: The plugins to use. By default, all that are installed.

    Returns:
        The job, checked and ready to solve.

    Raises:
        InputError: If a file, a setting or an argument is wrong.

    Examples:
        >>> job = load("iron_mine", "gvils", overrides={"stop.time_limit": 5})
        >>> job.save(job.solve(seed=1), "plan.html")
    """
    expect(instance, str | PathLike | None, "a path or the name of a sample", "instance")
    expect(problem, str | None, "the name of a problem", "problem")
    expect(registry, Registry | None, "a Registry", "registry")
    changes = _checked_overrides(config, overrides)
    if (files := read_plugin_files(plugins)) and registry:
        raise InputError("give either plugins or a registry, not both", "plugins")
    registry = registry or Registry.discover(files=files)
    return set_up(instance, config, problem, changes, registry, may_end_early=True).read()


def set_up(
    instance: str | Path | None,
    config: str | Path | Mapping[str, Any] | None,
    problem: str | None,
    overrides: Mapping[str, Any],
    registry: Registry,
    may_end_early: bool = False,
) -> JobSetup:
    """Do all that `load` does, but read the instance only if that alone tells its problem.

    Only with `may_end_early` do the default stop rules include `converged`. An experiment leaves it
    off, so that all its searches get the same time.
    """
    given = GivenConfig(config, overrides, registry)
    # The problem comes first, since a config that is given by name belongs to it.
    named = registry.problem(problem, "--problem") if problem else given.problem()
    instance = given.instance() if instance is None else instance
    path, entry = find_instance(instance, registry.file_problem or named, registry)
    read = None
    if registry.file_problem:
        if path not in registry.read_as:
            read = entry.reader().read(path)
            registry.read_as[path] = registry.problem_of(read) or entry
        name = registry.read_as[path].name
        if not problem:
            given.check_problem(name)
        elif problem != name:
            raise InputError(f"the problem is {name}, not {problem}", "--problem")
        registry = registry.reading_as(registry.read_as[path])
        entry = registry.problem(name)
    return JobSetup(*given.build(entry, registry, may_end_early), path, registry, read)


def search_and_stop(
    problem: Problem,
    config: str | Path | Mapping[str, Any] | None,
    overrides: Mapping[str, Any] | None,
) -> tuple[Search, Stop]:
    """Read a config as `load` does, for an object of an installed problem that is in memory."""
    return search_stop_and_tables(problem, config, overrides)[:2]


def search_stop_and_tables(
    problem: Problem,
    config: str | Path | Mapping[str, Any] | None,
    overrides: Mapping[str, Any] | None,
) -> tuple[Search, Stop, dict[str, Any]]:
    """Also return the config's further tables, such as `tradeoff`, by name."""
    registry = installed_registry()
    given = GivenConfig(config, _checked_overrides(config, overrides), registry)
    if not (entry := registry.problem_of(problem)):
        raise InputError(f"{type(problem).__name__} is no installed problem", "problem")
    given.check_problem(entry.name)
    _, search, stop, _, tables = given.build(entry, registry, may_end_early=True)
    check_fit(problem, search)
    return search, stop, tables


def _checked_overrides(config: object, overrides: Mapping[str, Any] | None) -> dict[str, Any]:
    """Check the types of both arguments, and return the overrides as plain data."""
    expect(config, str | PathLike | Mapping | None, "a path or the name of a config", "config")
    expect(overrides, Mapping | None, "a dict of values by dotted key", "overrides")
    for key in overrides or ():
        expect(key, str, 'a dotted key, such as "stop.time_limit"', "overrides")
    plain: dict[str, Any] = without_numpy(dict(overrides or {}))
    return plain
