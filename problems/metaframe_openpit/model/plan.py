"""A plan (the paper's solution [Y | N]), with running sums that make a move quick to cost."""

import numpy as np

from metaframe.compiled import Floats, IntMatrix, Ints, Struct, kernel
from metaframe_openpit.model.data import ORE, MineData
from metaframe_openpit.model.goals import reference_grade
from metaframe_openpit.model.mine import Mine

NOWHERE = -1
"""The loader at a face that has none, and the face of a spare loader."""
TRUCK_BITS, TRUCK_MASK = 32, 2**32 - 1
"""An entry of `Plan.cells` has the truck in its low bits, and the face above them."""


class Plan(Struct):
    """Where each loader works, and how many trips each truck makes to each face.

    `loader_at` and `trips` are the plan itself, and `OpenPit.evaluate` derives the other fields
    from them. Get a plan from a search or from `OpenPit.decode`. Items are numbered as in
    `MineData`.

    Args:
        loader_at: By face, its loader or `NOWHERE` (Y).
        trips: By face and truck, the trips in the hour (N). One entry is called a cell.
        face_of: By loader, its face or `NOWHERE`.
        rate: By face, the t/h that are mined (x).
        minutes: By truck, the minutes that it works.
        production: The t/h of waste, and then of ore.
        excess: By grade, the t/h of the substance over its goal: the sum of (t - tr) x.
        blend_cost: What production and quality cost, with their penalties.
        cell_count: How many cells have trips.
        cells: Those cells, in no set order. Read one with `cell_at`.
        stops: By truck, how many faces it serves. It is only counted if the mine `has_route_rules`.
        strays: By truck, at how many faces its trips differ from the old plan's. It too is only
            counted if the mine `has_route_rules`.
        scratch: By face, working space for a move, since a kernel cannot allocate an array.
    """

    loader_at: Ints
    trips: IntMatrix

    face_of: Ints
    rate: Floats
    minutes: Floats
    production: Floats
    excess: Floats
    blend_cost: float
    cell_count: int
    cells: Ints
    stops: Ints
    strays: Ints
    scratch: Floats


def empty_plan(mine: MineData) -> Plan:
    """A plan with no loaders and no trips."""
    return Plan(
        loader_at=np.full(mine.faces, NOWHERE),
        trips=np.zeros((mine.faces, mine.trucks), int),
        face_of=np.full(mine.loaders, NOWHERE),
        rate=np.zeros(mine.faces),
        minutes=np.zeros(mine.trucks),
        production=np.zeros(2),
        excess=np.zeros(mine.grades),
        blend_cost=0.0,
        stops=np.zeros(mine.trucks, int),
        strays=mine.old_stops,
        scratch=np.zeros(mine.faces),
        cell_count=0,
        cells=np.zeros(mine.faces * mine.trucks, int),
    )


def blend_of(mine: Mine, plan: Plan) -> dict[str, float]:
    """Each grade of the blend, as a fraction. It is empty if no ore is mined."""
    ore, grades = plan.production[ORE], zip(mine.quality.items(), plan.excess, strict=True)
    return {name: float(reference_grade(g) + excess / ore) for (name, g), excess in grades if ore}


def place_spares(mine: MineData, plan: Plan) -> None:
    """Put the unused loaders at free faces, with no trips, where a move can put them to work.

    A locked loader goes to its own face. Usable loaders and available faces are paired first.
    """
    for face in np.flatnonzero((mine.face_lock > 0) & (plan.loader_at == NOWHERE)):
        if (holder := mine.face_lock[face] - 1) not in plan.loader_at:
            plan.loader_at[face] = holder
    spares = np.setdiff1d(np.arange(mine.loaders), plan.loader_at)
    spares = spares[np.argsort(~mine.fits[spares].any(axis=1), kind="stable")]
    free = np.flatnonzero(plan.loader_at == NOWHERE)
    free = free[np.argsort(mine.face_max[free] == 0, kind="stable")]
    plan.loader_at[free[: len(spares)]] = spares[: len(free)]


