"""Warn about a deposit that is valid, but probably not what was meant."""

from collections.abc import Iterator

import numpy as np

from metaframe_blocks.diagnostics.wording import (
    as_given,
    figure,
    grade_unit,
    resource_names,
    with_unit,
)
from metaframe_blocks.model.block_model import BlockModel
from metaframe_blocks.model.deposit import Deposit, best_amounts
from metaframe_blocks.model.graph import Mask
from metaframe_mining.wording import listed, tonnes

FAR_MORE = 2.0
"""A pit is far too large for the periods if it has this many times what they can take."""
SIDES = ("west side", "east side"), ("south side", "north side"), ("bottom",)


def deposit_warnings(deposit: Deposit) -> Iterator[str]:
    """Yield the warnings that are quick to find, as they do not need the ultimate pit."""
    model = deposit.model
    if deposit.values.max() <= 0:
        hint = "; check the prices, the costs and the units of the grades"
        yield "no block pays for its own mining" + hint * bool(model and model.value is None)
    for number, name in resource_names(deposit).items():
        yield from _resource_warnings(deposit, number, name)
    if model and not deposit.is_pit:
        yield from _grade_warnings(model)
        yield from _minimums_over_mining(deposit, model)


def pit_warnings(deposit: Deposit, pit: Mask) -> Iterator[str]:
    """Yield the warnings about the ultimate pit."""
    if deposit.values.max() > 0 and not pit.any():
        yield "the ultimate pit is empty: no ore pays for the waste above it"
    yield from sides_warnings(deposit, pit, "the ultimate pit")
    in_pit, most = best_amounts(deposit, pit).sum(axis=0), deposit.upper.sum(axis=0)
    for number, name in resource_names(deposit).items():
        if in_pit[number] > FAR_MORE * most[number] > 0:
            stated = f"the ultimate pit needs {figure(in_pit[number])} {_of(deposit, name)}"
            yield f"{stated}, but all the periods together allow only {figure(most[number])}"


def sides_warnings(deposit: Deposit, pit: Mask, name: str) -> Iterator[str]:
    """Warn if a pit may be cut off by the sides or the bottom of its block model."""
    if deposit.model and pit.any() and (sides := _sides_reached(deposit.model, pit)):
        stated = f"{name} reaches the {listed(sides)} of the model"
        yield f"{stated}, so a larger model may give another pit"


def _resource_warnings(deposit: Deposit, number: int, name: str) -> Iterator[str]:
    amounts = deposit.amounts[..., number].reshape(deposit.blocks, -1)
    if amounts.min() < 0:  # Such a resource is a blend, in which blocks cancel each other.
        return
    by_block, upper = amounts.max(axis=1), deposit.upper[:, number]
    wanted, available = deposit.lower[:, number].clip(0).sum(), by_block.sum()
    if wanted > available * (1 + 1e-9):
        stated = f"the minimums of {name} add up to {tonnes(wanted)}"
        yield f"{stated}, but the whole deposit has {tonnes(available)}"
    usual = available / max(np.count_nonzero(by_block), 1)
    for period in np.flatnonzero((upper > 0) & (upper < usual * (1 - 1e-9)))[:1]:
        stated = f"the maximum of {name} is {as_given(upper[period])} in period {period + 1}"
        yield f"{stated}, which is less than one average block of {tonnes(usual)}"


def _grade_warnings(model: BlockModel) -> Iterator[str]:
    for limit in model.limits():
        if limit.product is None:
            continue
        grades, unit = model.grades[limit.product], grade_unit(model, limit.product)
        is_minimum = limit.span.min is not None
        nearest = grades.max() if is_minimum else grades.min()
        if nearest < limit.grade if is_minimum else nearest > limit.grade:
            side, end = ("at least", "highest") if is_minimum else ("at most", "lowest")
            wanted, found = (with_unit(as_given(each), unit) for each in (limit.grade, nearest))
            stated = f"{limit.destination} needs a mean {limit.product} of {side} {wanted}"
            yield f"{stated}, but the {end} grade of any block is {found}"


def _minimums_over_mining(deposit: Deposit, model: BlockModel) -> Iterator[str]:
    limits = {each.destination: n for n, each in enumerate(model.limits()) if not each.product}
    if (mining := limits.pop(None, None)) is None:
        return
    wanted, most = (
        deposit.lower[:, [*limits.values()]].clip(0).sum(axis=1),
        deposit.upper[:, mining],
    )
    for period in np.flatnonzero(wanted > most * (1 + 1e-9))[:1]:
        stated = f"the destinations need at least {tonnes(wanted[period])} t in period {period + 1}"
        yield f"{stated}, but at most {tonnes(most[period])} t may be mined"


def _sides_reached(model: BlockModel, pit: Mask) -> list[str]:
    """A model that is one block thick, such as a section, has no sides along that axis."""
    reached = []
    for names, indices in zip(SIDES, model.indices.T, strict=True):
        if last := indices.max():
            touches = indices[pit].min() == 0, indices[pit].max() == last
            reached += [name for name, does in zip(names, touches, strict=False) if does]
    return reached


def _of(deposit: Deposit, name: str) -> str:
    return name if deposit.model else f"of {name}"
