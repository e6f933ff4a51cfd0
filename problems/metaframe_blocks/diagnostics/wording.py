"""Name a deposit's blocks and resources, and format its figures."""

import numpy as np

from metaframe_blocks.model.block_model import BlockModel
from metaframe_blocks.model.deposit import Deposit


def figure(value: float, decimals: int = 0) -> str:
    """Format a number, or give "-" if there is none."""
    return f"{round(value, decimals) + 0.0:,.{decimals}f}" if np.isfinite(value) else "-"


def as_given(value: float) -> str:
    """Format a number of the user's own, with all its digits."""
    return f"{value + 0.0:,.12g}" if np.isfinite(value) else "-"


def block_name(deposit: Deposit, block: int) -> str:
    if deposit.model is None or deposit.positions is None:
        return f"block {block}"
    centre = deposit.positions[block]
    return f"the block at ({', '.join(f'{each:.10g}' for each in centre)})"


def grade_unit(model: BlockModel, product: str) -> str:
    return model.products[product].unit if product in model.products else ""


def with_unit(text: str, unit: str) -> str:
    return text + unit if unit in ("", "%") else f"{text} {unit}"


def resource_names(deposit: Deposit) -> dict[int, str]:
    """By its number, the name of each resource that is not a limit on a mean grade."""
    if deposit.model is None:
        return {number: f"resource {number}" for number in range(deposit.resources)}
    return {
        number: "tonnes mined" if limit.destination is None else f"tonnes to {limit.destination}"
        for number, limit in enumerate(deposit.model.limits())
        if limit.product is None
    }
