"""Compare and mix tours and routes by their edges, which are the pairs of items in a row."""

import math
from typing import Any

import numpy as np
from attrs import frozen
from numpy.random import Generator

from metaframe.model.declaration.decisions import IntArray

END = -1
"""Stands before the first item of a list, and after its last."""


def _with_ends(lists: list[IntArray]) -> IntArray:
    parts = [np.array([END])] * (2 * len(lists) + 1)
    parts[1::2] = lists
    return np.concatenate(parts)


def _neighbours(walk: IntArray, size: int) -> IntArray:
    """Return the item before each item of a walk, and the one after. A last column is for `END`."""
    table = np.full((2, size + 1), END)
    table[0, walk[1:]], table[1, walk[:-1]] = walk[:-1], walk[1:]
    return table


def _broken(own: IntArray, other: IntArray) -> IntArray:
    """Count the neighbours that each item has in one table, but not in the other."""
    same = np.maximum((own == other).sum(axis=0), (own == other[::-1]).sum(axis=0))
    return 2 - same[:-1]  # type: ignore[no-any-return]


@frozen
class Tour:
    """Order crossover (Davis 1985). The distance is the number of edges that differ."""

    def distance(self, first: IntArray, second: IntArray) -> float:
        tables = (_neighbours(np.append(each, each[0]), len(each)) for each in (first, second))
        return float(_broken(*tables).sum() / 2)

    def mixed(self, own: IntArray, other: IntArray, share: float, rng: Generator) -> IntArray:
        """Take a stretch of the other tour. The remaining items keep their own order."""
        stretch = np.roll(other, rng.integers(len(other)))[: math.ceil(share * len(other))]
        places = np.argsort(own)
        if np.count_nonzero(np.diff(places[stretch]) == -1) > np.count_nonzero(
            np.diff(places[stretch]) == 1
        ):
            stretch = stretch[::-1]
        rest = np.roll(own, -places[stretch[-1]])
        child = np.append(stretch, rest[~np.isin(rest, stretch)])
        return np.roll(child, -np.argmax(child == own[0]))


@frozen
class Routes:
    """For `Sequences`: whole lists are exchanged, as in SREX (Nagata and Kobayashi 2010).

    The distance is about the number of edges that differ, whichever list has them.
    """

    def distance(self, first: list[IntArray], second: list[IntArray]) -> float:
        size = sum(map(len, first))
        return float(
            _broken(*(_neighbours(_with_ends(each), size) for each in (first, second))).sum() / 2
        )

    def mixed(
        self, own: list[IntArray], other: list[IntArray], share: float, rng: Generator
    ) -> list[IntArray]:
        """Each list that is taken replaces one with which it has many items in common."""
        size, count = sum(map(len, own)), len(own)
        own_list, other_list = _owners(own), _owners(other)
        broken = _broken(*(_neighbours(_with_ends(each), size) for each in (own, other)))
        differing = np.flatnonzero(np.bincount(other_list, broken, count))
        if not len(differing):
            return [each.copy() for each in own]
        common = np.zeros((count, count))
        np.add.at(common, (other_list, own_list), 1)
        taken = _connected(differing, common @ common.T, math.ceil(share * len(differing)), rng)
        is_taken = np.isin(other_list, taken)
        child = [each[~is_taken[each]] for each in own]
        spare, left = [], np.array([len(each) for each in child], float)
        for number in taken:
            # An empty list is best, and then one that had these items, or that has the same number.
            slot = np.argmin(size * left - common[number] - 0.5 * (np.arange(count) == number))
            spare += [child[slot]] if left[slot] else []
            child[slot], left[slot] = other[number].copy(), np.inf
        free = [slot for slot in range(count) if not len(child[slot])]
        for items in spare:
            target = free.pop() if free else int(np.argmin(list(map(len, child))))
            child[target] = np.append(child[target], items)
        return child


def _owners(lists: list[IntArray]) -> IntArray:
    """Return the number of each item's list."""
    numbers = np.repeat(np.arange(len(lists)), list(map(len, lists)))
    return numbers[np.argsort(np.concatenate(lists))]


def _connected(lists: IntArray, ties: Any, count: int, rng: Generator) -> IntArray:
    """Start from a random list, and go on with the one that is most tied to those so far."""
    ties, pull, taken = ties[np.ix_(lists, lists)], rng.random(len(lists)), []
    for _ in range(count):
        taken.append(number := np.argmax(pull))
        pull += ties[number]
        pull[number] = -np.inf
    return lists[taken]
