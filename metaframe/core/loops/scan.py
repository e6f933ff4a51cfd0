"""What every loop works on, and the steps that they share."""

from typing import Any, Protocol

POLL_SECONDS = 0.002


class Scan(Protocol):
    """Numbered moves, bound to one solution, each with numbered candidates."""

    count: int
    order: Any
    cost: float
    record: float
    stride: int
    """How many candidates may pass between two looks at the clock."""
    patience: int
    until_offer: int
    """After an offer, `patience` steps pass before the next: large solutions are slow to copy."""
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


def commit(scan: Scan, move: int, index: int, change: float) -> None:
    """Apply a candidate. A record is offered at once: the next step may break a limit."""
    scan.apply(move, index)
    scan.cost += change
    noise = tolerance(scan.cost)
    scan.improvements[move] += change < -noise
    scan.until_offer -= 1
    if scan.cost < scan.record - noise and scan.until_offer < 0:
        scan.until_offer = scan.patience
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
