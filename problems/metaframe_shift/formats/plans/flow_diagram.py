"""Lay out a Sankey diagram of the tonnes from faces to destinations. Lengths are in pixels."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from attrs import frozen

from metaframe_shift.formats.plans.overview import Overview

LINE = 15
"""The height of a label. Each face and each destination has at least this much room."""
GAP = 3


@frozen
class Diagram:
    """`faces` and `destinations` have each one's item, top, height and tonnes.

    `bands` have each flow's face, destination, tonnes, width, and its middle at either end.
    """

    height: float
    faces: Sequence[tuple[Any, ...]]
    destinations: Sequence[tuple[Any, ...]]
    bands: Sequence[tuple[Any, ...]]


def flow_diagram(view: Overview) -> Diagram | None:
    """Return None if nothing is hauled."""
    if not view.flows.any():
        return None
    # With the faces in the order of their mean destination, few bands cross.
    worked, fed = (np.flatnonzero(view.flows.any(axis)) for axis in (1, 0))
    flows = view.flows[np.ix_(worked, fed)]
    order = np.argsort(flows @ np.arange(len(fed)) / flows.sum(1), kind="stable")
    faces, flows = [view.mine.faces[f] for f in worked[order].tolist()], flows[order]
    targets = [view.mine.destinations[d] for d in fed.tolist()]
    widths = flows * np.clip(10 * len(faces), 180, 420) / flows.sum()
    height = max((np.maximum(widths.sum(axis), LINE) + GAP).sum() for axis in (0, 1))
    left, right = (_tops(widths.sum(axis), height) for axis in (1, 0))
    starts = left[:, None] + widths.cumsum(1) - widths / 2
    ends = right + widths.cumsum(0) - widths / 2
    bands = [
        (faces[f], targets[d], flows[f, d], *np.round([widths[f, d], starts[f, d], ends[f, d]], 1))
        for f, d in np.argwhere(flows)
    ]
    nodes = (
        list(zip(items, tops.round(1), widths.sum(axis).round(1), flows.sum(axis), strict=True))
        for items, tops, axis in ((faces, left, 1), (targets, right, 0))
    )
    return Diagram(round(height), next(nodes), next(nodes), bands)


def _tops(sizes: Any, height: float) -> Any:
    """Spread bars of these sizes over the height, each in the middle of its room."""
    rooms = np.maximum(sizes, LINE)
    rooms += (height - rooms.sum()) / len(rooms)
    return rooms.cumsum() - (rooms + sizes) / 2
