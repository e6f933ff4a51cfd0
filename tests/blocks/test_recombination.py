"""Children of schedules, and the points on a path between two, keep the precedences."""

import numpy as np
import pytest

from metaframe.testing import check_crossover, check_distance
from metaframe_blocks import BlockScheduling
from metaframe_blocks.model.schedule import empty_schedule
from metaframe_blocks.search.recombination import PeriodCrossover, PeriodDistance
from tests.support.deposits import generated_deposit, tiny_deposit, tiny_with_destinations
from tests.support.runs import new_run


def parents_in(deposit, seed):
    problem, rng = BlockScheduling(deposit), np.random.default_rng(seed)
    schedules = [empty_schedule(problem.data) for _ in range(2)]
    for schedule in schedules:
        schedule.destination = rng.integers(problem.data.destinations, size=deposit.blocks)
        schedule.period = rng.binomial(deposit.periods, 0.3, deposit.blocks)
        problem.adopt(schedule)
    return problem, *schedules


def assert_fit_for_moves(problem, schedule):
    periods = schedule.period.tolist()
    assert all(periods[above] <= periods[block] for block, above in problem.deposit.arcs.tolist())
    problem.evaluate(fresh := schedule.copy())
    assert schedule.used == pytest.approx(fresh.used)
    assert schedule.blockers.tolist() == fresh.blockers.tolist()


def test_a_child_keeps_the_precedences_and_the_maximums_and_leaves_its_parents():
    for seed in range(60):
        problem, first, second = parents_in(tiny_deposit(seed, blocks=12), seed)
        before = [each.period.tolist() for each in (first, second)]
        child = PeriodCrossover().cross(first, second, new_run(problem, seed))
        assert_fit_for_moves(problem, child)
        assert (child.used <= problem.data.upper).all()
        child.period += 1
        assert [each.period.tolist() for each in (first, second)] == before


def test_a_child_begins_as_one_parent_and_ends_as_the_other():
    deposit = tiny_deposit(0, blocks=4)
    none = np.zeros((3, 0))
    problem = BlockScheduling(type(deposit)(deposit.values, [], np.zeros((4, 0)), none, none, 0.1))
    first, second = (problem.decode({"periods": p}) for p in ([0, 1, 1, None], [2, 0, None, 2]))
    child = PeriodCrossover().cross(first, second, run := new_run(problem))
    assert problem.encode(child)["periods"] == [0, 1, None, 2]
    assert PeriodDistance().between(first, second, run) == 2 + 1 + 2 + 1


def test_approach_takes_no_block_away_from_the_guide_and_covers_its_share():
    distance = PeriodDistance()
    for seed in range(60):
        problem, schedule, guide = parents_in(tiny_deposit(seed, blocks=12), seed)
        for share in 1e-6, 0.4, 1:
            before = np.abs(schedule.period - guide.period)
            distance.approach(schedule, guide, share, new_run(problem, seed))
            assert_fit_for_moves(problem, schedule)
            after = np.abs(schedule.period - guide.period)
            assert (after <= before).all()
            assert after.sum() <= (1 - share) * before.sum()


def test_both_pass_the_checks_for_plugins():
    problem, *schedules = parents_in(generated_deposit(2, (10, 10, 5), periods=4), 1)
    check_crossover(problem, schedules, PeriodCrossover())
    check_distance(problem, schedules, PeriodDistance())


def test_schedules_with_destinations_can_be_crossed_and_relinked():
    for seed in range(0, 20, 2):
        problem, *parents = parents_in(tiny_with_destinations(seed, blocks=12), seed)
        run, (first, second) = new_run(problem, seed), parents
        assert_fit_for_moves(problem, PeriodCrossover().cross(first, second, run))
        PeriodDistance().approach(first, second, 1, run)
        assert problem.encode(first) == problem.encode(second)
