"""A distance that works on any problem."""

from itertools import zip_longest
from typing import Any

from attrs import frozen

from metaframe import Run, Solution, without_numpy


@frozen
class Differences:
    """Count the values that differ between two solutions, as the problem's `encode` writes them."""

    def between(self, first: Solution, second: Solution, run: Run) -> float:
        return _differences(*(without_numpy(run.problem.encode(each)) for each in (first, second)))


def _differences(first: Any, second: Any) -> int:
    if isinstance(first, dict) and isinstance(second, dict):
        return sum(_differences(first.get(key), second.get(key)) for key in first.keys() | second)
    if isinstance(first, list | tuple) and isinstance(second, list | tuple):
        return sum(_differences(*pair) for pair in zip_longest(first, second))
    return int(first != second)
