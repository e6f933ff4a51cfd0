"""Moves that a model's author writes as functions. Importing this file compiles nothing."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from metaframe.core.errors import InputError, unknown
from metaframe.core.validators import check_whole
from metaframe.model.declaration.decisions import Integers
from metaframe.model.declaration.functions import Function, Role
from metaframe.model.moves.generic import ModelMove

if TYPE_CHECKING:
    from metaframe.model.moves.trial import MoveData


def compiled_move(**ranges: int | str) -> Callable[[Callable[..., object]], OwnMove]:
    """Make a move of a function that changes decisions in place. Use it as a decorator.

    The function is compiled, and the model costs its changes as it does those of a generic move.
    Its arguments are found by name: `Integers`, `Choices` or `Binaries`, data, and the numbers of a
    candidate. A candidate that changes nothing, or takes an entry out of its range, is skipped.

    Args:
        **ranges: For each number of a candidate, how many values it has, counted from 0. This is a
            whole number, or the name of one among the model's data.

    Returns:
        The decorator. It returns the move, to register or to put in a config.

    Examples:
        >>> @compiled_move(truck="trucks", other="trucks")
        ... def follow(face, truck, other):
        ...     face[truck] = face[other]
    """
    return lambda function: OwnMove(function, ranges)


class OwnMove(ModelMove):
    """What `compiled_move` makes."""

    def __init__(self, function: Callable[..., object], ranges: Mapping[str, int | str]) -> None:
        self.name, self.__doc__, self._ranges = function.__name__, function.__doc__, ranges
        arguments = tuple(inspect.signature(function).parameters)
        self._function = Function(function, self.name, Role.DEFINE, arguments)

    def check_problem_fits(self, model: Any) -> None:
        decisions, data = model._definition.decisions, model._definition.data
        known = [*decisions, *data, *self._sizes(data)]
        for name in self._function.arguments:
            if name not in known:
                raise self._function.mistake(unknown("argument", name, known))
            kind = decisions.get(name)
            if kind and (
                not isinstance(kind, Integers) or getattr(kind, "count", None) is not None
            ):
                cause = f"it cannot take {name}, which is an order or has a count"
                raise self._function.mistake(f"{cause}; write an ordinary move")

    def _make_varieties(self, model: Any) -> list[MoveData]:
        from metaframe.model.moves.compiling import compile_move

        self.check_problem_fits(model)
        return compile_move(self._function, self._sizes(model._definition.data), model._program)

    def _sizes(self, data: Mapping[str, Any]) -> dict[str, int]:
        sizes: dict[str, Any] = {}
        for name, size in self._ranges.items():
            if isinstance(size, str) and size not in data:
                raise self._function.mistake(unknown("data", size, data))
            sizes[name] = data[size] if isinstance(size, str) else size
            try:
                check_whole(sizes[name], name, 0)
            except InputError as error:
                raise self._function.mistake(f"the range of {name} {error.cause}") from None
        return sizes

    def __repr__(self) -> str:
        return self.name
