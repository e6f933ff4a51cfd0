"""A plan by the mine's own names, as a result file has it."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from attrs import frozen

from metaframe import InputError, parse, unknown
from metaframe_openpit.mine import Face, Loader, Mine, Truck
from metaframe_openpit.plan import NOWHERE, Plan

MAX_TRIPS = 1_000_000


@frozen
class NamedPlan:
    loaders: Mapping[str, Any]
    trips: Mapping[str, Mapping[str, float]]


def encode(mine: Mine, plan: Plan) -> dict[str, Any]:
    """Inactive loaders are left out: they have nothing to do."""
    loaders, trips = {}, {}
    for face, loader, row in zip(mine.faces, plan.loader_at, plan.trips, strict=True):
        if row.any():
            trips[face.name] = {mine.trucks[t].name: int(row[t]) for t in np.flatnonzero(row)}
            if loader != NOWHERE:
                loaders[face.name] = mine.loaders[loader].name
    return {"loaders": loaders, "trips": trips}


def decode(mine: Mine, plan: Plan, data: Any) -> Plan:
    """Fill an empty plan."""
    named = parse(NamedPlan, data, "solution")
    faces, loaders = Numbering("face", mine.faces), Numbering("loader", mine.loaders)
    trucks = Numbering("truck", mine.trucks)
    for face, loader in named.loaders.items():
        place = f"solution.loaders.{face}"
        number = NOWHERE if loader is None else loaders.of(parse(str, loader, place), place)
        plan.loader_at[faces.of(face, place)] = number
    for face, row in named.trips.items():
        counts = plan.trips[faces.of(face, f"solution.trips.{face}")]
        for truck, count in row.items():
            place = f"solution.trips.{face}.{truck}"
            if not (count.is_integer() and 0 <= count <= MAX_TRIPS):
                cause = f"trips are a whole number from 0 to {MAX_TRIPS:,}, not {count:g}"
                raise InputError(cause, place)
            counts[trucks.of(truck, place)] = count
    return plan


class Numbering:
    def __init__(self, what: str, items: Sequence[Face | Loader | Truck]) -> None:
        self.what = what
        self.numbers = {item.name: number for number, item in enumerate(items)}

    def of(self, name: str, place: str) -> int:
        if name not in self.numbers:
            raise InputError(unknown(self.what, name, self.numbers), place)
        return self.numbers[name]
