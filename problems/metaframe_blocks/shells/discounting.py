"""The discounted value of mining parts of a pit in a given order, as fast as the limits allow."""

import numpy as np

from metaframe.compiled import FloatMatrix, Floats

LONGEST_LIFE = 1000


def discounted(parts: FloatMatrix, upper: FloatMatrix, rate: float) -> tuple[float, float] | None:
    """Return the discounted value and the life in periods, or None if the mining never ends.

    Each row of `parts` has a value, and then an amount of each resource. A part may be split
    between periods. `upper` is by period and resource, and its last row holds from then on.
    """
    values, *totals = np.vstack([np.zeros(parts.shape[1]), parts.cumsum(axis=0)]).T
    places, done, worth = np.arange(len(values)), 0.0, 0.0
    for period in range(LONGEST_LIFE):
        limits = upper[min(period, len(upper) - 1)]
        used = np.array([np.interp(done, places, total) for total in totals])
        reached = min(map(_furthest, totals, used + limits))
        earned = np.interp(reached, places, values) - np.interp(done, places, values)
        done, worth = reached, worth + earned * (1 + rate) ** -float(period)
        if done >= len(parts):
            left = np.array([total[-1] for total in totals]) - used
            share = (left / np.where(limits > 0, limits, np.inf)).max()
            return float(worth), period + float(min(share, 1))
    return None


def _furthest(total: Floats, most: float) -> float:
    """How many parts, and what fraction of the next, use no more than this much in all."""
    whole = int(np.searchsorted(total, most * (1 + 1e-12), "right")) - 1
    if whole == len(total) - 1:
        return whole
    return whole + max(most - total[whole], 0) / (total[whole + 1] - total[whole])
