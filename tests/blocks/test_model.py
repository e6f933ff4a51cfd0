"""The evaluation, the moves and the ultimate pit, against plain code and brute force."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given, strategies as st

from metaframe import InputError, greedy
from metaframe_blocks import MOVES, BlockScheduling, Deposit, NestedPits
from metaframe_blocks.model.graph import graph_of
from metaframe_blocks.pits.closure import maximum_closure
from metaframe_blocks.search.operators import DropCone, DropPeriods, Pull, Refill
from metaframe_blocks.search.shells import find_shells
from tests.support.deposits import (
    generated_deposit,
    plain_value,
    tiny_deposit,
    tiny_with_destinations,
)
from tests.support.runs import new_run

seeds = st.integers(0, 10**6)


def periods_of(problem, schedule):
    return problem.encode(schedule)["periods"]


def any_schedule(problem, seed):
    deposit, rng = problem.deposit, np.random.default_rng(seed)
    periods = rng.choice([*range(deposit.periods), None], deposit.blocks).tolist()
    if not (count := len(deposit.destinations)):
        return problem.decode({"periods": periods})
    sent = [None if period is None else int(rng.integers(count)) for period in periods]
    return problem.decode({"periods": periods, "destinations": sent})


def keeps_precedences(problem, schedule):
    when = schedule.period[problem.deposit.arcs]
    return (when[:, 1] <= when[:, 0]).all()


def ordered_case(seed):
    problem = BlockScheduling((tiny_with_destinations if seed % 3 else tiny_deposit)(seed, 12))
    schedule = any_schedule(problem, seed)
    problem.adopt(schedule)
    assert keeps_precedences(problem, schedule)
    return problem, schedule


def worth(problem, schedule):
    evaluation = problem.evaluate(schedule.copy())
    return evaluation.objective - evaluation.penalty


@given(seed=seeds)
def test_any_schedule_scores_as_plain_code_has_it(seed):
    problem, ordered = ordered_case(seed)
    for schedule in ordered, any_schedule(problem, seed):
        plain = plain_value(problem.deposit, **problem.encode(schedule))
        evaluation, violations = problem.evaluate(schedule), problem.explain(schedule).violations
        assert evaluation.feasible == (plain is not None) == (not violations)
        assert plain is None or evaluation.objective == pytest.approx(plain)


@pytest.mark.parametrize("move", MOVES.values(), ids=MOVES)
@given(seed=seeds)
def test_a_move_keeps_the_precedences_and_its_delta_is_right(move, seed):
    problem, schedule = ordered_case(seed)
    run = new_run(problem, seed)
    run.neighbourhood(list(MOVES.values())).kick(schedule, run, 30)
    for candidate in move.candidates(problem, schedule):
        neighbour = schedule.copy()
        move.apply(problem, neighbour, candidate)
        expected = worth(problem, neighbour) - worth(problem, schedule)
        assert move.delta(problem, schedule, candidate) == pytest.approx(expected, abs=1e-6)
        assert keeps_precedences(problem, neighbour)


@given(seed=seeds)
def test_after_many_moves_the_shifts_are_still_exactly_the_possible_ones(seed):
    problem, schedule = ordered_case(seed)
    run, move = new_run(problem, seed), MOVES["shift_block"]
    run.neighbourhood(list(MOVES.values())).kick(schedule, run, 200)
    found, possible = [], []
    for candidate in move.candidates(problem, schedule):
        move.apply(problem, neighbour := schedule.copy(), candidate)
        if (neighbour.period != schedule.period).any():
            found.append(neighbour.period.tolist())
    for block, step in product(range(problem.deposit.blocks), (-1, 1)):
        neighbour = schedule.copy()
        neighbour.period[block] += step
        is_within = 0 <= neighbour.period[block] <= problem.deposit.periods
        if is_within and keeps_precedences(problem, neighbour):
            possible.append(neighbour.period.tolist())
    assert sorted(found) == sorted(possible * problem.data.destinations)


@given(seed=seeds)
def test_the_larger_operators_keep_the_precedences(seed):
    problem, schedule = ordered_case(seed)
    run = new_run(problem, seed)
    for destroy in DropCone(), DropPeriods():
        Pull().perturb(schedule, run, stall=50)
        assert keeps_precedences(problem, schedule)
        destroy.destroy(schedule, run)
        assert keeps_precedences(problem, schedule)
        schedule = Refill().repair(schedule, run)
        assert keeps_precedences(problem, schedule)


@given(seed=seeds, spread=st.sampled_from([0, 6, 12]))
def test_the_ultimate_pit_is_the_best_closed_set_whatever_the_range_of_values(seed, spread):
    deposit = tiny_deposit(seed, blocks=9)
    values = deposit.values * 10.0 ** np.random.default_rng(seed).choice([0, spread], 9)
    sets = np.array(list(product([False, True], repeat=9)))
    closed = sets[(sets[:, deposit.arcs[:, 0]] <= sets[:, deposit.arcs[:, 1]]).all(axis=1)]
    pit = maximum_closure(values, graph_of(9, deposit.arcs))
    assert pit.tolist() in closed.tolist()
    assert values[pit].sum() == pytest.approx((closed @ values).max(), abs=0.02, rel=0)


def test_a_cent_decides_beside_a_billion():
    arcs = graph_of(2, np.array([[0, 1]]))
    assert maximum_closure(np.array([1e9 + 0.01, -1e9]), arcs).all()
    assert not maximum_closure(np.array([1e9 - 0.01, -1e9]), arcs).any()


def test_shells_worked_by_hand():
    # Per tonne: block 3 gives 4; block 0 with its cover, block 1, gives 3; block 2 gives 1.
    values, arcs = np.array([8.0, -2, 1, 4]), graph_of(4, np.array([[0, 1]]))
    assert find_shells(values, np.ones(4), arcs, 0, lambda: False).tolist() == [1, 1, 3, 0]


def test_the_construction_is_feasible_and_varies_with_the_choices():
    problem = BlockScheduling(generated_deposit(1, (12, 12, 6), periods=5))
    run, construction = new_run(problem), NestedPits()
    built = [construction.construct(run, choose) for choose in (greedy, lambda s: len(s) - 1)]
    first, second = (plain_value(problem.deposit, periods_of(problem, each)) for each in built)
    assert first > second > 0


@pytest.mark.parametrize(
    ("arcs", "message"), [([(0, 2)], "does not exist"), ([(0, 1), (1, 0)], "0 -> 1 -> 0")]
)
def test_a_faulty_deposit_never_reaches_a_kernel(arcs, message):
    with pytest.raises(InputError, match=message):
        Deposit([1, 2], arcs, np.zeros((2, 0)), np.zeros((1, 0)), np.zeros((1, 0)))


def test_waste_is_not_put_off_when_its_negative_amount_makes_room_for_ore():
    # Block 1 waits for period 1, but block 2 fits in period 0 only beside block 0.
    upper = np.array([[2], [10]])
    deposit = Deposit([-1, 20, 10], [(1, 0)], [[-2], [5], [3]], upper - np.inf, upper, 0.1)
    problem = BlockScheduling(deposit)
    assert periods_of(problem, NestedPits().construct(new_run(problem), greedy)) == [0, 1, 0]


def test_a_resource_is_priced_although_one_period_has_no_limit():
    # The third block is worth most, but the others are richer per tonne.
    upper = np.array([[2], [np.inf]])
    problem = BlockScheduling(Deposit([5, 5, 6], [], [[1], [1], [2]], -upper, upper, 0.1))
    assert periods_of(problem, NestedPits().construct(new_run(problem), greedy)) == [0, 0, 1]


def test_a_large_deposit_keeps_its_precedences_where_integers_have_32_bits():
    blocks, nothing = 50_000, np.zeros((1, 0))
    arcs = np.array([[blocks - 1, blocks - 2]], np.int32)
    problem = BlockScheduling(
        Deposit(np.ones(blocks), arcs, np.zeros((blocks, 0)), nothing, nothing)
    )
    schedule = problem.decode({"periods": [0] * (blocks - 2) + [None, 0]})
    assert not problem.evaluate(schedule).feasible
    problem.adopt(schedule)
    assert periods_of(problem, schedule)[-3:] == [0, None, None]
