"""Describe a simulation as data for JSON. The tables and the page are made from this."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from metaframe_shift.simulation.intervals import Estimate, estimate, ratio
from metaframe_shift.simulation.results import Simulation

FORMAT = 1
Record = dict[str, Any]


def record(run: Simulation, others: Iterable[Simulation] = ()) -> Record:
    """`others` are the same simulation with other fleets, for a curve."""
    plan, curve = run.plan, list(map(_point, others))
    points = sorted([_point(run), *curve], key=lambda point: point["trucks"])
    loaders, models = run.loader_utilization, run.truck_utilization
    at_loaders, at_destinations = run.loader_queue.sum(axis=3), run.tipping_queue.sum(axis=3)
    queues = run.loader_queue.sum(axis=2) + run.tipping_queue.sum(axis=2)
    destinations = {}
    for d, name in enumerate(plan.destinations):
        figures = run.tonnes[:, :, d].sum(axis=2), run.content[:, :, d], at_destinations[..., d]
        promised = plan.tonnes[:, d], plan.content[:, d]
        periods = _deliveries(run, *promised, *figures)
        whole = [x.sum(axis=0, keepdims=True) for x in promised]
        whole += [x.sum(axis=1, keepdims=True) for x in figures]
        destinations[name] = _deliveries(run, *whole)[0] | {"periods": periods}
    return {
        "replications": len(run.tonnes),
        "period_minutes": plan.period_minutes,
        "periods": list(plan.clocks),
        "grades": dict(plan.units),
        "total": {key: _point(run)[key] for key in ("planned", "delivered")},
        "destinations": destinations,
        "loaders": {
            name: {"utilization": _at(loaders, k)}
            | _minutes(queue_minutes=at_loaders[..., k], waiting_minutes=run.waiting[..., k])
            for k, name in enumerate(plan.loaders)
        },
        "trucks": {
            name: {"count": count, "owned": int(plan.count[t]), "utilization": _at(models, t)}
            | _minutes(queue_minutes=queues[..., t])
            for t, (name, count) in enumerate(run.fleet.items())
        },
        **({"curve": points} if curve else {}),
    }


def _deliveries(
    run: Simulation, planned: Any, promised: Any, tonnes: Any, content: Any, queue: Any
) -> list[Record]:
    """Describe one destination, period by period. It has the grades that the plan sends there."""
    delivered, queued = estimate(tonnes), estimate(queue)
    grades, goals = estimate(ratio(content, tonnes[..., None])), ratio(promised, planned[:, None])
    names = [(g, name) for g, name in enumerate(run.plan.units) if promised[:, g].any()]
    return [
        {
            "planned": _plain(planned[p]),
            "delivered": _at(delivered, p),
            "grades": {
                name: {"planned": _plain(goals[p, g]), "delivered": _at(grades, p, g)}
                for g, name in names
            },
            "queue_minutes": _at(queued, p),
        }
        for p in range(len(planned))
    ]


def _minutes(**samples: Any) -> Record:
    by_period = {key: estimate(values) for key, values in samples.items()}
    periods = range(next(iter(samples.values())).shape[1])
    return {key: _at(estimate(values.sum(axis=1))) for key, values in samples.items()} | {
        "periods": [{key: _at(each, p) for key, each in by_period.items()} for p in periods]
    }


def _point(run: Simulation) -> Record:
    planned = run.plan.loads.sum(axis=(0, 1, 2)) * run.plan.capacity
    delivered = estimate(run.tonnes.sum(axis=(1, 2)))
    return {
        "trucks": sum(run.fleet.values()),
        "planned": _plain(run.planned.sum()),
        "delivered": _at(estimate(run.tonnes.sum(axis=(1, 2, 3)))),
        "models": {
            name: {"count": count, "planned": _plain(planned[t]), "delivered": _at(delivered, t)}
            for t, (name, count) in enumerate(run.fleet.items())
        },
    }


def _at(figures: Estimate, *cell: int) -> Record:
    return {key: _plain(getattr(figures, key)[cell]) for key in ("mean", "low", "high")}


def _plain(value: Any) -> float | None:
    return None if np.isnan(value) else float(f"{value:.12g}")
