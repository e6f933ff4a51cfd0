"""Lay out the loads of a plan in time, and share them among the trucks."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from attrs import field, frozen

from metaframe_shift.simulation.scenario import Scenario


@frozen
class Batch:
    """The loads of a haul in one period. `lists` gives each truck's share, by its number."""

    loads: int
    start: float
    minutes: float
    lists: Mapping[int, int]


@frozen(eq=False)
class Stay:
    """The time that a loader spends at one face, from the start of its move there."""

    loader: int
    face: int
    start: float
    move_minutes: float
    end: float


@frozen(eq=False)
class Haul:
    """The loads that one truck model takes to one destination during a stay."""

    stay: Stay
    destination: int
    model: int
    batches: list[Batch] = field(factory=list)


def stays_of(plan: Scenario, loader: int) -> list[Stay]:
    faces, span = plan.site[:, loader].tolist(), plan.period_minutes
    starts = [p for p, face in enumerate(faces) if p == 0 or face != faces[p - 1]]
    return [
        Stay(loader, faces[p], p * span, float(plan.move_minutes[p, loader]), end * span)
        for p, end in zip(starts, [*starts[1:], len(faces)], strict=True)
    ]


def schedule(plan: Scenario, fleet: Any) -> tuple[list[list[Stay]], list[Haul]]:
    """Return the stays of each loader, and the hauls. Trucks are numbered model by model."""
    span, in_service = plan.period_minutes, plan.in_service(fleet)
    stays = [stays_of(plan, loader) for loader in range(len(plan.loaders))]
    work = plan.loads * plan.fill_minutes[:, None] + plan.loads * plan.route_minutes[plan.site]
    driving, first_truck = work.sum(axis=(1, 2)), np.cumsum(fleet) - fleet
    has_lists = plan.lists is not None and list(map(len, plan.lists)) == list(fleet)
    hauls: dict[tuple[Stay, int, int], Haul] = {}
    shared = np.zeros(driving.shape)
    for p, k, d, t in np.argwhere(plan.loads).tolist():
        stay = next(each for each in stays[k] if p * span < each.end)
        batches = hauls.setdefault((stay, d, t), Haul(stay, d, t)).batches
        loads, start = int(plan.loads[p, k, d, t]), max(p * span, stay.start + stay.move_minutes)
        if has_lists:
            shares = plan.lists[t][:, k]
        else:  # Each truck gets an equal stretch of the period's work, loader after loader.
            ends = np.linspace(0, driving[p, t], in_service[p, t] + 1) - shared[p, t]
            shares = np.diff(np.clip(ends / work[p, k, d, t] * loads, 0, loads).round())
            shared[p, t] += work[p, k, d, t]
        lists = {int(first_truck[t] + n): int(shares[n]) for n in np.flatnonzero(shares)}
        batches.append(Batch(loads, start, max((p + 1) * span - start, 0), lists))
    return stays, list(hauls.values())
