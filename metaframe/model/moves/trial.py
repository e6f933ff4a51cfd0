"""Try a move on a state, and then keep it or undo it. All searches on a model use these kernels."""

import math

import numpy as np

from metaframe.compiled.kernels import kernel, split
from metaframe.compiled.native.calls import call_kernel
from metaframe.compiled.struct import Floats, Ints, IntView, Struct
from metaframe.model.generation.state import State


class MoveData(Struct):
    """One variety of a move, on one decision.

    A candidate is three numbers, under `first`, `second` and `third`. The first is always an item
    or a cell. The kernel at `propose` writes the candidate to the state's `new` and its trail, or
    returns False, with nothing written, if it would change nothing or break the decision's rules.
    """

    propose: int
    first: int
    second: int
    third: int
    start: int
    """The decision's first address."""
    size: int
    """Its number of cells, or of items."""

    cells: IntView
    """The cells whose value can change."""
    low: IntView
    high: IntView
    lines: IntView
    """For each of `cells`, the first cell of its line along an axis. `stride` leads to the next."""
    stride: int
    other_lines: IntView
    other_stride: int
    amounts: IntView
    other_amounts: IntView

    places: int
    """How many addresses can hold an item. It is 0 if the decision is no order."""
    lists: int
    lengths: int
    """The address of the lengths of the lists, which their versions follow. 0 if it has none."""
    nearest: IntView
    """For each item, its `second` nearest ones. Only a move that `is_near` has them."""
    is_near: bool
    is_local: bool
    """Whether the second number stands for a position close to the first item's."""
    shortest: int
    """The length of the shortest block that is moved."""
    is_tour: bool
    is_symmetric: bool

    table: int
    """For an author's move, the address of the table that tells where its arguments are."""
    failed_at: IntView
    """The decisions and then the candidate, if it has raised an exception."""
    on_failure: int
    """The Python function that then raises the error."""


@kernel
def put(state: State, address: int, value: int) -> None:
    state.new[address] = value
    state.trail[state.top] = address
    state.top += 1


@kernel
def undo(state: State) -> None:
    trail, new, old = state.trail, state.new, state.old
    for step in range(state.top):
        new[trail[step]] = old[trail[step]]
    state.top = state.edges = 0


@kernel
def keep(move: MoveData, state: State, a: int, b: int, c: int) -> None:
    """Keep the candidate that has just been costed in full."""
    trail, new, old = state.trail, state.new, state.old
    state.broken += state.broken_change
    if state.is_at_best and (state.objective_change > 0 or state.broken):
        state.is_at_best, best = False, state.best
        for address in range(state.decision_words):
            best[address] = old[address]
    if state.edges:
        state.edges, state.must_write = 0, True
        call_kernel(np.bool_, move.propose, (move, state, a, b, c))
        state.must_write = False
    start, end, places = move.start, move.start + move.places, state.places
    for step in range(state.top):
        address = trail[step]
        old[address] = new[address]
        if (start <= address) & (address < end):
            places[start + new[address]] = address
    state.top = 0
    state.objective += state.objective_change
    state.penalty = state.penalty + state.penalty_change if state.broken else 0.0
    if state.objective < state.record and not state.broken:
        state.record, state.is_at_best = state.objective, True


@kernel
def count_candidates(move: MoveData, state: State) -> int:
    return move.first * move.second * move.third


@kernel
def try_candidate(move: MoveData, state: State, index: int, is_kept: bool) -> float:
    """Return the change in cost of a numbered candidate, or NaN if there is no such candidate."""
    rest, c = split(index, move.third)
    a, b = split(rest, move.second)
    if not call_kernel(np.bool_, move.propose, (move, state, a, b, c)):
        return math.nan
    change: float = call_kernel(np.float64, state.update_kernel, (state, math.inf))
    if is_kept and not math.isnan(change):
        keep(move, state, a, b, c)
    undo(state)
    return change


@kernel
def cost_candidate(move: MoveData, state: State, index: int) -> float:
    return try_candidate(move, state, index, False)


@kernel
def apply_candidate(move: MoveData, state: State, index: int) -> None:
    try_candidate(move, state, index, True)


@kernel
def cost_candidates(move: MoveData, state: State, indices: Ints, changes: Floats) -> None:
    for position in range(len(indices)):
        changes[position] = try_candidate(move, state, indices[position], False)
