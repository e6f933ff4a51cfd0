"""Ask a problem for its bound, without taking much time from the search."""

import logging
import math

from attrs import evolve

from metaframe.core.optional import or_default
from metaframe.core.optional.problems import SupportsBound
from metaframe.core.problem import Problem, sign
from metaframe.core.rounding import proof_gap
from metaframe.core.run import Run
from metaframe.core.stop import Stop

SHARE = 0.1
LEAST_SECONDS, MOST_SECONDS = 0.05, 1.0
"""The bound gets its share of the time limit, up to the most. Under the least, it is skipped."""
INFEASIBLE_SECONDS = 1.0
"""How long to look for the least bad solution, when none is feasible."""


def cost_bound(problem: Problem, stop: Stop) -> float:
    """Return a cost that no feasible solution is under, or minus infinity if none is known."""
    seconds = min(SHARE * (stop.time_limit or math.inf), MOST_SECONDS)
    bound = or_default(problem, SupportsBound).bound(seconds) if seconds >= LEAST_SECONDS else None
    return -math.inf if bound is None or math.isnan(bound) else sign(problem) * bound


def remaining_limits(stop: Stop, spent: float, bound: float) -> Stop:
    """Return the limits that are left. An iteration limit is kept whole, so that a run repeats."""
    seconds = (stop.time_limit or math.inf) - spent
    if bound == math.inf and stop.max_iterations is None:
        seconds = min(seconds, INFEASIBLE_SECONDS)
    return evolve(stop, time_limit=max(seconds, 1e-9) if seconds < math.inf else None)


def objective_bound(run: Run) -> float | None:
    """Return the run's bound as an objective, unless the best solution shows that it is wrong."""
    if run.bound == -math.inf:
        return None
    if run.bound > run.record + proof_gap(run.record, run._noise.largest or 1.0):
        logging.getLogger("metaframe").warning(
            "the problem's bound is wrong: a feasible solution beats it, which ended the search"
        )
        return None
    return float(sign(run.problem) * min(run.bound, run.record))
