"""The settings of a simulation. A config has them in its table [simulation]."""

from collections.abc import Mapping

from attrs import field, frozen

from metaframe import within
from metaframe_shift.simulation.dispatch import DispatchRule, LookAhead


@frozen(kw_only=True)
class Settings:
    """How a plan is simulated. `simulate` describes each setting."""

    variation: float = field(default=0.2, validator=within(0, 3))
    replications: int = field(default=20, validator=within(1, 10_000))
    seed: int = field(default=1, validator=within(0, 2**64 - 1))
    hours: int | None = field(default=None, validator=within(1, 10_000))
    dispatch: DispatchRule = field(factory=LookAhead)
    trucks: int | Mapping[str, int] | None = None
