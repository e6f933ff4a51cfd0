"""The small linear program of the relaxation, in which the blocks of a group move as one.

A step is a period and a destination, in that order. A variable is the share of a group's blocks
that has been mined by its step.
"""

import numpy as np

from metaframe.compiled import FloatMatrix, Floats, IntMatrix, Struct, kernel, split
from metaframe_blocks.model.graph import Graph

EXCESS_COST = 1000
"""Passing a limit by its own size costs this many times the blocks' whole value."""


class Candidates(Struct):
    """The blocks that a relaxation covers. The fields are as in `DepositData`."""

    value: Floats
    amount: FloatMatrix
    discount: Floats


def solve_master(
    blocks: Candidates, graph: Graph, group: IntMatrix, lower: FloatMatrix, upper: FloatMatrix
) -> tuple[float, Floats, FloatMatrix] | None:
    """Return the best value, each group's share and the resources' prices; or None on a failure.

    `group` is by step and block. A limit may be passed at a high cost, since coarse groups may be
    unable to keep it.
    """
    from scipy.optimize import linprog
    from scipy.sparse import bmat, csr_array, eye

    count = group.max() + 1
    gains, uses = np.zeros(count), np.zeros((count, lower.size))
    add_up_groups(blocks, graph, group, gains, uses, needs := np.zeros((count, count), np.int64))
    np.fill_diagonal(needs, 0)
    pairs = np.argwhere(needs)
    signs, starts = np.tile([1.0, -1], len(pairs)), 2 * np.arange(len(pairs) + 1)
    order = csr_array((signs, pairs.ravel(), starts), (len(pairs), count))

    limits = np.append(upper, -lower)
    is_limited = np.isfinite(limits)
    rows, limits = np.vstack([uses.T, -uses.T])[is_limited], limits[is_limited]
    # The solver's tolerances are absolute, so values and limits are scaled.
    unit = np.abs(blocks.value).sum() / EXCESS_COST or 1.0
    usual = np.tile(np.abs(blocks.amount).sum(axis=0) / len(lower), 2 * len(lower))[is_limited]
    sizes = np.where(usual > 0, usual, 1)
    answer = linprog(
        np.append(-gains / unit, np.full(len(rows), EXCESS_COST**2)),
        bmat([[csr_array(rows / sizes[:, None]), -eye(len(rows))], [order, None]]),
        np.append(limits / sizes, np.zeros(len(pairs))),
        bounds=[(0, 1)] * count + [(0, None)] * len(rows),
    )
    if not answer.success:
        return None
    prices = np.zeros(len(is_limited))
    prices[is_limited] = (-answer.ineqlin.marginals[: len(rows)]).clip(0) * unit / sizes
    of_maximums, of_minimums = prices.reshape(2, *lower.shape)
    return -answer.fun * unit, answer.x[:count], of_maximums - of_minimums


@kernel
def add_up_groups(
    blocks: Candidates,
    graph: Graph,
    group: IntMatrix,
    gains: Floats,
    uses: FloatMatrix,
    needs: IntMatrix,
) -> None:
    """Add up each group's value and its use of each period's resources, and mark what it needs."""
    destinations, resources = len(blocks.value) // graph.blocks, blocks.amount.shape[1]
    for step in range(len(group)):
        period, destination = split(step, destinations)
        for block in range(graph.blocks):
            row, own = block + graph.blocks * destination, group[step, block]
            value = blocks.value[row] * blocks.discount[period]
            gains[own] += value
            for resource in range(resources):
                uses[own, period * resources + resource] += blocks.amount[row, resource]
            if step:  # What is mined at this step is the difference from the step before.
                before = group[step - 1, block]
                needs[before, own] = 1
                gains[before] -= value
                for resource in range(resources):
                    uses[before, period * resources + resource] -= blocks.amount[row, resource]
            if destination == destinations - 1:
                for arc in range(graph.first[block], graph.first[block + 1]):
                    needs[own, group[step, graph.listed[arc]]] = 1
