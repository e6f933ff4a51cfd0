"""The stop rules of a search, and their checking."""

import math
from time import perf_counter

from attrs import field, frozen

from metaframe.core.rounding import result_tolerance
from metaframe.core.validators import within

DEFAULT_TIME_LIMIT = 10
"""The most seconds that a solve takes if it is given no stop rules."""


@frozen
class Stop:
    """The stop rules. A search ends at the first one that it meets.

    Args:
        time_limit: The most seconds to search for. Compiling does not count.
        max_iterations: The most iterations of the search's main loop.
        max_stall: The most iterations in a row without a new best solution.
        target: An objective that is good enough, if a feasible solution reaches it.
        converged: Whether to end once the search reports that more time is very unlikely to help.
            Of the shipped searches, only the default for hourly mines reports this.

    Raises:
        InputError: If a limit is not a finite number in its range.
    """

    time_limit: float | None = field(default=None, validator=within(0, above=True))
    max_iterations: int | None = field(default=None, validator=within(0))
    max_stall: int | None = field(default=None, validator=within(1))
    target: float | None = field(default=None, validator=within())
    converged: bool | None = None


class StopChecker:
    """Applies the stop rules to one run, from the moment that it is made.

    `latest` is a reading of the clock after which the run must end in any case.
    """

    def __init__(self, stop: Stop, latest: float = math.inf) -> None:
        self.stop, self._started = stop, perf_counter()
        self.deadline = min(self._started + float(stop.time_limit or math.inf), latest)
        self.max_iterations = math.inf if stop.max_iterations is None else stop.max_iterations

    @property
    def seconds_left(self) -> float:
        return max(self.deadline - perf_counter(), 0.0)

    def is_time_up(self) -> bool:
        return perf_counter() >= self.deadline

    def iteration_rule(self, iterations: int, stall: int) -> str | None:
        """Return the name of the rule on iterations that is met, if any."""
        if iterations >= self.max_iterations:
            return "max_iterations"
        return "max_stall" if stall >= (self.stop.max_stall or math.inf) else None

    def is_target_met(self, cost: float, sign: float, largest: float) -> bool:
        """`sign` turns an objective into a cost. `largest` is the largest objective's size."""
        if self.stop.target is None:
            return False
        target = float(self.stop.target)
        noise = min(1e-11 * largest, 1e-9, 1e-3 * abs(target) or math.inf)
        return cost <= sign * target + result_tolerance(target) + noise

    def progress(self, iterations: int) -> float:
        """Return the fraction of the budget that is spent."""
        spent = (perf_counter() - self._started) / max(self.deadline - self._started, 1e-9)
        if self.max_iterations < math.inf:
            # The clock only counts once half of it is gone, so that seeded runs repeat.
            spent = max(iterations / max(self.max_iterations, 1), 2 * spent - 1)
        return min(spent, 1.0)
