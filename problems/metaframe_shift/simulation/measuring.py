"""Add up the trips of one replication, period by period."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from metaframe_shift.simulation.replication import NOISE, Cycle, Replication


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
