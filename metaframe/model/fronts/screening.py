"""Cost many neighbours of a solution by both criteria of a trade-off, at compiled speed."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from metaframe.core.problem import Move
from metaframe.core.run import Run
from metaframe.model.declaration.definition import Values
from metaframe.model.engine.workspace import Workspace
from metaframe.model.moves.generic import ModelMove
from metaframe.model.moves.trial import MoveData, cost_candidates, try_candidate

WALL = 1e100
"""The workspaces have this penalty weight, so an infeasible neighbour is known by its cost."""
MOST, MOST_IN_PYTHON = 10_000, 20
"""A variety of a move with more candidates is sampled."""
PIECE = 2500
"""The run is asked whether to stop after this many."""


def screen(
    workspaces: Sequence[Workspace], solution: Values, moves: Sequence[Move], run: Run
) -> tuple[Any, Callable[[int], Values]]:
    """Return a row of changes in cost for each feasible neighbour, and what builds a row's one."""
    first = workspaces[0]
    most = MOST_IN_PYTHON if first.program.graph.has_python else MOST
    for workspace in workspaces:
        workspace.load(solution)
    pieces, found = [], [np.zeros((0, len(workspaces)))]
    for variety, indices in _pieces(moves, most, run):
        changes = np.empty((len(workspaces), len(indices)))
        for workspace, row in zip(workspaces, changes, strict=True):
            cost_candidates(variety, workspace.state, indices, row)
        is_feasible = (changes < WALL**0.5).all(axis=0)
        pieces.append((variety, indices[is_feasible]))
        found.append(changes.T[is_feasible])
    starts = np.cumsum(list(map(len, found)))

    def build(row: int) -> Values:
        variety, indices = pieces[piece := starts.searchsorted(row, "right") - 1]
        first.load(solution)
        try_candidate(variety, first.state, indices[row - starts[piece]], True)
        return first.solution()

    return np.concatenate(found), build


def _pieces(moves: Sequence[Move], most: int, run: Run) -> Iterator[tuple[MoveData, Any]]:
    for move in moves:
        for variety in move.varieties(run.problem) if isinstance(move, ModelMove) else ():
            size = variety.first * variety.second * variety.third
            indices = np.arange(size) if size <= most else run.rng.integers(size, size=most)
            for start in range(0, len(indices), PIECE):
                if run.should_stop():
                    return
                yield variety, indices[start : start + PIECE]
