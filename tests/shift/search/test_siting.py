"""The default search, its linear program, and the generic heuristics on a shift."""

from concurrent.futures import ThreadPoolExecutor
from threading import Event

import numpy as np
import pytest
from attrs import evolve

from metaframe import Search, load
from metaframe.plugins.registry import Registry
from metaframe.testing import check_moves
from metaframe_shift import Outage, Shift
from metaframe_shift.model.workable import placed
from metaframe_shift.search.moves import MOVES
from metaframe_shift.search.relaxation import Relaxation
from tests.shift.model.test_formulation import PIT
from tests.support.shift_mines import generated_mine, optimum, score, tiny_mine

SEARCHES = [each.name for each in Registry.discover().available(Search, "shift")]
TINY = [seed for seed in range(40) if min(Shift(tiny_mine(seed)).data.shape) > 1]
"""An axis of length 1 takes long to compile anew. The manual solves such a mine."""


def checked(shift, result):
    cost, broken = score(shift.mine, shift.encode(result.solution))
    assert (result.objective, result.feasible) == (pytest.approx(cost), not broken)
    return cost if result.feasible else None


@pytest.mark.slow
@pytest.mark.parametrize("seed", TINY)
def test_the_default_finds_the_proven_optimum(seed):
    shift = Shift(tiny_mine(seed))
    best = optimum(shift.mine)
    assert checked(shift, shift.solve(max_iterations=600, target=best)) == pytest.approx(best)


def test_the_program_of_a_placement_that_was_solved_by_hand():
    with ThreadPoolExecutor(1) as thread:
        relaxation = Relaxation(Shift(PIT).data, np.zeros(2), thread, bool)
        assert relaxation.accept_under(np.array([[0, 1], [0, 1]]), np.inf)
    # Each period blends 400 t of Rich with 200 t of Poor, which is on both goals. Small trucks are
    # the cheaper: 8 loads of 12.5 minutes and 4 of 20 keep 3 busy, but there are 2. The rest,
    # 240 t of Rich, takes 2.4 loads of 15 minutes.
    assert relaxation.fleet == pytest.approx([0.6, 2])
    assert relaxation.cost == pytest.approx(0.6 * 50 + 2 * 20)


def test_a_reused_program_costs_what_a_new_one_does_and_is_never_under_its_bound():
    mine, rng = Shift(generated_mine(3, 8, 4, 3)).data, np.random.default_rng(1)
    with ThreadPoolExecutor(1) as thread:
        reused = Relaxation(mine, np.zeros(2), thread, bool)
        assert reused.accept_under(np.tile(mine.start, (3, 1)), np.inf)
        for _ in range(60):
            site = np.where(rng.random((3, 4)) < 0.2, rng.integers(8, size=(3, 4)), reused.site)
            new, ceiling = Relaxation(mine, np.zeros(2), thread, bool), reused.cost * 1.2
            new.accept_under(site := placed(mine, site, mine.locked_to), np.inf)
            assert reused.bound(site) <= new.cost + 1e-4
            assert reused.accept_under(site, ceiling) == (new.cost < ceiling)
            assert new.cost >= ceiling or reused.cost == pytest.approx(new.cost)


def test_a_program_that_takes_many_slices_of_time_is_solved(monkeypatch):
    mine, costs = Shift(generated_mine(1, 60, 21, 12)).data, []
    for seconds in 600, 0.005:
        monkeypatch.setattr("metaframe_shift.search.relaxation.SLICE_SECONDS", seconds)
        slices = iter(range(2000, -1, -1))
        with ThreadPoolExecutor(1) as thread:
            relaxation = Relaxation(mine, np.zeros(2), thread, lambda left=slices: not next(left))
            assert relaxation.accept_under(np.tile(mine.start, (12, 1)), np.inf)
        costs.append(relaxation.cost)
    assert costs[1] == pytest.approx(costs[0])


def test_a_seed_repeats_the_default():
    shift = Shift(generated_mine(2))
    first, second, other = (shift.solve(max_iterations=80, seed=seed) for seed in (1, 1, 2))
    assert checked(shift, first) == checked(shift, second) != checked(shift, other)


@pytest.mark.parametrize("stop", [{"max_iterations": 0}, {"max_stall": 5}, {"time_limit": 1e-6}])
def test_any_stop_rule_gives_a_plan(stop):
    shift = Shift(generated_mine(2))
    checked(shift, shift.solve(**stop))


def test_a_stopped_search_gives_a_plan():
    shift, stop = Shift(generated_mine(2)), Event()
    stop.set()
    result = shift.solve(stop_event=stop)
    assert result.stop_reason == "interrupted"
    checked(shift, result)


@pytest.mark.parametrize(
    "changes",
    [
        {"routes": PIT.routes[:1]},
        {"outages": [Outage("EX"), Outage("WL")]},
        {"period_minutes": 20, "trucks": [evolve(each, count=9) for each in PIT.trucks]},
        {"destinations": [evolve(x, goal=None, min=0, quality={}) for x in PIT.destinations]},
    ],
    ids=["one route", "no loader", "no time to move", "no goal"],
)
def test_odd_mines_are_solved(changes):
    shift = Shift(evolve(PIT, **changes))
    assert checked(shift, shift.solve(max_iterations=100)) == pytest.approx(optimum(shift.mine))


def test_the_moves_agree_with_the_plain_functions():
    shift = Shift(generated_mine(2, 8, 4, 3))
    check_moves(shift, shift.solve(max_iterations=30).solution, MOVES)


@pytest.mark.slow
@pytest.mark.parametrize("name", SEARCHES)
def test_every_heuristic_finds_a_good_plan(name):
    shift = Shift(PIT)
    assert checked(shift, shift.solve(config=name, max_iterations=12)) < 1000


@pytest.mark.slow
def test_workers_and_check_plugin_work(cli):
    job = load("copper_gold", overrides={"stop": {"max_iterations": 60}})
    assert checked(job.problem, job.solve(workers=2))
    assert "No check failed" in cli("check-plugin", "copper_gold").stdout
