"""Convert a schedule to JSON data and back."""

from typing import Any

import numpy as np
from attrs import frozen

from metaframe import InputError, parse
from metaframe.compiled import Ints
from metaframe_blocks.model.deposit import Deposit
from metaframe_blocks.model.schedule import Schedule


@frozen
class EncodedSchedule:
    periods: list[Any]
    destinations: list[Any] | None = None


def destinations_of(deposit: Deposit, schedule: Schedule) -> Ints:
    """By block, the position of its destination in `deposit.destinations`, mined or not."""
    fixed = deposit.model.fixed_destination if deposit.model else None
    return schedule.destination if fixed is None else fixed


def encode(deposit: Deposit, schedule: Schedule) -> dict[str, Any]:
    data = {"periods": np.array([*range(deposit.periods), None])[schedule.period].tolist()}
    if deposit.destinations:
        sent = np.where(schedule.period < deposit.periods, destinations_of(deposit, schedule), -1)
        data["destinations"] = np.array([*deposit.destinations, None], object)[sent].tolist()
    return data


def decode(deposit: Deposit, data: object, schedule: Schedule) -> None:
    """Put the data into a schedule. Blocks that are not mined keep their destinations."""
    given, never = parse(EncodedSchedule, data, "solution"), deposit.periods
    expected = f"a period from 0 to {never - 1}"
    period = _positions(deposit, given.periods, "periods", [*range(never)], expected)
    schedule.period = np.where(period < 0, never, period)
    is_chosen = deposit.values.ndim > 1
    if given.destinations is None and not is_chosen:
        return
    if given.destinations is None or not deposit.destinations:
        cause = "this key is required" if is_chosen else "this deposit has no destinations"
        raise InputError(cause, "solution.destinations")
    expected = f"one of {', '.join(map(repr, deposit.destinations))}"
    sent = _positions(deposit, given.destinations, "destinations", deposit.destinations, expected)
    if is_chosen:
        schedule.destination = np.where(sent < 0, schedule.destination, sent)
    right = np.where(period < 0, -1, destinations_of(deposit, schedule))
    for block in np.flatnonzero(sent != right)[:1]:
        if period[block] < 0 or sent[block] < 0:
            cause = "a block must have both a period and a destination, or neither"
        else:
            cause = f"by its value, this block goes to {deposit.destinations[right[block]]!r}"
        raise InputError(cause, f"solution.destinations[{block}]")


def _positions(deposit: Deposit, given: list[Any], key: str, known: Any, expected: str) -> Ints:
    """By block, the position of its entry among those that are known, or -1 for None."""
    if len(given) != deposit.blocks:
        cause = f"has {len(given):,} entries, for {deposit.blocks:,} blocks"
        raise InputError(cause, f"solution.{key}")
    position = {each: number for number, each in enumerate(known)} | {None: -1}
    for block, entry in enumerate(given):
        if entry is not None and not (type(entry) in (int, str) and entry in position):
            cause = f"expected {expected}, or null, not {entry!r:.40}"
            raise InputError(cause, f"solution.{key}[{block}]")
    return np.array([position[entry] for entry in given], np.int64)
