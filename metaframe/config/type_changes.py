"""Swap one component for another, as in `--set search.type=vns`."""

import logging
from collections.abc import Iterable, Mapping
from typing import Any

from metaframe.config.config_file import read_config
from metaframe.config.overrides import override, parts_of, value_at
from metaframe.core.components import LocalSearch
from metaframe.plugins.entries import ProblemEntry
from metaframe.plugins.registry import Registry


def override_with_types(
    config: dict[str, Any], changes: Mapping[str, Any], problem: ProblemEntry, registry: Registry
) -> dict[str, Any]:
    """Apply changes in order. When a `type` changes, drop the settings that the new type lacks.

    If the whole search loses settings in this way, the gaps are filled from the problem's shipped
    config of the new name. So a search that had no local search can get one.
    """

    def settings(name: object) -> set[str] | None:
        named = [each for each in registry.components_for(problem.name) if name in each.names]
        keys = {key for each in named for key in each.settings}
        if any(each.is_a(LocalSearch) for each in named):
            keys.add("start")  # A local search can be the whole search, and then takes a start.
        return keys if named else None

    for key, value in changes.items():
        *path, last = parts_of(key)
        old = value_at(config, path)
        config = override(config, {key: value})
        if last != "type" or not isinstance(old, dict) or (new := settings(value)) is None:
            continue
        # A key that the old type lacked too is a mistake, and stays to be reported.
        dropped = (old.keys() & (settings(old.get("type")) or old.keys())) - new - {"type"}
        if not dropped:
            continue
        table = value_at(config, path)
        for name in dropped:
            del table[name]
        note = f"{'.'.join(path)}: {value} does not take these settings: {_listed(dropped)}."
        shipped = _shipped_search(value, problem, registry) if path == ["search"] else {}
        if added := {name: shipped[name] for name in shipped.keys() - table.keys()}:
            table |= added
            note += f" Its shipped config adds these: {_listed(added)}."
        logging.getLogger("metaframe").info("%s", note)
    return config


def _shipped_search(name: str, problem: ProblemEntry, registry: Registry) -> dict[str, Any]:
    """Return the search of the shipped config of that name, if it has that type too."""
    file = registry.configs_of(problem).get(name)
    search = read_config(file, registry).get("search") if file else None
    return search if isinstance(search, dict) and search.get("type") == name else {}


def _listed(names: Iterable[str]) -> str:
    return ", ".join(sorted(names))
