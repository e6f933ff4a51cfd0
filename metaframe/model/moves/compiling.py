"""Compile an author's move into a kernel that proposes its candidates."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from metaframe.compiled.kernels import kernel, split
from metaframe.compiled.native.watched_arrays import watched
from metaframe.compiled.struct import with_zeros
from metaframe.core.errors import MetaframeError
from metaframe.model.declaration.decisions import Integers
from metaframe.model.declaration.functions import Function
from metaframe.model.engine.program import Program
from metaframe.model.engine.whole_functions import Caller, Input, Written
from metaframe.model.generation.state import State
from metaframe.model.moves.trial import MoveData, undo

MOST_CANDIDATES = 2**31 - 1
SOURCE = """
def propose(move: MoveData, state: State, a: int, b: int, c: int) -> bool:
    address = move.table
    {start}
    state.stamp += 1
{numbers}
    function({arguments})
    return is_valid(move, state)
"""


def compile_move(function: Function, sizes: Mapping[str, int], program: Program) -> list[MoveData]:
    """Return the one variety of a move, or none if it has no candidate."""
    if (count := math.prod(sizes.values())) > MOST_CANDIDATES:
        raise function.mistake(f"{count:,} candidates are over the limit of {MOST_CANDIDATES:,}")
    graph, caller = program.graph, Caller(program.memory)
    known, lines = dict(graph.definition.data), []
    low, high = np.zeros((2, graph.decision_words), np.int64)
    for name, decision in graph.definition.decisions.items():
        if isinstance(decision, Integers):
            values = graph.places[name].values
            known[name] = Written(f"watched({caller.source_of(Input(values, int))}, state)")
            program.memory.view(values, low)[...] = decision.low
            program.memory.view(values, high)[...] = decision.high
    # The first numbers share `a`, and the others share `b`.
    products = np.cumprod([1, *sizes.values()])
    middle = int(np.searchsorted(products, math.sqrt(count)))
    for position, (name, size) in enumerate(sizes.items()):
        digits, known[name] = "ab"[position >= middle], Written(f"number{position}")
        lines.append(f"    {digits}, number{position} = split({digits}, {caller.word(size)})")
    arguments = [known[name] for name in function.arguments]
    names: dict[str, Any] = {"MoveData": MoveData, "is_valid": is_valid}
    source = SOURCE.replace("{numbers}", "\n".join(lines))
    try:
        native = caller.compile(function, arguments, source, split=split, watched=watched, **names)
        address = native.address((MoveData, State, int, int, int), "boolean")
    except MetaframeError as error:
        raise function.mistake(f"it cannot be compiled: {error}") from None
    first = int(products[middle])
    fields = {"first": first, "second": count // max(first, 1), "third": 1, "propose": address}
    move = with_zeros(MoveData, low=low, high=high, table=caller.table.ctypes.data, **fields)
    vars(move)["caller"] = caller  # It owns the memory that the table points to.
    return [move] * bool(count)


@kernel
def is_valid(move: MoveData, state: State) -> bool:
    """Keep on the trail only what has changed. Undo it all if an entry is out of its range."""
    top, fits = 0, True
    for step in range(state.top):
        address = state.trail[step]
        value = state.new[address]
        fits &= (move.low[address] <= value) & (value <= move.high[address])
        state.trail[top] = address
        top += value != state.old[address]
    state.top = top
    if not fits:
        undo(state)
    return state.top > 0
