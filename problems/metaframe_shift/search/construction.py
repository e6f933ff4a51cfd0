"""Build a first plan: choose the faces, and take the loads from the linear program."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from copy import copy
from importlib import import_module
from typing import TYPE_CHECKING, Any

import numpy as np
from attrs import frozen

from metaframe import Choose, Run
from metaframe_shift.model.data import ANYWHERE
from metaframe_shift.model.plan import Solution
from metaframe_shift.model.workable import placed

if TYPE_CHECKING:
    from metaframe_shift.search.relaxation import Relaxation

MOST_TIME = 0.8
"""A program that is not solved in this part of the time is given up, and leaves no loads."""


@frozen
class RoundedLoads:
    """Keep each loader at one face, best of all where it starts, and round the best split loads."""

    def prepare(self, problem: object) -> None:
        import_module("metaframe_shift.search.relaxation")  # HiGHS is slow to import.

    def construct(self, run: Run, choose: Choose) -> Solution:
        shift: Any = run.problem
        site = first_faces(shift, run, choose)[shift.past :]
        with relaxation_of(shift, run) as relaxation:
            return with_past(shift, site, relaxation.whole_loads(site))


def first_faces(shift: Any, run: Run, choose: Choose) -> Any:
    """Let `choose` pick a face for each loader. The one where it starts costs the least."""
    mine, faces = shift.data, list[int]()
    for start in shift.kept.site[shift.past - 1] if shift.past else mine.start:
        costs = run.rng.random(len(mine.grade)) + ~mine.has_route.any(axis=1)
        costs[faces] += 2
        if start != ANYWHERE:
            costs[start] = -1
        faces.append(choose(costs.tolist()))
    return placed(mine, np.array(faces), shift.kept.site)


@contextmanager
def relaxation_of(shift: Any, run: Run) -> Iterator["Relaxation"]:
    """Make the linear program of the periods that are left, for the mine that the past leaves."""
    from metaframe_shift.search.relaxation import Relaxation

    rest, kept, past = copy(shift.data), shift.kept, shift.past
    for name in "is_available", "trucks_available", "locked_to":
        setattr(rest, name, getattr(rest, name)[past:])
    rest.shape = rest.shape[0] - past, *rest.shape[1:]
    rest.face_tonnes = np.maximum(rest.face_tonnes - kept.mined, 0)
    rest.start = kept.site[past - 1] if past else rest.start
    trucks = shift.figures({"site": np.maximum(kept.site, 0), "loads": kept.loads}).needed
    # HiGHS keeps its number of threads for as long as its calling thread lives.
    with ThreadPoolExecutor(1) as thread:
        yield Relaxation(rest, trucks, thread, run.share(MOST_TIME).should_stop)


def with_past(shift: Any, site: Any, loads: Any) -> Solution:
    """Return the plan that has the kept periods, and then these."""
    solution = {"site": shift.kept.site.copy(), "loads": shift.kept.loads.copy()}
    solution["site"][shift.past :], solution["loads"][shift.past :] = site, loads
    return solution
