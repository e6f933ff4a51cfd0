"""The inner loops over a set of moves, written once.

Python runs them for plain moves, and numba compiles these same functions for compiled moves.
So they use only numbers, arrays and a `Scan`, and allocate nothing.
"""

import math
from typing import Any, Protocol

POLL_SECONDS = 0.002
REJECTIONS = 64
STREAK = 32
"""A walk tries one move this many times in a row, which suits the processor."""
UNLIKELY = 20
"""A change of this many temperatures is refused without a draw."""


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

    def attribute(self, move: int, index: int) -> float:
        """A number for what the candidate changes, or NaN if the move does not say."""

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


def walk(scan: Scan, attempts: int, temperature: float, ceilings: Any, remember: bool) -> int:
    """Try random candidates, and return how many worsening ones were accepted.

    One is accepted with probability exp(-change / temperature), or if it leaves the cost under
    the ceiling whose turn it is. With `remember`, that ceiling then becomes the current cost.
    """
    worsened = turn = 0
    for done in range(0, attempts, STREAK):
        move = int(scan.random() * scan.count)
        size = scan.size(move)
        for _ in range(min(STREAK, attempts - done)):
            index = int(scan.random() * size)
            change = scan.delta(move, index) if size else math.nan
            if math.isnan(change):
                continue
            scan.tries[move] += 1
            noise = tolerance(scan.cost)
            if change <= max(noise, ceilings[turn] - scan.cost) or (
                change < UNLIKELY * temperature and scan.random() < math.exp(-change / temperature)
            ):
                worsened += change > noise
                commit(scan, move, index, change)
                size = scan.size(move)
            if remember:
                ceilings[turn] = scan.cost
                turn = turn + 1 if turn + 1 < len(ceilings) else 0
            if scan.stride < STREAK and charge_time(scan, move):
                break
        if charge_time(scan, move):
            break
    if remember:
        rotate(ceilings, turn)
    return worsened


def rotate(values: Any, first: int) -> None:
    """Bring `values[first]` to the front, in place, so that the next walk goes on from it."""
    reverse(values, 0, first)
    reverse(values, first, len(values))
    reverse(values, 0, len(values))


def reverse(values: Any, start: int, end: int) -> None:
    for offset in range((end - start) // 2):
        left, right = start + offset, end - 1 - offset
        values[left], values[right] = values[right], values[left]


def sample(scan: Scan, changes: Any) -> None:
    """Fill `changes` with the deltas of random candidates, NaN among them, and apply none."""
    for position in range(len(changes)):
        move = int(scan.random() * scan.count)
        size = scan.size(move)
        changes[position] = scan.delta(move, int(scan.random() * size)) if size else math.nan
        scan.tries[move] += not math.isnan(changes[position])
        if charge_time(scan, move):
            break


def best_allowed(scan: Scan, limit: int, tabu: Any, aspiration: float) -> tuple[float, int, int]:
    """Find the best candidate whose mark is not in `tabu`, or whose cost is under `aspiration`.

    Return its change, move and index. A move with more than `limit` candidates is sampled.
    """
    lowest, chosen_move, chosen = math.inf, -1, -1
    for move in range(scan.count):
        size = scan.size(move)
        first = int(scan.random() * size)
        for visit in range(min(size, limit)):
            index = (first + visit) % size if size <= limit else int(scan.random() * size)
            change = scan.delta(move, index)
            scan.tries[move] += not math.isnan(change)
            if change < lowest and (
                scan.cost + change < aspiration or not holds(tabu, mark(scan, move, index, change))
            ):
                lowest, chosen_move, chosen = change, move, index
            if visit % scan.stride == scan.stride - 1 and charge_time(scan, move):
                break
        if charge_time(scan, move):
            break
    return lowest, chosen_move, chosen


def take(scan: Scan, move: int, index: int) -> float:
    """Apply a candidate, and return the mark that forbids undoing it."""
    forbidden = mark(scan, move, index, 0.0)
    commit(scan, move, index, scan.delta(move, index))
    return forbidden


def mark(scan: Scan, move: int, index: int, change: float) -> float:
    """What a tabu list holds: the candidate's attribute, or else the cost that it leads to."""
    attribute = scan.attribute(move, index)
    return scan.cost + change if math.isnan(attribute) else attribute


def holds(tabu: Any, wanted: float) -> bool:
    found = False
    for entry in tabu:
        found |= abs(entry - wanted) <= tolerance(wanted)
    return found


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
