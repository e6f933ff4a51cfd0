"""Find a plan's bottlenecks: the equipment and the limits that have no room for one more load."""

from collections.abc import Iterator, Sequence

import numpy as np

from metaframe import Table
from metaframe.compiled import Floats, Ints
from metaframe_openpit.diagnostics.capacity import face_limits
from metaframe_openpit.diagnostics.whole_trips import lost_to_whole_trips, out_of_reach
from metaframe_openpit.model.data import NOISE, ORE, WASTE, MineData
from metaframe_openpit.model.mine import Mine
from metaframe_openpit.model.parts import Face, Loader, Truck
from metaframe_openpit.model.plan import Plan


def bottlenecks(mine: Mine, data: MineData, plan: Plan) -> Table:
    """A table of the bottlenecks. One more load is that of the smallest truck that fits."""
    faces = np.flatnonzero((plan.rate > 0) & data.fits[plan.loader_at].any(axis=1))
    loaders = plan.loader_at[faces]
    fits = data.fits[loaders] > 0
    load = np.where(fits, data.capacity, np.inf).min(axis=1)
    cycle = np.where(fits, data.cycle_minutes[faces], np.inf).min(axis=0, initial=np.inf)
    more = plan.rate[faces] + load - NOISE
    is_busy = (plan.minutes > 0) & (plan.minutes + cycle - NOISE > data.max_minutes)
    found = {
        "Loaders at their maximum": _names(mine.loaders, loaders[more > data.loader_max[loaders]]),
        "Faces at their maximum": _names(mine.faces, faces[more > data.face_max[faces]]),
        "Trucks with no time for another trip": _names(mine.trucks, np.flatnonzero(is_busy)),
        "Whole trips in one hour": [*filter(None, [lost_to_whole_trips(data, plan, is_busy)])],
        "Faces whose cycle is too long for one trip": list(_too_far(mine, data)),
        "Faces with no room for one load": _names(mine.faces, _too_small(data)),
        "Limits that one more load may break": list(_limits(mine, data, plan, faces, load)),
        "None to spare": list(_used_up(data, plan)),
    }
    rows = [[label, ", ".join(names)] for label, names in found.items() if names]
    rows = [*_goals_met(data, plan), *rows] or [["No limit is reached", ""]]
    return Table("What holds the plan back", ["Limit", "Where"], rows)


def _goals_met(data: MineData, plan: Plan) -> Iterator[list[str]]:
    goals = data.production_goal
    if goals.any() and (plan.production >= goals - NOISE).all():
        met = "both goals are met" if goals.all() else "its goal is met"
        yield ["Nothing holds production back", met]


def _names(items: Sequence[Face | Loader | Truck], numbers: Ints) -> list[str]:
    return [items[number].name for number in np.unique(numbers)]


def _too_far(mine: Mine, data: MineData) -> Iterator[str]:
    for face in np.flatnonzero(out_of_reach(data)):
        minutes = data.cycle_minutes[face, data.fits.any(axis=0)].min()
        yield f"{mine.faces[face].name} ({minutes:g} minutes)"


def _too_small(data: MineData) -> Ints:
    """The faces where the smallest load is over their own maximum, or over every loader's."""
    limits, load = face_limits(data), data.capacity[data.fits.any(axis=0)].min(initial=np.inf)
    return np.flatnonzero((limits > 0) & (limits < load - NOISE))


def _limits(mine: Mine, data: MineData, plan: Plan, faces: Ints, load: Floats) -> Iterator[str]:
    """The limits on production and grades that one more `load` at one of the `faces` may break."""
    for material, name in (ORE, "ore"), (WASTE, "waste"):
        loads = load[data.material[faces] == material]
        room = data.production_max[material] - plan.production[material]
        if len(loads) and loads.min() > room + NOISE:
            yield f"{name} maximum"
    is_ore = data.material[faces] == ORE
    ore = plan.production[ORE] + load[is_ore, None]
    excess = plan.excess + load[is_ore, None] * data.deviation[faces[is_ore]]
    is_low = (excess < data.deviation_min * ore - data.grade_noise).any(axis=0)
    is_high = (excess > data.deviation_max * ore + data.grade_noise).any(axis=0)
    for name, low, high in zip(mine.quality, is_low, is_high, strict=True):
        yield from [f"{name} minimum"] * bool(low) + [f"{name} maximum"] * bool(high)


def _used_up(data: MineData, plan: Plan) -> Iterator[str]:
    """The kinds of equipment of which every usable unit is at work."""
    is_working = np.isin(np.arange(data.loaders + 1), plan.loader_at[plan.rate > 0])
    if is_working[data.fits.any(axis=1)].all():
        yield "loaders"
    if (plan.minutes > 0)[data.fits.any(axis=0)].all():
        yield "trucks"
