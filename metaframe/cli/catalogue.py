"""Describe the installed problems and components, as the tables of `metaframe list`."""

import inspect
import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import attrs

from metaframe.config.full_config import config_of
from metaframe.core.problem import Table
from metaframe.core.settings import Setting, settings_of
from metaframe.plugins.entries import ComponentEntry, ProblemEntry
from metaframe.plugins.kinds import kind_name
from metaframe.plugins.plugin_file import read_plugin_files
from metaframe.plugins.registry import Registry


def catalogue(problem: str | None, plugins: Sequence[Path]) -> list[Table]:
    registry = Registry.discover(files=read_plugin_files(plugins))
    problems = [registry.problem(problem, "--problem")] if problem else registry.problems.values()
    rows = [[entry.name, _about_problem(entry, registry)] for entry in problems]
    tables = [Table("Problems", ["Name", "About"], rows)]
    components = registry.components_for(problem) if problem else registry.components
    # A plugin's own kind may have the name of a built-in one. They then share a table.
    for word in dict.fromkeys(map(kind_name, kinds := registry.kinds)):
        named = [kind for kind in kinds if kind_name(kind) == word]
        entries = [entry for entry in components if any(map(entry.is_a, named))]
        rows = [[_names(entry), _about_component(entry, registry)] for entry in entries]
        title = word.capitalize() + ("es" if word.endswith("ch") else "s")
        tables.append(Table(title, ["Name", "About"], rows))
    rows = [[e.name, _about_table(e.settings, registry)] for e in registry.tables.values()]
    return [*tables, Table("Other tables of a config", ["Name", "About"], rows)]


def _names(entry: ComponentEntry) -> str:
    return entry.name + (f" ({', '.join(entry.aliases)})" if entry.aliases else "")


def _about_problem(entry: ProblemEntry, registry: Registry) -> str:
    facts = {
        "Extends": [entry.extends] if entry.extends else (),
        "Reads": [suffix or "folders" for suffix in entry.suffixes],
        "Samples": entry.samples or (),
        "Configs": entry.shipped_configs(),
    }
    lines = [f"{name}: {', '.join(values)}" for name, values in facts.items() if values]
    settings = _settings(settings_of(entry.reader), registry)
    return "\n".join([_summary(entry.reader), *lines, *settings]).strip()


def _about_component(entry: ComponentEntry, registry: Registry) -> str:
    about = (f"{entry.problem}: " if entry.problem else "") + _summary(entry.component)
    return "\n".join([about, *_settings(entry.settings, registry)]).strip()


def _about_table(settings: type, registry: Registry) -> str:
    return "\n".join([_summary(settings), *_settings(settings_of(settings), registry)]).strip()


def _summary(documented: object) -> str:
    """Return the first paragraph of a docstring, on one line."""
    return " ".join(inspect.cleandoc(documented.__doc__ or "").split("\n\n")[0].split())


def _settings(known: dict[str, Setting], registry: Registry) -> list[str]:
    def shown(name: str, default: Any) -> str:
        if isinstance(default, attrs.Factory) and not default.takes_self:  # type: ignore[arg-type]
            default = default.factory()
        if default is attrs.NOTHING or default is None or hasattr(default, "takes_self"):
            return name
        return f"{name} = {json.dumps(config_of(default, registry, None), default=str)}"

    settings = [shown(name, setting.default) for name, setting in known.items()]
    return [f"Settings: {', '.join(settings)}"] if settings else []
