"""The bars of a page, each of which shows a figure between its limits."""

import math
from collections.abc import Callable, Sequence

from attrs import frozen

MARGIN = 0.08


@frozen
class Gauge:
    """The bar runs from `left` to `right`. A limit of None is no limit.

    `shown` formats its figures. A value may pass a limit by `noise` and still keep it. It is drawn
    as a dot if `is_dot`, and otherwise as a bar from 0.
    """

    labels: Sequence[str]
    value: float | None
    low: float | None
    high: float | None
    left: float
    right: float
    shown: Callable[[float], str]
    noise: float
    goal: float | None = None
    is_dot: bool = False

    def at(self, value: float) -> float:
        """Return the place of a value, in percent of the bar's length."""
        return round(100 * min(max((value - self.left) / (self.right - self.left), 0), 1), 2)

    @property
    def band(self) -> tuple[float, float]:
        start = 0 if self.low is None else self.at(self.low)
        return start, round((100 if self.high is None else self.at(self.high)) - start, 2)

    @property
    def is_broken(self) -> bool:
        if self.value is None:
            return False
        high = math.inf if self.high is None else self.high
        return max((self.low or 0) - self.value, self.value - high) > self.noise


def around(
    labels: Sequence[str],
    value: float | None,
    low: float | None,
    high: float | None,
    goal: float | None,
    shown: Callable[[float], str],
    noise: float,
    others: Sequence[float] = (),
) -> Gauge:
    """Make a gauge with a dot, with room for the value, its limits and `others`."""
    marks = [each for each in (value, low, high, goal, *others) if each is not None]
    middle = marks[0] if goal is None else goal
    if low is None or high is None:  # The goal goes in the middle, rather than at the open end.
        marks += [2 * middle - each for each in marks]
    margin = MARGIN * (max(marks) - min(marks) or middle or 1)
    left, right = min(marks) - margin, max(marks) + margin
    return Gauge(labels, value, low, high, left, right, shown, noise, goal, is_dot=True)
