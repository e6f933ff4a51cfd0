"""The moves. Each keeps to the routes and to the trucks that fit, which generic moves cannot know.

A haul is a period, a loader, one of the routes from that loader's face, and a truck model.
"""

from typing import Any

from metaframe.model import compiled_move
from metaframe_shift.model.data import ANYWHERE, NO_ROUTE

HAUL = {"period": "periods", "loader": "loaders", "route": "routes", "truck": "models"}
ALL = 10**9


@compiled_move(**HAUL, step=2)
def change_loads(
    site: Any, loads: Any, data: Any, period: int, loader: int, route: int, truck: int, step: int
) -> None:
    """Add a load to a haul, or take one away."""
    target = data.targets[site[period, loader], route]
    if target != NO_ROUTE and data.fits[loader, truck]:
        loads[period, loader, target, truck] += 2 * step - 1


@compiled_move(**HAUL, other="loaders", model="models", size=2)
def hand_over(
    site: Any,
    loads: Any,
    data: Any,
    period: int,
    loader: int,
    route: int,
    truck: int,
    other: int,
    model: int,
    size: int,
) -> None:
    """Let another loader or truck model take over some loads for a destination."""
    target = data.targets[site[period, loader], route]
    if (
        target != NO_ROUTE
        and data.has_route[site[period, other], target]
        and data.fits[other, model]
    ):
        _transfer(
            loads,
            data.capacity,
            (period, loader, target, truck),
            (period, other, target, model),
            1 + 2 * size,
        )


@compiled_move(**HAUL, way="routes", model="models")
def redirect(
    site: Any,
    loads: Any,
    data: Any,
    period: int,
    loader: int,
    route: int,
    truck: int,
    way: int,
    model: int,
) -> None:
    """Send a load to another destination."""
    target, to = data.targets[site[period, loader], route], data.targets[site[period, loader], way]
    if NO_ROUTE not in (target, to) and data.fits[loader, model]:
        _transfer(
            loads, data.capacity, (period, loader, target, truck), (period, loader, to, model), 1
        )


@compiled_move(**HAUL, other="loaders", way="routes", model="models")
def exchange(
    site: Any,
    loads: Any,
    data: Any,
    period: int,
    loader: int,
    route: int,
    truck: int,
    other: int,
    way: int,
    model: int,
) -> None:
    """Let two loaders exchange the destinations of a load."""
    face, other_face = site[period, loader], site[period, other]
    target, to = data.targets[face, route], data.targets[other_face, way]
    one, another = (period, loader, target, truck), (period, other, to, model)
    if loader >= other or NO_ROUTE in (target, to) or not (loads[one] and loads[another]):
        return
    if data.has_route[other_face, target] and data.has_route[face, to]:
        _transfer(loads, data.capacity, one, (period, other, target, model), 1)
        _transfer(loads, data.capacity, another, (period, loader, to, truck), 1)


@compiled_move(period="periods", loader="loaders", face="faces", sides=4)
def relocate(
    site: Any, loads: Any, data: Any, kept: Any, period: int, loader: int, face: int, sides: int
) -> None:
    """Move a loader for a period, or for its stay before or after it too, with what loads fit."""
    first, last, old = period, period, site[period, loader]
    while sides & 1 and first > kept.periods and site[first - 1, loader] == old:
        first -= 1
    while sides & 2 and last + 1 < len(site) and site[last + 1, loader] == old:
        last += 1
    for p in range(first, last + 1):
        if kept.site[p, loader] != ANYWHERE or face == old:
            return
    for p in range(first, last + 1):
        site[p, loader] = face
        for d in range(loads.shape[2]):
            for t in range(loads.shape[3] * (not data.has_route[face, d])):
                loads[p, loader, d, t] = 0
    for p in range(first, min(last + 2, len(site))):
        _trim(site, loads, data.start, data.most_dug, data.capacity, p, loader)


@compiled_move(first="periods", last="periods", loader="loaders", other="loaders")
def swap_loaders(
    site: Any, loads: Any, data: Any, kept: Any, first: int, last: int, loader: int, other: int
) -> None:
    """Let two loaders exchange their faces and their loads, for some periods in a row."""
    for p in range(first, last + 1):
        if loader >= other or max(kept.site[p, loader], kept.site[p, other]) != ANYWHERE:
            return
    for p in range(first, last + 1):
        site[p, loader], site[p, other] = site[p, other], site[p, loader]
        for d in range(loads.shape[2]):
            for t in range(loads.shape[3]):
                one, another = (p, loader, d, t), (p, other, d, t)
                loads[one], loads[another] = loads[another], loads[one]
            for k in loader, other:
                for t in range(loads.shape[3]):
                    if not data.fits[k, t]:
                        _transfer(
                            loads,
                            data.capacity,
                            (p, k, d, t),
                            (p, k, d, data.fits[k].argmax()),
                            ALL,
                        )
    for p in range(first, min(last + 2, len(site)) * (first <= last)):
        for k in loader, other:
            _trim(site, loads, data.start, data.most_dug, data.capacity, p, k)


def _transfer(loads: Any, capacity: Any, source: Any, sink: Any, size: int) -> None:
    """Take `size` of the larger truck's loads from one haul, and give those tonnes to another."""
    if loads[source]:
        ratio = capacity[source[3]] / capacity[sink[3]]
        taken = min(round(size / min(ratio, 1)), loads[source])
        loads[source] -= taken
        loads[sink] += round(taken * ratio)


def _trim(
    site: Any, loads: Any, start: Any, most_dug: Any, capacity: Any, period: int, loader: int
) -> None:
    """Take loads from each of a loader's hauls in turn, until it has time for the rest."""
    before = site[period - 1, loader] if period else start[loader]
    excess = -most_dug[period, loader, int(before not in (ANYWHERE, site[period, loader]))] - 1e-6
    for d in range(loads.shape[2]):
        for t in range(loads.shape[3]):
            excess += loads[period, loader, d, t] * capacity[t]
    while excess > 0:
        for d in range(loads.shape[2]):
            for t in range(loads.shape[3]):
                if excess > 0 and loads[period, loader, d, t]:
                    loads[period, loader, d, t] -= 1
                    excess -= capacity[t]


MOVES = change_loads, hand_over, redirect, exchange, relocate, swap_loaders
