"""Share the default search's time among the moves, by what each has done lately."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from metaframe.model.moves.trial import MoveData

COUNTS = ["drawn", "tries", "work", "seconds", "improvements", "sideways", "movement", "rises"]
COUNTS += ["skipped"]
MEMORY = 0.95
"""How much of a move's record is left after each batch."""
LEAST_SHARE = 0.1
"""This part of the time is split evenly among the moves, so that none is forgotten."""
SIDEWAYS = 0.05
"""A step that keeps the cost is worth as much as one that changes it by this many temperatures."""
MERIT_POWER, SIZE_POWER = 0.75, 0.12
"""Small moves often only undo their own work, so merit is damped and large moves get a bonus."""
BY_POSITION = 2.0, 1.4
"""Where only positions count, a near move is just a sample of the full one, unless it does much
better. So merit gets the first power, and the number of partners the second."""
ACTIVITY_POWER = 0.4
"""A move with many candidates for each item goes uphill rarely, even while it has many ways up."""


def is_by_position(varieties: Sequence[MoveData]) -> bool:
    """Tell whether all moves are on permutations, and nothing tells which items are near."""
    return not any(v.lengths or v.is_near or v.is_tour or not v.places for v in varieties)


def candidate_counts(varieties: Sequence[MoveData]) -> Any:
    return np.array([each.first * each.second * each.third for each in varieties], np.int64)


class Shares:
    """The record of each variety of a move.

    Attributes:
        counts: The arrays in which a `Walk` counts what happens in one batch.
    """

    def __init__(self, varieties: Sequence[MoveData], is_timed: bool) -> None:
        self._is_timed = is_timed
        partners = np.array([each.second for each in varieties], float)
        self._power, reach = BY_POSITION if is_by_position(varieties) else (MERIT_POWER, 0.0)
        self._bonuses = candidate_counts(varieties) ** SIZE_POWER * partners**reach
        self._scales = np.array([each.second * each.third for each in varieties]) ** ACTIVITY_POWER
        self._batch, self._recent, self._totals = np.zeros((3, len(COUNTS), len(varieties)))
        self.counts = dict(zip(COUNTS, self._batch, strict=True))

    def draws(self) -> Any:
        """Return each move's part of the draws. Without the clock, work stands for time."""
        drawn, tries, work, seconds, _, sideways, movement, *_ = self._recent
        effort = seconds + 1e-9 if self._is_timed else drawn + 4 * tries + work + 1
        merit = ((movement + SIDEWAYS * sideways) / effort) ** self._power * self._bonuses
        time = LEAST_SHARE / max(len(merit), 1) + merit / max(merit.sum(), 1e-300)
        draws = time * (drawn + 1e-3) / effort
        return draws / draws.sum()

    def end_batch(self, temperature: float) -> float:
        """Record a batch. Return its activity: the rise for each try, in temperatures."""
        rises = self.counts["rises"] @ self._scales
        tries = self.counts["tries"].sum() + self.counts["skipped"].sum()
        self._recent = MEMORY * self._recent + self._batch
        self._totals += self._batch
        self._batch[:] = 0
        return float(rises / temperature / max(tries, 1))

    def total(self, name: str) -> Any:
        return self._totals[COUNTS.index(name)]

    def clear_totals(self) -> None:
        self._totals[:] = 0
