"""The record of each problem and each component that a plugin registers."""

import inspect
from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from attrs import field, frozen

from metaframe.core.nesting import BaseSearch
from metaframe.core.optional import implements, methods_of
from metaframe.core.problem import Reader
from metaframe.core.settings import Setting, has_settings, settings_of
from metaframe.plugins.kinds import BUILT_IN_KINDS

CONFIG_KEYS = "format", "problem", "search", "stop"


@frozen
class ProblemEntry:
    """The plugin's name, and the arguments of `RegisterProblem`."""

    plugin: str
    name: str
    reader: type[Reader] = field()
    suffixes: Sequence[str] = ()
    samples: Mapping[str, Path] | None = None
    configs: Path | None = None
    default_config: str = "ils"
    default: bool = False
    extends: str | None = field(default=None)

    @reader.validator
    def _check_reader(self, _: object, reader: object) -> None:
        if not (isinstance(reader, type) and implements(reader, Reader)):
            raise TypeError(f"the reader of {self.name!r} must be a class with a `read` method")

    @extends.validator
    def _check_extends(self, _: object, base: object) -> None:
        if not isinstance(base, str | None):
            raise TypeError(f"{self.name!r} must give the name of the problem that it extends")

    def shipped_configs(self) -> dict[str, Path]:
        files = sorted(self.configs.glob("*.toml")) if self.configs else []
        return {path.stem: path for path in files}


@frozen
class SettingsEntry:
    """The plugin's name, and the name and the class of a table that it adds to configs."""

    plugin: str
    name: str = field()
    settings: type = field()

    @name.validator
    def _check_name(self, _: object, name: str) -> None:
        if name in CONFIG_KEYS:
            raise ValueError(f"a config already has a key called {name!r}")

    @settings.validator
    def _check_settings(self, _: object, settings: object) -> None:
        if not (isinstance(settings, type) and has_settings(settings)):
            raise TypeError(f"the settings of {self.name!r} must be an attrs class or a dataclass")


@frozen
class ComponentEntry:
    """The plugin's name, and the arguments of `RegisterComponent`."""

    plugin: str
    name: str
    component: object
    problem: str | None = None
    aliases: Sequence[str] = ()
    default: bool = True
    replaceable: bool = False

    @cached_property
    def kinds(self) -> list[type]:
        """The built-in kinds that it is. There are none if it is of a plugin's own kind."""
        return [kind for kind in BUILT_IN_KINDS if self.is_a(kind)]

    @property
    def names(self) -> list[str]:
        return [self.name, *self.aliases]

    @property
    def settings(self) -> dict[str, Setting]:
        """What a config can set. An object that was registered ready-made has no settings."""
        return settings_of(self.component) if isinstance(self.component, type) else {}

    def is_a(self, kind: type) -> bool:
        """A search can stand for a constructor or a local search, but is not listed as one."""
        if not implements(self.component, kind):
            return False
        if kind not in BUILT_IN_KINDS and self.kinds and self._needs_more_arguments(kind):
            return False  # A plugin's own `Crossover` may have the name of our method, and no more.
        return not any(
            method is getattr(self.component, name, None)
            for name, method in methods_of(BaseSearch).items()
            if name in methods_of(kind)
        )

    def clashes_with(self, other: "ComponentEntry") -> bool:
        """Tell whether one name in a config could mean both."""
        shares_problem = None in (self.problem, other.problem) or self.problem == other.problem
        is_as_firm = self.replaceable == other.replaceable
        return shares_problem and is_as_firm and self.is_namesake_of(other)

    def is_namesake_of(self, other: "ComponentEntry") -> bool:
        """Tell whether both have a name and a kind in common."""
        if set(self.names).isdisjoint(other.names):
            return False
        return self.kinds == other.kinds or not set(self.kinds).isdisjoint(other.kinds)

    def _needs_more_arguments(self, kind: type) -> bool:
        """Tell whether a method takes a `run` beyond the arguments that the kind has for it."""
        owner = self.component if isinstance(self.component, type) else type(self.component)
        return any(
            "run" in _parameters(getattr(owner, name, method))[len(_parameters(method)) :]
            for name, method in methods_of(kind).items()
        )


def _parameters(method: Any) -> list[str]:
    return list(inspect.signature(method).parameters)
