"""The front of a tiny deposit, against plain Python on every schedule."""

from itertools import product

import pytest

from metaframe import Stop, tradeoff
from metaframe_blocks import BlockScheduling
from tests.support.deposits import plain_value, tiny_deposit
from tests.support.projects import non_dominated, values_of


@pytest.mark.parametrize("seed", [2, 9])
def test_the_front_of_waste_against_ore_equals_brute_force(seed):
    deposit, rows = tiny_deposit(seed, blocks=6), []
    for periods in product([*range(deposit.periods), None], repeat=deposit.blocks):
        if (value := plain_value(deposit, periods)) is not None:
            mined = [(v, t) for v, t in zip(deposit.values, periods, strict=True) if t is not None]
            waste = sum(v / (1 + deposit.discount_rate) ** t for v, t in mined if v < 0)
            rows.append((waste, value - waste))
    truth = non_dominated(rows, maximize=True)
    front = tradeoff(BlockScheduling(deposit), "waste", "ils", Stop(max_iterations=30))
    assert values_of(front) == truth and len(truth) > 2
