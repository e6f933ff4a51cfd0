"""The distance that works on any problem."""

from collections import deque
from dataclasses import dataclass

import numpy as np
import pytest
from attrs import define

from metaframe import Differences
from tests.support.bits import Bits, Ring
from tests.support.line import Line
from tests.support.runs import new_run


@dataclass
class Route:
    stops: list
    name: str = "north"


@define
class Fleet:
    routes: list


class Node:
    def __init__(self, value):
        self.value, self.next = value, self


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ([1, 2, 3], (1, 5, 3, 4), 2),
        ([1, np.nan, None], [1.0, float("nan"), 7], 1),
        (np.eye(3), np.zeros((3, 3), dtype=np.float32), 3),
        ({"a": [1, 2], "b": "xy"}, {"a": [2, 2], "b": "yx", "c": 0}, 3),
        ({1, 2, 3}, {3, 4}, 3),
        (deque([1, 2]), deque([2, 1]), 2),
        (Fleet([Route([1, 2]), Route([3])]), Fleet([Route([1]), Route([3], "south")]), 2),
        (Bits(on=[0, 1, 1]), Bits(on=[1, 1, 0]), 2),
        (Node(1), Node(2), 1),
    ],
)
def test_without_encode_the_solutions_themselves_are_compared(first, second, expected):
    run, between = new_run(Line()), Differences().between
    assert between(first, second, run) == between(second, first, run) == expected
    assert between(first, first, run) == 0


def test_what_encode_leaves_out_does_not_count():
    class FirstTwo(Ring):
        def encode(self, bits):
            return bits.on[:2]

    run = new_run(FirstTwo((1, 1, 1, 1)))
    assert Differences().between(Bits(on=[0, 1, 1]), Bits(on=[1, 1, 0]), run) == 1
