"""What defines each heuristic."""

from collections import Counter

import pytest

from metaframe import (
    GRASP,
    ILS,
    RCL,
    VND,
    VNS,
    Always,
    Better,
    BetterOrEqual,
    Evaluation,
    Levels,
    RankBias,
    Stop,
    solve,
)
from tests.support.runs import new_run


class Line:
    """A position, to be brought near 0."""

    maximize = False

    def evaluate(self, position):
        return Evaluation(abs(position[0]))

    def copy(self, position):
        return list(position)


class Step:
    def __init__(self, log, *sizes):
        self.log, self.sizes = log, sizes

    def candidates(self, problem, position):
        return self.sizes

    def delta(self, problem, position, size):
        return abs(position[0] + size) - abs(position[0])

    def apply(self, problem, position, size):
        self.log.append(size)
        position[0] += size


class At:
    def __init__(self, *positions):
        self.positions = iter(positions)

    def construct(self, run, choose):
        return [next(self.positions)]


class Unchanged:
    def improve(self, solution, run):
        return solution


def test_vnd_returns_to_its_first_move_after_each_improvement():
    log = []
    VND([Step(log, 3), Step(log, -10)]).improve([17], new_run(Line()))
    assert log == [-10, -10, 3]


def test_best_improvement_takes_the_steepest_step_and_first_takes_any():
    def first_steps(strategy):
        logs = [[] for _ in range(20)]
        for seed, log in enumerate(logs):
            VND([Step(log, -1, -5, -2)], strategy).improve([50], new_run(Line(), seed))
        return {log[0] for log in logs}

    assert (first_steps("best"), first_steps("first")) == ({-5}, {-1, -2, -5})


def test_a_random_order_varies_between_descents():
    log, run = [], new_run(Line())
    vnd = VND([Step(log, -2), Step(log, -3)], order="random")
    assert {vnd.improve([3], run)[0] for _ in range(20)} == {0, 1}


@pytest.mark.parametrize(
    ("stall", "max_level", "kicks"), [(0, None, 2), (59, None, 2), (60, None, 3), (600, 4, 6)]
)
def test_level_n_applies_n_plus_two_moves(stall, max_level, kicks):
    log = []
    Levels([Step(log, 1)], max_level=max_level).perturb([0], new_run(Line()), stall)
    assert len(log) == kicks


def test_ils_keeps_the_solution_after_the_descent_and_resets_the_stall():
    seen, shifts = [], iter([5, 5, -1, 5, 5])

    class Scripted:
        def perturb(self, position, run, stall):
            seen.append((position[0], stall))
            position[0] += next(shifts)

    class OneDown:
        def improve(self, position, run):
            return [position[0] - 1]

    solve(Line(), ILS(At(11), OneDown(), Scripted()), Stop(max_iterations=5))
    assert seen == [(10, 0), (10, 1), (10, 2), (8, 0), (8, 1)]


def test_vns_shakes_with_each_move_in_turn_and_then_harder():
    log = []
    search = VNS(At(0), [Step(log, 1), Step(log, 2)], Unchanged(), max_strength=2)
    solve(Line(), search, Stop(max_iterations=5))
    assert log == [1, 2, 1, 1, 2, 2, 1]


def test_grasp_keeps_the_best_of_its_starts():
    result = solve(Line(), GRASP(At(5, 2, 7, 0), iterations=3), Stop(max_iterations=10))
    assert (result.objective, result.iterations) == (2, 3)


def test_a_search_gives_a_solution_however_small_its_budget():
    assert solve(Line(), GRASP(At(5)), Stop(time_limit=1e-9)).objective == 5


def test_acceptance_rules():
    verdicts = [
        [rule.accept(cost, 2, None) for cost in (1, 2 + 1e-13, 3)]
        for rule in (Better(), BetterOrEqual(), Always())
    ]
    assert verdicts == [[True, False, False], [True, True, False], [True, True, True]]


def test_the_restricted_list_holds_only_the_near_best():
    run = new_run(Line())
    assert {RCL(0.3).select([10, 0, 3, 4], run) for _ in range(100)} == {1, 2}


def test_the_rank_bias_draws_in_proportion_to_one_over_the_rank():
    run = new_run(Line())
    drawn = Counter(RankBias().select([9, 1, 5], run) for _ in range(11_000))
    assert [drawn[n] for n in range(3)] == pytest.approx([2000, 6000, 3000], rel=0.06)
