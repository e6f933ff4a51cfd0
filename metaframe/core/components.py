"""The kinds of component that a search is composed from: one method each."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Protocol, runtime_checkable

if TYPE_CHECKING:
    from metaframe.core.run import Run

Choose = Callable[[Sequence[float]], int]
"""Given a greedy score for each option, lower being better, returns the position of one."""


@runtime_checkable
class Constructor(Protocol):
    def construct(self, run: Run, choose: Choose, /) -> Any:
        """Build a solution, leaving each greedy decision to `choose`."""


@runtime_checkable
class Selection(Protocol):
    def select(self, scores: Sequence[float], run: Run, /) -> int:
        """Pick one option of a construction step. Lower scores are better."""


@runtime_checkable
class LocalSearch(Protocol):
    def improve(self, solution: Any, run: Run, /) -> Any:
        """Return a solution at least as good. The given one may be changed and returned."""


@runtime_checkable
class Perturbation(Protocol):
    def perturb(self, solution: Any, run: Run, stall: int, /) -> None:
        """Shake the solution in place. `stall` counts iterations since the last improvement."""


@runtime_checkable
class Destroy(Protocol):
    def destroy(self, solution: Any, run: Run, /) -> None:
        """Remove a part of the solution, in place. Only a `Repair` sees what is left."""


@runtime_checkable
class Repair(Protocol):
    def repair(self, solution: Any, run: Run, /) -> Any:
        """Return a complete solution. The given one may be changed and returned."""


@runtime_checkable
class Acceptance(Protocol):
    def accept(self, candidate: float, current: float, run: Run, /) -> bool:
        """Decide between two costs. Lower is better, whatever the problem's sense."""


@runtime_checkable
class Search(Protocol):
    def search(self, run: Run, start: Any | None, /) -> None:
        """Offer solutions to the run until it stops. `start`, if given, may be changed."""


def greedy(scores: Sequence[float]) -> int:
    return min(range(len(scores)), key=scores.__getitem__)
