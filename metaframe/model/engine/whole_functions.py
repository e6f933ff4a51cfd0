"""Compile a function as it stands, with its loops and branches."""

import inspect
import warnings
from collections.abc import Sequence
from functools import partial
from types import FunctionType
from typing import Any

import numpy as np
from attrs import frozen
from numba import NumbaWarning

from metaframe.compiled.native.dependencies import Dependencies
from metaframe.compiled.native.jit import NativeFunction, checked_helper, signature_of
from metaframe.compiled.native.overloads import LIBRARIES, package_of
from metaframe.core.errors import MetaframeError
from metaframe.model.declaration.functions import Function
from metaframe.model.engine.compiling import defined
from metaframe.model.engine.outside_values import is_passable, with_values_as_arguments
from metaframe.model.engine.variables import Lists
from metaframe.model.generation.memory import Memory
from metaframe.model.generation.state import State
from metaframe.model.tracing.expressions import Array, Kind
from metaframe.model.tracing.scope import with_scope

START = """table = array_at(address, np.int64, ({words},))
    floats, new = array_at(address, np.float64, ({words},)), state.address_of_new"""
SOURCE = """
def whole(state: State, address: int, row: int) -> int:
    {start}
    try:
        value = function({arguments})
    except Exception:
        return 0
    start = table[0] + row * table[1]
{store}
    return 1
"""
STORE_NUMBER = "    state.new_floats[start] = value"
STORE_SUM = "    state.new_floats[start] = np.sum(np.asarray(value))"
STORE_ARRAY = """    entries = np.asarray(value)
    if entries.size != table[1]:
        return 0
    for position, entry in enumerate(entries.flat):
        state.new_floats[start + position] = entry"""

_compiled: dict[str, NativeFunction] = {}


@frozen
class Input:
    """An argument that lies among the decisions and stages. `kind` is what the function expects."""

    array: Array
    kind: Kind


@frozen
class Written:
    """An argument whose source code is given."""

    source: str


class Caller:
    """Writes a kernel that calls a function, and the table that tells it where the arguments are.

    The table begins with `words`.
    """

    table: Any

    def __init__(self, memory: Memory, *words: int) -> None:
        self._memory, self._copies, self._words = memory, list[Any](), list(words)

    def compile(
        self, function: Function, arguments: Sequence[Any], source: str, **names: Any
    ) -> NativeFunction:
        """Fill in `{start}` and `{arguments}` in a kernel's source, which may use `names`.

        Each argument is an `Input`, `Written`, `Lists`, or else its value.

        Raises:
            MetaframeError: If it cannot be compiled. The last line of the message says why.
        """
        if not isinstance(function.plain, FunctionType) or hasattr(function.plain, "__wrapped__"):
            raise MetaframeError("it is not a plain function")
        plain, arguments = _with_plain_arguments(function, arguments)
        texts = ", ".join(map(self._source_of, arguments))
        source = source.format(start=START.format(words=len(self._words)), arguments=texts)
        caller = defined(source, function=_compilable(plain), **names)
        key = Dependencies(caller).key
        native = _compiled.setdefault(key, NativeFunction(caller, signature_of(caller), _nrt=True))
        with warnings.catch_warnings(action="ignore", category=NumbaWarning):
            native.dispatcher()
        self.table = np.array(self._words, np.int64)
        return native

    def word(self, value: Any) -> str:
        """Add a whole number to the table, and return the source that reads it."""
        self._words.append(int(value))
        return f"table[{len(self._words) - 1}]"

    def _shape(self, shape: Sequence[int]) -> str:
        return f"({''.join(self.word(size) + ', ' for size in shape)})"

    def view(self, array: Array) -> str:
        """Return the source for an array that lies among the decisions and stages."""
        start = self.word(self._memory.start(array))
        element = "np.float64" if array.kind is float else "np.int64"
        return f"array_at(new + 8 * {start}, {element}, {self._shape(array.shape)})"

    def _source_of(self, argument: Any) -> str:
        if isinstance(argument, Written):
            return argument.source
        if isinstance(argument, Lists):
            start = f"{self.word(argument.start)} + row * {self.word(argument.values.shape[1])}"
            length = f"state.new[{self.word(self._memory.start(argument.lengths))} + row]"
            return f"array_at(new + 8 * ({start}), np.int64, ({length},))"
        if isinstance(argument, Input):
            if not (array := argument.array).shape:
                start = self.word(self._memory.start(array))
                number = f"state.new{'_floats' * (array.kind is float)}[{start}]"
                return f"{number} != 0" if argument.kind is bool else number
            view = self.view(array)
            if argument.kind is bool:
                return f"{view} != 0"
            return view if argument.kind is array.kind else f"{view}.astype(np.int64)"
        if not is_passable(argument):
            raise MetaframeError(f"it takes a {type(argument).__name__}, not an array or a number")
        self._copies.append(copy := np.array(argument, order="C"))
        if copy.ndim:
            element = f"np.{copy.dtype.name}" + "_" * (copy.dtype == bool)
            return f"array_at({self.word(copy.ctypes.data)}, {element}, {self._shape(copy.shape)})"
        if copy.dtype.kind == "f":
            return self.word(copy.astype(np.float64).view(np.int64)).replace("table", "floats")
        return self.word(copy) + " != 0" * (copy.dtype == bool)


class WholeFunction(Caller):
    """The machine code for one of a model's functions.

    Its value goes to `result`, and is summed first if `is_summed`.
    """

    def __init__(
        self,
        function: Function,
        arguments: Sequence[Any],
        result: Array,
        is_summed: bool,
        memory: Memory,
    ) -> None:
        row_shape = result.shape[bool(function.lists) :]
        super().__init__(memory, memory.start(result), int(np.prod(row_shape)))
        store = STORE_SUM if is_summed else STORE_ARRAY if row_shape else STORE_NUMBER
        native = self.compile(function, arguments, SOURCE.replace("{store}", store))
        self.address = native.address((State, int, int), "int64")


def _with_plain_arguments(function: Function, arguments: Sequence[Any]) -> tuple[Any, list[Any]]:
    """Return a copy of the function that takes only arrays and numbers, and its arguments."""
    given = dict(zip(function.arguments, arguments, strict=True))
    parameters = inspect.signature(function.plain).parameters
    fixed = {name: each.default for name, each in parameters.items() if name not in given}
    for name, value in given.items():
        if not isinstance(value, Input | Lists | Written) and not is_passable(value):
            fixed[name] = value
    copy, added = with_values_as_arguments(function.plain, fixed)
    if copy is function.plain:
        return copy, list(arguments)
    return copy, [value for name, value in given.items() if name not in fixed] + added


def _compilable(value: Any, callers: tuple[Any, ...] = ()) -> Any:
    """Have numba compile a plain function, and those that it calls. None may call itself."""
    if not isinstance(value, FunctionType) or package_of(value) in LIBRARIES or value in callers:
        return value
    copy = with_scope(value, partial(_compilable, callers=(*callers, value)))
    # The cache imports the module of what it loads, and a script's cannot be imported.
    copy.__module__ = copy.__globals__["__name__"] = __name__
    return checked_helper(copy)
