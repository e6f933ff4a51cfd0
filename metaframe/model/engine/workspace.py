"""A solution in the form that the kernels work on."""

import math
import weakref
from collections.abc import Mapping
from typing import Any

import numpy as np

from metaframe.compiled.struct import with_zeros
from metaframe.model.declaration.decisions import IntArray, Integers
from metaframe.model.declaration.definition import Values, read_only
from metaframe.model.declaration.functions import Function
from metaframe.model.engine.program import Program
from metaframe.model.generation.state import State
from metaframe.model.tracing.arrays import Traced
from metaframe.model.tracing.expressions import DTYPES, Array, Expression, changing_reads, evaluated


class Workspace:
    """Owns a `State`. Solutions are plain dicts, which are loaded into it and read back."""

    def __init__(self, program: Program, weights: Mapping[str, float]) -> None:
        self.program, self._graph, memory = program, program.graph, program.memory
        self._is_loaded = False
        own = weakref.proxy(self)  # A cycle would keep the memory until the next collection.
        self._callback = lambda: own._call_function()
        calls, numbers = self._graph.calls, program.numbers.copy()
        old, new, trail, marks, weights_at = np.zeros((5, memory.words), np.int64)
        best, places = np.zeros((2, self._graph.decision_words), np.int64)
        views: dict[str, Any] = {
            "numbers": numbers,
            "float_numbers": numbers.view(float),
            "data": program.data,
            "float_data": program.data.view(float),
            "old": old,
            "old_floats": old.view(float),
            "new": new,
            "new_floats": new.view(float),
            "trail": trail,
            "marks": marks,
            "weights": weights_at.view(float),
            "places": places,
            "best": best,
            "edge_ends": np.zeros(12, np.int64),
            "function_kernels": [each.whole.address if each.whole else 0 for each in calls],
            "function_tables": [
                each.whole.table.ctypes.data if each.whole else 0 for each in calls
            ],
        }
        self.state = state = with_zeros(State, **views)
        state.address_of_new, state.decision_words = new.ctypes.data, len(best)
        state.update_kernel, state.callback = program.update_address, id(self._callback)
        addresses = np.arange(memory.words).view(float)
        self.limit_addresses: dict[str, IntArray] = {
            name: memory.view(each, addresses).view(np.int64).flatten()
            for name, each in self._graph.limits.items()
        }
        self.all_limits = np.concatenate([np.zeros(0, np.int64), *self.limit_addresses.values()])
        self.set_weights(weights)

    def set_weights(self, weights: Mapping[str, float]) -> None:
        for name, addresses in self.limit_addresses.items():
            self.state.weights[addresses] = weights[name]

    def load(self, solution: Values, record: float = np.inf) -> None:
        """Take a solution, and compute everything from it. `record` is the cost to beat."""
        state, definition = self.state, self._graph.definition
        for name, value in definition.checked(solution).items():
            (place := self._graph.places[name]).write(value, state.new)
            if not isinstance(definition.decisions[name], Integers):
                addresses = place.addresses(state.new)
                state.places[place.start + state.new[addresses]] = addresses
        state.record, state.is_at_best, self._is_loaded = record, False, True
        self.refresh()

    def refresh(self) -> None:
        """Compute everything anew, which also clears the rounding errors that moves have left."""
        state = self.state
        self.program.refresh(state)
        state.old[:], state.top, state.edges = state.new, 0, 0
        excess = state.new_floats[self.all_limits]
        state.penalty = float((state.weights[self.all_limits] * excess).sum())
        state.broken = int(np.count_nonzero(excess))
        guides = self._graph.guides.values() if state.guidance else ()
        if not all(math.isfinite(self.number(each)) for each in guides):
            state.guidance = 0.0  # Or else every move from here would be refused.

    @property
    def is_finite(self) -> bool:
        return math.isfinite(self.state.objective + self.state.penalty)

    def holds(self, solution: Values) -> bool:
        """Tell whether this is its solution, and all its sums are finite and so can be updated."""
        is_interrupted = self.state.top or self.state.edges  # An exception has ended a move.
        if is_interrupted or not (self._is_loaded and self.is_finite):
            return False
        return all(_is_equal(own, solution[name]) for name, own in self.solution().items())

    def set_guide(self, step: float) -> None:
        """Fit the guide's settings to the present solution. A `refresh` must follow."""
        for number, compute in self.program.guide.settings.items():
            if math.isfinite(value := compute(self.value_of, step)):
                self.state.float_numbers[self.program.memory.slot(value, number)] = value

    def solution(self) -> Values:
        return self._read(self.state.old)

    def best_solution(self) -> Values:
        """Return the solution whose objective is `state.record`."""
        return self._read(self.state.old if self.state.is_at_best else self.state.best)

    def value_of(self, array: Array) -> Any:
        return self.program.memory.view(array, self.state.new)

    def number(self, expression: Expression) -> Any:
        """Return the present value of an expression with no free index, such as a term."""
        reads: dict[Expression, Any] = {}
        for read in changing_reads(expression):
            index = tuple(evaluated(each, reads) for each in read.operands)
            reads[read] = read.kind(self.value_of(read.array)[index])
        return evaluated(expression, reads)

    def _read(self, words: IntArray) -> Values:
        return {name: place.read(words) for name, place in self._graph.places.items()}

    def _call_function(self) -> float:
        """Compute a row of a function in plain Python. The kernels call this."""
        call, row = self._graph.calls[self.state.function], self.state.row
        known: Values = {}
        for name, each in call.inputs.items():
            value = self.value_of(each.array)
            is_exact = each.kind is not int or np.all(value == np.floor(value))
            known[name] = read_only(value.astype(DTYPES[each.kind] if is_exact else float)[()])
        try:
            with np.errstate(all="ignore"):
                value = call.function.call(self._with_arguments(call.function, known), row)
        except Exception as error:
            error.add_note(str(call.function.mistake("the model's function failed", error)))
            raise
        result = self.value_of(call.stage)[(row, ...) if call.function.lists else ...]
        if not call.is_summed and np.shape(value) != result.shape:
            cause = f"its shape changes from {result.shape} to {np.shape(value)}"
            raise call.function.mistake(cause + call.function.shape_hint())
        result[...] = np.sum(value) if call.is_summed else value
        return 0.0

    def _with_arguments(self, function: Function, known: Values) -> Values:
        """Add the arguments that do not lie in memory as arrays."""
        graph = self._graph
        for name in function.arguments:
            if name in known:
                continue
            if name in graph.places:
                known[name] = read_only(graph.places[name].read(self.state.new))
            elif name in graph.values and not isinstance(graph.values[name], Traced):
                known[name] = read_only(graph.values[name])
            elif earlier := graph.definition.functions.get(name):
                known[name] = read_only(earlier.value(self._with_arguments(earlier, known)))
        return known


def _is_equal(own: Any, other: Any) -> bool:
    if isinstance(own, list):
        return len(own) == len(other) and all(map(np.array_equal, own, other))
    return np.array_equal(own, other)
