"""Write Python source, line by line, for numba to compile."""

import math
from collections import ChainMap
from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import count
from typing import Any

from attrs import frozen

from metaframe.model.generation.memory import Memory
from metaframe.model.tracing.expressions import (
    Apply,
    Array,
    Data,
    Expression,
    Index,
    Kind,
    Literal,
    Number,
    Read,
    changing_reads,
)

FORMS = {
    "add": "{} + {}",
    "subtract": "{} - {}",
    "multiply": "{} * {}",
    "divide": "{} / {}",
    "negative": "-{}",
    "positive": "{}",
    "absolute": "abs({})",
    "square": "{0} * {0}",
    "equal": "{} == {}",
    "not_equal": "{} != {}",
    "less": "{} < {}",
    "less_equal": "{} <= {}",
    "greater": "{} > {}",
    "greater_equal": "{} >= {}",
    "logical_and": "({} != 0) & ({} != 0)",
    "logical_or": "({} != 0) | ({} != 0)",
    "where": "{1} if {0} else {2}",
    "unless_tiny": "0.0 if {0} <= {1} else {0}",
}
"""The operations that have a shorter form than `np.name(...)`, which also compiles faster."""
CASTS: dict[Kind, str] = {bool: "{} != 0", int: "np.int64({})", float: "np.float64({})"}
VIEWS = "numbers float_numbers data float_data old old_floats new new_floats trail marks weights"


@frozen
class Hints:
    """What the model as a whole tells about how to write some of its sums.

    Args:
        counts: For each sum of floats that must be exactly 0 when all its terms are, an array with
            the number of terms that are not. Rounding errors would otherwise stay behind.
        edges: For each sum over the edges of a tour, that tour and the cost from `TAIL` to `HEAD`.
    """

    counts: Mapping[Array, Array]
    edges: Mapping[Array, tuple[Array, Expression]]


