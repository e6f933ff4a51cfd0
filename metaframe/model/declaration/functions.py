"""One of a model's functions: its role, its arguments, and how plain Python calls it."""

import inspect
import traceback
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from enum import Enum
from pathlib import Path
from typing import Any

import numpy as np
from attrs import frozen

from metaframe.core.errors import InputError, unknown
from metaframe.model.tracing.scope import names_in

TOLERANCE = 1e-6
"""A limit holds if it is missed by no more than this."""


class Role(Enum):
    MINIMIZE = "minimise"
    MAXIMIZE = "maximise"
    LIMIT = "limit"
    DEFINE = "define"
    GUIDE = "guide"


@frozen(eq=False)
class Function:
    """`lists` names the `Sequences` decision for each of whose lists it is called, if any."""

    plain: Callable[..., Any]
    name: str
    role: Role
    arguments: tuple[str, ...]
    lists: str | None = None
    at_least: Any = None
    at_most: Any = None

    @property
    def sign(self) -> int:
        """The factor that makes a cost of a term. It is 0 for any other function."""
        return {Role.MINIMIZE: 1, Role.MAXIMIZE: -1}.get(self.role, 0)

    def value(self, known: Mapping[str, Any]) -> Any:
        """Call it on the values of its arguments, once for each list if it takes lists."""
        if not self.lists:
            return self.call(known)
        values = [self.call(known, each) for each in range(len(known[self.lists]))]
        try:
            return np.array(values)
        except ValueError:
            raise ValueError("its value must have the same shape for every list") from None

    def call(self, known: Mapping[str, Any], list_index: int = 0) -> Any:
        own = {}
        if self.lists:
            own = {self.lists: known[self.lists][list_index], f"{self.lists}_index": list_index}
        return self.plain(*(own[name] if name in own else known[name] for name in self.arguments))

    def arguments_among(self, known: Collection[str]) -> tuple[str, ...]:
        """Name the arguments that it is given. The last ones may keep their defaults."""
        parameters = inspect.signature(self.plain).parameters.values()
        given = [each for each in parameters if each.name in known or each.default is each.empty]
        for each, expected in zip(given, parameters, strict=False):
            if each.kind not in (each.POSITIONAL_ONLY, each.POSITIONAL_OR_KEYWORD):
                raise self.mistake(f"{each} must be an ordinary argument, with no * before it")
            if expected.name not in known:
                raise self.mistake(unknown("argument", expected.name, known))
        return tuple(each.name for each in given)

    def shape_hint(self) -> str:
        """Return a sentence to add to an error about shapes, if its code suggests one."""
        hint = ". The length of a bincount depends on its values, unless you give it minlength"
        return hint if "bincount" in self._names() else ""

    def _names(self) -> set[str]:
        """Return the global names and the attributes that its code uses."""
        return names_in(self.plain.__code__) if inspect.isfunction(self.plain) else set()

    def outside_values(self) -> dict[str, Any]:
        """Return what it reads from the enclosing scope, by name."""
        if not inspect.isfunction(plain := self.plain):
            return {}
        values = {
            name: plain.__globals__[name] for name in self._names() & plain.__globals__.keys()
        }
        for name, cell in zip(plain.__code__.co_freevars, plain.__closure__ or (), strict=True):
            with suppress(ValueError):  # The variable has no value yet.
                values[name] = cell.cell_contents
        return dict(sorted(values.items()))

    def ends(self, shape: tuple[int, ...]) -> tuple[Any, Any]:
        """Return the lowest and the highest value of each entry of a limit."""
        low = -np.inf if self.at_least is None else np.asarray(self.at_least, float)
        high = np.inf if self.at_most is None else np.asarray(self.at_most, float)
        return np.broadcast_to(low, shape), np.broadcast_to(high, shape)

    def excess(self, value: Any) -> Any:
        """Return how far each entry of a limit's value is outside it. NaN is infinitely far."""
        value = np.asarray(value, float)
        low, high = self.ends(value.shape)
        with np.errstate(invalid="ignore"):
            excess = np.where(value < low - TOLERANCE, low - value, 0.0)
            excess = np.where(value > high + TOLERANCE, value - high, excess)
        return np.where(np.isnan(value), np.inf, excess)

    def mistake(self, cause: str, error: BaseException | None = None) -> InputError:
        """Make an error that names this function, and the line at which `error` arose."""
        return self.mistake_at(*self.place(error), cause)

    def mistake_at(self, file: str, line: int, cause: str) -> InputError:
        if Path(file).is_relative_to(Path.cwd()):
            file = str(Path(file).relative_to(Path.cwd()))
        return InputError(cause, f"line {line}, in {self.name}" if line else self.name, file)

    def place(self, error: BaseException | None = None) -> tuple[str, int]:
        if (code := getattr(inspect.unwrap(self.plain), "__code__", None)) is None:
            return "", 0
        frames = traceback.walk_tb(error.__traceback__ if error else None)
        lines = [line for frame, line in frames if frame.f_code.co_filename == code.co_filename]
        return code.co_filename, lines[-1] if lines else code.co_firstlineno
