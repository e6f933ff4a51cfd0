"""The cost and the limits of a shift, as the functions of a model."""

from typing import Any

import numpy as np

from metaframe.model import Model
from metaframe_shift.model.data import ANYWHERE, MineData
from metaframe_shift.model.replanning import Past

SLACK = 1e-6


def formulate(model: Model, mine: MineData, kept: Past) -> None:
    """Add the functions of `site[period, loader]` and `loads[period, loader, destination, truck]`.

    No limit is checked in the periods that are `kept`, since those can no longer change.
    """
    periods, faces = mine.shape[0], len(mine.face_tonnes)
    period = np.arange(periods)[:, None]
    excused = np.where(period < kept.periods, np.inf, 0)
    is_watched = (mine.grade_goal > 0) | (mine.grade_min > 0) | (mine.grade_max < np.inf)
    richest = np.maximum(mine.grade.max(axis=0), SLACK)
    grade_max = np.minimum(mine.grade_max, richest)
    grade_goal = np.where(mine.grade_goal > 0, mine.grade_goal, 1)

    @model.define
    def sent(loads: Any) -> Any:
        return (loads * mine.capacity).sum(axis=3)

    @model.define
    def dug(sent: Any) -> Any:
        return sent.sum(axis=2)

    @model.define
    def content(site: Any, sent: Any) -> Any:
        return (sent[..., None] * mine.grade[site][:, :, None] * is_watched).sum(axis=1)

    @model.define
    def moved(site: Any) -> Any:
        before = np.where(period > 0, site[np.maximum(period[:, 0] - 1, 0)], mine.start)
        # A sum is kept between moves, so later functions need not work this out again.
        return ((site != before) & (before != ANYWHERE))[..., None].sum(axis=2)

    @model.limit(at_least=mine.least - excused, at_most=mine.most + excused)
    def tonnes(sent: Any) -> Any:
        return sent.sum(axis=1)

    @model.limit(at_most=mine.trucks_available + excused)
    def busy(site: Any, loads: Any) -> Any:
        minutes = mine.fill_minutes[:, None] + mine.route_minutes[site][..., None]
        return (loads * minutes).sum(axis=(1, 2)) / mine.truck_minutes

    @model.define
    def needed(busy: Any) -> Any:
        return np.ceil(busy.max(axis=0) - SLACK)

    @model.limit(at_most=excused)
    def overtime(dug: Any, moved: Any) -> Any:
        minutes = mine.loader_utilization * (mine.period_minutes - moved * mine.move_minutes)
        return 60 * dug / mine.rate - minutes * mine.is_available

    @model.limit(at_most=np.maximum(mine.face_tonnes, kept.mined))
    def mined(site: Any, dug: Any) -> Any:
        return np.bincount(site.ravel(), dug.ravel(), minlength=faces)

    @model.limit(at_most=excused[..., None])
    def blend(content: Any, tonnes: Any) -> Any:
        low, high = mine.grade_min * tonnes[..., None], grade_max * tonnes[..., None]
        return np.maximum(low - content, content - high) / richest

    @model.limit(at_most=(mine.max_loaders + excused).ravel())
    def crews(site: Any, dug: Any) -> Any:
        places = (faces * period + site).ravel()
        return np.bincount(places, (dug > SLACK).ravel(), minlength=periods * faces)

    @model.limit(at_most=excused)
    def misrouted(site: Any, loads: Any) -> Any:
        return (loads * ~(mine.has_route[site][..., None] & mine.fits[:, None])).sum(axis=(2, 3))

    @model.limit(at_most=0)
    def misplaced(site: Any, moved: Any) -> Any:
        return np.where(kept.site == ANYWHERE, moved * ~mine.is_available, site != kept.site)

    @model.minimize
    def production(tonnes: Any) -> Any:
        return np.maximum((tonnes - mine.goal) * mine.over, (mine.goal - tonnes) * mine.under)

    @model.minimize
    def grades(content: Any, tonnes: Any) -> Any:
        excess = content / grade_goal - tonnes[..., None]
        return np.maximum(excess * mine.grade_over, -excess * mine.grade_under)

    @model.minimize
    def moves(moved: Any) -> Any:
        return moved * mine.move_cost

    @model.minimize
    def trucks(needed: Any) -> Any:
        return needed * mine.truck_cost

    @model.guide
    def unrounded_trucks(busy: Any, trucks: Any) -> Any:
        """A truck is saved only when all periods can do without it, so charge each for its own."""
        return busy.mean(axis=0) * mine.truck_cost - trucks / 2
