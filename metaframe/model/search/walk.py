"""The inner loop of the default search: annealing steps, with penalty weights that adapt."""

import numpy as np

from metaframe.compiled.kernels import kernel
from metaframe.compiled.native.calls import call_kernel, call_python
from metaframe.compiled.struct import FloatView, IntView, Struct
from metaframe.model.generation.state import State
from metaframe.model.moves.trial import MoveData, keep, undo

QUANTILES = 1024
CAP = 10.0
MARGIN, FADING = 5.0, 0.65
"""A candidate is skipped if its last change was this many temperatures too high. Each time, that
change is multiplied by the second number, so that the candidate is soon tried again."""


class Walk(Struct):
    """The settings and the statistics of the walk. Most arrays have an entry for each move."""

    seed: int
    temperature: float
    exponentials: FloatView
    """The quantiles of the exponential distribution, since a logarithm takes as long as a move."""
    count: int
    moves: IntView
    try_kernel: int
    draws: FloatView
    """How many candidates to draw in each round."""
    credit: FloatView
    """The fractions of a draw that earlier rounds have left."""
    drawn: FloatView
    tries: FloatView
    work: FloatView
    """The addresses that the tries wrote. It stands for their time where a seed must repeat."""
    seconds: FloatView
    improvements: FloatView
    sideways: FloatView
    """The candidates that were kept at no change in cost. One that writes much counts for less."""
    movement: FloatView
    """The sum of the sizes of the changes that were kept, each of at most `CAP` temperatures."""
    rises: FloatView
    """The sum of the rises in cost that were kept, unless they were in the penalty alone."""

    last_changes: FloatView
    """The change in cost of each candidate, when it was last tried."""
    tables: IntView
    """Where each move's candidates start in `last_changes`, or 0 if none is ever skipped."""
    skipped: FloatView

    entries: int
    limits: IntView
    """The address of each entry of the limits. Its weight stays from `lightest` to `heaviest`."""
    lightest: FloatView
    heaviest: FloatView
    up: float
    down: float
    down_if_feasible: float

    clock_callback: int
    stop_callback: int


@kernel
def random_halves(walk: Walk) -> tuple[int, int]:
    """Draw two numbers of 32 bits, with SplitMix64 (Steele, Lea and Flood 2014)."""
    bits = np.uint64(walk.seed) + np.uint64(0x9E3779B97F4A7C15)
    walk.seed = np.int64(bits)  # type: ignore[assignment]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    bits ^= bits >> np.uint64(31)
    return np.int64(bits >> np.uint64(32)), np.int64(bits & np.uint64(0xFFFFFFFF))  # type: ignore[return-value]


@kernel
def try_move(move: MoveData, state: State, walk: Walk, number: int, draws: int) -> None:
    """Draw candidates of one move, and keep each with probability exp(-change / temperature)."""
    tries = work = skipped = 0
    table = walk.tables[number]
    for _ in range(draws):
        (a, b), (c, chance) = random_halves(walk), random_halves(walk)
        a, b, c = a * move.first >> 32, b * move.second >> 32, c * move.third >> 32
        ceiling = walk.exponentials[chance & (QUANTILES - 1)]
        if chance & (QUANTILES - 1) == 0:  # The tail of the distribution is like the whole.
            ceiling += walk.exponentials[chance >> 22]
        at = table + (a * move.second + b) * move.third + c
        if table and walk.last_changes[at] > (ceiling + MARGIN) * walk.temperature:
            walk.last_changes[at] *= FADING
            skipped += 1
            continue
        if not call_kernel(np.bool_, move.propose, (move, state, a, b, c)):
            continue
        change = call_kernel(np.float64, state.update_kernel, (state, ceiling * walk.temperature))
        if table and change < np.inf:
            walk.last_changes[at] = change
        tries, work = tries + 1, work + state.top
        if change <= ceiling * walk.temperature:
            walk.sideways[number] += (change == 0) / max(state.top, 1)
            keep(move, state, a, b, c)
            walk.improvements[number] += change < 0
            walk.movement[number] += min(abs(change) / walk.temperature, CAP)
            if change > 0 and change != state.penalty_change:
                walk.rises[number] += change
        else:
            undo(state)
    walk.drawn[number] += draws
    walk.tries[number] += tries
    walk.skipped[number] += skipped
    walk.work[number] += work


@kernel
def adapt_weights(walk: Walk, state: State) -> None:
    """Raise the weights of the entries that are broken, and lower the others."""
    down, state.penalty = walk.down if state.broken else walk.down_if_feasible, 0.0
    for entry in range(walk.entries):
        address = walk.limits[entry]
        excess = state.old_floats[address]
        weight = state.weights[address] * (walk.up if excess else down)
        state.weights[address] = max(walk.lightest[entry], min(weight, walk.heaviest[entry]))
        state.penalty += state.weights[address] * excess


@kernel
def walk_rounds(walk: Walk, state: State, rounds: int) -> None:
    """In each round, give every move its draws, and then adapt the weights."""
    clocked = polled = call_python(walk.clock_callback)
    for _ in range(rounds):
        for number in range(walk.count):
            walk.credit[number] += walk.draws[number]
            draws = int(walk.credit[number])
            if draws:
                walk.credit[number] -= draws
                call_kernel(None, walk.try_kernel, (walk.moves[number], state, walk, number, draws))
                now = call_python(walk.clock_callback)
                walk.seconds[number] += now - clocked
                clocked = now
                if now > polled + 0.01:
                    polled = now
                    if call_python(walk.stop_callback):
                        return
        adapt_weights(walk, state)