class Writer:
    """Writes one kernel. It knows which variable holds each expression in the current block."""

    def __init__(self, memory: Memory, hints: Hints, header: str) -> None:
        self.memory, self.hints = memory, hints
        self._lines, self._count = [header], count()
        self._held: ChainMap[tuple[Expression, bool], str] = ChainMap()
        self._changes: dict[Array, tuple[str, str]] = {}
        for view in VIEWS.split():
            self.line(f"{view} = state.{view}")

    @property
    def source(self) -> str:
        return "\n".join(self._lines) + "\n"

    def line(self, text: str) -> None:
        self._lines.append("    " * len(self._held.maps) + text)

    @contextmanager
    def block(self, header: str) -> Iterator[None]:
        self.line(f"{header}:")
        self._held = self._held.new_child()
        yield
        self._held = self._held.parents

    def variable(self, value: str, name: str = "v") -> str:
        """Assign to a new variable, and return its name."""
        self.line(f"{(name := f'{name}{next(self._count)}')} = {value}")
        return name

    @contextmanager
    def loop(self, start: str, end: str) -> Iterator[str]:
        """A `while` loop compiles in half the time of a `for` loop over a range."""
        counter, end = self.variable(start, "next"), self.variable(end, "end")
        with self.block(f"while {counter} < {end}"):
            index = self.variable(counter, "i")
            self.line(f"{counter} += 1")
            yield index

    def bind(self, expression: Expression, name: str, before: str | None = None) -> None:
        """Note which variable holds an expression in this block, and its value before the move."""
        self._held[expression, False] = name
        if before:
            self._held[expression, True] = before

    def is_bound(self, index: Index) -> bool:
        return (index, False) in self._held

    def number(self, value: Any, key: Hashable = None) -> str:
        view = "float_numbers" if isinstance(value, float) else "numbers"
        return f"{view}[{self.memory.slot(value, key)}]"

    def start(self, array: Array) -> str:
        return self.number(self.memory.start(array), (array, "start"))

    def size(self, array: Array, first_axis: int = 0) -> str:
        return self.number(math.prod(array.shape[first_axis:]), (array, first_axis))

    def address(self, array: Array, index: Sequence[Expression], old: bool = False) -> str:
        terms = [self.start(array)]
        for axis, each in enumerate(index, 1):
            stride = f" * {self.size(array, axis)}" if axis < len(array.shape) else ""
            terms.append(self.value(each, old) + stride)
        return " + ".join(terms)

    def unravel(self, array: Array, position: str) -> list[str]:
        """Turn a flat position in an array into its index."""
        index = []
        for axis in range(1, len(array.shape)):
            stride = self.size(array, axis)
            index.append(self.variable(f"np.int64(np.uint64({position}) // np.uint64({stride}))"))
            position = self.variable(f"{position} - {index[-1]} * {stride}")
        return [*index, position][: len(array.shape)]

    def bind_entry(self, indices: Sequence[Index], array: Array, address: str) -> None:
        """Give the leading indices of an array the values that they have at an address."""
        if indices:
            position = self.variable(f"{address} - {self.start(array)}", "position")
            for index, name in zip(indices, self.unravel(array, position), strict=False):
                self.bind(index, name)

    def value(self, expression: Expression, old: bool = False) -> str:
        """Compute an expression after the move, or before it. Return the variable that holds it."""
        key = expression, old and bool(changing_reads(expression))
        if key not in self._held:
            text = self._text(*key)
            self._held[key] = text if isinstance(expression, Literal) else self.variable(text)
        return self._held[key]

    def change(self, expression: Expression) -> str:
        """Return the source for how much the move changes an expression."""
        return f"{self.value(expression)} - {self.value(expression, old=True)}"

    def put_on_trail(self, address: str) -> None:
        self.line(f"trail[top] = {address}")
        self.line("top += 1")

    def put_on_trail_once(self, address: str) -> None:
        with self.block(f"if marks[{address}] != stamp"):
            self.line(f"marks[{address}] = stamp")
            self.put_on_trail(address)

    def give_up_if(self, condition: str, result: str) -> None:
        with self.block(f"if {condition}"):
            self.line("state.top = top")
            self.line(f"return {result}")

    def note_changes(self, array: Array, first: str) -> None:
        """Note that the array's changes are on the trail, from `first` to its present top."""
        self._changes[array] = first, self.variable("top", "last")

    @contextmanager
    def changes(self, array: Array) -> Iterator[str]:
        """Loop over the entries that the move has changed. Yield the flat position of each."""
        with self.loop(*self._changes[array]) as step:
            address = self.variable(f"trail[{step}]", "at")
            position = self.variable(f"{address} - {self.start(array)}", "position")
            is_inside = f"({position} >= 0) & ({position} < {self.size(array)})"
            with self.block(f"if {is_inside} & (new[{address}] != old[{address}])"):
                yield position

    def swap_in(self, array: Array) -> tuple[str, list[str]]:
        """Return whether the move has only swapped two entries of an array, and their positions."""
        first, last = self._changes[array]
        a, b = (self.variable(f"trail[max({last} - {back}, 0)]", "at") for back in (1, 2))
        positions = [self.variable(f"{each} - {self.start(array)}", "position") for each in (a, b)]
        conditions = [f"{last} == {first} + 2", f"{a} != {b}"]
        conditions += [f"new[{a}] == old[{b}]", f"new[{b}] == old[{a}]"]
        conditions += [f"np.uint64({each}) < np.uint64({self.size(array)})" for each in positions]
        return self.variable(" & ".join(f"({each})" for each in conditions)), positions

    def _text(self, expression: Expression, old: bool) -> str:
        match expression:
            case Literal():
                return f"({expression.value!r})"
            case Number():
                text = self.number(expression.value, expression)
            case Read(array=array):
                text = entry(array, self.address(array, expression.operands, old), old)
            case Apply(name=name):
                operands = [self.value(each, old) for each in expression.operands]
                form = CASTS[expression.kind] if name == "cast" else FORMS.get(name)
                return form.format(*operands) if form else f"np.{name}({', '.join(operands)})"
            case _:
                raise LookupError(f"{expression} is used outside its loop")
        return f"{text} != 0" if expression.kind is bool else text


def entry(array: Array, address: str, old: bool = False) -> str:
    """Return the source that reads or writes an array at an address."""
    if isinstance(array, Data):
        return f"{'float_data' if array.kind is float else 'data'}[{address}]"
    return f"{'old' if old else 'new'}{'_floats' if array.kind is float else ''}[{address}]"
