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
        """The place and the label of each tick. They are `room` apart, or else at the two ends."""
        step = round_step(
            (self.high - self.low) * room / max(abs(self.end - self.start), 2.5 * room)
        )
        counts = range(math.ceil(self.low / step - 1e-9), math.floor(self.high / step + 1e-9) + 1)
        values = [n * step for n in counts]
        if len(values) < 2 and abs(self.end - self.start) > room / 2:
            values = [self.low, self.high]
        return [(self.at(value), f"{value:{grouping}.10g}") for value in values]


def round_step(least: float) -> float:
    """The first of 1, 2 or 5 times a power of ten that is at least this much."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(digit * power for digit in (1, 2, 5, 10) if digit * power >= least * (1 - 1e-9))
