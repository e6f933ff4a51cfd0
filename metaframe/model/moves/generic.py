"""The generic moves, as a config names them. Importing this file compiles and loads nothing."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any, ClassVar

from attrs import frozen

from metaframe.core.errors import InputError, unknown
from metaframe.core.loop_runner import LoopRunner
from metaframe.core.move_stats import name_of, snake_case
from metaframe.model.declaration.definition import Values

if TYPE_CHECKING:
    from metaframe.model.moves.trial import MoveData


class ModelMove(ABC):
    """A move whose changes the model's kernels cost. It may have several varieties.

    Its candidates are numbers. Some stand for no change: their delta is NaN.
    """

    kernels: ClassVar[dict[str, Any]] = {}

    def varieties(self, model: Any) -> list[MoveData]:
        made: dict[ModelMove, list[MoveData]] = model._program.varieties
        if self not in made:
            made[self] = self._make_varieties(model)
        return made[self]

    @abstractmethod
    def _make_varieties(self, model: Any) -> list[MoveData]: ...

    def prepare(self, model: Any) -> None:
        from metaframe.model.moves.runner import compile_runner

        self.varieties(model)
        compile_runner()

    @staticmethod
    def scan_type(*args: Any) -> LoopRunner:
        from metaframe.model.moves.runner import ModelRunner

        return ModelRunner(*args)

    def candidates(self, model: Any, solution: Values) -> range:
        return range(sum(each.first * each.second * each.third for each in self.varieties(model)))

    def delta(self, model: Any, solution: Values, candidate: int) -> float:
        return (-1 if model.maximize else 1) * self._try(model, solution, candidate, False)

    def apply(self, model: Any, solution: Values, candidate: int) -> None:
        if not math.isnan(self._try(model, solution, candidate, True)):
            solution.update(model._scratch.solution())

    def _try(self, model: Any, solution: Values, candidate: int, is_kept: bool) -> float:
        from metaframe.model.moves.trial import try_candidate

        index = candidate
        for each in self.varieties(model):
            if 0 <= index < (size := each.first * each.second * each.third):
                if not model._scratch.holds(solution):
                    model._scratch.load(solution)
                return try_candidate(each, model._scratch.state, index, is_kept)
            index -= size
        raise IndexError(f"{name_of(self)} has no candidate {candidate}")


@frozen
class GenericMove(ModelMove):
    """A move that works on every decision of a kind that it fits, and ignores the others.

    Args:
        decision: The name of the only decision to change, if there is to be just one.
    """

    decision: str | None = None

    def check_problem_fits(self, model: Any) -> None:
        check_decision(model, self.decision)

    def is_for(self, model: Any) -> bool:
        """Tell whether the model has a decision that this move can change."""
        return bool(self.varieties(model))

    def _make_varieties(self, model: Any) -> list[MoveData]:
        from metaframe.model.moves.varieties import varieties

        return varieties(model._program, snake_case(type(self).__name__), self.decision)


def check_decision(model: Any, name: str | None) -> None:
    if name is not None and name not in model._definition.decisions:
        raise InputError(unknown("decision", name, model._definition.decisions), "decision")


class Change(GenericMove):
    """Give one cell another value: flip it, choose another option, or add or take an amount."""


class SwapNear(GenericMove):
    """Swap an item with one that is near it, or with a neighbour of that one."""


class InsertNear(GenericMove):
    """Move an item next to one that is near it."""


class ReverseNear(GenericMove):
    """Reverse the part of an order between two items that are near each other (2-opt)."""


class InsertBlockNear(GenericMove):
    """Move a few items in a row next to an item that is near them (Or-opt)."""


class SwapTailsNear(GenericMove):
    """Cut two lists at items that are near each other, and join them crosswise (2-opt*)."""


class SwapBlocksNear(GenericMove):
    """Swap a few items in a row between two lists, at items that are near each other."""


class Swap(GenericMove):
    """Swap any two items, or the values of any two cells."""


class Insert(GenericMove):
    """Move an item to any other place."""


class Reverse(GenericMove):
    """Reverse any part of an order."""


class InsertBlock(GenericMove):
    """Move two or three items in a row to any other place."""


class SwapTails(GenericMove):
    """Cut two lists anywhere, and join them crosswise."""


class SwapBlocks(GenericMove):
    """Swap up to three items in a row between two lists."""


class Transfer(GenericMove):
    """Take an amount from one cell, and give it, or another amount, to a second cell."""


class Trade(GenericMove):
    """Move a unit along a row and one back along another, so that all totals stay the same."""


class SwapRows(GenericMove):
    """Swap two rows, or two slices along any other axis."""


class Chain(GenericMove):
    """Give one cell the option of another, and give that one a new option."""


class Merge(GenericMove):
    """Give all the cells that have one option another, or swap two options everywhere."""


MOVES = {snake_case(each.__name__): each for each in GenericMove.__subclasses__()}
