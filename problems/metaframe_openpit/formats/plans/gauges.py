"""Work out the bars of the plan's page, each of which shows a figure between its limits."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from metaframe_mining.gauges import Gauge, around
from metaframe_mining.wording import tonnes
from metaframe_openpit.diagnostics.wording import grade_text
from metaframe_openpit.model.data import NOISE, ORE, WASTE, grade_noise
from metaframe_openpit.model.mine import Mine
from metaframe_openpit.model.plan import NOWHERE, Plan, blend_of


def production(mine: Mine, plan: Plan) -> Iterator[Gauge]:
    for material, name, goal in (ORE, "Ore", mine.ore), (WASTE, "Waste", mine.waste):
        limits = goal.min or None, goal.max, goal.goal
        yield around([name], plan.production[material], *limits, tonnes, NOISE)


def grades(mine: Mine, plan: Plan) -> Iterator[Gauge]:
    blend = blend_of(mine, plan)
    for name, goal in mine.quality.items():
        high = goal.max if goal.max < 1 else None
        shown = partial(grade_text, unit=goal.unit)
        noise = grade_noise(mine, name) / (plan.production[ORE] or 1)
        yield around([name], blend.get(name), goal.min or None, high, goal.goal, shown, noise)


def loaders(mine: Mine, plan: Plan) -> Iterator[Gauge]:
    right = max(plan.rate.max(), *(loader.max_rate for loader in mine.loaders), 1)
    for site in sorted(np.flatnonzero(plan.rate), key=lambda site: plan.loader_at[site]):
        face, at, rate = mine.faces[site], plan.loader_at[site], plan.rate[site]
        loader = None if at == NOWHERE else mine.loaders[at]
        low, high = (loader.min_rate, loader.max_rate) if loader else (0, 0)
        labels = loader.name if loader else "none", face.name, face.material
        yield Gauge(labels, rate, low, high, 0, right, tonnes, NOISE)


def trucks(mine: Mine, plan: Plan) -> Iterator[Gauge]:
    right = max(plan.minutes.max() / 60, 1)
    for truck, minutes in zip(mine.trucks, plan.minutes, strict=True):
        if minutes:
            share, most = minutes / 60, truck.max_utilization
            yield Gauge([truck.name], share, None, most, 0, right, "{:.1%}".format, NOISE / 60)
