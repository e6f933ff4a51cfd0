"""Build the search that `solve` is given: by name, as an object, or as a mix of the two."""

import inspect
import logging
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from attrs import frozen

from metaframe.core.components import Choose, Constructor, Search
from metaframe.core.errors import InputError
from metaframe.core.fronts.methods import TradeoffMethod
from metaframe.core.nesting import BaseSearch, Nested, components_of
from metaframe.core.optional import implements, methods_of
from metaframe.core.problem import Move, Solution
from metaframe.core.run import Run
from metaframe.core.settings import settings_of, with_settings
from metaframe.io.files import read_toml
from metaframe.io.parsing import alternatives, join
from metaframe.plugins.composer import STAND_INS, Composer
from metaframe.plugins.entries import ProblemEntry
from metaframe.plugins.kinds import BUILT_IN_KINDS, item_kind_of, kind_name, kind_of
from metaframe.plugins.registry import Registry


@frozen
class CopyOfStart:
    """The constructor of a solve that has a start, and no other constructor."""

    start: Solution

    def construct(self, run: Run, choose: Choose) -> Solution:
        return run.problem.copy(self.start)


class SearchBuilder(Composer):
    """A composer that takes objects as well as names, and has the caller's own defaults."""

    def __init__(self, registry: Registry, problem: ProblemEntry | None, start: Solution) -> None:
        super().__init__(registry, problem)
        self._given: dict[type, list[object]] = {}
        self._start, self._replaces_parts = start, False

    def build(self, search: object, moves: object, constructor: object) -> Search:
        if moves is not None:
            self._given[Move] = self._components(Move, moves, "moves")
        if constructor is not None:
            self._given[Constructor] = [self.component(Constructor, constructor, "constructor")]
        shipped = self._shipped(search)
        self._replaces_parts = isinstance(shipped, dict) and shipped is not search
        built: Search = self.component(Search, shipped, "search")
        used = list(map(id, components_of(built)))
        for kind, argument in (Move, "moves"), (Constructor, "constructor"):
            if any(id(part) not in used for part in self._given.get(kind, ())):
                warning = "%s= is not used: the search has its own, or no part that takes it"
                logging.getLogger("metaframe").warning(warning, argument)
        return built

    def build_method(self, method: object, search: Search) -> TradeoffMethod:
        """Where the problem has no default moves or constructor, it takes those of the search."""
        self._replaces_parts, parts = False, components_of(search)
        for kind in Move, Constructor:
            own = [p for p in parts if implements(p, kind) and not implements(p, Search)]
            if own and not (self._given.get(kind) or super().defaults(kind)):
                self._given[kind] = own
        if method in ("epsilon_constraint", "nsga2") and not self.defaults(Move):
            method = {"type": method, "moves": []}
        built: TradeoffMethod = self.component(TradeoffMethod, method, "method")
        return built

    def value(self, kind: Any, data: Any, place: str) -> Any:
        if self._replaces_parts and item_kind_of(kind) is Move:
            data = self._given.get(Move, data)
        built = super().value(kind, data, place)
        if self._replaces_parts and kind_of(kind) is Constructor and not implements(built, Search):
            return self._given.get(Constructor, [built])[0]
        return built

    def component(self, kind: type, data: Any, place: str) -> Any:
        part: Any = data.inner if isinstance(data, Nested) else data
        if isinstance(part, str | dict) and not implements(part, kind):
            return super().component(kind, part, place)
        if _lacks_brackets(part, kind):
            raise InputError(f"expected an object, not a class; write {part.__name__}(...)", place)
        completed = self._complete(part, place)
        if implements(part, kind) or kind not in BUILT_IN_KINDS:
            return completed
        if implements(part, STAND_INS.get(kind, kind)):
            is_same = data is not part and completed is part
            return data if is_same else self.stand_in(kind, completed, {}, place)
        methods = " and ".join(f"`{name}`" for name in methods_of(kind))
        wanted = f"a {kind_name(kind)}: a name, or an object with {methods}"
        raise InputError(f"expected {wanted}, not {part!r:.60}", place)

    def defaults(self, kind: type) -> list[Any]:
        found = self._given.get(kind) or super().defaults(kind)
        if not found and kind is Constructor and self._start is not None:
            return [CopyOfStart(self._start)]
        return found

    def why_required(self, kind: type) -> str:
        if kind not in (Move, Constructor):
            return f"{super().why_required(kind)}. Give it as a setting of the search"
        advice = "moves=[...]" if kind is Move else "constructor=... or start=..."
        return f"this problem has no default {kind_name(kind)}; call solve with {advice}"

    def _shipped(self, search: object) -> object:
        """As with `--config`, a name means a shipped config first, and then a search."""
        if search is None:
            search = self.problem.default_config if self.problem else "ils"
        shipped = self.registry.configs_of(self.problem) if self.problem else {}
        if not isinstance(search, str) or search not in shipped:
            return search
        return read_toml(shipped[search]).get("search") or self._shipped(None)

    def _components(self, kind: type, data: object, place: str) -> list[Any]:
        if not isinstance(data, Collection) or isinstance(data, str | Mapping):
            raise InputError(f"expected a list, not {data!r:.60}", place)
        return [self.component(kind, each, join(place, n)) for n, each in enumerate(data)]

    def _complete(self, part: object, place: str) -> object:
        """Check an object's own parts, and return a copy if any of them had to be built."""
        changes: dict[str, object] = {}
        for key, setting in settings_of(type(part)).items():
            value: Any = getattr(part, setting.attribute, None)
            inner = value.inner if isinstance(value, Nested) else value
            if inner is None and isinstance(part, BaseSearch) and setting.default is not None:
                changes[key] = self.missing(setting.annotation, join(place, key))
            elif inner is None or len(alternatives(setting.annotation)) > 1:
                continue
            elif kind := kind_of(setting.annotation):
                if (built := self.component(kind, value, join(place, key))) is not value:
                    changes[key] = built
            elif kind := item_kind_of(setting.annotation):
                items = self._components(kind, value, join(place, key))
                if any(new is not old for new, old in zip(items, value, strict=True)):
                    changes[key] = items
        return with_settings(part, changes) if changes else part


def _lacks_brackets(part: object, kind: type) -> bool:
    """A class can stand for an object only if its methods are static."""
    names = [*methods_of(kind), *methods_of(STAND_INS.get(kind, kind))]
    methods = (inspect.getattr_static(part, name, None) for name in names)
    return isinstance(part, type) and any(map(inspect.isfunction, methods))


def registered_names(
    search: Search, registry: Registry, problem: str | None
) -> Sequence[tuple[object, str]]:
    """Pair each registered move of a search with its name, unless it has a setting `name`."""
    return [
        (part, entry.name)
        for part in components_of(search)
        if implements(part, Move) and (entry := registry.entry_of(part, problem))
        if entry.component is part or "name" not in settings_of(type(part))
    ]
