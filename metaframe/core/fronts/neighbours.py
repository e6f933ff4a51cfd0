"""Offer the neighbours of a point to the archive, as Pareto local search does."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from metaframe.core.fronts.archive import Archive
from metaframe.core.fronts.points import Point
from metaframe.core.problem import Move
from metaframe.core.run import Run

MOST_KICKS = 3
STEPS, NEAR_MISSES = 3, 30
"""Screening is repeated, each time from one of the neighbours that come nearest the front."""


def offer_neighbours(point: Point, moves: Sequence[Move], run: Run, archive: Archive) -> None:
    """Offer solutions that are a few moves from a point (Paquete, Chiarandini and Stützle 2004).

    One is drawn at random. On a model, thousands more are screened at compiled speed.

    Args:
        point: A point of a trade-off with two costs.
        moves: The moves.
        run: The run.
        archive: The archive.
    """
    neighbour = run.problem.copy(point.solution)
    run.neighbourhood(moves).kick(neighbour, run, int(run.rng.integers(MOST_KICKS)) + 1)
    archive.offer(neighbour)
    make_screen = getattr(run.problem, "_screen_for", None)
    if not (screen := make_screen and make_screen(archive.terms[0])):
        return
    solution, costs = point.solution, point.costs
    for _ in range(STEPS):
        changes, build = screen(solution, moves, run)
        shortfalls = _shortfalls(new := changes + costs, archive._costs)
        for row in _not_dominated(new, np.flatnonzero(shortfalls < 0)):
            archive.offer(build(row))
        if not len(misses := np.flatnonzero(shortfalls > 0)):
            return
        row = run.rng.choice(misses[shortfalls[misses].argsort(kind="stable")[:NEAR_MISSES]])
        solution, costs = build(row), new[row]


def _shortfalls(new: Any, front: Any) -> Any:
    """How far each row is behind the front in the second cost. Under 0, it is not dominated."""
    ceilings = np.append(np.inf, front[:, 1])
    return new[:, 1] - ceilings[front[:, 0].searchsorted(new[:, 0], "right")]


def _not_dominated(costs: Any, rows: Any) -> Any:
    rows = rows[np.lexsort(costs[rows].T[::-1])]
    lowest = np.minimum.accumulate(np.append(np.inf, costs[rows, 1]))
    return rows[lowest[1:] < lowest[:-1]]