@kernel
def cell_at(plan: Plan, position: int) -> tuple[int, int]:
    """Look up one of the cells that have trips. They are few, so most moves start from them.

    Args:
        plan: An evaluated plan.
        position: A number from 0 to `plan.cell_count - 1`. It is not checked.

    Returns:
        The cell's face and truck.
    """
    return plan.cells[position] >> TRUCK_BITS, plan.cells[position] & TRUCK_MASK


@kernel
def add_trips(mine: MineData, plan: Plan, face: int, truck: int, count: int) -> None:
    """Add trips, or remove them if `count` is negative."""
    before = plan.trips[face, truck]
    plan.trips[face, truck] = before + count
    _update_sums(mine, plan, face, truck, before, count)


@kernel
def move_all_trips(mine: MineData, plan: Plan, face: int, to_face: int) -> None:
    """Send all the trips at a face to another face, or drop them if `to_face` is NOWHERE."""
    for truck in range(mine.trucks):
        trips = plan.trips[face, truck]
        if trips:
            add_trips(mine, plan, face, truck, -trips)
            if to_face != NOWHERE:
                add_trips(mine, plan, to_face, truck, trips)


@kernel
def route_change(mine: MineData, face: int, truck: int, before: int, count: int) -> tuple[int, int]:
    """How a truck's `stops` and `strays` change when a cell gains `count` trips."""
    after, old = before + count, mine.old_trips[face, truck]
    return int(after > 0) - int(before > 0), int(after != old) - int(before != old)


@kernel
def _update_sums(
    mine: MineData, plan: Plan, face: int, truck: int, before: int, count: int
) -> None:
    """Update the running sums and `cells` for a cell that had `before` trips and gains `count`."""
    tonnes = count * mine.capacity[truck]
    plan.rate[face] += tonnes
    plan.minutes[truck] += count * mine.cycle_minutes[face, truck]
    plan.production[mine.material[face]] += tonnes
    for grade in range(mine.grades):
        plan.excess[grade] += tonnes * mine.deviation[face, grade]
    if mine.has_route_rules:
        stops, strays = route_change(mine, face, truck, before, count)
        plan.stops[truck] += stops
        plan.strays[truck] += strays
    cell = face << TRUCK_BITS | truck
    if before == 0 and count > 0:
        plan.cells[plan.cell_count] = cell
        plan.cell_count += 1
    elif before > 0 and before + count == 0:
        plan.cell_count -= 1
        for position in range(plan.cell_count):
            if plan.cells[position] == cell:
                plan.cells[position] = plan.cells[plan.cell_count]
                break


@kernel
def place_loader(plan: Plan, loader: int, face: int) -> None:
    """Put a loader at a face. Either may be NOWHERE."""
    if face != NOWHERE:
        plan.loader_at[face] = loader
    if loader != NOWHERE:
        plan.face_of[loader] = face


@kernel
def recount(mine: MineData, plan: Plan) -> None:
    """Compute every running sum from scratch, so that rounding errors do not build up."""
    for sums in plan.rate, plan.minutes, plan.production, plan.excess:
        sums.fill(0.0)
    plan.face_of.fill(NOWHERE)
    plan.cell_count = 0
    for truck in range(mine.trucks):
        plan.stops[truck], plan.strays[truck] = 0, mine.old_stops[truck]
    for face in range(mine.faces):
        if not NOWHERE <= plan.loader_at[face] < mine.loaders:
            raise ValueError("the plan names a loader that does not exist")
        place_loader(plan, plan.loader_at[face], face)
        for truck in range(mine.trucks):
            if plan.trips[face, truck] < 0:
                raise ValueError("the plan has a negative number of trips")
            if plan.trips[face, truck]:
                _update_sums(mine, plan, face, truck, 0, plan.trips[face, truck])
