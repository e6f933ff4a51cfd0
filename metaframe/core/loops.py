"""The inner loops over a set of moves, written once.

Python runs them for plain moves, and numba compiles these same functions for compiled moves.
So they use only numbers, arrays and a `Scan`, and allocate nothing.
"""

import math
from typing import Any, Protocol

POLL_SECONDS = 0.002
REJECTIONS = 64


class Scan(Protocol):
    """Numbered moves, bound to one solution, each with numbered candidates."""

    count: int
    order: Any
    cost: float
    record: float
    stride: int
    """How many candidates may pass between two looks at the clock."""
    stopped: bool
    clocked: float
    polled: float
    tries: Any
    improvements: Any
    seconds: Any

    def size(self, move: int) -> int: ...

    def delta(self, move: int, index: int) -> float:
        """The change in cost, or NaN where the number stands for no valid candidate."""

    def apply(self, move: int, index: int) -> None: ...

    def offer(self) -> None:
        """Offer the solution to the run, and update `record`."""

    def random(self) -> float: ...

    def clock(self) -> float: ...

    def should_stop(self) -> bool: ...


def tolerance(cost: float) -> float:
    """Differences this small are floating-point noise."""
    return 1e-9 + 1e-11 * abs(cost)


def descend(scan: Scan, best: bool, max_steps: int) -> int:
    """Improve with the earliest move that can, until none can. Return the steps taken."""
    steps = position = 0
    while position < scan.count and steps < max_steps and not scan.stopped:
        if improve(scan, scan.order[position], best):
            steps, position = steps + 1, 0
        else:
            position += 1
    return steps


def improve(scan: Scan, move: int, best: bool) -> bool:
    """Apply the first or the best improving candidate, looking from a random one onwards."""
    size = scan.size(move)
    index = int(scan.random() * size)
    chosen, lowest = -1, -tolerance(scan.cost)
    tries, until_clock = 0, scan.stride
    for _ in range(size):
        change = scan.delta(move, index)
        tries += not math.isnan(change)
        if change < lowest:
            chosen, lowest = index, change
            if not best:
                break
        index = index + 1 if index + 1 < size else 0
        until_clock -= 1
        if not until_clock:
            until_clock = scan.stride
            if charge_time(scan, move):
                break
    scan.tries[move] += tries
    if chosen >= 0:
        commit(scan, move, chosen, lowest)
    charge_time(scan, move)
    return chosen >= 0


def kick(scan: Scan, times: int) -> int:
    """Apply random candidates of random moves. Return how many there were to apply."""
    for done in range(times):
        first = int(scan.random() * scan.count)
        offset = 0
        while offset < scan.count and not apply_any(scan, (first + offset) % scan.count):
            offset += 1
        if offset == scan.count or scan.stopped:
            return done
    return times


def apply_any(scan: Scan, move: int) -> bool:
    """Draw until a candidate is valid. Where they are rare, go through them all in turn."""
    size = scan.size(move)
    index = 0
    for attempt in range(size + REJECTIONS if size else 0):
        index = int(scan.random() * size) if attempt < REJECTIONS else (index + 1) % size
        change = scan.delta(move, index)
        if not math.isnan(change):
            scan.tries[move] += 1
            commit(scan, move, index, change)
            charge_time(scan, move)
            return True
        if attempt % scan.stride == scan.stride - 1 and charge_time(scan, move):
            break
    return False


def commit(scan: Scan, move: int, index: int, change: float) -> None:
    """Apply a candidate. A record is offered at once: the next step may break a limit."""
    scan.apply(move, index)
    scan.cost += change
    noise = tolerance(scan.cost)
    scan.improvements[move] += change < -noise
    if scan.cost < scan.record - noise:
        scan.offer()


def charge_time(scan: Scan, move: int) -> bool:
    """Book the time since the last call to `move`, and return whether the run must stop."""
    now = scan.clock()
    scan.seconds[move] += now - scan.clocked
    scan.clocked = now
    if now > scan.polled + POLL_SECONDS:
        scan.polled = now
        scan.stopped = scan.should_stop()
    return scan.stopped
