"""Sums, counts and means. A move takes the old terms out, and puts the new ones in."""

import math
from functools import cached_property
from typing import Any

import numpy as np

from metaframe.model.generation.loops import affected_points, loops
from metaframe.model.generation.pairs import write_pairs
from metaframe.model.generation.stages import Stage, stage
from metaframe.model.generation.symmetry import is_over_pairs
from metaframe.model.generation.writer import Writer, entry
from metaframe.model.operations.reducing import axis_numbers, reduced, unmasked
from metaframe.model.tracing.arrays import Traced, operation, traced
from metaframe.model.tracing.bounds import bounds_of, kept_in_bounds
from metaframe.model.tracing.expressions import (
    HEAD,
    TAIL,
    Apply,
    Bounds,
    Data,
    Expression,
    Index,
    Literal,
    Read,
    UntraceableError,
    changing_reads,
    indices_in,
)

MOST_BINS = 10**7


@stage
class Sum(Stage):
    """At each point of the domain, the body is added to the entry whose index is `target`."""

    target: tuple[Expression, ...]

    @property
    def expressions(self) -> list[Expression]:
        return [*self.target, *super().expressions]

    @cached_property
    def bounds(self) -> Bounds:
        low, high = bounds_of(self.body)
        terms = math.prod(each.size for each in self.domain if each not in self.target)
        sizes = tuple(each.size for each in dict.fromkeys(self.target) if isinstance(each, Index))
        if self.is_within_list or sizes != self.shape:
            low, high = min(low, 0), max(high, 0)  # An entry may get fewer terms.
        return (terms * low, terms * high) if terms else (0, 0)

    def write_all(self, writer: Writer) -> None:
        counts = writer.hints.counts.get(self)
        if not self.shape and not counts:
            total = writer.variable(repr(self.kind(0)), "total")
            with loops(writer, self.domain, _sparse_factor(self.body)):
                writer.line(f"{total} += {writer.value(self.body)}")
            writer.line(f"{entry(self, writer.start(self))} = {total}")
            return
        for array in filter(None, (self, counts)):
            with writer.loop("0", writer.size(array)) as position:
                writer.line(f"new[{writer.start(array)} + {position}] = 0")
        with loops(writer, self.domain, _sparse_factor(self.body)):
            term = writer.value(self.body)
            writer.line(f"{entry(self, writer.address(self, self.target))} += {term}")
            if counts:
                writer.line(f"new[{writer.address(counts, self.target)}] += {term} != 0")

    def write_update(self, writer: Writer) -> None:
        points = affected_points(writer, self.domain, self.reads, _sparse_factor(self.body))
        if not self.shape and self not in writer.hints.counts:
            total = writer.variable(repr(self.kind(0)), "total")
            if is_over_pairs(self):
                write_pairs(writer, self, _sparse_factor(self.body), total)
            else:
                for _ in points:
                    writer.line(f"{total} += {writer.change(self.body)}")
            if self in writer.hints.edges:
                self._write_edges(writer, total)
            with writer.block(f"if {total} != 0"):
                self._write_add(writer, writer.start(self), total, is_first=True)
            return
        for _ in points:
            after, before = writer.value(self.body), writer.value(self.body, old=True)
            if changing_reads(*self.target):
                self._write_change(writer, before, "0", old=True)
                self._write_change(writer, "0", after)
            else:
                self._write_change(writer, before, after)

    def _write_change(self, writer: Writer, before: str, after: str, old: bool = False) -> None:
        with writer.block(f"if {after} != {before}"):
            address = writer.variable(writer.address(self, self.target, old), "at")
            self._write_add(writer, address, f"{after} - {before}")
            if counts := writer.hints.counts.get(self):
                with writer.block(f"if ({after} == 0) | ({before} == 0)"):
                    count = writer.variable(writer.address(counts, self.target, old), "at")
                    writer.put_on_trail_once(count)
                    writer.line(f"new[{count}] += np.int64({after} != 0) - np.int64({before} != 0)")
                    with writer.block(f"if new[{count}] == 0"):
                        writer.line(f"new[{address}] = 0")

    def _write_add(self, writer: Writer, address: str, change: str, is_first: bool = False) -> None:
        (writer.put_on_trail if is_first else writer.put_on_trail_once)(address)
        writer.line(f"{entry(self, address)} += {change}")
        if self.kind is float:  # An infinite term could never be taken out again.
            writer.line(f"overflow += {entry(self, address)} * 0.0")

    def _write_edges(self, writer: Writer, total: str) -> None:
        tour, cost = writer.hints.edges[self]
        with writer.loop("0", f"2 * state.edges * (state.tour == {writer.start(tour)})") as edge:
            writer.bind(TAIL, writer.variable(f"state.edge_ends[2 * {edge}]"))
            writer.bind(HEAD, writer.variable(f"state.edge_ends[2 * {edge} + 1]"))
            writer.line(f"{total} += (2 * ({edge} & 1) - 1) * {writer.value(cost)}")


