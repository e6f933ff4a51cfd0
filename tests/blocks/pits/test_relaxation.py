"""The bound against the whole linear program, and against brute force."""

from itertools import count

import numpy as np
import pytest
from attrs import evolve
from scipy.optimize import linprog

from metaframe import Stop, solve
from metaframe_blocks import BlockScheduling, read_deposit
from metaframe_blocks.pits import relaxation
from tests.support.deposits import (
    best_by_brute_force,
    generated_deposit,
    tiny_deposit,
    tiny_with_destinations,
)


def whole_program(deposit):
    """A variable is the share of a block that goes to a destination in a period."""
    blocks, periods = deposit.blocks, deposit.periods
    values = deposit.values.reshape(blocks, -1)
    amounts = deposit.amounts.reshape(values.size, deposit.resources)
    of_block = np.eye(blocks).repeat(values.shape[1], axis=1)
    ahead = of_block[deposit.arcs[:, 0]] - of_block[deposit.arcs[:, 1]]
    uses = np.kron(np.eye(periods), amounts.T)
    rows = np.vstack([np.tile(of_block, periods), np.kron(np.tri(periods), ahead), uses, -uses])
    limits = np.concatenate(
        [np.ones(blocks), np.zeros(periods * len(ahead)), deposit.upper, -deposit.lower], axis=None
    )
    gains = np.outer((1 + deposit.discount_rate) ** -np.arange(periods, dtype=float), values)
    answer = linprog(-gains.ravel(), rows[np.isfinite(limits)], limits[np.isfinite(limits)])
    return -answer.fun if answer.success else -np.inf


@pytest.mark.parametrize("make", [tiny_deposit, tiny_with_destinations])
@pytest.mark.parametrize("seed", range(30))
def test_the_bound_is_the_value_of_the_linear_program(make, seed):
    deposit = make(seed, 6 + seed % 3 * 6)
    bound, exact = BlockScheduling(deposit).bound(600), whole_program(deposit)
    assert bound >= exact - 1e-6
    assert bound == pytest.approx(exact, rel=2e-4, abs=1e-5)


@pytest.mark.parametrize("most_nodes", [0, 8, 10**6])
@pytest.mark.parametrize("seed", range(12))
def test_the_bound_is_never_under_a_schedule_wherever_its_work_stops(seed, most_nodes, monkeypatch):
    monkeypatch.setattr(relaxation, "MOST_NODES", most_nodes)
    deposit = tiny_with_destinations(seed, 4)
    solver, best = BlockScheduling(deposit)._solver, best_by_brute_force(deposit)
    for _ in range(8):
        calls = count()
        assert best is None or solver.bound(lambda calls=calls: next(calls) > 1) >= best - 1e-9


def test_joining_groups_leads_to_the_same_bound(monkeypatch):
    deposit = generated_deposit(4, (14, 14, 6), periods=6)
    usual = BlockScheduling(deposit).bound(600)
    monkeypatch.setattr(relaxation, "MOST_GROUPS", 1)
    assert BlockScheduling(deposit).bound(600) == pytest.approx(usual, rel=2e-4)


def test_minimums_that_no_schedule_can_meet_are_proven_so():
    deposit = generated_deposit(4, (10, 10, 5), periods=3)
    lower = np.tile([0, deposit.amounts[:, 1].sum() / 2], (3, 1))
    problem = BlockScheduling(evolve(deposit, lower=lower, upper=lower + 1e9))
    assert solve(problem, stop=Stop(max_iterations=5)).proven == "infeasible"


def test_the_bound_of_newman1_is_minelibs(data):
    problem = BlockScheduling(read_deposit(data / "minelib/newman1/newman1.pcpsp"))
    assert problem.bound(600) == pytest.approx(24_486_549, rel=2e-4)
