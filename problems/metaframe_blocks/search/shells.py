"""Split a pit into shells: the layers between the best pits at rising prices on the resources."""

from collections.abc import Callable
from heapq import heappop, heappush

import numpy as np

from metaframe.compiled import Floats, Ints
from metaframe_blocks.model.graph import Graph, subgraph
from metaframe_blocks.pits.closure import Closure


def find_shells(
    values: Floats,
    weights: Floats,
    graph: Graph,
    thinnest: float,
    should_stop: Callable[[], bool],
) -> Ints:
    """Return each block's shell, as the number of blocks in richer shells.

    At a price equal to its value per weight, a shell earns nothing. If a part of it still earns
    something, that part is a richer shell. Shells are split until none weighs more than `thinnest`.
    The heaviest is split first, so they are of similar size if the work stops early.
    """
    shell = np.zeros(len(values), int)
    pending = [(-weights.sum(), 0, np.arange(len(values)), graph)]
    while pending and -pending[0][0] > thinnest and not should_stop():
        minus_weight, first, blocks, inner = heappop(pending)
        priced = values[blocks] + weights[blocks] * values[blocks].sum() / minus_weight
        (closure := Closure(priced, inner)).solve(should_stop)
        rich = closure.members()
        if rich.any() and not rich.all():
            for part, start in (rich, first), (~rich, first + rich.sum()):
                shell[blocks[part]] = start
                entry = -weights[blocks[part]].sum(), start, blocks[part], subgraph(inner, part)
                heappush(pending, entry)
    return shell