def _sparse_factor(term: Expression) -> Read | None:
    """Find a matrix of data that makes the term 0 wherever it is 0 itself."""
    match term:
        case Read(array=Data(), operands=(Index() as row, Index() as column)):
            is_whole = (row.size, column.size) == term.array.shape and not row.length
            return term if is_whole and len(indices_in(term)) == 2 and not column.length else None
        case Apply(name="multiply" | "logical_and" | "cast" | "negative", operands=factors):
            return next(filter(None, map(_sparse_factor, factors)), None)
        case Apply(name="where", operands=(condition, then, Literal(value=0))):
            return _sparse_factor(condition) or _sparse_factor(then)
    return None


@operation(np.sum)
def total(
    array: Any, axis: Any = None, dtype: Any = None, *, keepdims: bool = False, where: Any = None
) -> Traced:
    terms = traced(array).astype(dtype)
    terms = terms.astype(int) if terms.kind is bool else terms
    if where is not None:
        terms = np.where(where, terms, 0)
    if not terms.ndim:
        return traced(terms)

    def make(body: Expression, kept: tuple[Index, ...]) -> Sum:
        return Sum(terms.indices, body, tuple(each.size for each in kept), terms.kind, kept)

    return reduced(terms, axis, keepdims, 0, make)


@operation(np.nansum)
def total_without_nan(array: Traced, axis: Any = None) -> Traced:
    return total(array, axis, where=array == array)


@operation(sum)
def builtin_sum(values: Any, start: Any = 0) -> Any:
    return start + total(values, 0) if isinstance(values, Traced) else sum(values, start)


@operation(np.count_nonzero)
def count_nonzero(array: Any, axis: Any = None, *, keepdims: bool = False) -> Traced:
    return total(traced(array).astype(bool), axis, keepdims=keepdims)


@operation(np.any, any)
def any_true(array: Any, axis: Any = None, *, keepdims: bool = False) -> Any:
    return count_nonzero(array, axis, keepdims=keepdims) > 0


@operation(np.all, all)
def all_true(array: Any, axis: Any = None, *, keepdims: bool = False) -> Any:
    return total(np.logical_not(traced(array)), axis, keepdims=keepdims) == 0


@operation(np.mean)
def mean(array: Traced, axis: Any = None, *, keepdims: bool = False) -> Any:
    return total(array, axis, keepdims=keepdims) / _count(traced(array), axis)


def _count(array: Traced, axis: Any) -> Any:
    return math.prod(array.shape[each] for each in axis_numbers(array, axis))


@operation(np.average)
def average(array: Any, axis: Any = None, weights: Any = None) -> Any:
    if weights is None:
        return mean(array, axis)
    if traced(weights).ndim != traced(array).ndim:
        raise UntraceableError("the weights of an average have fewer axes than its values")
    return total(array * weights, axis) / np.sum(weights, axis)


@operation(np.var)
def variance(array: Traced, axis: Any = None, *, ddof: int = 0) -> Any:
    squares = (array - mean(array, axis, keepdims=True)) ** 2
    return total(squares, axis) / (_count(array, axis) - ddof)


@operation(np.std)
def standard_deviation(array: Traced, axis: Any = None, *, ddof: int = 0) -> Any:
    return np.sqrt(np.maximum(variance(array, axis, ddof=ddof), 0))


@operation(np.bincount)
def bincount(x: Any, weights: Any = None, minlength: int | None = 0) -> Any:
    """With `minlength` None, the result has all the bins that the values can reach."""
    bins = traced(x).astype(int)
    low, high = bounds_of(bins.entry)
    if not 0 <= low <= high < MOST_BINS:
        raise UntraceableError("the bins of a bincount may be negative, or too many")
    weight = (lambda _: Literal(1)) if weights is None else traced(weights).astype(float).at
    terms = Traced(bins.axes, weight)
    size = max(int(high) + 1, minlength or 0)
    body = unmasked(terms, [0], 0)
    sums = Traced.of(Sum(bins.indices, body, (size,), terms.kind, (kept_in_bounds(bins.entry),)))
    if minlength is None or minlength == size or not changing_reads(bins.entry):
        return sums
    bin_number = Traced(sums.axes, lambda index: index)
    return sums[bin_number <= np.max(bins, initial=minlength - 1)]
