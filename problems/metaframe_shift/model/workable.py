"""Make a plan one that the equipment can carry out, even if it then misses minimums."""

from typing import Any

import numpy as np

from metaframe_shift.model.data import ANYWHERE, MineData
from metaframe_shift.model.plan import Solution
from metaframe_shift.model.replanning import Past


def placed(mine: MineData, site: Any, settled: Any) -> Any:
    """Put the loaders at their `settled` faces, and keep those that cannot move where they were."""
    site = np.where(settled == ANYWHERE, site, settled)
    is_stuck = ~mine.is_available | (mine.move_minutes > mine.period_minutes)
    is_stuck &= settled == ANYWHERE
    for period in np.flatnonzero(is_stuck.any(axis=1)):
        before = site[period - 1] if period else mine.start
        site[period] = np.where(is_stuck[period] & (before != ANYWHERE), before, site[period])
    return site


def room(mine: MineData, site: Any, wants_work: Any = True) -> Any:
    """Return the most tonnes by period and loader. At a crowded face, the fastest ones work."""
    most_dug, order = mine.most_dug, np.argsort(np.argsort(-mine.rate, kind="stable"))
    most = np.where(mine.moved(site), most_dug[..., 1], most_dug[..., 0]) * wants_work
    rivals = (site[..., None] == site[:, None]) & (order < order[:, None]) & (most > 0)[:, None]
    return most * (rivals.sum(axis=2) < mine.max_loaders[site])


def make_workable(mine: MineData, kept: Past, solution: Solution) -> None:
    """Drop the hauls that are not allowed, and cut down the others where a maximum is passed."""
    site = solution["site"] = placed(mine, solution["site"], kept.site)
    loads = (solution["loads"] - kept.loads) * mine.allowed(site)
    minutes = mine.fill_minutes[:, None] + mine.route_minutes[site][..., None]

    def share(used: Any, most: Any) -> Any:
        return np.where(used > most + 1e-6, most / np.maximum(used, 1e-9), 1.0)

    tonnes = loads * mine.capacity
    dug = tonnes.sum(axis=(2, 3))
    mined = np.bincount(site.ravel(), dug.ravel(), len(mine.face_tonnes))
    by_face = share(mined, np.maximum(mine.face_tonnes - kept.mined, 0))[site]
    by_loader = np.minimum(share(dug, room(mine, site, dug > 0)), by_face)[..., None, None]
    by_truck = share((loads * minutes).sum(axis=(1, 2)), mine.trucks_available * mine.truck_minutes)
    by_target = share(tonnes.sum(axis=(1, 3)), mine.most)[:, None, :, None]
    shares = np.minimum(np.minimum(by_loader, by_target), by_truck[:, None, None])
    solution["loads"] = (loads * shares).astype(np.int64) + kept.loads
