"""Give each function the fastest speed that works, and join them all into one graph of stages."""

import dis
import re
from collections.abc import Iterator, Mapping
from enum import IntEnum
from functools import reduce
from typing import Any

import numpy as np
from attrs import frozen

from metaframe.core.errors import MetaframeError
from metaframe.model import operations  # noqa: F401
from metaframe.model.declaration.decisions import first_index, subscript
from metaframe.model.declaration.definition import Definition
from metaframe.model.declaration.functions import TOLERANCE, Function, Role
from metaframe.model.declaration.samples import Samples, is_numeric
from metaframe.model.engine.masks import mistaken_masks
from metaframe.model.engine.variables import Lists, place
from metaframe.model.engine.whole_functions import Input, WholeFunction, Written
from metaframe.model.generation.calls import Call
from metaframe.model.generation.lists import EachList
from metaframe.model.generation.memory import Memory
from metaframe.model.generation.stages import Excess, Stored, anywhere_in
from metaframe.model.tracing.arrays import Traced, traced
from metaframe.model.tracing.bounds import bounds_of
from metaframe.model.tracing.expressions import (
    ZERO,
    Apply,
    Expression,
    Literal,
    Read,
    UntraceableError,
    apply,
    cast,
    kind_of,
)
from metaframe.model.tracing.scope import codes_in
from metaframe.model.tracing.trace import trace

MOST_UNROLLED = 16
"""A comprehension with this many entries is still traced."""


class Speed(IntEnum):
    INCREMENTAL, COMPILED, PYTHON = range(3)


@frozen
class Called:
    """A function that is not traced. `inputs` has the values that lie in memory, by name."""

    function: Function
    stage: Call
    inputs: Mapping[str, Input]
    is_summed: bool
    whole: WholeFunction | None = None


class Graph:
    """The stages of a model.

    Args:
        definition: The model.
        samples: Its values at some solutions.
        barred: For some functions, why they must not get each of some speeds.

    Attributes:
        values: By name, a stand-in or a constant. A function whose value cannot be kept has none.
        speeds: For each function, its speed, and what stood in the way of the faster ones.
        terms: The sum of each term.
        limits: How far each limit is missed.
        guides: The sum of each guide.
    """

    def __init__(
        self, definition: Definition, samples: Samples, barred: Mapping[tuple[str, Speed], str]
    ) -> None:
        self.definition, self.memory, self._samples = definition, Memory(), samples
        self.places = {n: place(each, self.memory) for n, each in definition.decisions.items()}
        self.decision_words = self.memory.words
        self.values = dict(definition.data)
        self.values |= {n: p.stand_in() for n, p in self.places.items() if not isinstance(p, Lists)}
        self.speeds: dict[str, tuple[Speed, list[str]]] = {}
        self.terms: dict[str, Expression] = {}
        self.limits: dict[str, Excess] = {}
        self.guides: dict[str, Expression] = {}
        self.calls: list[Called] = []
        for function in definition.functions.values():
            self._add(function, barred)

    @property
    def cost(self) -> Expression:
        signs = {each.name: Literal(float(each.sign), float) for each in self.definition.terms}
        terms = [apply(np.multiply, sign, self.terms[name]) for name, sign in signs.items()]
        return reduce(lambda a, b: apply(np.add, a, b), terms or [cast(ZERO, float)])

    @property
    def has_python(self) -> bool:
        return any(each.whole is None for each in self.calls)

    def doubts(self) -> Iterator[str]:
        """Name mistaken masks, and the limits that the ranges of values prove to be broken."""
        yield from mistaken_masks(self.definition, self._samples.known[0])
        for limit in self.definition.limits:
            value = traced(self.values.get(limit.name, np.nan))
            lowest, highest = bounds_of(value.entry)
            low, high = limit.ends(self.limits[limit.name].shape)
            if (wrong := (lowest > high + TOLERANCE) | (highest < low - TOLERANCE)).any():
                entry = limit.name + subscript(first_index(wrong))
                reach = f"it is from {lowest:g} to {highest:g}"
                yield f"no solution can keep the limit on {entry}: {reach}"

    def _add(self, function: Function, barred: Mapping[tuple[str, Speed], str]) -> None:
        name, reasons = function.name, []
        # Tracing would unroll a loop, and so make new code for each size of the data.
        has_loop = _has_long_loop(function, self._samples.of(function)[0])
        speeds = [Speed.COMPILED, Speed.INCREMENTAL] if has_loop else list(Speed)[:2]
        if self._is_constant(function):
            value, speed = self._samples.of(function)[0], Speed.INCREMENTAL
        else:
            for speed in [*speeds, Speed.PYTHON]:
                try:
                    if (name, speed) in barred:
                        raise UntraceableError(barred[name, speed])
                    make = self._trace if speed is Speed.INCREMENTAL else self._call
                    value = make(function, speed)
                    break
                except Exception as error:  # The plain function works, so a slower way will.
                    if speed is Speed.PYTHON:
                        raise
                    reasons.append(_reason(error, function, speed))
        self.speeds[name] = speed, (reasons or ["it has a loop"]) if speed else []
        if value is not None and not (speed and self.calls[-1].is_summed):
            self.values[name] = value
        if function.sign or function.role is Role.GUIDE:
            sums = self.terms if function.sign else self.guides
            sums[name] = cast(np.sum(traced(value)).entry, float)
        if function.role is Role.LIMIT:
            self.limits[name] = _excess(function, traced(value))

    def _is_constant(self, function: Function) -> bool:
        known = self.values
        return all(n in known and not isinstance(known[n], Traced) for n in function.arguments)

    def _trace(self, function: Function, _: Speed) -> Traced:
        known, lists = dict(self.values), self.places.get(function.lists or "")
        if isinstance(lists, Lists):
            known[f"{function.lists}_index"] = Traced.scalar(lists.index)
            known[f"{function.lists}"] = lists.stand_in()
        for name in set(function.arguments) - known.keys():
            raise UntraceableError(f"{name} is not an array of numbers with a fixed shape")
        value = trace(function.plain, [known[name] for name in function.arguments])
        if (lists or function.role is Role.LIMIT) and not all(a.is_fixed for a in value.axes):
            raise UntraceableError("the length of its value depends on the decisions")
        if not isinstance(lists, Lists):
            return value
        row, shape = (lists.index,), (lists.index.size, *value.shape)
        parts = Read(lists.versions, row), tuple(lists.variables)
        return Traced.of(EachList(row + value.indices, value.entry, shape, value.kind, row, *parts))

    def _call(self, function: Function, speed: Speed) -> Traced | None:
        samples, lists = self._samples.of(function), self.places.get(function.lists or "")
        is_kept = all(map(_is_array, samples)) and len(set(map(np.shape, samples))) == 1
        if not is_kept and function.role is Role.DEFINE:
            if speed is Speed.COMPILED:
                raise MetaframeError("its value is not an array of numbers with a fixed shape")
            return None
        is_summed = not is_kept and function.role is not Role.LIMIT
        rows = (lists.index,) if isinstance(lists, Lists) else ()
        inputs: dict[str, Input] = {}
        reads = tuple(dict.fromkeys(self._reads(function, inputs, function.lists)))
        shape = () if is_summed else np.shape(samples[0])
        stage, whole = Call(rows, ZERO, shape, float, rows, reads, len(self.calls)), None
        if speed is Speed.COMPILED:
            known = self.values | inputs | {f"{function.lists}_index": Written("row")}
            known |= {function.lists: lists} if function.lists else {}
            for name in set(function.arguments) - known.keys():
                raise MetaframeError(f"{name} is not an array of numbers with a fixed shape")
            arguments = [known[name] for name in function.arguments]
            whole = WholeFunction(function, arguments, stage, is_summed, self.memory)
        self.calls.append(Called(function, stage, inputs, is_summed, whole))
        is_truth = is_kept and np.result_type(*map(np.asarray, samples)).kind == "b"
        return Traced.of(stage).astype(bool if is_truth else None)  # type: ignore[no-any-return]

    def _reads(self, function: Function, inputs: dict[str, Input], own: str | None) -> list[Read]:
        """Find what a called function depends on, and add the values that are kept to `inputs`."""
        reads = []
        for name in function.arguments:
            value, lists = self.values.get(name), self.places.get(name)
            if isinstance(lists, Lists):
                is_own = name == own
                reads.append(
                    Read(lists.versions, (lists.index,)) if is_own else anywhere_in(lists.versions)
                )
            elif isinstance(value, Traced) and all(axis.is_fixed for axis in value.axes):
                kinds = [np.asarray(each[name]) for each in self._samples.known]
                inputs[name] = Input(_stored(value), kind_of(np.result_type(*kinds)))
                reads.append(anywhere_in(inputs[name].array))
            elif name in self.definition.functions and (
                isinstance(value, Traced) or name not in self.values
            ):
                reads += self._reads(self.definition.functions[name], inputs, None)
        return reads


