"""Make an instance of one problem from an instance of another."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from attrs import evolve

from metaframe.config.job import Job
from metaframe.config.loading import set_up
from metaframe.config.lookup import find_instance
from metaframe.core.errors import InputError, in_file
from metaframe.core.optional import implements
from metaframe.core.optional.readers import SupportsConvert
from metaframe.plugins.plugin_file import read_plugin_files
from metaframe.plugins.registry import Registry


def load_converted(
    instance: str,
    config: str | None,
    problem: str | None,
    overrides: Mapping[str, Any],
    plugins: Sequence[Path],
) -> Job:
    """Do as `load` does, but convert an instance of another problem if `problem` can take it."""
    registry = Registry.discover(files=read_plugin_files(plugins))
    target = registry.problem(problem, "--problem") if problem else None
    if not (target and implements(target.reader, SupportsConvert)):
        return set_up(instance, config, problem, overrides, registry).read()
    try:
        path, source = find_instance(instance, None, registry)
    except InputError:  # The target's reader will say what is wrong with the file.
        return set_up(instance, config, problem, overrides, registry).read()
    setup = set_up(path, config, problem, overrides, registry)
    if source.name != target.name and implements(setup.reader, SupportsConvert):
        original = set_up(path, None, source.name, {}, registry).read().problem
        with in_file(path):
            if (converted := setup.reader.convert(original)) is None:
                raise InputError(f"an instance of {source.name} cannot become one of {problem}")
        setup = evolve(setup, problem=converted)
    return setup.read()
