"""What a simulation has measured."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from attrs import frozen

from metaframe_shift.simulation.intervals import Estimate, estimate, ratio
from metaframe_shift.simulation.scenario import Scenario


@frozen(eq=False)
class Simulation:
    """What `simulate` measured. The first two axes of each array are replication and period.

    Args:
        plan: The names along the other axes (`loaders`, `destinations`, `models` and the grades in
            `units`), and the planned `tonnes` by period and destination.
        fleet: The trucks that were put to work, by the name of their model.
        tonnes: The tonnes delivered, by destination and truck model.
        content: The tonnes times their grade, by destination and grade.
        loader_queue: The minutes that trucks queue to be filled, by loader and truck model.
        tipping_queue: The minutes that trucks queue to tip, by destination and truck model.
        driving: The minutes that trucks drive, are filled and tip, by truck model.
        filling: The minutes of filling trucks, by loader.
        waiting: The minutes without a truck, by loader. Periods with no work are left out.
    """

    plan: Scenario
    fleet: Mapping[str, int]
    tonnes: Any
    content: Any
    loader_queue: Any
    tipping_queue: Any
    driving: Any
    filling: Any
    waiting: Any

    @property
    def planned(self) -> Any:
        """The planned tonnes over the shift, by destination."""
        return self.plan.tonnes.sum(axis=0)

    @property
    def delivered(self) -> Estimate:
        """The delivered tonnes over the shift, by destination."""
        return estimate(self.tonnes.sum(axis=(1, 3)))

    @property
    def queue_minutes(self) -> Any:
        """The mean minutes that trucks spend in all queues, by period and truck model."""
        return (self.loader_queue.sum(axis=2) + self.tipping_queue.sum(axis=2)).mean(axis=0)

    @property
    def loader_utilization(self) -> Estimate:
        """The share of its time in service in which it fills trucks, by loader."""
        minutes = self.plan.is_available.sum(axis=0) * self.plan.period_minutes
        return estimate(ratio((self.filling * self.plan.is_available).sum(axis=1), minutes))

    @property
    def truck_utilization(self) -> Estimate:
        """The share of their time in service in which they drive, are filled or tip, by model."""
        trucks = self.plan.in_service(np.array(list(self.fleet.values())))
        minutes = trucks * self.plan.period_minutes
        return estimate(ratio(np.minimum(self.driving, minutes).sum(axis=1), minutes.sum(axis=0)))