def _is_array(value: Any) -> bool:
    return not isinstance(value, list | tuple) and is_numeric(value)


def _stored(value: Traced) -> Any:
    read = value.entry
    if (
        isinstance(read, Read)
        and read == anywhere_in(read.array)
        and read.array.shape == value.shape
    ):
        return read.array
    return Stored(value.indices, value.entry, value.shape, value.kind)


def _excess(limit: Function, value: Any) -> Excess:
    low, high = limit.ends(value.shape)
    gaps = [traced(low) - value] if limit.at_least is not None else []
    gaps += [value - traced(high)] if limit.at_most is not None else []
    gap = reduce(np.maximum, gaps)
    body = Apply("unless_tiny", (gap.entry, Literal(TOLERANCE, float)), float)
    return Excess(gap.indices, body, gap.shape, float, limit.name)


def _has_long_loop(function: Function, value: Any) -> bool:
    """Any loop counts as long, but for one comprehension that gives the few rows of the value."""
    code = getattr(function.plain, "__code__", None)
    steps = (
        [s.opname for each in codes_in(code) for s in dis.get_instructions(each)] if code else []
    )
    shape = np.shape(value)[bool(function.lists) :] if is_numeric(value) else ()
    if steps.count("FOR_ITER") == 1 and "LIST_APPEND" in steps and shape:
        return int(shape[0]) > MOST_UNROLLED
    return any(step == "FOR_ITER" or "BACKWARD" in step for step in steps)


def _reason(error: Exception, function: Function, speed: Speed) -> str:
    if speed is Speed.COMPILED:
        # The advice after the first sentence is for authors of kernels.
        words = str(error).splitlines()[-1].partition(". ")[0].rstrip(".")
        line = re.match(re.escape(function.place()[0]) + r", (line \d+)", str(error))
        where = f" ({line[1]})" if line else ""
        return f"it cannot be compiled: {words.replace('A kernel', 'numba')}{where}"
    cause = error if isinstance(error, UntraceableError) else f"tracing fails: {error}"
    return f"{cause} (line {function.place(error)[1]})"
