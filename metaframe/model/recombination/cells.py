"""Compare and mix the values of `Binaries`, `Integers` and `Choices`, cell by cell."""

import math

import numpy as np
from attrs import frozen
from numpy.random import Generator

from metaframe.model.declaration.decisions import IntArray


def some_of(values: IntArray, share: float, rng: Generator) -> IntArray:
    """Draw a share of the values, rounded up."""
    return rng.permutation(values)[: math.ceil(share * len(values))]


@frozen
class Cells:
    """Uniform crossover (Syswerda 1989). The distance is the number of cells that differ."""

    def distance(self, first: IntArray, second: IntArray) -> int:
        return int(np.count_nonzero(first != second))

    def mixed(self, own: IntArray, other: IntArray, share: float, rng: Generator) -> IntArray:
        child, cells = own.copy(), some_of(np.flatnonzero(own != other), share, rng)
        child.flat[cells] = other.flat[cells]
        return child


class CountedCells(Cells):
    """For `Binaries` with a count: as many cells are switched on as off."""

    def mixed(self, own: IntArray, other: IntArray, share: float, rng: Generator) -> IntArray:
        child = own.copy()
        child.flat[some_of(np.flatnonzero(own > other), share, rng)] = 0
        child.flat[some_of(np.flatnonzero(own < other), share, rng)] = 1
        return child


class Positions(Cells):
    """For a `Permutation` in which an item's position counts: swaps bring items to their places.

    This is the partially mapped crossover (Goldberg and Lingle 1985), at scattered positions.
    """

    def mixed(self, own: IntArray, other: IntArray, share: float, rng: Generator) -> IntArray:
        child, places = own.tolist(), np.argsort(own).tolist()
        differing = np.flatnonzero(own != other)
        wanted = math.ceil(share * len(differing))
        for position in rng.permutation(differing).tolist():
            item, displaced = int(other[position]), child[position]
            if wanted > 0 and item != displaced:
                child[position], child[places[item]] = item, displaced
                places[displaced] = places[item]
                wanted -= 1 + (other[places[item]] == displaced)
        return np.array(child, np.int64)
