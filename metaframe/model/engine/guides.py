"""The guide: a smooth term that leads the default search across plateaus of the objective.

Most moves change neither a maximum, such as a makespan, nor a count of what is in use, such as
`(load > 0).sum()`. The guide rewards the moves that prepare a fall in them. It is never reported.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial, reduce
from typing import Any

import numpy as np

from metaframe.model.generation.lists import EachList
from metaframe.model.generation.stages import Stage
from metaframe.model.operations.extremes import Maximum
from metaframe.model.operations.sums import Sum
from metaframe.model.tracing.arrays import Traced
from metaframe.model.tracing.expressions import (
    Apply,
    Array,
    Expression,
    Literal,
    Number,
    Read,
    apply,
    changing_reads,
    evaluated,
    indices_in,
    parts_of,
    replaced,
)

Values = Callable[[Array], Any]
"""Gives the present values of a stage."""


class Guide:
    """The guide for one cost, together with the guides that the model has of its `own`.

    Attributes:
        total: The expression for it, which is 0 if the cost has no plateau of a known kind.
        settings: The numbers in it that follow the search. Each has a function that computes it
            from the values of the stages, and from the size of an ordinary change in cost.
    """

    def __init__(self, cost: Expression, own: Sequence[Expression]) -> None:
        self.settings: dict[Expression, Callable[[Values, float], float]] = {}
        terms = [Literal(0.0, float), *own, *self._terms(cost)]
        self.total: Expression = reduce(partial(apply, np.add), terms)

    def _terms(self, cost: Expression) -> Iterator[Expression]:
        for read in changing_reads(cost):
            if isinstance(stage := read.array, Maximum | Sum) and not stage.shape:
                slope = _slope(cost, read)
                is_maximum = isinstance(stage, Maximum)
                for term in (self._near_the_top if is_maximum else self._roots)(stage, slope):
                    yield Read(Sum(stage.domain, term.entry, (), float, ()), ())

    def _near_the_top(self, stage: Stage, slope: float) -> Iterator[Any]:
        """Charge each entry by its square, from one ordinary step under the maximum."""
        size = abs(slope) or 1.0
        floor = self._setting(lambda values, step: values(stage) - step / size)
        factor = self._setting(lambda _, step: max(slope, 0) * size / (2 * step))
        yield factor * np.maximum(Traced.scalar(stage.body) - floor, 0) ** 2

    def _roots(self, stage: Stage, slope: float) -> Iterator[Any]:
        """Spread each charge for a total that is not 0 over the square root of that total."""
        for test in parts_of(stage.body):
            if total := _total_tested_by(test):
                used, unused = (_with_total(stage.body, test, total, value) for value in (1, 0))
                usual = self._setting(partial(_usual_size, total.array))
                charge = np.maximum(slope * (used - unused), 0)
                yield charge * np.sqrt(abs(Traced.scalar(total)) / usual)

    def _setting(self, compute: Callable[[Values, float], float]) -> Any:
        self.settings[number := Number(1.0, float)] = compute
        return Traced.scalar(number)


def _slope(cost: Expression, read: Read) -> float:
    """Return how much the cost rises if a read rises by 1, while all reads are near 1."""
    given: dict[Expression, Any] = {
        each: each.kind(np.clip(1, *each.array.bounds)) for each in changing_reads(cost)
    }
    low, high = read.array.bounds
    ends = np.clip([given[read] - 1, given[read] + 1], low, high).astype(read.kind)
    # The cost is a single number if the read is only the index of another.
    costs = np.broadcast_to(evaluated(cost, given | {read: ends}), 2)
    with np.errstate(all="ignore"):
        slope = np.diff(costs)[0] / np.diff(ends.astype(float))[0]
    return float(slope) if np.isfinite(slope) else 0.0


def _total_tested_by(test: Expression) -> Read | None:
    """Return the total, if the expression compares one with a number, as `load > 0` does."""
    reads = changing_reads(test)
    if not isinstance(test, Apply) or test.kind is not bool or len(reads) != 1:
        return None
    (read,) = reads
    others = [each for each in test.operands if each != read]
    if not isinstance(read.array, Sum | EachList) or read.kind is bool or indices_in(*others):
        return None
    return None if changing_reads(*others) else read


def _with_total(body: Expression, test: Expression, total: Read, value: int) -> Any:
    outcome = replaced(test, {total: Literal(total.kind(value), total.kind)}.get)  # type: ignore[arg-type]
    return Traced.scalar(replaced(body, {test: outcome}.get)).astype(float)


def _usual_size(totals: Array, values: Values, _: float) -> float:
    used = np.abs(values(totals))
    return float(used[used > 0].mean()) if used.any() else 1.0
