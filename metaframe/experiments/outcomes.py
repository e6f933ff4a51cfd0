"""What an experiment found, as its tables and plots need it."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

from attrs import field, frozen

from metaframe.core.move_stats import MoveStats


@frozen(kw_only=True)
class Outcome:
    """One planned run. Only one that is `done` has figures, and only a failed one an `error`."""

    instance: str
    config: str
    seed: int
    status: Literal["done", "failed", "missing"] = "done"
    error: str = ""
    objective: float | None = None
    feasible: bool = False
    bound: float | None = None
    seconds: float = 0.0
    seconds_to_best: float = 0.0
    iterations: int = 0
    evaluations: int = 0
    trace: Sequence[Sequence[float]] = ()
    moves: Mapping[str, MoveStats] = field(factory=dict)
    file: str = ""
    front: Sequence[Sequence[float]] = ()
    """For a trade-off, the terms and the rest of each point. The objective is its hypervolume."""


@frozen(kw_only=True)
class Outcomes:
    """All the runs of an experiment, in its order.

    `maximize` and `references` are by instance. `configs` has each config in full, and `about` has
    the versions and the machine.
    """

    title: str
    runs: Sequence[Outcome]
    maximize: Mapping[str, bool]
    references: Mapping[str, float] = field(factory=dict)
    configs: Mapping[str, Any] = field(factory=dict)
    about: Mapping[str, str] = field(factory=dict)
    reference_points: Mapping[str, Sequence[tuple[str, float]]] = field(factory=dict)
    """If the runs are trade-offs, the name and the value of each criterion, by instance."""
