"""Write a plan as one HTML page, which needs no network and no scripts."""

from itertools import groupby
from pathlib import Path

import numpy as np

from metaframe_mining.pages import filled
from metaframe_mining.wording import tonnes
from metaframe_openpit.formats.plans import gauges
from metaframe_openpit.formats.plans.report import Report

TEMPLATE = Path(__file__).with_name("templates") / "plan.html"


def page(report: Report) -> bytes:
    mine, plan = report.mine, report.plan
    is_working = np.isin(np.arange(len(mine.loaders)), plan.loader_at[plan.rate > 0])
    return filled(
        TEMPLATE,
        report=report,
        production=list(gauges.production(mine, plan)),
        grades=list(gauges.grades(mine, plan)),
        loaders=list(gauges.loaders(mine, plan)),
        trucks=list(gauges.trucks(mine, plan)),
        idle_loaders=[m for m, works in zip(mine.loaders, is_working, strict=True) if not works],
        idle_trucks=[t for t, busy in zip(mine.trucks, plan.minutes, strict=True) if not busy],
        dispatch={name: list(rows) for name, rows in groupby(report.trips, lambda row: row.truck)},
        tonnes=tonnes,
    )
