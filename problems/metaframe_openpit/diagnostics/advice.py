"""Tell a planner what to change when the search has found no feasible plan."""

import math
from time import perf_counter

import numpy as np
from attrs import asdict

from metaframe import Advice
from metaframe_mining.wording import listed
from metaframe_openpit.diagnostics.limit_changes import grade_scale, limit_changes
from metaframe_openpit.diagnostics.unreachable_goals import Infeasibility, unreachable_goals
from metaframe_openpit.exact.bound import lower_bound
from metaframe_openpit.exact.elastic import solve_elastic, with_full_utilization
from metaframe_openpit.model.data import NOISE, MineData
from metaframe_openpit.model.encoding import encode
from metaframe_openpit.model.evaluation import blank_score, evaluate
from metaframe_openpit.model.mine import Mine
from metaframe_openpit.model.plan import Plan, empty_plan
from metaframe_openpit.model.workable import trim_overloads

EXISTS = "A feasible plan exists, but this search missed it. Search longer, or use --config exact."
NONE_EXISTS = "No feasible plan exists."
NOT_KNOWN = "It is not known whether a feasible plan exists."


def advise(mine: Mine, data: MineData, found: Plan, seconds: float) -> Advice:
    """Find changes to the limits, or rules to drop, that would allow a feasible plan.

    The changes are read from a plan that the equipment can carry out, so they are enough.
    """
    deadline = perf_counter() + seconds
    relaxed = [each for each in relax_rules(data) if not _is_infeasible(mine, each)]
    is_proven = _is_infeasible(mine, data) or lower_bound(data, seconds / 10) == math.inf
    share = (deadline - perf_counter()) / (2 if relaxed else 1)
    best, proves = _nearest_plan(mine, data, found, share)
    is_proven |= proves
    needs_change = any(limit_changes(mine, best))
    free = _first_feasible(mine, relaxed, found, deadline) if needs_change else None
    dropped = [] if free is None else _broken_rules(mine, data, free)
    if free is not None and not dropped:
        best = free
    changes = list(limit_changes(mine, best))
    details = {"relaxation": list(map(asdict, changes)), "solution": encode(mine, best)}
    if not changes:
        return Advice(EXISTS, details=details)
    verdict = NONE_EXISTS if is_proven else NOT_KNOWN
    remedy = "These changes together would allow one:"
    if free is not None:
        details["solution_without_rules"] = encode(mine, free)
        remedy = f"Dropping {listed(dropped)} would allow one. So would these changes together:"
    sentences = [change.sentence(mine) for change in changes]
    return Advice(f"{verdict} {remedy}", sentences, is_proven, details)


def relax_rules(data: MineData) -> list[MineData]:
    """The mine without its locks, without static allocation, and without both, if it has them."""
    unlocked = data.copy()
    unlocked.face_lock[:] = unlocked.loader_lock[:] = 0
    relaxed = [unlocked] if data.face_lock.any() else []
    for each in [data, *relaxed] if data.is_static else ():
        relaxed.append(dynamic := each.copy())
        dynamic.is_static = False
    return relaxed


def _broken_rules(mine: Mine, data: MineData, plan: Plan) -> list[str]:
    """Name the planner's rules that this plan breaks."""
    faces = np.flatnonzero(plan.rate)
    locks = np.array([data.face_lock[faces], data.loader_lock[plan.loader_at[faces]]])
    loaders = [mine.loaders[n - 1] for n in np.unique(locks[:, locks[0] != locks[1]]) if n]
    rules = [f"the lock of {loader.name} to {loader.locked_to}" for loader in loaders]
    if data.is_static and ((plan.trips > 0).sum(axis=0) > 1).any():
        rules.append("static allocation")
    return rules


def _is_infeasible(mine: Mine, data: MineData) -> bool:
    return any(isinstance(warning, Infeasibility) for warning in unreachable_goals(mine, data))


def _nearest_plan(mine: Mine, data: MineData, found: Plan, seconds: float) -> tuple[Plan, bool]:
    """The plan that needs the least change to the limits, and whether a change is proven needed."""
    deadline, is_proven = perf_counter() + seconds, False

    def size(plan: Plan) -> float:
        return sum(change.size(mine) for change in limit_changes(mine, plan))

    eased = with_full_utilization(data)
    starts = [_trim_trips(limits, found.copy()) for limits in (data, eased)]
    best = min(*starts, empty_plan(data), key=size)
    scales = np.array([grade_scale(mine, name) for name in mine.quality])
    for proves, plan in solve_elastic(data, scales, best, deadline - perf_counter()):
        is_proven |= proves
        if plan is not None:
            best = min(best, _trim_trips(eased, plan), key=size)
    return best, is_proven


def _first_feasible(
    mine: Mine, options: list[MineData], found: Plan, deadline: float
) -> Plan | None:
    """Try each form of the mine in turn, and return the first plan that keeps all the limits."""
    for tried, data in enumerate(options):
        share = (deadline - perf_counter()) / (len(options) - tried)
        plan, _ = _nearest_plan(mine, data, found, share)
        if not any(limit_changes(mine, plan)):
            return plan
    return None


def _trim_trips(mine: MineData, plan: Plan) -> Plan:
    """Drop trips until the plan breaks no limits but those on production and grades."""
    trim_overloads(mine, plan)
    trips = plan.trips
    trips[trips @ mine.capacity < mine.loader_min[plan.loader_at] - NOISE] = 0
    evaluate(mine, plan, blank_score())
    return plan
