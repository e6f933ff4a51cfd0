"""The pseudoflow against a linear program, and what it knows when it is stopped."""

from threading import Event

import numpy as np
import pytest
from attrs import evolve
from scipy.optimize import linprog

from metaframe import Stop, solve
from metaframe_blocks import BlockScheduling
from metaframe_blocks.model.conversion import to_deposit
from metaframe_blocks.model.graph import graph_of
from metaframe_blocks.pits import closure as pseudoflow
from metaframe_blocks.pits.closure import Closure, maximum_closure
from tests.support.deposits import tiny_deposit
from tests.support.porphyries import keeps_slopes, porphyry


def best_closure(values, arcs):
    """The constraints are totally unimodular, so the linear program has whole solutions."""
    nodes = np.eye(values.size)
    rows = nodes[arcs[:, 0]] - nodes[arcs[:, 1]]
    return -linprog(-values.ravel(), rows, np.zeros(len(rows)), bounds=(0, 1)).fun


@pytest.mark.parametrize("seed", range(15))
def test_each_closure_of_layers_is_the_best_when_it_starts_from_the_last(seed):
    rng, arcs, layers = np.random.default_rng(seed), tiny_deposit(seed, 25).arcs, 1 + seed % 4
    arcs = arcs[rng.random(len(arcs)) < 0.5]
    onwards = np.arange(25 * (layers - 1))[:, None] + [0, 25]
    all_arcs = np.vstack([*(arcs + 25 * layer for layer in range(layers)), onwards])
    closure = Closure(np.zeros((layers, 25)), graph_of(25, arcs))
    for _ in range(4):
        closure.restart(values := rng.integers(-5, 7, (layers, 25)).astype(float))
        assert closure.solve()
        members, best = closure.members(), best_closure(values, all_arcs)
        assert (members.ravel()[all_arcs[:, 0]] <= members.ravel()[all_arcs[:, 1]]).all()
        assert [values[members].sum(), closure.bound()] == pytest.approx([best, best])
        # A small cost for each node leaves the smallest of the best closures.
        assert best - members.sum() / 1000 == pytest.approx(best_closure(values - 1e-3, all_arcs))


def test_rounding_brings_no_worthless_block_into_a_pit():
    values, arcs = np.array([0.1, 0.2, -0.30000000000000004]), np.array([[0, 2], [1, 2]])
    assert not maximum_closure(values, graph_of(3, arcs)).any()


@pytest.fixture
def pit_alone(monkeypatch):
    monkeypatch.setattr(pseudoflow, "WORK", 20)
    return evolve(porphyry(1, (16, 16, 6)), periods=None)


def test_at_any_moment_there_is_a_pit_that_keeps_the_slopes_and_a_bound(pit_alone):
    best = solve(BlockScheduling(to_deposit(pit_alone)), stop=Stop(max_iterations=1))
    assert best.proven == "optimal"
    solver, bounds = BlockScheduling(deposit := to_deposit(pit_alone))._solver, []
    while not solver.closure.solve(lambda: True):
        bounds.append(solver.closure.bound())
        if len(bounds) % 100 == 0:
            assert keeps_slopes(pit_alone, np.where(solver.closure.members(), 0, None))
    assert len(bounds) > 20 and min(bounds) >= best.objective - 1e-3
    assert deposit.best_values[solver.ultimate_pit].sum() == pytest.approx(best.objective)


def test_an_interruption_ends_the_search_for_the_pit(pit_alone, monkeypatch):
    monkeypatch.setattr(BlockScheduling, "bound", lambda *_: None)
    (event := Event()).set()
    result = solve(BlockScheduling(to_deposit(pit_alone)), stop_event=event)
    assert (result.stop_reason, result.feasible, result.proven) == ("interrupted", True, None)
    assert result.bound > result.objective


def test_a_pit_that_breaks_a_slope_of_the_pattern_is_infeasible(pit_alone):
    problem = BlockScheduling(to_deposit(pit_alone))
    periods = [0] + [None] * (problem.deposit.blocks - 1)
    sent = [period if period is None else "waste" for period in periods]
    assert not problem.evaluate(problem.decode({"periods": periods, "destinations": sent})).feasible
