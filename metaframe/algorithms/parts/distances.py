"""A distance that works on any problem."""

from collections.abc import Mapping, Sequence, Set
from itertools import zip_longest
from numbers import Number
from typing import Any

from attrs import frozen

from metaframe import Run, Solution


@frozen
class Differences:
    """Count the values that differ between two solutions, as the problem's `encode` writes them.

    If the problem has no `encode`, the items and the attributes of the solutions are compared.
    """

    def between(self, first: Solution, second: Solution, run: Run) -> float:
        if encode := getattr(run.problem, "encode", None):
            first, second = encode(first), encode(second)
        return _differences(first, second, frozenset())


def _differences(first: Any, second: Any, outer: frozenset[int]) -> int:
    """`outer` has the ids of what holds `first`, since an object may refer back to its holder."""
    if isinstance(first, int | float | str | bytes | None) and type(first) is type(second):
        return int(first != second and (first == first or second == second))  # NaN is like NaN.
    if first is second or id(first) in outer:
        return 0
    outer |= {id(first)}
    first, second = _contents(first), _contents(second)
    if isinstance(first, Set) and isinstance(second, Set):
        return len(first ^ second)
    if isinstance(first, Mapping) and isinstance(second, Mapping):
        keys = {*first, *second}
        return sum(_differences(first.get(key), second.get(key), outer) for key in keys)
    if isinstance(first, list) and isinstance(second, list):
        return sum(_differences(*pair, outer) for pair in zip_longest(first, second))
    return int(first != second)


def _contents(value: Any) -> Any:
    """Turn an array or a sequence into a list, and another object into what `pickle` would save."""
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, Number | str | bytes | Set | Mapping | None) or callable(value):
        return value
    return list(value if isinstance(value, Sequence) else value.__reduce_ex__(4)[1:3])
