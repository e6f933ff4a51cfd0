"""Find the sums over the edges of an order, such as `distance[tour[:-1], tour[1:]].sum()`.

They tell which items are near each other. And if nothing else reads the inside of an order, a move
that reverses or shifts a part of it can be costed from the ends of that part alone.
"""

from collections.abc import Container, Iterator, Sequence
from typing import Any

import numpy as np
from attrs import frozen

from metaframe.model.declaration.decisions import IntArray
from metaframe.model.engine.variables import Grid, Lists
from metaframe.model.generation.stages import Stage
from metaframe.model.operations.sums import Sum
from metaframe.model.tracing.expressions import (
    HEAD,
    TAIL,
    Array,
    Expression,
    Index,
    Number,
    Read,
    changing_reads,
    evaluated,
    indices_in,
    parts_of,
    replaced,
)

NEAREST = 16
MOST_ITEMS = 30_000
"""Finding the nearest items looks at all pairs, which would take too long for more."""
BLOCK = 2**19
"""How many pairs are looked at in one go."""


@frozen
class Edges:
    """What is known about the edges of one `Permutation` or `Sequences` decision.

    Args:
        costs: For each sum over the edges, the cost from `TAIL` to `HEAD`.
        nearest: For each item, the others with the cheapest edges to it, if that is known.
        is_tour: Whether the inside of the order matters only through `costs`.
        is_symmetric: Whether every edge costs the same both ways.
    """

    costs: dict[Array, Expression]
    nearest: IntArray | None = None
    is_tour: bool = False
    is_symmetric: bool = False


def edges_of(
    order: Grid,
    stages: Sequence[Stage],
    roots: Sequence[Expression],
    sense: int,
    counted: Container[Array],
) -> Edges:
    """`roots` are the expressions outside all stages. A `counted` sum must see all its terms."""
    size = order.values.shape[-1]
    found = {each: _edge_cost(each, order) for each in stages if isinstance(each, Sum) and size > 3}
    costs: dict[Array, Expression] = {each: cost for each, cost in found.items() if cost}
    if not costs or size > MOST_ITEMS:
        return Edges({})
    reads = changing_reads(*roots) + [
        r for s in stages if s not in costs or s in counted for r in s.reads
    ]
    is_tour = not isinstance(order, Lists) and all(
        _is_at_an_end(read, size) for read in reads if read.array is order.values
    )
    is_symmetric = is_tour and all(_is_symmetric(cost, size) for cost in costs.values())
    return Edges(
        costs, nearest_items(next(iter(costs.values())), size, sense), is_tour, is_symmetric
    )


def _edge_cost(stage: Sum, order: Grid) -> Expression | None:
    """Return the cost of an edge, if the sum has the same term for each edge inside the order."""
    size, reads = order.values.shape[-1], [r for r in stage.reads if r.array is order.values]
    if stage.shape or len(stage.domain) != 1 or len(reads) < 2:
        return None
    (index,), given = stage.domain, dict[Expression, Any]()
    if isinstance(order, Lists):  # Look at the first list, as if it had all the items.
        given = {order.index: 0, Read(order.lengths, (order.index,)): size}
    places = [read.operands[-1] for read in reads]
    if set(stage.reads) - {*reads, *given} or set(changing_reads(*places)) - given.keys():
        return None
    given[index] = rows = np.arange(index.size)
    positions = np.array([np.broadcast_to(evaluated(each, given), rows.shape) for each in places])
    first = positions.min(axis=0)
    is_inside = positions.max(axis=0) == first + 1
    sides = (positions - first)[:, is_inside]
    if not np.array_equal(np.sort(first[is_inside]), np.arange(size - 1)):
        return None
    if (sides != sides[:, :1]).any() or (positions[:, ~is_inside] % (size - 1)).any():
        return None
    ends = {read: HEAD if side else TAIL for read, side in zip(reads, sides[:, 0], strict=True)}
    cost = replaced(stage.body, ends.get)  # type: ignore[arg-type]
    given[index] = rows[is_inside]
    constants: dict[Expression, Expression] = {}
    for part in _parts_without_ends(cost):
        if len(values := np.unique(evaluated(part, given))) > 1:
            return None
        constants[part] = Number(part.kind(values[0]), part.kind)
    return replaced(cost, constants.get)


def _parts_without_ends(cost: Expression) -> Iterator[Expression]:
    def has_end(part: Expression) -> bool:
        return bool({TAIL, HEAD} & set(indices_in(part)))

    for whole in filter(has_end, parts_of(cost)):
        yield from (part for part in whole.operands if indices_in(part) and not has_end(part))


def _is_at_an_end(read: Read, size: int) -> bool:
    (position,) = read.operands
    if any(isinstance(part, Index | Read) for part in parts_of(position)):
        return False
    return evaluated(position, {}) in (0, size - 1)


def _blocks(size: int) -> list[IntArray]:
    return np.array_split(np.arange(size)[:, None], min(size, size * size // BLOCK + 1))


def _is_symmetric(cost: Expression, size: int) -> bool:
    for rows in _blocks(size):
        others = np.arange(rows[0, 0], size)
        there, back = (
            evaluated(cost, {a: rows, b: others}) for a, b in ((TAIL, HEAD), (HEAD, TAIL))
        )
        if not np.all((there == back) | (rows == others)):
            return False
    return True


def nearest_items(cost: Expression, size: int, sense: int) -> IntArray:
    count, found = min(NEAREST, size - 1), []
    for rows in _blocks(size):
        costs = sense * evaluated(cost, {TAIL: rows, HEAD: np.arange(size)}).astype(float)
        costs = np.where(rows == np.arange(size), np.inf, np.nan_to_num(costs, nan=1e308))
        best = np.argpartition(costs, count - 1, axis=1)[:, :count]
        order = np.lexsort((best, np.take_along_axis(costs, best, axis=1)))
        found.append(np.take_along_axis(best, order, axis=1))
    return np.concatenate(found)
