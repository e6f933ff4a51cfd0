"""What the runs of one solve share, and the best solution that each keeps."""

from __future__ import annotations

from collections.abc import Hashable
from time import perf_counter
from typing import TYPE_CHECKING, Any

from attrs import define, field, frozen

from metaframe.core.loops import tolerance
from metaframe.core.neighbourhood import Neighbourhood
from metaframe.core.problem import Evaluation

if TYPE_CHECKING:
    from numpy.random import Generator


@frozen
class Best:
    """A solution that beat all before it, and the seconds into the solve when it was found."""

    solution: Any
    evaluation: Evaluation
    cost: float
    seconds: float

    def is_beaten_by(self, feasible: bool, cost: float) -> bool:
        """Any feasible solution outranks any infeasible one."""
        if feasible != self.evaluation.feasible:
            return feasible
        return cost < self.cost - tolerance(cost)


@define
class Session:
    """What a run shares with all the runs nested in it."""

    rng: Generator
    started: float = field(factory=perf_counter)
    interrupted: bool = False
    neighbourhoods: dict[Hashable, Neighbourhood] = field(factory=dict)
