"""What a solve found."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, Literal

from attrs import frozen

from metaframe.core.loops import tolerance
from metaframe.core.neighbourhood import MoveStats
from metaframe.core.run import PROOF_GAP


@frozen(kw_only=True)
class Result:
    """The best solution, scored by a full evaluation, and how the search went.

    `trace` has the seconds and the objective of each new best feasible solution. `bound` is an
    objective that no feasible solution beats, if one is known; it is infinite if none is feasible.
    """

    solution: Any
    objective: float
    penalty: float
    feasible: bool
    bound: float | None = None
    seed: int
    seconds: float
    seconds_to_best: float
    iterations: int
    stop_reason: str
    trace: Sequence[tuple[float, float]]
    moves: Mapping[str, MoveStats]

    @property
    def proven(self) -> Literal["optimal", "infeasible"] | None:
        """What the bound proves: that this solution is optimal, or that the instance has none."""
        if self.bound is None:
            return None
        if math.isinf(self.bound):
            return "infeasible"
        is_met = abs(self.objective - self.bound) <= PROOF_GAP + tolerance(self.objective)
        return "optimal" if self.feasible and is_met else None

    @property
    def evaluations(self) -> int:
        """Neighbours whose cost was computed."""
        return sum(stats.tries for stats in self.moves.values())
