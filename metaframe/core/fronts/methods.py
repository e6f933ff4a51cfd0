"""The interface of a method that finds a front, and the table of a config that chooses one."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Protocol, runtime_checkable

from attrs import field, frozen

from metaframe.core.components import Search
from metaframe.core.problem import Solution
from metaframe.core.run import Run
from metaframe.core.validators import within

if TYPE_CHECKING:
    from metaframe.core.fronts.archive import Archive

MAX_POINTS = 1000


@runtime_checkable
class TradeoffMethod(Protocol):
    """Looks for the solutions that no other dominates, as `tradeoff` asks."""

    def explore(
        self, run: Run, archive: Archive, search: Search, start: Solution | None, /
    ) -> None:
        """Offer solutions to the archive until the run stops.

        Args:
            run: The run. Its `stall` counts the iterations since the archive last changed.
            archive: Keeps the front.
            search: The search that `solve` would use. A method need not use it.
            start: A solution to start from, which may be changed, or None.
        """


@frozen
class TradeoffSettings:
    """How `tradeoff` finds a front. With `terms`, an experiment compares fronts.

    Args:
        terms: The terms to trade against the rest, unless `--term` names them.
        method: By default `epsilon_constraint`, or `nsga2` for more than two criteria.
        max_points: The most points of the front.
    """

    terms: Sequence[str] = ()
    method: TradeoffMethod | None = None
    max_points: int = field(default=MAX_POINTS, validator=within(2, 100_000))
