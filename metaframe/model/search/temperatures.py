"""Learn at which temperatures a model's solutions take shape, and spend the time there."""

from typing import Any

import numpy as np

LEVELS, RATIO = 96, 1.25
"""The temperatures span nine orders of magnitude, in levels that differ by this ratio."""
HOTTEST = 6.0
"""The first temperature, in ordinary changes of the cost."""
BEST_ACTIVITY, LEAST_BEST_ACTIVITY = 0.038, 0.0045
"""Penalty weights stir a solution too. So the more entries the limits have, the less heat pays."""
HOT_WIDTH, COLD_WIDTH = 0.9, 1.4
"""The standard deviations of the time that is spent, over the logarithm of the activity."""
WARMTH, MOST_WARMTH = 0.4, 2.5
"""More of the cost is settled at higher temperatures. So time grows with this power of them, by at
most this factor either way."""
LEAST_SHARE = 0.002
NEARNESS = 0.25 ** np.abs(np.arange(LEVELS)[:, None] - np.arange(LEVELS))


class Temperatures:
    """Records the activity at each level, which is about the share of the tries that go uphill.

    Where it is high the walk forgets what it finds, and where it is low the walk is frozen. In
    between, time pays.
    """

    def __init__(self, step: float, limit_entries: int) -> None:
        self._best_activity = max(BEST_ACTIVITY / max(limit_entries, 1), LEAST_BEST_ACTIVITY)
        self._levels = HOTTEST * step / RATIO ** np.arange(LEVELS)
        self._batches, self._activities = np.zeros((2, LEVELS))
        self._ends = np.zeros(LEVELS + 1)

    def record(self, temperature: float, activity: float) -> None:
        level = min(round(np.log(self._levels[0] / temperature) / np.log(RATIO)), LEVELS - 1)
        self._batches[level] += 1
        self._activities[level] += activity

    def plan(self, width: float, skipped: float) -> None:
        """Lay out a cooling. A wider one covers more levels. It skips a part at its hot end."""
        shares = self._shares(width)
        ends = np.append(0, shares.cumsum()) / shares.sum()
        self._ends = (ends - skipped) / (1 - skipped)

    def at(self, progress: float) -> float:
        """Return the temperature when a part of the planned cooling is done."""
        level = np.interp(progress, self._ends, np.arange(LEVELS + 1) - 0.5)
        return float(self._levels[0] / RATIO ** min(max(level, 0), LEVELS - 1))

    def with_activities(self, wanted: Any) -> Any:
        """Return the highest temperatures at which the activity has fallen to some values."""
        if not self._activities.any():
            return self._levels[[0, LEVELS // 3]]
        activity = self._activity()
        falling = np.minimum.accumulate(activity[(peak := activity.argmax()) :]) + 1e-300
        wanted = wanted * min(falling[0] / 2 / wanted[0], 1)
        level = peak + np.interp(-np.log(wanted), -np.log(falling), np.arange(len(falling)))
        return self._levels[0] / RATIO**level

    def _activity(self) -> Any:
        """Return the mean activity at each level, smoothed with that of the levels near it."""
        return NEARNESS @ self._activities / (NEARNESS @ self._batches)

    def _shares(self, width: float) -> Any:
        levels = np.arange(LEVELS)
        if not self._activities.any():  # Most models freeze within the first 32 levels.
            return np.minimum(1, 0.93 ** (levels - 32.0))
        activity = self._activity()
        centre = min(self._best_activity, activity.max() / 2)
        distance = np.log(np.maximum(activity / centre, 1e-12))
        distance /= width * np.where(distance > 0, HOT_WIDTH, COLD_WIDTH)
        shares = np.exp(-(distance**2) / 2) + 1e-12
        # Where cooling raises the activity, it is low only because the walk is far too hot.
        shares[:-3][activity[3:] > 1.3 * activity[:-3]] = 1e-12
        warmth = RATIO ** (WARMTH * (np.average(levels, weights=shares) - levels))
        shares *= np.clip(warmth, 1 / MOST_WARMTH, MOST_WARMTH)
        return shares / shares.max() + LEAST_SHARE * width


class Geometric:
    """Stands in for `Temperatures` where the first and the last one are given."""

    def __init__(self, step: float, first: float, last: float) -> None:
        self._first, self._ratio, self._skipped = step * first, last / first, 0.0

    def record(self, temperature: float, activity: float) -> None:
        """It has nothing to learn."""

    def plan(self, width: float, skipped: float) -> None:
        self._skipped = skipped

    def at(self, progress: float) -> float:
        done = self._skipped + min(progress, 1) * (1 - self._skipped)
        return float(self._first * self._ratio**done)
