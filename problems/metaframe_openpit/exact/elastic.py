"""The elastic model: limits on production, grades and utilisation may be broken, at a cost."""

from collections.abc import Iterator
from contextlib import closing
from time import perf_counter

import numpy as np

from metaframe import MetaframeError
from metaframe.compiled import Floats
from metaframe_mining.exact import highs
from metaframe_mining.exact.child import build_in_thread, reports
from metaframe_mining.exact.program import Arrays
from metaframe_openpit.exact.model import MAX_TERMS, Model
from metaframe_openpit.model.data import ORE, MineData
from metaframe_openpit.model.plan import Plan

GAP = 0.02
"""The relative gap at which HiGHS stops. A small change is enough; it need not be the smallest."""
PERCENT = 100.0
PROVEN_CHANGE = 1e-4
"""A lower bound above this many percent is no rounding error: some limit must change."""


def with_full_utilization(mine: MineData) -> MineData:
    """Let the trucks work the whole hour, if they all have the same maximum utilisation."""
    eased = mine.copy()
    if len(np.unique(mine.max_minutes[mine.fits.any(axis=0)])) == 1:
        eased.max_minutes = np.full(mine.trucks, 60.0)
    return eased


def solve_elastic(
    mine: MineData, grade_scales: Floats, start: Plan, seconds: float
) -> Iterator[tuple[bool, Plan | None]]:
    """Yield pairs: whether it is proven that some limit must change, and a better plan or None.

    Equipment, outages, locks and the allocation stay as they are, and `start` must keep to them.
    """
    deadline = perf_counter() + seconds

    def is_over() -> bool:
        return perf_counter() > deadline

    def build() -> tuple[Model, object]:
        model = Model.whole(with_full_utilization(mine))
        arrays = _add_slacks(model, mine, grade_scales)
        return model, (arrays, {"mip_rel_gap": GAP}, model.values_of(start))

    if mine.faces * mine.fits.sum() > MAX_TERMS or not (built := build_in_thread(build, is_over)):
        return
    model, request = built
    try:
        with closing(reports(request, is_over)) as progress:
            for _, bound, values in progress:
                yield bound > PROVEN_CHANGE, None if values is None else model.plan_from(values)
    except MetaframeError as error:
        highs.warn(error, "the advice may ask for larger changes than are needed")


def _add_slacks(model: Model, mine: MineData, grade_scales: Floats) -> Arrays:
    """Give each limit a slack, in percent of its scale. The sum of the slacks is the only cost."""
    program, old_columns = model.program, model.program.columns.count
    lowest, highest = np.maximum(mine.production_min, 1), np.clip(mine.production_max, 1, 1e9)
    # A grade's rows are in t/h of the substance, so its change is taken at the least ore allowed.
    grades = grade_scales * lowest[ORE]
    for name, scales in ("eq2", -grades), ("eq3", -grades), ("eq5_6", lowest), ("eq5_6", -highest):
        slack = program.variables(f"slack_{name}", np.full(len(scales), np.inf), cost=1.0)
        program.add(model.limits[name], slack, scales / PERCENT)
    rows = program.constraints("utilization", upper=mine.max_minutes)
    program.add(rows, model.n, mine.cycle_minutes)
    program.add(rows, program.variables("slack_utilization", [np.inf], cost=1.0), -60 / PERCENT)
    arrays = program.arrays()
    arrays["cost"][:old_columns] = 0
    return arrays
