"""What is known so far of a deposit's ultimate pit, and of its bound."""

from collections.abc import Callable
from functools import cached_property

from metaframe_blocks.model.data import DepositData
from metaframe_blocks.model.deposit import Deposit
from metaframe_blocks.model.graph import Graph, Mask
from metaframe_blocks.pits.closure import Closure
from metaframe_blocks.pits.relaxation import Relaxation


class PitSolver:
    """Keeps its work, so that the bound, a constructor and a search can each go on with it."""

    def __init__(self, deposit: Deposit, data: DepositData, graph: Graph) -> None:
        self.graph, self._deposit, self._data = graph, deposit, data

    @cached_property
    def closure(self) -> Closure:
        return Closure(self._deposit.best_values, self.graph)

    @cached_property
    def ultimate_pit(self) -> Mask:
        self.closure.solve()
        return self.closure.members()

    @cached_property
    def relaxation(self) -> Relaxation:
        return Relaxation(self._data, self.graph, self.ultimate_pit)

    @property
    def has_relaxation(self) -> bool:
        """Whether the relaxation has been begun. On a large deposit, even that takes a while."""
        return "relaxation" in vars(self)

    def pit_so_far(self, should_stop: Callable[[], bool]) -> Mask:
        """The ultimate pit, or the part of it that is known when the work should stop."""
        return self.ultimate_pit if self.closure.solve(should_stop) else self.closure.members()

    def bound(self, should_stop: Callable[[], bool]) -> float:
        """Lower the bound until it is final, or the work should stop."""
        if not self.closure.solve(should_stop):
            return self.closure.bound()
        if self._deposit.is_pit or (should_stop() and not self.has_relaxation):
            return float(self._deposit.best_values[self.ultimate_pit].sum())
        self.relaxation.solve(should_stop)
        return self.relaxation.bound
