"""Find the trucks, or the loaders, that are interchangeable, and what loads have in common."""

import math
from collections import defaultdict
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from metaframe.compiled import Floats, Ints


def group_identical(*traits: ArrayLike, most: float = np.inf) -> list[Ints]:
    """Group the numbers of the items that agree in every trait. Each trait is an array by item.

    If that makes more than `most` groups, all the items form one group.
    """
    groups = defaultdict(list)
    for item, key in enumerate(np.transpose(np.array(traits, float))):
        groups[key.tobytes()].append(item)
    found = [np.array(members, np.int64) for members in groups.values()]
    return found if len(found) <= most else [np.concatenate(found)]


def common_divisor(values: Floats) -> float:
    """The largest number of which each of the values is a whole multiple."""
    exact = [Fraction(str(value)) for value in set(values.tolist())]
    scale = math.lcm(*(each.denominator for each in exact))
    return math.gcd(*(int(each * scale) for each in exact)) / scale
