"""What plugins register."""

import inspect
from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from attrs import field, frozen

from metaframe.core import components
from metaframe.core.problem import Move

KINDS: dict[Any, str] = {
    components.Search: "search",
    components.LocalSearch: "local search",
    components.Perturbation: "perturbation",
    components.Destroy: "destroy operator",
    components.Repair: "repair operator",
    components.Acceptance: "acceptance rule",
    components.Selection: "selection rule",
    components.Constructor: "constructor",
    Move: "move",
}


@frozen
class ProblemEntry:
    plugin: str
    name: str
    reader: type = field()
    suffixes: Sequence[str] = ()
    samples: Mapping[str, Path] | None = None
    configs: Path | None = None
    default_config: str = "ils"

    @reader.validator
    def _check_reader(self, _: object, reader: object) -> None:
        if not (isinstance(reader, type) and hasattr(reader, "read")):
            raise TypeError(f"the reader of {self.name!r} must be a class with a `read` method")

    def shipped_configs(self) -> dict[str, Path]:
        files = sorted(self.configs.glob("*.toml")) if self.configs else []
        return {path.stem: path for path in files}


@frozen
class ComponentEntry:
    plugin: str
    name: str
    component: Any
    problem: str | None = None
    aliases: Sequence[str] = ()
    default: bool = True

    def __attrs_post_init__(self) -> None:
        if not self.kinds:
            raise TypeError(
                f"{self.name!r} lacks the methods of a move (`candidates` and `apply`) "
                "or of any other component"
            )

    @cached_property
    def kinds(self) -> list[type]:
        return [kind for kind in KINDS if _has_methods(self.component, kind)]

    @property
    def names(self) -> set[str]:
        return {self.name, *self.aliases}

    def clashes_with(self, other: "ComponentEntry") -> bool:
        shares_problem = None in (self.problem, other.problem) or self.problem == other.problem
        return bool(shares_problem and self.names & other.names and {*self.kinds} & {*other.kinds})


def _has_methods(component: object, kind: type) -> bool:
    """Stricter than `issubclass`, which takes a setting called `repair` for that method."""
    methods = [name for name in vars(kind) if not name.startswith("_")]
    return all(callable(getattr(component, name, None)) for name in methods)


def summary(documented: object) -> str:
    """The first paragraph of a docstring, on one line."""
    return " ".join(inspect.cleandoc(documented.__doc__ or "").split("\n\n")[0].split())
