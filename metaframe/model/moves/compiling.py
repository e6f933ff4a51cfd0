"""Compile an author's move into a kernel that proposes its candidates."""

import dis
import math
import re
from collections.abc import Mapping
from functools import partial
from typing import Any, NoReturn

import numpy as np

from metaframe.compiled.kernels import kernel, split
from metaframe.compiled.native.calls import call_python
from metaframe.compiled.native.watched_arrays import watched
from metaframe.compiled.struct import with_zeros
from metaframe.core.errors import InputError, MetaframeError
from metaframe.model.declaration.decisions import IntArray, Integers
from metaframe.model.declaration.definition import read_only
from metaframe.model.declaration.functions import Function
from metaframe.model.declaration.samples import failure
from metaframe.model.engine.graph import Graph
from metaframe.model.engine.program import Program
from metaframe.model.engine.whole_functions import Caller, Written
from metaframe.model.generation.state import State
from metaframe.model.moves.trial import MoveData, undo
from metaframe.model.tracing.scope import codes_in

SOURCE = """
def propose(move: MoveData, state: State, a: int, b: int, c: int) -> bool:
    address, rest = move.table, a + move.first * b
    {start}
    state.stamp += 1
{numbers}
    has_failed = False
    try:
        function({arguments})
    except Exception:
        has_failed = True
    if has_failed:
        fail(move, state, a + move.first * b)
    return is_valid(move, state)
"""
HOW_TO_WRITE = (
    "a move may only assign a whole number to one entry of a decision at a time, as in x[i, j] = 2"
)
REFUSED = {
    **dict.fromkeys(["flat", "fill_diagonal", "nditer"], HOW_TO_WRITE),
    "random": "a candidate must always make the same change, so give the move another range",
}
"""Names that numba would compile. With the first ones it writes even to a read-only array."""
CAUSES = {
    r"(setitem|fill)\(decision|cannot change a global array|has no attribute 'args'": HOW_TO_WRITE,
    r"cannot read the global (\w+).*": r"\1 is not an array or a number",
}
"""What to say in place of the advice for authors of kernels. `x += 1` gives the third cause."""


def compile_move(function: Function, sizes: Mapping[str, int], program: Program) -> MoveData:
    """Return the one variety of a move. `sizes` has the range of each number of a candidate."""
    graph, caller = program.graph, Caller(program.memory)
    known, lines = dict(graph.definition.data), []
    low, high = np.zeros((2, graph.decision_words), np.int64)
    for name, decision in graph.definition.decisions.items():
        if isinstance(decision, Integers):
            values = graph.places[name].values
            known[name] = Written(f"watched({caller.view(values)}, state)")
            program.memory.view(values, low)[...] = decision.low
            program.memory.view(values, high)[...] = decision.high
    for position, (name, size) in enumerate(sizes.items()):
        known[name] = Written(f"number{position}")
        lines.append(f"    rest, number{position} = split(rest, {caller.word(size)})")
    source = SOURCE.replace("{numbers}", "\n".join(lines))
    address = _compiled(function, [known[name] for name in function.arguments], source, caller)
    # The default search takes `first` for the size of the model, so it is about the square root.
    products = np.cumprod([1, *sizes.values()])
    first = products[np.searchsorted(products, math.sqrt(products[-1]))]
    failed_at = np.zeros(graph.decision_words + 1, np.int64)
    on_failure = partial(_raise_failure, function, sizes, graph, failed_at)
    move = with_zeros(
        MoveData,
        propose=address,
        first=first,
        second=products[-1] // first,
        third=1,
        low=low,
        high=high,
        table=caller.table.ctypes.data,
        failed_at=failed_at,
        on_failure=id(on_failure),
    )
    vars(move)["owners"] = caller, on_failure  # The move has only their addresses.
    return move


def _compiled(function: Function, arguments: list[Any], source: str, caller: Caller) -> int:
    """Return the address of the kernel."""
    names = {"split": split, "watched": watched, "fail": fail, "is_valid": is_valid}
    try:
        native = caller.compile(function, arguments, source, MoveData=MoveData, **names)
    except MetaframeError as error:
        raise _compile_error(function, str(error)) from None
    for code in (code for each in native.uses.helpers for code in codes_in(each.py_func.__code__)):
        for step in dis.get_instructions(code):
            if step.opcode in dis.hasname and (cause := REFUSED.get(step.argval)):
                line = (step.positions and step.positions.lineno) or code.co_firstlineno
                cause = f"it cannot use {step.argval}: {cause}"
                raise function.mistake_at(code.co_filename, line, cause)
    return native.address((MoveData, State, int, int, int), "boolean")


def _compile_error(function: Function, message: str) -> InputError:
    """Reword an error about a kernel. Its first line has the place, and its last the cause."""
    cause = message.splitlines()[-1]
    matches = ((re.search(pattern, cause), words) for pattern, words in CAUSES.items())
    cause = next((found.expand(words) for found, words in matches if found), cause)
    place = re.match(r"(?!<model>)(.*), line (\d+):", message)
    where = (place[1], int(place[2])) if place else function.place()
    return function.mistake_at(*where, f"it cannot be compiled: {cause}")


def _raise_failure(
    function: Function, sizes: Mapping[str, int], graph: Graph, failed_at: IntArray
) -> NoReturn:
    """Compiled code knows no line of an exception, so make the same call in plain Python."""
    known = {name: read_only(value) for name, value in graph.definition.data.items()}
    known |= {name: place.read(failed_at) for name, place in graph.places.items()}
    rest = int(failed_at[-1])
    for name, size in sizes.items():
        rest, known[name] = divmod(rest, size)
    candidate = ", ".join(f"{name} = {known[name]}" for name in sizes) or "its one candidate"
    try:
        with np.errstate(all="ignore"):
            function.call(known)
    except Exception as error:
        cause = f"with {candidate}: {failure(error, function, known)}"
        raise function.mistake(cause, error) from error
    raise function.mistake(f"with {candidate}: it fails when compiled, but not in plain Python")


@kernel
def fail(move: MoveData, state: State, candidate: int) -> None:
    """Undo what a move wrote before it raised an exception, and let Python raise the error."""
    undo(state)
    for address in range(state.decision_words):
        move.failed_at[address] = state.old[address]
    move.failed_at[state.decision_words] = candidate
    call_python(move.on_failure)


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
