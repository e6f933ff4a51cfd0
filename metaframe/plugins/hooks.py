"""The hooks that a plugin can implement. Some register things, and the others follow a solve."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

import pluggy

if TYPE_CHECKING:
    from click import Command

    from metaframe.core.components import Search
    from metaframe.core.problem import Problem, Reader
    from metaframe.core.result import Best, Result

hookspec = pluggy.HookspecMarker("metaframe")
hookimpl = pluggy.HookimplMarker("metaframe")
"""The decorator that marks a plugin's function as a hook."""


class RegisterProblem(Protocol):
    """The `register` function that the hook `register_problems` is given."""

    def __call__(
        self,
        name: str,
        reader: type[Reader],
        *,
        suffixes: Sequence[str] = (),
        samples: Mapping[str, Path] | None = None,
        configs: Path | None = None,
        default_config: str = "ils",
        default: bool = False,
        extends: str | None = None,
    ) -> None:
        """Register a problem.

        Args:
            name: Its name in configs and for `--problem`.
            reader: The class that reads its instances.
            suffixes: The suffixes of its files, the preferred one first. "" stands for a folder.
            samples: The instances that it ships, by name.
            configs: A folder with the TOML configs that it ships.
            default_config: The shipped config or the search that runs if none is named.
            default: Whether a command that names no instance uses this problem's first sample.
            extends: A problem whose components work on this one too, such as "model" for a
                subclass of `Model`. Its shipped configs are not passed on.
        """


class RegisterComponent(Protocol):
    """The `register` function that the hooks `register_moves` and `register_components` get."""

    def __call__(
        self,
        name: str,
        component: object,
        *,
        problem: str | None = None,
        aliases: Sequence[str] = (),
        default: bool = True,
        replaceable: bool = False,
    ) -> None:
        """Register a move, a search or a part of a search. Its methods tell which kind it is.

        Args:
            name: Its name in configs and in the statistics.
            component: An attrs class or a dataclass whose fields are its settings, or an object.
            problem: The problem that it works on, or None for all.
            aliases: Other names for it.
            default: Whether a config that leaves out this kind of component gets this one. This
                holds only for components from the problem's own plugin.
            replaceable: Whether it gives up its name to another plugin's component of the same
                kind. It can then still be named by an alias.
        """


@hookspec
def register_problems(register: RegisterProblem) -> None:
    """Add problems."""


@hookspec
def register_moves(register: RegisterComponent) -> None:
    """Add moves, to the plugin's own problems or to any other."""


@hookspec
def register_components(register: RegisterComponent) -> None:
    """Add searches and their parts, for one problem or for all."""


@hookspec
def register_settings(register: Callable[[str, type], None]) -> None:
    """Add tables to the config: each has a name, and a class whose fields are its settings."""


@hookspec
def register_commands(register: Callable[[Command], None]) -> None:
    """Add click commands to the `metaframe` command."""


@hookspec
def solve_started(problem: Problem, search: Search) -> None:
    """Called once for each solve, before its clock starts."""


@hookspec
def best_found(best: Best) -> None:
    """Called with a copy of each new best solution."""


@hookspec
def solve_finished(result: Result) -> None:
    """Called once for each solve that has a result, however it ended."""
