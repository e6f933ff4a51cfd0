"""Simulate a plan many times over, with one fleet or with fleets of many sizes."""

from collections.abc import Mapping, Sequence
from copy import deepcopy
from random import Random
from typing import Any

import numpy as np

from metaframe import InputError, unknown
from metaframe_shift.simulation.dispatch import DispatchRule
from metaframe_shift.simulation.measuring import measure
from metaframe_shift.simulation.replication import Replication
from metaframe_shift.simulation.results import Simulation
from metaframe_shift.simulation.scenario import Scenario, scenario_of
from metaframe_shift.simulation.schedule import schedule
from metaframe_shift.simulation.settings import MOST_TRUCKS, Settings

MOST_TRIPS = 10_000_000
"""The limit on the trips of all the replications and fleets together."""
MOST_FIGURES = 20_000_000
"""The limit on the size of the arrays of the results."""
CURVE = 0.5, 0.7, 0.8, 0.9, 1.1, 1.2, 1.3, 1.5
"""The other sizes of the fleet on a curve."""


def simulate(
    problem: Any,
    solution: Any,
    *,
    variation: float = 0.2,
    replications: int = 20,
    seed: int = 1,
    hours: int | None = None,
    dispatch: DispatchRule | str = "look_ahead",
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
        dispatch: A dispatch rule, or the name of a built-in one.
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
        dispatch=dispatch,
        trucks=trucks,
    )
    plan = scenario_of(problem, solution, settings.hours)
    return replicate(plan, fleets_of(plan, settings)[0], settings)


def replicate(plan: Scenario, fleet: Any, settings: Settings) -> Simulation:
    stays, hauls = schedule(plan, fleet)
    samples = []
    for number in range(settings.replications):
        rule, random = deepcopy(settings.dispatch), Random(f"{settings.seed} {number}")
        run = Replication(plan, stays, hauls, rule, settings.variation, random)
        samples.append(measure(run.run(fleet)))
    names = dict(zip(plan.models, fleet.tolist(), strict=True))
    return Simulation(plan, names, *map(np.array, zip(*samples, strict=True)))


def fleets_of(plan: Scenario, settings: Settings, curve: bool = False) -> list[Any]:
    """Return the fleet to simulate, by model, and for a curve then the others by rising size."""
    fleet = plan.fleet.copy()
    if isinstance(settings.trucks, Mapping):
        for name, count in settings.trucks.items():
            if name not in plan.models:
                raise InputError(unknown("truck model", name, plan.models), "trucks")
            fleet[plan.models.index(name)] = count
    elif settings.trucks is not None:
        fleet = _resized(fleet, settings.trucks)
    total = int(fleet.sum())
    sizes = {total + (round(total * (x - 1)) or (1 if x > 1 else -1)) for x in CURVE}
    fleets = [fleet, *(_resized(fleet, n) for n in sorted(sizes) if curve and total and n > 0)]
    _check_size(plan, fleets, settings.replications)
    return fleets


def _resized(fleet: Any, size: int) -> Any:
    """Keep the mix of the models, as far as whole trucks allow."""
    exact = size * fleet / max(fleet.sum(), 1)
    whole = exact.astype(int)
    whole[np.argsort(whole - exact, kind="stable")[: round(exact.sum()) - whole.sum()]] += 1
    return whole


def _check_size(plan: Scenario, fleets: Sequence[Any], replications: int) -> None:
    periods, loaders, destinations, models = plan.loads.shape
    minutes = periods * plan.period_minutes
    cells = (loaders + 2 * destinations) * (models + len(plan.units) + 2)
    _refuse(replications * periods * cells, MOST_FIGURES, "figures")
    _refuse(fleets[0].sum(), MOST_TRUCKS, "trucks")
    planned = plan.loads.sum(axis=(0, 2))
    loads = np.minimum(planned, minutes / plan.fill_minutes + 1).sum()
    # A truck with nothing to do costs time too, since it keeps asking for a trip.
    trips = sum(max(loads, fleet.sum() * max(minutes / 60, periods)) for fleet in fleets)
    _refuse(replications * trips, MOST_TRIPS, "trips")


def _refuse(size: float, limit: int, what: str) -> None:
    if size > limit:
        cause = f"this simulation needs about {size:,.0f} {what}, and the limit is {limit:,}"
        raise InputError(f"{cause}; use fewer replications, hours or trucks")
