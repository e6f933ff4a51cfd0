"""A deposit as arrays of numbers, which kernels can read."""

import numpy as np

from metaframe import InputError
from metaframe.compiled import FloatMatrix, Floats, IntMatrix, Struct
from metaframe_blocks.model.deposit import Deposit
from metaframe_blocks.model.graph import Graph, subgraph
from metaframe_blocks.model.slopes import MAX_ARCS

EARLIER, LATER = 0, 1
"""The directions in which a block can move in time."""


class DepositData(Struct):
    """A deposit as arrays. Arrays by period have one more entry, for "never mined".

    `value` and `amount` have a row for each block at the first destination, then one for each at
    the second, and so on. With one destination, a block's row is its own number.

    Args:
        blocks: The number of blocks.
        periods: The number of periods.
        resources: The number of resources.
        destinations: The number of destinations to choose from, which is 1 if there is no choice.
        value: By row, the block's value before discounting.
        discount: By period, the factor on a value. It is 0 for "never".
        amount: By row and resource, what mining the block uses.
        lower: By period and resource, the least use, minus an allowance for rounding errors.
        upper: By period and resource, the most use, plus that allowance.
        first_link: By direction and block, where its neighbours start in `links`.
        links: By direction, the neighbours of each block in turn. For EARLIER, these are the blocks
            above it. For LATER, they are the blocks below it. The ultimate pit of a block model
            has none, since it is found exactly and may have too many to store.
        violation_penalty: The penalty for each broken limit or precedence.
        unit_penalty: By resource, a further penalty for each unit beyond a limit.
    """

    blocks: int
    periods: int
    resources: int
    destinations: int
    value: Floats
    discount: Floats
    amount: FloatMatrix
    lower: FloatMatrix
    upper: FloatMatrix
    first_link: IntMatrix
    links: IntMatrix
    violation_penalty: float
    unit_penalty: Floats


def to_arrays(deposit: Deposit, graph: Graph) -> DepositData:
    blocks, periods = deposit.blocks, np.arange(deposit.periods, dtype=float)
    values = deposit.values.reshape(blocks, -1).T
    by_block = deposit.amounts.reshape(blocks, len(values), deposit.resources)
    amounts = by_block.swapaxes(0, 1).reshape(values.size, deposit.resources)
    sizes = np.abs(amounts)
    usual = sizes.sum(axis=0) / np.maximum(np.count_nonzero(sizes, axis=0), 1)
    violation_penalty = 2 * np.abs(values).max() + 1
    noise, unlimited = 1e-9 * (1 + usual), np.full((1, deposit.resources), np.inf)
    first_link, links = _links(deposit, graph)
    return DepositData(
        blocks=blocks,
        periods=deposit.periods,
        resources=deposit.resources,
        destinations=len(values),
        value=values.ravel(),
        discount=np.append((1 + deposit.discount_rate) ** -periods, 0),
        amount=amounts,
        lower=np.vstack([deposit.lower - noise, -unlimited]),
        upper=np.vstack([deposit.upper + noise, unlimited]),
        first_link=first_link,
        links=links,
        violation_penalty=violation_penalty,
        unit_penalty=violation_penalty / np.where(usual > 0, usual, 1),
    )


def _links(deposit: Deposit, graph: Graph) -> tuple[IntMatrix, IntMatrix]:
    blocks = deposit.blocks
    if deposit.is_pit and deposit.model:
        return np.zeros((2, blocks + 1), np.int64), np.zeros((2, 0), np.int64)
    from scipy.sparse import csr_array

    if len(graph.offsets):
        if (count := blocks * len(graph.offsets) + len(graph.listed)) > MAX_ARCS:
            cause = f"a schedule may have {MAX_ARCS:,} precedences, and these slopes give {count:,}"
            raise InputError(f"{cause}; use fewer benches, or larger blocks", "slope")
        graph = subgraph(graph, np.ones(blocks, bool))
    arrays = np.ones(len(graph.listed), bool), graph.listed, graph.first
    (upwards := csr_array(arrays, (blocks, blocks), copy=True)).sum_duplicates()
    both = upwards, upwards.tocsc()
    return np.array([each.indptr for each in both]), np.array([each.indices for each in both])
