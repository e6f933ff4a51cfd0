"""The problems, components and commands that the plugins register, by name."""

import os
import sys
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, partial
from importlib.metadata import Distribution, EntryPoint
from pathlib import Path
from typing import Any, get_origin, get_type_hints

from attrs import evolve

from metaframe.core.components import Search
from metaframe.core.errors import InputError, nearest, unknown
from metaframe.core.fronts.methods import TradeoffSettings
from metaframe.plugins.entries import ComponentEntry, ProblemEntry, SettingsEntry
from metaframe.plugins.entry_points import installed_plugins
from metaframe.plugins.file_reader import reader_of
from metaframe.plugins.kinds import BUILT_IN_KINDS, kinds_used_by
from metaframe.plugins.manager import PluginManager
from metaframe.plugins.plugin_file import PluginFile
from metaframe.plugins.sources import provide
from metaframe.plugins.validation import check_options, describe_error

Entry = ProblemEntry | ComponentEntry | SettingsEntry


class Registry:
    """Holds what plugins register. A plugin's faults are logged, and kept in `failures`.

    Those of a plugin file raise InputError instead, since the user asked for it by name.
    """

    def __init__(self) -> None:
        self.manager = PluginManager()
        self.failures = self.manager.failures
        self.problems: dict[str, ProblemEntry] = {}
        self.components: list[ComponentEntry] = []
        self.tables = {"tradeoff": SettingsEntry("metaframe", "tradeoff", TradeoffSettings)}
        self.distributions: dict[str, Distribution] = {}
        self.files: dict[str, PluginFile] = {}
        self.file_problem: ProblemEntry | None = None
        """The problem of the plugin file that has `read`, which reads every instance."""
        self.read_as: dict[Path, ProblemEntry] = {}
        """The problem that `read` has returned for each instance so far."""

    @classmethod
    def discover(
        cls, points: Iterable[EntryPoint] | None = None, files: Sequence[PluginFile] = ()
    ) -> "Registry":
        """Load the installed plugins or only those of the given entry points, and then files."""
        registry = cls()
        for point in installed_plugins() if points is None else points:
            registry._load(point.name, point.load)
            if point.dist:
                registry.distributions[point.name] = point.dist
        provide(source for file in files for source in file.sources)
        for file in files:
            registry._load_file(file)
        if points is None:
            registry._report_unusable()
        return registry

    def add(self, name: str, plugin: object) -> None:
        """Add a module or an object that implements hooks."""
        self._load(name, lambda: plugin)

    @property
    def versions(self) -> dict[str, str]:
        return {name: each.version for name, each in self.distributions.items()}

    @property
    def kinds(self) -> list[type]:
        """The built-in kinds of component, and those that any registered setting asks for."""
        classes = [each.component for each in self.components]
        classes += [each.reader for each in self.problems.values()]
        classes += [each.settings for each in self.tables.values()]
        used = (kind for each in classes for kind in kinds_used_by(each))
        return list(dict.fromkeys([*BUILT_IN_KINDS, *used]))

    def problem(self, name: str, place: str = "") -> ProblemEntry:
        if name not in self.problems:
            raise InputError(unknown("problem", name, self.problems), place)
        return self.problems[name]

    def problem_of(self, problem: object) -> ProblemEntry | None:
        """Find the registered problem that an object is an instance of, if one fits best."""
        entries = [each for each in self.problems.values() if each is not self.file_problem]
        fits = {each.name: fit for each in entries if (fit := _fit(each, problem))}
        best = [name for name, fit in fits.items() if fit == max(fits.values())]
        return self.problems[best[0]] if len(best) == 1 else None

    def reading_as(self, problem: ProblemEntry) -> "Registry":
        """Return a copy in which the file's `read` and its components are this problem's own."""
        own = self.file_problem
        assert own
        twin = Registry()
        vars(twin).update(vars(self), components=[])
        twin.problems = self.problems | {problem.name: evolve(problem, reader=own.reader)}
        owners = [each.name for each in (own, *self.lineage(problem.name))]
        for entry in self.components:
            if entry.plugin == own.plugin and entry.problem in owners:
                twin._keep([evolve(entry, problem=problem.name)])
                twin.components[-1] = evolve(twin.components[-1], plugin=problem.plugin)
            else:
                twin.components.append(entry)
        return twin

    def available(self, kind: type, problem: str | None) -> list[ComponentEntry]:
        """Return the components of one kind that work on a problem."""
        return [each for each in self.components_for(problem) if each.is_a(kind)]

    def components_for(self, problem: str | None) -> list[ComponentEntry]:
        """Return all that work on a problem. Its own hide inherited ones of the same name."""
        found = [each for each in self.components if each.problem in (None, problem)]
        for old in self._replaced(problem):
            found.remove(old)
            found += [evolve(old, name=alias, aliases=()) for alias in old.aliases]
        for base in self.lineage(problem)[1:]:
            inherited = (each for each in self.components if each.problem == base.name)
            found += [each for each in inherited if not any(map(each.is_namesake_of, found))]
        return found

    def configs_of(self, problem: ProblemEntry) -> dict[str, Path]:
        """Return a problem's shipped configs, but none whose search a plugin has replaced."""
        replaced = {each.name for each in self._replaced(problem.name) if each.is_a(Search)}
        return {k: path for k, path in problem.shipped_configs().items() if k not in replaced}

    def lineage(self, problem: str | None) -> list[ProblemEntry]:
        """Return a registered problem, the one that it extends, and so on."""
        entries: list[ProblemEntry] = []
        while (entry := self.problems.get(problem or "")) and entry not in entries:
            entries.append(entry)
            problem = entry.extends
        return entries

    def entry_of(self, component: object, problem: str | None) -> ComponentEntry | None:
        """Find how an object or its class was registered, for that problem if there is a choice."""
        entries = [
            each
            for each in self.components
            if each.component is component or each.component is type(component)
        ]
        entries.sort(key=lambda each: each.component is not component)
        owners = None, problem, *(each.name for each in self.lineage(problem))
        return min(entries, key=lambda each: each.problem not in owners, default=None)

    def __reduce__(self) -> tuple[Callable[[], "Registry"], tuple[()]]:
        # Modules cannot be pickled, so another process finds its own plugins.
        return installed_registry, ()

    def _replaced(self, problem: str | None) -> list[ComponentEntry]:
        """Return the components that have given up their names, for one problem."""
        found = [each for each in self.components if each.problem in (None, problem)]
        firm = [each for each in found if not each.replaceable]
        return [each for each in found if each.replaceable and any(map(each.is_namesake_of, firm))]

    def _load(self, name: str, load: Callable[[], object]) -> None:
        """Keep what a plugin registers only once all its hooks have worked."""
        entries: list[Entry] = []
        if self.manager.load(name, load, **_registers(name, entries)):
            self._keep(entries)

    def _load_file(self, file: PluginFile) -> None:
        name = file.name
        entries: list[Entry] = []
        self.files[name] = file
        try:
            has_hooks = self.manager.add(name, module := file.run(), **_registers(name, entries))
        except (Exception, SystemExit) as error:
            raise InputError(describe_error(error), file=name) from error
        if callable(read := getattr(module, "read", None)):
            if self.file_problem:
                cause = f"{self.file_problem.plugin} has `read` too, and only one file may"
                raise InputError(cause, file=name)
            taken = [*self.problems, *(e.name for e in entries if isinstance(e, ProblemEntry))]
            problem = name if Path(name).stem in taken else Path(name).stem
            self.file_problem = ProblemEntry(name, problem, reader_of(read, name))
            entries = [self.file_problem, *(_for_problem(each, problem) for each in entries)]
        elif not has_hooks:
            cause = "it has no function `read(path)`, and none that is marked with @hookimpl"
            raise InputError(cause, file=name)
        self._keep(entries)

    def _keep(self, entries: Iterable[Entry]) -> None:
        for entry in entries:
            if (holder := self._claim_name(entry)) is not entry:
                self._skip(entry, f"plugin {holder.plugin!r} already has that name")

    def _claim_name(self, entry: Entry) -> Entry:
        """Keep the entry if its name is free. Return the entry that has the name."""
        if isinstance(entry, ProblemEntry):
            holder = self.problems.setdefault(entry.name, entry)
            self.problems = dict(sorted(self.problems.items(), key=lambda p: not p[1].default))
            return holder
        if isinstance(entry, SettingsEntry):
            return self.tables.setdefault(entry.name, entry)
        if rival := next(filter(entry.clashes_with, self.components), None):
            return rival
        self.components.append(entry)
        return entry

    def _report_unusable(self) -> None:
        """This comes last, since a component's kind or problem may come from a later plugin."""
        for entry in self.components:
            if not (entry.kinds or any(map(entry.is_a, self.kinds))):
                methods = "the methods of a move (`candidates` and `apply`)"
                self._skip(entry, f"it lacks {methods}, or of any other kind of component")
            # A problem may just not be installed, but a name much like another is a typing error.
            name, is_file = entry.problem, entry.plugin in self.files
            if name and name not in self.problems and (is_file or nearest(name, self.problems)):
                self._skip(entry, unknown("problem", name, self.problems))
        problems = dict(self.problems)
        # The last of a sound lineage extends nothing.
        for name, base in {name: self.lineage(name)[-1].extends for name in problems}.items():
            if base in problems:
                self._skip(self.problems.pop(name), f"{base!r} extends itself")
            elif base:
                self._skip(
                    self.problems.pop(name), f"it extends an {unknown('problem', base, problems)}"
                )

    def _skip(self, entry: Entry, cause: str) -> None:
        if entry.plugin in self.files:
            raise InputError(cause, repr(entry.name), entry.plugin)
        self.manager.report(f"{entry.name!r} of plugin {entry.plugin!r} is skipped: {cause}")


