"""A plan by names, as result files hold it, and the same plan as arrays."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from attrs import field, frozen

from metaframe import Errors, InputError, unknown, within
from metaframe_shift.model.data import numbers_of
from metaframe_shift.model.mine import Mine

MOST_LOADS = 1_000_000

Solution = dict[str, Any]
"""The arrays `site` and `loads`. A plan that allows for queues also has `trucks`, by model."""


@frozen
class Haul:
    """The loads that one truck model takes from a loader to a destination in one period.

    Args:
        loader: The loader's name.
        destination: The destination's name.
        truck: The name of the truck model.
        loads: The number of loads.
    """

    loader: str
    destination: str
    truck: str
    loads: int = field(validator=within(0, MOST_LOADS))


@frozen
class Period:
    """The work of one period.

    Args:
        loaders: The face at which each loader stands, by their names.
        hauls: The hauls.
    """

    loaders: Mapping[str, str]
    hauls: Sequence[Haul] = ()


@frozen
class Plan:
    """A plan for a shift.

    Args:
        periods: The work of each period.
        trucks: How many trucks of each model to put to work, if queues call for more than the
            loads need. It is no part of the cost.
    """

    periods: Sequence[Period]
    trucks: Mapping[str, int] = field(factory=dict)


def plan_of(mine: Mine, solution: Solution) -> Plan:
    """Name the faces, the hauls and any trucks in the arrays of a solution."""
    loaders, targets, trucks = mine.loaders, mine.destinations, mine.trucks
    periods = []
    for faces, counts in zip(solution["site"], solution["loads"], strict=True):
        places = {k.name: mine.faces[f].name for k, f in zip(loaders, faces, strict=True)}
        hauls = [
            Haul(loaders[k].name, targets[d].name, trucks[t].name, int(counts[k, d, t]))
            for k, d, t in np.argwhere(counts)
        ]
        periods.append(Period(places, hauls))
    fleet = zip(trucks, solution.get("trucks", ()), strict=False)
    return Plan(periods, {truck.name: int(count) for truck, count in fleet})


def numbers_by_kind(mine: Mine) -> dict[str, dict[str, int]]:
    """Return the number of each face, loader, destination and truck, by its kind and its name."""
    parts = mine.faces, mine.loaders, mine.destinations, mine.trucks
    kinds = "face", "loader", "destination", "truck"
    return dict(zip(kinds, map(numbers_of, parts), strict=True))


def solution_of(mine: Mine, plan: Plan) -> Solution:
    """Return the arrays of a plan, or raise an InputError with each name that the mine lacks."""
    if len(plan.periods) != mine.periods:
        cause = f"the plan has {len(plan.periods)} periods, but the mine has {mine.periods}"
        raise InputError(cause, "solution.periods")
    numbers, errors = numbers_by_kind(mine), Errors()
    kinds = "loader", "destination", "truck"

    def number(kind: str, name: str, place: str) -> int:
        if name not in numbers[kind]:
            raise InputError(unknown(kind, name, numbers[kind]), place)
        return numbers[kind][name]

    loads = np.zeros((mine.periods, *(len(numbers[x]) for x in kinds)), np.int64)
    site = np.zeros(loads.shape[:2], np.int64)
    for p, period in enumerate(plan.periods):
        place = f"solution.periods[{p}]"
        with errors.collect():
            for loader, face in period.loaders.items():
                at = f"{place}.loaders.{loader}"
                site[p, number("loader", loader, at)] = number("face", face, at)
            for loader in (each for each in numbers["loader"] if each not in period.loaders):
                raise InputError(f"the loader {loader!r} has no face", f"{place}.loaders")
            for n, haul in enumerate(period.hauls):
                cell = (number(x, getattr(haul, x), f"{place}.hauls[{n}].{x}") for x in kinds)
                loads[p, *cell] += haul.loads
    fleet = np.zeros(len(mine.trucks), np.int64)
    for name, count in plan.trucks.items():
        with errors.collect():
            truck = number("truck", name, place := f"solution.trucks.{name}")
            if not 0 <= count <= (most := mine.trucks[truck].count):
                raise InputError(f"must be from 0 to {most}, as the mine has, not {count}", place)
            fleet[truck] = count
    errors.check()
    return {"site": site, "loads": loads} | ({"trucks": fleet} if plan.trucks else {})
