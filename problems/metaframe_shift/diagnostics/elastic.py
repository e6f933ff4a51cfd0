"""The elastic model of a shift, on HiGHS: minimum rates and grade limits may be broken, at a cost.

A plan with no hauls keeps all the other limits, so the model has a solution.
"""

from typing import Any, Literal

import numpy as np
from attrs import frozen

from metaframe_mining.exact import highs
from metaframe_mining.exact.program import Indices, Program
from metaframe_shift.model.data import ANYWHERE, MineData
from metaframe_shift.model.figures import Figures

Form = Literal["relaxed", "same sites", "exact"]
"""A linear relaxation; the loaders stand where a plan has them; or the whole problem."""
MAX_SIZES = {"relaxed": 200_000, "same sites": 2_000_000, "exact": 10_000}
"""With more ways to fill and haul a load than this, a model is not solved in a few seconds."""


@frozen
class Outcome:
    """`cost` is in percent of the limits, and no solution of the model is below `bound`.

    `sent` has the tonnes by period, face and destination. It leaves out the periods of the past.
    """

    cost: float = np.inf
    bound: float = 0.0
    sent: Any = None


def solve_elastic(
    m: MineData, found: Figures, past: int, form: Form, seconds: float, ease_grades: bool = False
) -> Outcome:
    """Break the limits as little as possible. The first `past` periods stay as in `found`."""
    faces, locks = np.arange(len(m.grade)), m.locked_to[past:, :, None]
    size = len(m.capacity) * (locks.size * len(faces) + len(locks) * m.has_route.sum())
    if seconds <= 0 or size > MAX_SIZES[form]:
        return Outcome()
    may_stand = (locks == ANYWHERE) | (locks == faces)
    if form == "same sites":
        may_stand &= found.site[past:, :, None] == faces
    can_dig = may_stand & m.is_available[past:, :, None] & m.has_route.any(axis=1)
    program, periods, is_whole = Program(), len(locks), form != "relaxed"

    # Loads are filled by loader and face, and hauled by face and destination.
    p, k, f, t = np.nonzero(can_dig[..., None] & m.fits[:, None])
    filled = program.variables("filled", np.full(len(p), np.inf), integer=is_whole)
    origin, target = np.nonzero(m.has_route)
    shape = periods, len(origin), len(m.capacity)
    hauled = program.variables("hauled", np.full(shape, np.inf), integer=is_whole)
    balance = program.constraints("balance", np.zeros((periods, len(faces), shape[2])), 0)
    program.add(balance[p, f, t], filled)
    program.add(balance[:, origin], hauled, -1)

    fleet = m.trucks_available[past:] * m.truck_minutes
    driving = program.constraints("driving", upper=fleet)
    program.add(driving[p, t], filled, fill := m.fill_minutes[k, t])
    program.add(driving[:, None], hauled, m.route_minutes[origin, target][:, None])
    dug = (found.loads[:past] @ m.capacity).sum(axis=2)
    left = m.face_tonnes - np.bincount(found.site[:past].ravel(), dug.ravel(), len(faces))
    mined = program.constraints("mined", upper=np.maximum(left, 0))
    program.add(mined[f], filled, m.capacity[t])
    share = fill / np.maximum(m.loader_utilization[k] * m.period_minutes, 1e-6)
    busy = program.constraints("busy", upper=np.ones(locks.shape[:2]))
    program.add(busy[p, k], filled, share)
    crews = program.constraints("crews", upper=np.tile(m.max_loaders, (periods, 1)))
    if is_whole:
        start = found.site[past - 1] if past else m.start
        works = _add_sites(program, m, may_stand, start, busy, crews)
        program.add(works[p, k, f], filled, share)
    else:
        program.add(crews[p, f], filled, share)
    _add_destinations(program, m, hauled, ease_grades)

    solver = highs.load(program.arrays(), time_limit=seconds, mip_rel_gap=0.01)
    highs.run(solver)
    values, cost = highs.solution_of(solver), solver.getInfo().objective_function_value
    if values is None or not (is_whole or solver.getModelStatus() == highs.Status.kOptimal):
        return Outcome()
    sent = np.zeros((periods, *m.has_route.shape))
    sent[:, origin, target] = (values[hauled].round() if is_whole else values[hauled]) @ m.capacity
    return Outcome(cost, highs.bound_of(solver) if is_whole else cost, sent)


def _add_sites(
    program: Program, m: MineData, may_stand: Any, start: Any, busy: Indices, crews: Indices
) -> Indices:
    """Put each loader at one face. Return the rows that limit its work, by period and face."""
    periods = slice(-len(busy), None)
    p, k, f = np.nonzero(may_stand)
    stands, works = (program.variables(x, np.ones(len(p)), integer=True) for x in ("at", "works"))
    program.add(program.constraints("one_face", np.ones(busy.shape), 1)[p, k], stands)
    program.add(program.constraints("is_there", np.zeros(len(p))), [stands, works], [[1], [-1]])
    program.add(crews[p, f], works)
    limits = np.zeros(may_stand.shape, int)
    limits[p, k, f] = program.constraints("work", upper=np.zeros(len(p)))
    program.add(limits[p, k, f], works, -1)

    is_available = m.is_available[periods]
    moves = program.variables("moves", is_available | (m.locked_to[periods] != ANYWHERE))
    program.add(busy, moves, is_available * m.move_minutes / m.period_minutes)
    was_there = (p == 0) & ((start[k] == ANYWHERE) | (start[k] == f))
    arrives = np.full(may_stand.shape, -1)
    arrives[p, k, f] = rows = program.constraints("arrives", upper=was_there)
    program.add(rows, [stands, moves[p, k]], [[1], [-1]])
    following = np.roll(arrives, -1, axis=0)[p, k, f]
    stays = (following >= 0) & (p < len(busy) - 1)
    program.add(following[stays], stands[stays], -1)
    return limits


def _add_destinations(program: Program, m: MineData, hauled: Indices, ease_grades: bool) -> None:
    """A limit's slack costs its highest value over the periods, and a minimum's its mean too."""
    (origin, target), periods = np.nonzero(m.has_route), len(hauled)
    rates = program.constraints("rates", np.tile(m.least, (periods, 1)), m.most)
    program.add(rates[:, target, None], hauled, m.capacity)
    short = program.variables("short", np.full(rates.shape, 100.0), cost=0.1 / periods)
    program.add(rates, short, m.least / 100)
    worst = program.variables("worst", np.full(len(m.least), 100.0), cost=1.0)
    rows = program.constraints("worst", np.zeros(rates.shape))
    program.add(rows, worst)
    program.add(rows, short, -1)
    for limits, sign in (m.grade_min, -1), (m.grade_max, 1):
        for d, g in np.argwhere((limits > 0) if sign < 0 else np.isfinite(limits)):
            excess = sign * (m.grade[origin[target == d], g] - limits[d, g])
            scale = max(limits[d, g], excess.max(initial=0)) or 1
            rows = program.constraints("blend", upper=np.zeros(periods))
            loads = hauled[:, target == d]
            program.add(rows[:, None, None], loads, np.outer(excess / scale, m.capacity))
            slack = program.variables("off", [100.0 * ease_grades], cost=1.0)
            program.add(rows, slack, -m.least[d] / 100)
