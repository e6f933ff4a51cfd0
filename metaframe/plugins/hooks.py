"""What a plugin implements. Hooks only register things: none is called inside a search."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Protocol

import pluggy

from metaframe.core.problem import Reader

hookspec = pluggy.HookspecMarker("metaframe")
hookimpl = pluggy.HookimplMarker("metaframe")


class RegisterProblem(Protocol):
    def __call__(
        self,
        name: str,
        reader: type[Reader],
        *,
        suffixes: Sequence[str] = (),
        samples: Mapping[str, Path] | None = None,
        configs: Path | None = None,
        default_config: str = "ils",
    ) -> None:
        """`configs` is a folder of TOML files. `default_config` names one, or else a search."""


class RegisterComponent(Protocol):
    def __call__(
        self,
        name: str,
        component: object,
        *,
        problem: str | None = None,
        aliases: Sequence[str] = (),
        default: bool = True,
    ) -> None:
        """`component` is an attrs class whose fields are its settings, or a ready object.

        Its methods tell its kind. Where a config leaves out moves or a constructor, it gets
        those that the problem's own plugin registered with `default`.
        """


@hookspec
def register_problems(register: RegisterProblem) -> None:
    """Add problems."""


@hookspec
def register_moves(register: RegisterComponent) -> None:
    """Add moves, to the plugin's own problems or to anyone's."""


@hookspec
def register_components(register: RegisterComponent) -> None:
    """Add searches and their parts, for one problem or for all."""
