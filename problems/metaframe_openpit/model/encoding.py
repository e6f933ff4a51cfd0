"""Convert a plan to and from JSON data, which uses the names of the faces, loaders and trucks."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from attrs import frozen

from metaframe import Errors, InputError, parse, unknown
from metaframe_mining.plans.reading import check_fit
from metaframe_openpit.model.mine import Mine
from metaframe_openpit.model.plan import NOWHERE, Plan

MAX_TRIPS = 1_000_000


@frozen
class NamedPlan:
    """The JSON form: the loader at each face, and each face's trips by truck."""

    loaders: Mapping[str, Any]
    trips: Mapping[str, Mapping[str, float]]


def encode(mine: Mine, plan: Plan) -> dict[str, Any]:
    """Return the plan as JSON data. Loaders that have no trips are left out."""
    loaders, trips = {}, {}
    for face, loader, row in zip(mine.faces, plan.loader_at, plan.trips, strict=True):
        if row.any():
            trips[face.name] = {mine.trucks[t].name: int(row[t]) for t in np.flatnonzero(row)}
            if loader != NOWHERE:
                loaders[face.name] = mine.loaders[loader].name
    return {"loaders": loaders, "trips": trips}


def parse_plan(data: object) -> tuple[dict[str, str], dict[str, dict[str, int]]]:
    """Return the loader and the trips at each face. All is checked except the names."""
    named = parse(NamedPlan, data, "solution")
    for face, row in named.trips.items():
        for truck, count in row.items():
            if not (count.is_integer() and 0 <= count <= MAX_TRIPS):
                cause = f"trips are a whole number from 0 to {MAX_TRIPS:,}, not {count:g}"
                raise InputError(cause, f"solution.trips.{face}.{truck}")
    placed = {face: name for face, name in named.loaders.items() if name is not None}
    sites = {face: parse(str, name, f"solution.loaders.{face}") for face, name in placed.items()}
    trips = {face: {truck: int(n) for truck, n in row.items()} for face, row in named.trips.items()}
    return sites, trips


def decode(mine: Mine, plan: Plan, data: object) -> Plan:
    """Fill an empty plan from JSON data. All unknown names are reported together."""
    errors = Errors()
    sites, trips = parse_plan(check_fit(data))
    numbers = {
        "face": {face.name: n for n, face in enumerate(mine.faces)},
        "loader": {loader.name: n for n, loader in enumerate(mine.loaders)},
        "truck": {truck.name: n for n, truck in enumerate(mine.trucks)},
    }

    def number(kind: str, name: str, place: str) -> int:
        if name not in numbers[kind]:
            errors.add(InputError(unknown(kind, name, numbers[kind]), f"solution.{place}"))
        return numbers[kind].get(name, 0)

    for face, loader in sites.items():
        place = f"loaders.{face}"
        plan.loader_at[number("face", face, place)] = number("loader", loader, place)
    for face, row in trips.items():
        counts = plan.trips[number("face", face, f"trips.{face}")]
        for truck, count in row.items():
            counts[number("truck", truck, f"trips.{face}.{truck}")] = count
    errors.check()
    return plan
