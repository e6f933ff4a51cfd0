"""Two trucks at different faces exchange about equal tonnes.

Production stays the same. If the trucks differ in size, the two rates can change by less than one
trip would change them.
"""

from metaframe.compiled import SKIP, CompiledMove, kernel, split
from metaframe_openpit.model.data import MineData
from metaframe_openpit.model.plan import Plan, add_trips, cell_at
from metaframe_openpit.search.moves.deltas import can_serve, change_cell, rates_delta, truck_delta

MOST_TRIPS = 5


@kernel
def size(mine: MineData, plan: Plan) -> int:
    return plan.cell_count * plan.cell_count * MOST_TRIPS * 2


@kernel
def candidate(mine: MineData, plan: Plan, index: int) -> tuple[int, int, int, int, int, int]:
    """The face, the truck and the trips of each of two cells. The first truck is no smaller."""
    rest, rounds_up = split(index, 2)
    rest, fewer = split(rest, MOST_TRIPS)
    first, second = split(rest, plan.cell_count)
    face, truck = cell_at(plan, first)
    other_face, other = cell_at(plan, second)
    taken = int((fewer + 1) * mine.capacity[truck] / mine.capacity[other]) + rounds_up
    return face, truck, fewer + 1, other_face, other, taken


@kernel
def delta(mine: MineData, plan: Plan, index: int) -> float:
    face, truck, given, other_face, other, taken = candidate(mine, plan, index)
    if face == other_face or truck == other or mine.capacity[truck] < mine.capacity[other]:
        return SKIP
    if given > plan.trips[face, truck] or taken > plan.trips[other_face, other]:
        return SKIP
    if not (can_serve(mine, plan, other_face, truck) and can_serve(mine, plan, face, other)):
        return SKIP
    change = truck_delta(mine, plan, truck, face, -given, other_face, given)
    change += truck_delta(mine, plan, other, face, taken, other_face, -taken)
    tonnes = taken * mine.capacity[other] - given * mine.capacity[truck]
    return change + rates_delta(mine, plan, face, tonnes, other_face, -tonnes)


@kernel
def apply(mine: MineData, plan: Plan, index: int) -> None:
    face, truck, given, other_face, other, taken = candidate(mine, plan, index)
    add_trips(mine, plan, face, truck, -given)
    add_trips(mine, plan, other_face, truck, given)
    add_trips(mine, plan, other_face, other, -taken)
    change_cell(mine, plan, face, other, taken)


exchange_loads = CompiledMove("exchange_loads", __doc__, size, delta, apply)
