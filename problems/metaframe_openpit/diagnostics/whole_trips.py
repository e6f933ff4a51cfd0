"""Tell what is lost because a plan has only whole trips, which must all end within the hour."""

from collections.abc import Iterator

import numpy as np

from metaframe_mining.wording import some, span, tonnes
from metaframe_openpit.diagnostics.capacity import Mask, is_within_reach
from metaframe_openpit.model.data import NOISE, MineData
from metaframe_openpit.model.mine import Mine
from metaframe_openpit.model.plan import Plan

WARNED_LOSS, SHOWN_LOSS = 0.25, 0.1
"""The shares of a fleet's tonnes from which a mine gets a warning, and a plan a remark."""


def long_cycles(mine: Mine, data: MineData) -> Iterator[str]:
    """Warn of faces and trucks that have time for no trip, and of a large loss at any face."""
    is_usable, is_open = data.fits.any(axis=0), data.face_max > 0
    cycles, hour = data.cycle_minutes, data.max_minutes
    if len(faces := np.flatnonzero(out_of_reach(data))):
        subject = some("face", [mine.faces[face].name for face in faces])
        cycle = span(cycles[np.ix_(faces, is_usable)].min(axis=1).tolist())
        limit = f"no truck may work more than {hour[is_usable].max():g} minutes of the hour"
        if cycles[np.ix_(faces, is_usable)].min() <= hour[is_usable].max():
            limit = "that is more of the hour than those trucks may work"
        yield f"{subject} cannot be worked: a cycle takes {cycle} minutes, and {limit}"
    if not len(faces := np.flatnonzero(is_open & is_within_reach(data))):
        return
    shortest = cycles[faces].min(axis=0)
    if len(trucks := np.flatnonzero(is_usable & (hour > 0) & (shortest > hour + NOISE))):
        subject = some("truck", [mine.trucks[truck].name for truck in trucks])
        cause = f"the shortest cycle takes {span(shortest[trucks].tolist())} minutes"
        yield f"{subject} can make no trip in {span(hour[trucks].tolist())} minutes: {cause}"
        is_usable = is_usable & (shortest <= hour + NOISE)
    trips = (hour * is_usable + NOISE) / cycles[faces]
    whole, steady = np.floor(trips) @ data.capacity, trips @ data.capacity
    if (loss := 1 - whole / steady).max() >= WARNED_LOSS:
        worst = loss.argmax()
        cycle = span(cycles[faces[worst], is_usable].tolist())
        others = [mine.faces[face].name for face in faces[loss >= WARNED_LOSS]]
        others.remove(name := mine.faces[faces[worst]].name)
        yield (
            f"a plan counts only whole trips in one hour. On the {cycle}-minute cycle to face "
            f"{name}, the fleet then hauls at most {tonnes(whole[worst])} t/h. That is "
            f"{loss[worst]:.0%} less than the {steady[worst]:,.0f} t/h that it could average over "
            "a shift"
        ) + (f". Much is also lost at {some('face', others)}" if others else "")


def out_of_reach(data: MineData) -> Mask:
    """By face, whether it is available, but its cycle is too long for every usable truck."""
    return (data.face_max > 0) & ~is_within_reach(data) & data.fits.any()


def lost_to_whole_trips(data: MineData, plan: Plan, is_busy: Mask) -> str:
    """Say what the trucks with no time for another trip could haul, if it is much more."""
    hauled = (plan.trips.sum(axis=0) * data.capacity)[is_busy]
    whole = hauled.sum()
    steady = hauled @ np.maximum(data.max_minutes[is_busy] / plan.minutes[is_busy], 1)
    if not whole or whole > (1 - SHOWN_LOSS) * steady:
        return ""
    return (
        f"These trucks haul {tonnes(whole)} t/h, {1 - whole / steady:.0%} less than the "
        f"{steady:,.0f} t/h that they could average over a shift"
    )
