"""Turn a block model into a deposit, whose limits are all on resources."""

import numpy as np

from metaframe.compiled import FloatMatrix
from metaframe_blocks.model.block_model import BlockModel, ByPeriod, Limit
from metaframe_blocks.model.deposit import Deposit


def to_deposit(model: BlockModel) -> Deposit:
    limits, values = list(model.limits()), model.values()
    amounts = np.zeros((*values.shape, len(limits)))
    for resource, limit in enumerate(limits):
        amounts[..., resource] = _amounts(model, limit)

    def by_period(ends: list[ByPeriod], none: float) -> FloatMatrix:
        table = np.zeros((model.periods or 1, len(ends)))
        for column, end in zip(table.T, ends, strict=True):
            column[:] = none if end is None else end
        return table

    return Deposit(
        values,
        model.slopes[1],
        amounts,
        by_period([limit.span.min for limit in limits], -np.inf),
        by_period([limit.span.max for limit in limits], np.inf),
        model.discount_rate,
        model.name,
        is_pit=model.periods is None,
        positions=model.origin + model.indices * model.size,
        model=model,
    )


def _amounts(model: BlockModel, limit: Limit) -> FloatMatrix:
    """By block, and by destination unless that is fixed, what a block adds to a limit's use."""
    assert model.tonnes is not None
    amount = model.tonnes * (model.grades[limit.product] - limit.grade if limit.product else 1)
    counts = np.array([limit.destination in (name, None) for name in model.destinations])
    fixed = model.fixed_destination
    return np.outer(amount, counts) if fixed is None else amount * counts[fixed]
