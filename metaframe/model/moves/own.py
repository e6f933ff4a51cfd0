"""Moves that a model's author writes as functions. Importing this file compiles nothing."""

from __future__ import annotations

import inspect
import math
import reprlib
import sys
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, Never

import cloudpickle
from attrs import evolve

from metaframe.core.errors import InputError, unknown
from metaframe.core.validators import check_whole
from metaframe.model.declaration.decisions import Integers
from metaframe.model.declaration.definition import Definition
from metaframe.model.declaration.functions import Function, Role
from metaframe.model.moves.generic import ModelMove

if TYPE_CHECKING:
    from metaframe.model.moves.trial import MoveData

MOST_CANDIDATES = 2**31 - 1


def compiled_move(
    *function: Never, **ranges: int | str
) -> Callable[[Callable[..., object]], OwnMove]:
    """Make a move of a function that assigns to entries of decisions. Use it as a decorator.

    The function is compiled, and the model costs its changes as it does those of a generic move.
    Its arguments are found by name: `Integers`, `Choices` or `Binaries`, data, and the numbers of a
    candidate. A candidate that changes nothing, or takes an entry out of its range, is skipped.

    Args:
        *function: Is refused, with advice. The decorator needs its brackets.
        **ranges: For each number of a candidate, how many values it has, counted from 0. This is a
            whole number, or the name of one among the model's data.

    Returns:
        The decorator. It returns the move, to register or to put in a config.

    Raises:
        InputError: If a range has no name, or the function does not take it.

    Examples:
        >>> @compiled_move(truck="trucks", other="trucks")
        ... def follow(face, truck, other):
        ...     face[truck] = face[other]
    """
    if function:
        raise InputError("give each range by name, in brackets, as in @compiled_move(truck=8)")
    return lambda plain: OwnMove(plain, ranges)


class OwnMove(ModelMove):
    """What `compiled_move` makes. It has the name and the docstring of its function."""

    def __init__(self, plain: Callable[..., object], ranges: Mapping[str, int | str]) -> None:
        if not inspect.isfunction(plain):
            raise InputError(f"expected a function, not {reprlib.repr(plain)}")
        self.name, self.__doc__, self.__module__ = plain.__name__, plain.__doc__, plain.__module__
        self._function, self._ranges = Function(plain, self.name, Role.DEFINE, ()), ranges
        for name in ranges:
            if name not in inspect.signature(plain).parameters:
                raise self._function.mistake(f"it has a range for {name}, but no such argument")

    def check_problem_fits(self, model: Any) -> None:
        if not isinstance(getattr(model, "_definition", None), Definition):
            raise self._function.mistake("a compiled move works only on a Model")
        self._function_on(model._definition)
        self._sizes(model._definition.data)

    def _make_varieties(self, model: Any) -> list[MoveData]:
        from metaframe.model.moves.compiling import compile_move

        function, sizes = self._function_on(model._definition), self._sizes(model._definition.data)
        return [compile_move(function, sizes, model._program)] if all(sizes.values()) else []

    def _function_on(self, definition: Definition) -> Function:
        """Return the function with the arguments that it gets from this model."""
        mistake, names = self._function.mistake, [*definition.decisions, *definition.data]
        arguments = self._function.arguments_among([*names, *definition.functions, *self._ranges])
        for name in arguments:
            decision = definition.decisions.get(name)
            if name in self._ranges and name in names:
                raise mistake(f"the range {name} has the name of a decision or of data; rename it")
            if name not in self._ranges and name not in names:
                raise mistake(
                    f"it cannot take {name}, which is a function; work it out in the move"
                )
            has_count = getattr(decision, "count", None) is not None
            if decision and (has_count or not isinstance(decision, Integers)):
                cause = (
                    f"it cannot take {name}, which {'has a count' if has_count else 'is an order'}"
                )
                raise mistake(f"{cause}; write a move in plain Python")
        return evolve(self._function, arguments=arguments)

    def _sizes(self, data: Mapping[str, Any]) -> dict[str, int]:
        sizes, mistake = {}, self._function.mistake
        for name, given in self._ranges.items():
            if isinstance(given, str) and given not in data:
                raise mistake(unknown("data", given, data))
            size = data[given] if isinstance(given, str) else given
            try:
                check_whole(size, name, 0)
            except InputError as error:
                raise mistake(f"the range of {name}: {error.cause}") from None
            sizes[name] = int(size)
        if (count := math.prod(sizes.values())) > MOST_CANDIDATES:
            raise mistake(f"{count:,} candidates are over the limit of {MOST_CANDIDATES:,}")
        return sizes

    def __reduce__(self) -> str | tuple[Any, ...]:
        """Pickle it by name if another process can import it, and else with its code."""
        module = sys.modules.get(self.__module__)
        if self.__module__ != "__main__" and getattr(module, self.name, None) is self:
            return str(self.name)
        return _unpickled, (cloudpickle.dumps(self._function.plain), self._ranges)

    def __repr__(self) -> str:
        return self.name


def _unpickled(plain: bytes, ranges: Mapping[str, int | str]) -> OwnMove:
    return OwnMove(cloudpickle.loads(plain), ranges)
