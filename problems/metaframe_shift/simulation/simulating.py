"""Simulate a plan many times over, with one fleet or with fleets of many sizes."""

from collections.abc import Mapping
from copy import deepcopy
from random import Random
from typing import Any

import numpy as np

from metaframe import InputError, unknown
from metaframe_shift.simulation.dispatch import DispatchRule, LookAhead
from metaframe_shift.simulation.replication import Replication
from metaframe_shift.simulation.results import Simulation, measure
from metaframe_shift.simulation.scenario import Scenario, scenario_of
from metaframe_shift.simulation.schedule import schedule
from metaframe_shift.simulation.settings import Settings

MOST_TRUCKS = 10_000


def simulate(
    problem: Any,
    solution: Any,
    *,
    variation: float = 0.2,
    replications: int = 20,
    seed: int = 1,
    hours: int | None = None,
    dispatch: DispatchRule | None = None,
    trucks: int | Mapping[str, int] | None = None,
) -> Simulation:
    """Play a plan with queues and random times, and measure what it delivers.

    Args:
        problem: A `Shift`, or an `OpenPit` for an hourly plan.
        solution: A solution of that problem. It need not be feasible.
        variation: The coefficient of variation of each filling and each trip. With 0 the times are
            fixed, and with 1 they are exponential.
        replications: How many times the shift is played.
        seed: The random seed.
        hours: For how many hours an hourly plan is repeated. By default, 8.
        dispatch: The dispatch rule. By default, `LookAhead()`.
        trucks: How many trucks work: by the name of their model, or in all. By default, those
            that the plan puts to work.

    Returns:
        The tonnes, the grades and the minutes of each replication.

    Raises:
        InputError: If an argument is wrong, or the simulation would be too large.
    """
    settings = Settings(
        variation=variation,
        replications=replications,
        seed=seed,
        hours=hours,
        dispatch=dispatch or LookAhead(),
        trucks=trucks,
    )
    plan = scenario_of(problem, solution, settings.hours)
    return replicate(plan, fleet_of(plan, trucks), settings)


def replicate(plan: Scenario, fleet: Any, settings: Settings) -> Simulation:
    stays, hauls = schedule(plan, fleet)
    samples = []
    for number in range(settings.replications):
        rule, random = deepcopy(settings.dispatch), Random(f"{settings.seed} {number}")
        run = Replication(plan, stays, hauls, rule, settings.variation, random)
        samples.append(measure(run.run(fleet)))
    names = dict(zip(plan.models, fleet.tolist(), strict=True))
    return Simulation(plan, names, *map(np.array, zip(*samples, strict=True)))


def fleet_of(plan: Scenario, trucks: int | Mapping[str, int] | None) -> Any:
    """Return the trucks by model. A total is shared among the models as the plan's fleet is."""
    if trucks is None:
        return plan.fleet
    if not isinstance(trucks, Mapping):
        exact = _count(trucks, "trucks") * plan.fleet / max(plan.fleet.sum(), 1)
        fleet = exact.astype(int)
        fleet[np.argsort(fleet - exact, kind="stable")[: round(exact.sum()) - fleet.sum()]] += 1
        return fleet
    fleet = plan.fleet.copy()
    for name, count in trucks.items():
        if name not in plan.models:
            raise InputError(unknown("truck model", name, plan.models), "trucks")
        fleet[plan.models.index(name)] = _count(count, f"trucks.{name}")
    return fleet


def _count(count: Any, place: str) -> int:
    if count not in range(MOST_TRUCKS + 1):
        raise InputError(f"must be a whole number from 0 to {MOST_TRUCKS:,}, not {count!r}", place)
    return int(count)
