"""What a new plan takes from an old one, for a mine that may have changed since."""

from typing import Any

import numpy as np
from attrs import frozen

from metaframe import InputError
from metaframe_mining.wording import some
from metaframe_shift.model.data import MineData
from metaframe_shift.model.mine import Mine
from metaframe_shift.model.plan import Period, Plan, Solution, numbers_by_kind, solution_of


@frozen
class Past:
    """What is settled before the search begins.

    Args:
        periods: The number of periods that are kept from an old plan.
        site: By period and loader, the face that the past or a lock sets, or else `ANYWHERE`.
        loads: The loads of those periods, and 0 in the later ones.
        most_loads: The loads of those periods, and in the later ones more than a loader can fill.
        mined: The tonnes of those periods, by face.
    """

    periods: int
    site: Any
    loads: Any
    most_loads: Any
    mined: Any

    def check(self, mine: Mine, solution: Solution) -> None:
        """Raise an InputError for loads that the model's decisions cannot hold."""
        loads = solution["loads"]
        for p, k, d, t in np.argwhere((loads < self.loads) | (loads > self.most_loads)):
            haul = f"{loads[p, k, d, t]:,} loads of {mine.trucks[t].name}"
            cause = f"{mine.loaders[k].name} has {haul} for {mine.destinations[d].name}"
            why = "which changes the past" if p < self.periods else "far more than it can fill"
            raise InputError(f"{cause}, {why}", f"period {p + 1}")


def check_period(mine: Mine, replan_from: int) -> None:
    if replan_from not in range(1, mine.periods + 1):
        cause = f"must be a period from 1 to {mine.periods}, not {replan_from!r}"
        raise InputError(cause, "problem.replan_from")


def past_of(mine: Mine, data: MineData, previous: Plan | None, periods: int) -> Past:
    """Keep the first periods of a plan that fits the mine."""
    site, loads = data.locked_to.copy(), np.zeros(data.shape, np.int64)
    # A plan that was edited to overwork a loader can then still be scored and shown.
    most = loads + (2 * data.period_minutes / data.fill_minutes[:, None] + 2).astype(np.int64)
    if previous:
        old = solution_of(mine, previous)
        site[:periods] = old["site"][:periods]
        loads[:periods] = most[:periods] = old["loads"][:periods]
    dug = (loads[:periods] @ data.capacity).sum(axis=2)
    mined = np.bincount(site[:periods].ravel(), dug.ravel(), len(mine.faces))
    return Past(periods, site, loads, most, mined)


def usable_part(mine: Mine, old: Plan, past: int) -> tuple[Plan, list[str]]:
    """Return the plan without what the mine no longer has, and a warning for what is left out.

    Raise an InputError if that would change the first `past` periods.
    """
    known = numbers_by_kind(mine)
    missing: dict[str, dict[str, None]] = {}

    def has(period: int, **names: str) -> bool:
        gone = {kind: name for kind, name in names.items() if name not in known[kind]}
        for kind, name in gone.items():
            if period < past:
                cause = f"the mine has no {kind} {name!r}, so this period cannot be kept"
                raise InputError(f"{cause}; put it back in the mine", f"period {period + 1}")
            missing.setdefault(kind, {})[name] = None
        return not gone

    if len(old.periods) != mine.periods and past:
        cause = f"the plan has {len(old.periods)} periods, but the mine has {mine.periods}"
        raise InputError(f"{cause}, so its past cannot be kept")
    places, periods = {each.name: each.at or mine.faces[0].name for each in mine.loaders}, []
    for p, period in enumerate([*old.periods, *[Period({})] * mine.periods][: mine.periods]):
        given = {k: f for k, f in period.loaders.items() if has(p, loader=k, face=f)}
        hauls = [
            each
            for each in period.hauls
            if has(p, loader=each.loader, destination=each.destination, truck=each.truck)
        ]
        if p < past and (lost := {each.loader for each in hauls} - given.keys()):
            raise InputError(f"the loader {min(lost)!r} has no face", f"period {p + 1}")
        periods.append(Period(places := places | given, [x for x in hauls if x.loader in given]))
    notes = [
        f"the old plan has the {some(kind, list(names))}, which the mine has not"
        for kind, names in missing.items()
    ]
    if len(old.periods) != mine.periods:
        notes.append(f"the old plan has {len(old.periods)} periods, and the mine {mine.periods}")
    if old.trucks:
        notes.append("the old plan has spare trucks for queues; only --config queues adds any anew")
    counts = {each.name: each.count for each in mine.trucks}
    trucks = {name: min(n, counts[name]) for name, n in old.trucks.items() if name in counts}
    return Plan(periods, trucks), notes
