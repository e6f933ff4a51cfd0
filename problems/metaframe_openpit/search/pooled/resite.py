"""A local search that moves several loaders at once, by a meet-in-the-middle search."""

import math
from bisect import bisect
from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np
from attrs import field, frozen
from numpy.typing import NDArray

from metaframe import Run, within
from metaframe.compiled import FloatMatrix, Floats, IntMatrix, Ints
from metaframe_openpit.model.costs import IDLE
from metaframe_openpit.model.data import NOISE, ORE, MineData
from metaframe_openpit.model.plan import Plan
from metaframe_openpit.problem import mine_of
from metaframe_openpit.search.pooled.packing import pack
from metaframe_openpit.search.pooled.pooled_trucks import PooledTrucks

Effects = NDArray[np.float64]
"""By loader and face: each grade's weighted excess, and then the cost of the trucks' time."""
SHORTLIST = 100
"""How many of the best-looking placements get a full evaluation, with limits and packing."""
SLACK = 2
"""A placement on the shortlist is at most the cost of this many trucks behind the nearest."""
BATCH = 1000
"""How many placements of one half are looked up before the search radius is narrowed."""
NEIGHBOURS = 3
"""How many partners each of them gets from the other half."""
FIRST_PIECE, PIECE_SECONDS = 4, 0.03
"""The tree is asked in pieces that take about this long, so that the run can stop in time."""


@frozen
class Resite:
    """Find the best ore faces for several loaders at once, and pack their trips again.

    The loaders are split into two halves. Each placement of a half is a point: what it adds to each
    grade's excess. For each point of the second half, a k-d tree finds the points of the first half
    that cancel it best.

    Args:
        loaders: How many ore loaders move at once, from 2 to 12.
        placements: About the most placements of one half. On a mine that would have more, only some
            faces, drawn at random, take part.
    """

    loaders: int = field(default=7, validator=within(2, 12))
    placements: int = field(default=250_000, validator=within(1, 5e6))

    def prepare(self, problem: object) -> None:
        import scipy.spatial  # noqa: F401

        pack.compile()

    def improve(self, plan: Plan, run: Run) -> Plan:
        pools = run.memory(self, lambda: PooledTrucks(run))
        best, lowest = plan, run.offer(plan)
        for pooled in self._candidates(pools.problem.data, pools.from_plan(plan), run):
            if run.should_stop():
                break
            if pools.problem.evaluate(pooled).feasible and pools.least_cost(pooled) < lowest:
                candidate = pools.to_plan(pooled)
                if (cost := run.offer(candidate)) < lowest:
                    best, lowest = candidate, cost
        pools.randomize()  # For the next call: the best faces depend on what packing loses.
        return best

    def _candidates(self, mine: MineData, plan: Plan, run: Run) -> Iterator[Plan]:
        """Yield the pooled plans of the shortlist, nearest to the grade goals first."""
        from scipy.spatial import KDTree

        origins, faces = self._draw(mine, plan, run)
        if len(origins) < 2 or run.should_stop():
            return
        effects, half = _effects(mine, plan, origins, faces), math.ceil(len(origins) / 2)
        now = np.trace(effects)  # The nth loader stands at the nth face.
        fixed = np.append(plan.excess * _weights(mine) - now[:-1], 0)
        first_half, points = _placements(mine, plan, origins[:half], faces, effects[:half])
        second_half, sums = _placements(mine, plan, origins[half:], faces, effects[half:])
        if not len(points):
            return
        tree = KDTree(points, leafsize=32, balanced_tree=False, compact_nodes=False)
        slack = SLACK * mine_of(run).truck_weight.mean() + NOISE
        found: list[tuple[float, list[int]]] = [(np.abs(fixed + now).sum(), [])]
        for first in range(0, len(second_half), BATCH):
            radius = found[0][0] + slack if len(found) < SHORTLIST else found[-1][0]
            wanted = -fixed - sums[first : first + BATCH]
            distances, nearest = _nearest(tree, wanted, radius, run)
            row, rank = np.nonzero(np.isfinite(distances))
            both = np.hstack([first_half[nearest[row, rank]], second_half[first + row]])
            valid = (np.diff(np.sort(both)) > 0).all(axis=1)  # No face is taken twice.
            found += zip(distances[row, rank][valid].tolist(), both[valid].tolist(), strict=True)
            found = sorted(found)[:SHORTLIST]
            if run.should_stop():
                return
        yield from (_moved(plan, origins, faces[targets]) for _, targets in found if targets)

    def _draw(self, mine: MineData, plan: Plan, run: Run) -> tuple[Ints, Ints]:
        """Draw the faces that loaders leave, and those that they may go to, the former first."""
        works = plan.rate > IDLE
        is_open = (mine.material == ORE) & (mine.face_lock == 0) & (mine.face_max > 0)
        drawn = run.rng.permutation(np.flatnonzero(is_open))
        origins = drawn[works[drawn]][: self.loaders]
        # Loaders with equal trips are interchangeable, and few faces have room for a high rate.
        # Both save most in the first, larger half.
        keys = {face: plan.trips[face].tobytes() for face in origins}
        copies = Counter(keys.values())
        order = sorted(
            origins, key=lambda face: (-copies[keys[face]], -plan.rate[face], keys[face])
        )
        origins = np.array(order, int)
        faces = np.append(origins, drawn[~works[drawn]])

        def count(size: int) -> float:
            return _count_placements(mine, plan, origins, faces[:size])

        most = (
            bisect(range(len(faces) + 1), float(self.placements), lo=len(origins) + 1, key=count)
            - 1
        )
        return origins, faces[:most]


