"""Write a plan as one HTML page, which needs no network and no scripts."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from attrs import evolve

from metaframe_mining.pages import filled
from metaframe_mining.plans.summary import Summary
from metaframe_shift.formats.plans.flow_diagram import flow_diagram
from metaframe_shift.formats.plans.overview import NOISE, Overview, Work, as_given, whole
from metaframe_shift.formats.plans.tables import changed_periods, flows

TEMPLATE = Path(__file__).with_name("templates") / "plan.html"
MOST_COLUMNS = 12
"""The periods that fit side by side on A4. More are shown in several blocks."""
CARD_WIDTH = 45
"""The characters of a face, a destination and a truck that fit a card of half the page."""


def page(summary: Summary, view: Overview) -> bytes:
    mine = view.mine
    blocks = np.array_split(range(mine.periods), -(-mine.periods // MOST_COLUMNS))
    busy = view.figures.driving / (mine.period_minutes * view.data.truck_utilization)
    parts = mine.faces, mine.destinations, mine.trucks
    return filled(
        TEMPLATE,
        report=summary,
        view=view,
        mine=mine,
        blocks=[block.tolist() for block in blocks],
        materials=list(dict.fromkeys(face.material for face in mine.faces)),
        changed={name: changed_periods(view, name) for name in view.work},
        trucks_needed=np.ceil(busy - NOISE),
        has_long_names=sum(max(len(each.name) for each in part) for part in parts) > CARD_WIDTH,
        diagram=flow_diagram(view),
        flows=flows(view),
        stays=lambda work, block: _stays(work, block, view.past),
        evolve=evolve,
        whole=whole,
        as_given=as_given,
    )


def _stays(work: Sequence[Work], block: Sequence[int], past: int) -> list[list[int]]:
    """Group the periods in which a loader carries on as before. The kept past ends a group."""
    stays: list[list[int]] = []
    for period in block:
        before = evolve(work[period - 1], tonnes=work[period].tonnes, moves=False)
        if not stays or period == past or before != work[period]:
            stays.append([])
        stays[-1].append(period)
    return stays