def installed_registry() -> Registry:
    """Return the installed plugins. They are looked for again only if `sys.path` has changed."""
    folders = filter(os.path.exists, sys.path)
    return _discover_once(tuple((each, Path(each).stat().st_mtime) for each in folders))


@lru_cache(maxsize=1)
def _discover_once(_: object) -> Registry:
    return Registry.discover()


def _registers(plugin: str, entries: list[Entry]) -> dict[str, Callable[..., None]]:
    """Return the function `register` for each hook. They all add to `entries`."""

    def register(entry_type: Callable[..., Any], *args: object, **options: object) -> None:
        check_options(entry_type, options)
        entries.append(entry_type(plugin, *args, **options))

    return {
        "register_problems": partial(register, ProblemEntry),
        "register_moves": partial(register, ComponentEntry),
        "register_components": partial(register, ComponentEntry),
        "register_settings": partial(register, SettingsEntry),
    }


def _for_problem(entry: Entry, problem: str) -> Entry:
    """Give a problem to a component that names none, so that its name clashes with no other's."""
    if isinstance(entry, ComponentEntry) and entry.problem is None:
        return evolve(entry, problem=problem)
    return entry


def _fit(entry: ProblemEntry, problem: object) -> tuple[int, bool] | None:
    """Rate how well an object fits a problem, or return None if it does not.

    Go by the class in the annotation of the reader's `read`, or else by the package that both are
    in. A subclass fits better than its base, and then the reader from the class's own package.
    """

    def is_own(kind: type) -> bool:
        return len({each.__module__.split(".")[0] for each in (entry.reader, kind)}) == 1

    try:
        returned = get_type_hints(entry.reader.read)["return"]
        kind = get_origin(returned) or returned
        return (len(kind.__mro__), is_own(kind)) if isinstance(problem, kind) else None
    except (KeyError, NameError, TypeError):
        return (len(type(problem).__mro__), False) if is_own(type(problem)) else None
