"""The mean of some replications, and its confidence interval."""

from typing import Any

import numpy as np
from attrs import frozen


@frozen
class Estimate:
    """A mean over the replications. Each field is a number, or an array of one shape.

    Args:
        mean: The mean.
        low: The low end of its 95% confidence interval. With one replication, it is the mean.
        high: The high end.
    """

    mean: Any
    low: Any
    high: Any


def estimate(samples: Any) -> Estimate:
    """Apply Student's t along the first axis. NaN stands for a replication with no value."""
    from scipy.special import stdtrit

    count = np.sum(~np.isnan(samples), axis=0)
    mean = ratio(np.nansum(samples, axis=0), count)
    freedom = np.maximum(count - 1, 1)
    error = np.sqrt(ratio(np.nansum((samples - mean) ** 2, axis=0), freedom * count))
    margin = stdtrit(freedom, 0.975) * error
    return Estimate(mean, np.maximum(mean - margin, 0), mean + margin)


def ratio(above: Any, below: Any) -> Any:
    """Divide, and give NaN where `below` is 0."""
    return above / np.where(below == 0, np.nan, below)
