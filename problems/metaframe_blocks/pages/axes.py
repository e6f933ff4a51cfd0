"""Place values along an axis of a drawing, and choose round ones to label."""

import math

from attrs import frozen


@frozen
class Axis:
    """The values from `low` to `high` are drawn from `start` to `end`."""

    low: float
    high: float
    start: float
    end: float

    def at(self, value: float) -> float:
        share = (value - self.low) / (self.high - self.low)
        return round(float(self.start + share * (self.end - self.start)), 2)

    def ticks(self, room: float, grouping: str = ",") -> list[tuple[float, str]]:
        """The place and the label of each tick. They are at least `room` apart."""
        step = round_step(
            (self.high - self.low) * room / max(abs(self.end - self.start), 2.5 * room)
        )
        counts = range(math.ceil(self.low / step - 1e-9), math.floor(self.high / step + 1e-9) + 1)
        return [(self.at(n * step), f"{n * step:{grouping}.10g}") for n in counts]


def round_step(least: float) -> float:
    """The first of 1, 2 or 5 times a power of ten that is at least this much."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(digit * power for digit in (1, 2, 5, 10) if digit * power >= least * (1 - 1e-9))
