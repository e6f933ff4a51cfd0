"""What a simulation measures, and the confidence intervals of its means."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from attrs import frozen
from scipy.special import stdtrit

from metaframe_shift.simulation.replication import NOISE, Cycle, Replication
from metaframe_shift.simulation.scenario import Scenario


@frozen
class Estimate:
    """A mean over the replications. Each field is a number, or an array of one shape.

    Args:
        mean: The mean.
        low: The low end of its 95% confidence interval. With one replication, it is the mean.
        high: The high end.
    """

    mean: Any
    low: Any
    high: Any


def estimate(samples: Any) -> Estimate:
    """Apply Student's t along the first axis. NaN stands for a replication with no value."""
    count = np.sum(~np.isnan(samples), axis=0)
    mean = ratio(np.nansum(samples, axis=0), count)
    freedom = np.maximum(count - 1, 1)
    error = np.sqrt(ratio(np.nansum((samples - mean) ** 2, axis=0), freedom * count))
    margin = stdtrit(freedom, 0.975) * error
    return Estimate(mean, mean - margin, mean + margin)


def ratio(above: Any, below: Any) -> Any:
    """Divide, and give NaN where `below` is 0."""
    return above / np.where(below == 0, np.nan, below)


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


def measure(run: Replication) -> Sequence[Any]:
    """Return the arrays of a `Simulation` for one replication, in the order of its fields."""
    plan, span = run.plan, run.span
    periods, loaders, destinations, models = plan.loads.shape
    c: Any = Cycle(*np.reshape(run.cycles, (-1, len(Cycle._fields))).T)
    model, loader, face, destination = (x.astype(int) for x in c[1:5])

    def total(time: Any, amounts: Any, shape: tuple[int, ...], *cell: Any) -> Any:
        """Add up by period and cell. One more period takes all that comes after the shift."""
        sums = np.zeros((periods + 1, *shape))
        np.add.at(sums, (np.minimum(time // span, periods).astype(int), *cell), amounts)
        return sums

    def minutes(start: Any, end: Any, shape: tuple[int, ...], *cell: Any) -> Any:
        """Share stretches of time among the periods that they cover."""
        whole = (total(start, span, shape, *cell) - total(end, span, shape, *cell)).cumsum(axis=0)
        parts = total(end, end % span, shape, *cell) - total(start, start % span, shape, *cell)
        return np.maximum(whole + parts, 0)[:-1]

    counted = c.filling + (c.tipping - c.at_destination) + NOISE
    content = c.tonnes[:, None] * plan.grade[face]
    stretches = (c.sent, c.at_loader), (c.filling, c.at_destination), (c.tipping, c.tipped)
    mover, left, arrived = np.reshape(run.moves, (-1, 3)).T
    moving = minutes(left, arrived, (loaders,), mover.astype(int))
    filling = minutes(c.filling, c.filled, (loaders,), loader)
    has_work = plan.is_available & (plan.loads.any(axis=(2, 3)) | (filling > NOISE))
    return (
        total(counted, c.tonnes, (destinations, models), destination, model)[:-1],
        total(counted, content, (destinations, len(plan.units)), destination)[:-1],
        minutes(c.at_loader, c.filling, (loaders, models), loader, model),
        minutes(c.at_destination, c.tipping, (destinations, models), destination, model),
        sum(minutes(start, end, (models,), model) for start, end in stretches),
        filling,
        np.maximum(span - moving - filling, 0) * has_work,
    )