def _count_placements(mine: MineData, plan: Plan, origins: Ints, faces: Ints) -> float:
    """Count the placements of each half of the loaders on these faces, and return the larger."""
    counts = []
    for half in np.array_split(origins, 2):
        rooms = np.sort((mine.face_max[faces] + NOISE >= plan.rate[half, None]).sum(axis=1))
        copies = Counter(plan.trips[face].tobytes() for face in half).values()
        ways = np.prod(np.maximum(rooms - np.arange(len(half)), 0), dtype=float)
        counts.append(float(ways) / math.prod(map(math.factorial, copies)))
    return max(counts)


def _nearest(tree: Any, wanted: FloatMatrix, radius: float, run: Run) -> tuple[Floats, Ints]:
    """Query a k-d tree in short pieces, so that a run can stop in the middle of a slow batch."""
    shape = len(wanted), NEIGHBOURS
    distances, nearest = np.full(shape, np.inf), np.zeros(shape, int)
    done, size = 0, FIRST_PIECE
    while done < len(wanted) and not run.should_stop():
        piece, started = slice(done, done + size), run.seconds
        found = tree.query(wanted[piece], NEIGHBOURS, p=1, distance_upper_bound=radius)
        distances[piece], nearest[piece] = found
        done, size = piece.stop, math.ceil(size * PIECE_SECONDS / max(run.seconds - started, 1e-6))
    return distances, nearest


def _weights(mine: MineData) -> Floats:
    return (mine.grade_over + mine.grade_under) / 2


def _effects(mine: MineData, plan: Plan, origins: Ints, faces: Ints) -> Effects:
    """What the loader from each origin would add to the cost at each of the faces."""
    excess = plan.rate[origins, None, None] * mine.deviation[faces] * _weights(mine)
    time = (plan.trips[origins] * mine.minute_cost) @ mine.cycle_minutes[faces].T
    return np.dstack([excess, time - time.min(axis=1, keepdims=True)])


def _placements(
    mine: MineData, plan: Plan, origins: Ints, faces: Ints, effects: Effects
) -> tuple[IntMatrix, FloatMatrix]:
    """Every way to put these loaders at different faces, and the sum of its effects."""
    placed, sums = np.zeros((1, 0), int), np.zeros((1, effects.shape[2]))
    for loader, origin in enumerate(origins):
        has_room = mine.face_max[faces] + NOISE >= plan.rate[origin]
        allowed = np.tile(has_room, (len(placed), 1))
        np.put_along_axis(allowed, placed, False, axis=1)
        if loader and np.array_equal(plan.trips[origin], plan.trips[origins[loader - 1]]):
            allowed &= np.arange(len(faces)) > placed[:, -1:]
        row, face = np.nonzero(allowed)
        placed = np.column_stack([placed.take(row, axis=0), face])
        sums = sums.take(row, axis=0) + effects[loader].take(face, axis=0)
    return placed, sums


def _moved(plan: Plan, origins: Ints, targets: Ints) -> Plan:
    """Move the loaders and their trips. Idle loaders at the targets go to the freed faces."""
    taken, freed = np.setdiff1d(targets, origins), np.setdiff1d(origins, targets)
    source, target = np.append(origins, taken), np.append(targets, freed)
    moved = plan.copy()
    moved.loader_at[target], moved.trips[target] = plan.loader_at[source], plan.trips[source]
    return moved
