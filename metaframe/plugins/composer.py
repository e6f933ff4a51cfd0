"""Build registered components from their names and settings, and fill in those left out."""

from pathlib import Path
from typing import Any

from metaframe.core.components import (
    Constructor,
    Crossover,
    Distance,
    LocalSearch,
    Perturbation,
    Search,
    Selection,
)
from metaframe.core.errors import InputError, unknown
from metaframe.core.nesting import as_constructor, as_local_search
from metaframe.core.optional import implements
from metaframe.io.parsing import Parser, join
from metaframe.plugins.entries import ComponentEntry, ProblemEntry
from metaframe.plugins.kinds import item_kind_of, kind_name, kind_of
from metaframe.plugins.registry import Registry

STAND_INS: dict[type, type] = {Constructor: Search, LocalSearch: Search, Search: LocalSearch}
"""For some kinds, another kind that may stand in their place."""

DEFAULTS: dict[type, str] = {LocalSearch: "vnd", Perturbation: "levels", Selection: "rank_bias"}
FALLBACKS: dict[type, list[str]] = {Crossover: ["path_relinking"], Distance: ["differences"]}
"""The defaults for a problem that registers none of its own."""
DEFAULT_PHASES = ["annealing", "ils"]
"""The default for a list of searches. The last one is the default for a single inner search."""


class Composer(Parser):
    """A parser that also builds the settings that are annotated with a kind of component.

    Without a `problem`, it knows only the components that work on every problem.
    """

    def __init__(
        self, registry: Registry, problem: ProblemEntry | None, folder: Path = Path()
    ) -> None:
        super().__init__(folder)
        self.registry, self.problem = registry, problem

    def value(self, kind: Any, data: Any, place: str) -> Any:
        if component_kind := kind_of(kind):
            return self.component(component_kind, data, place)
        return super().value(kind, data, place)

    def missing(self, kind: Any, place: str) -> Any:
        item_kind = item_kind_of(kind)
        if not (wanted := item_kind or kind_of(kind)):
            return super().missing(kind, place)
        if wanted is Search:
            return self.value(kind, DEFAULT_PHASES if item_kind else DEFAULT_PHASES[-1], place)
        if not (defaults := self.defaults(wanted)):
            raise InputError(self.why_required(wanted), place)
        return self.value(kind, defaults if item_kind else defaults[0], place)

    def component(self, kind: type, data: Any, place: str) -> Any:
        """Build one component from its name, or from a table with its `type` and settings."""
        if not isinstance(data, str | dict | list) and implements(data, kind):
            return data
        name, table = self._type_and_settings(kind, data, place)
        entries = self._available(kind) + self._available(STAND_INS.get(kind, kind))
        entry = next((each for each in entries if name in each.names), None)
        if entry is None:
            where = join(place, "type") if isinstance(data, dict) else place
            raise InputError(self._unknown(kind, name, entries), where)
        if entry.is_a(kind):
            return self._build(entry, table, place)
        start = {"start": table.pop("start")} if kind is Search and "start" in table else {}
        return self.stand_in(kind, self._build(entry, table, place), start, place)

    def stand_in(self, kind: type, part: Any, settings: dict[str, Any], place: str) -> Any:
        """Nest a search in the place of a part, or make a descent of a local search."""
        if kind is not Search:
            return as_constructor(part) if kind is Constructor else as_local_search(part)
        return self.component(Search, {"type": "descent", "local_search": part, **settings}, place)

    def defaults(self, kind: type) -> list[Any]:
        """Name the components that a setting of this kind gets if it is left out."""
        if kind in DEFAULTS:
            return [DEFAULTS[kind]]
        # A problem that has none of its own gets those of the problem that it extends.
        entries = [each for each in self._available(kind) if each.default]
        for owner in self.registry.lineage(self.problem.name if self.problem else None):
            own = owner.name, owner.plugin
            if names := [each.name for each in entries if (each.problem, each.plugin) == own]:
                return names
        return FALLBACKS.get(kind, [])

    def why_required(self, kind: type) -> str:
        owner = self.problem.name if self.problem else "this problem"
        names = ", ".join(each.name for each in self._available(kind))
        cause = f"this key is required, because {owner} registers no default {kind_name(kind)}"
        return f"{cause}; choose from {names}" if names else cause

    def _available(self, kind: type) -> list[ComponentEntry]:
        return self.registry.available(kind, self.problem.name if self.problem else None)

    def _type_and_settings(self, kind: type, data: Any, place: str) -> tuple[str, dict[str, Any]]:
        written = super().value(str | dict[str, Any], data, place)
        table = {"type": written} if isinstance(written, str) else written
        name = table.pop("type", next(iter(Composer.defaults(self, kind)), None))
        if name is None:
            raise InputError(f"name a {kind_name(kind)} here", join(place, "type"))
        return super().value(str, name, join(place, "type")), table

    def _build(self, entry: ComponentEntry, table: dict[str, Any], place: str) -> object:
        if isinstance(entry.component, type):
            return self.settings(entry.component, table, place)
        if table:
            raise InputError(f"{entry.name} has no settings", join(place, next(iter(table))))
        return entry.component

    def _unknown(self, kind: type, name: str, entries: list[ComponentEntry]) -> str:
        """Word the error, and say so if the name belongs to another kind or another problem."""
        message = unknown(kind_name(kind), name, [each for e in entries for each in e.names])
        for entry in self.registry.components:
            if name in entry.names and (
                other := next(filter(entry.is_a, self.registry.kinds), None)
            ):
                owner = f" of {entry.problem}" if entry.problem else ""
                return f"{message} ({name} is among the {kind_name(other)} names{owner})"
        return message
