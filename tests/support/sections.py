"""Tiny block models of one section, whose figures can be worked out by hand."""

import numpy as np

from metaframe_blocks import BlockScheduling
from metaframe_blocks.model.block_model import BlockModel, Destination, Mining, Product
from metaframe_blocks.model.conversion import to_deposit


def section(grades, periods=2, mining=None, tonnes=100.0, price=1000.0, name="Section", **mill):
    """`grades` has the copper in % of each bench, from the top. Blocks are numbered in that order.

    Blocks are 20 x 20 x 20 m. One of 100 t costs 100 to mine and 200 to mill, and 1% earns 1,000.
    """
    grades = np.array(grades, float)
    depth, east = np.indices(grades.shape).reshape(2, -1)
    model = BlockModel(
        name=name,
        indices=np.column_stack([east, 0 * east, depth.max() - depth]),
        origin=np.array([5010.0, 7010.0, 110.0]),
        size=np.full(3, 20.0),
        tonnes=np.full(grades.size, tonnes),
        grades={"CU": grades.ravel()},
        angles={0: 45},
        benches=8,
        periods=periods,
        discount_rate=0.25,
        mining=Mining(cost=1, **mining or {}),
        products={"CU": Product("%", price)},
        destinations={
            "waste": Destination(),
            "mill": Destination(cost=2, recovery={"CU": 1.0}, **mill),
        },
    )
    return to_deposit(model)


def scheduled(deposit, periods, destinations):
    """A problem and its schedule. Each letter is a block's destination, or "-" for none."""
    names = [{"w": "waste", "m": "mill", "-": None}[letter] for letter in destinations]
    problem = BlockScheduling(deposit)
    return problem, problem.decode({"periods": periods, "destinations": names})
