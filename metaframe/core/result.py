"""What a solve found."""

from collections.abc import Mapping, Sequence
from typing import Any

from attrs import frozen

from metaframe.core.neighbourhood import MoveStats


@frozen(kw_only=True)
class Result:
    """The best solution, scored by a full evaluation, and how the search went.

    `trace` has the seconds and the objective of each new best feasible solution.
    """

    solution: Any
    objective: float
    penalty: float
    feasible: bool
    seed: int
    seconds: float
    seconds_to_best: float
    iterations: int
    stop_reason: str
    trace: Sequence[tuple[float, float]]
    moves: Mapping[str, MoveStats]

    @property
    def evaluations(self) -> int:
        """Neighbours whose cost was computed."""
        return sum(stats.tries for stats in self.moves.values())
