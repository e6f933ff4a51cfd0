"""What a plan comes to, for those who show it or simulate it."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from attrs import frozen

from metaframe_shift.model.data import MineData


@frozen
class Figures:
    """The arrays of one plan.

    Args:
        site: The face, by period and loader.
        loads: By period, loader, destination and truck model.
        moved: By period and loader, whether the loader moves at the start of the period.
        filling: The minutes of filling trucks, by period and loader.
        driving: The minutes of filling and of routes, by period and truck model.
        needed: The trucks that the shift needs, by model.
        fleet: The trucks that are put to work, by model. Queues may call for more than `needed`.
        tonnes: By period and destination.
        grades: The mean grades, by period, destination and grade. They are NaN with no tonnes.
        mined: The tonnes over the shift, by face.
    """

    site: Any
    loads: Any
    moved: Any
    filling: Any
    driving: Any
    needed: Any
    fleet: Any
    tonnes: Any
    grades: Any
    mined: Any


def figures_of(mine: MineData, values: Mapping[str, Any], fleet: Any) -> Figures:
    """Gather the figures from the values of the model's functions."""
    content = np.einsum("pkd,pkg->pdg", values["sent"], mine.grade[values["site"]])
    with np.errstate(invalid="ignore"):
        grades = content / values["tonnes"][..., None]
    needed = values["needed"].astype(int)
    return Figures(
        **{name: values[name] for name in ("site", "loads", "tonnes", "mined")},
        moved=values["moved"] > 0,
        filling=60 * values["dug"] / mine.rate,
        driving=values["busy"] * mine.truck_minutes,
        needed=needed,
        fleet=np.maximum(needed, fleet),
        grades=grades,
    )
