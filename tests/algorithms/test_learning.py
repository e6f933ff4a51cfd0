"""What defines the heuristics that learn from their past: tabu lists, and weights."""

import gc

import pytest

from metaframe import (
    ALNS,
    VND,
    AdaptivePenalties,
    Always,
    Better,
    InputError,
    Levels,
    ReactiveGRASP,
    Stop,
    Tabu,
    load,
    solve,
)
from metaframe_openpit import OpenPit
from tests.algorithms.test_behaviour import At, Line, Step, Unchanged
from tests.support.knapsack import Exchange, Flip, Knapsack, Lightest
from tests.support.runs import new_run


class NamedStep(Step):
    def attribute(self, problem, position, size):
        return abs(size)


def test_tabu_search_climbs_rather_than_return_to_a_cost_that_it_left():
    log = []
    solve(Line(), Tabu(At(1), [Step(log, -1, 2)], tenure=5), Stop(max_iterations=3))
    assert log == [-1, 2, 2]


def test_a_tabu_move_is_refused_until_its_tenure_ends():
    log = []
    solve(Line(), Tabu(At(0), [NamedStep(log, 1, 2, 3, 4)], tenure=2), Stop(max_iterations=6))
    assert log == [1, 2, 3, 1, 2, 3]


def test_aspiration_allows_a_tabu_move_only_to_the_lowest_cost_yet():
    log = []
    solve(Line(), Tabu(At(3), [NamedStep(log, -1, 9)], tenure=9), Stop(max_iterations=6))
    assert log == [-1, -1, -1, 9]


def test_tabu_search_shakes_the_best_solution_when_its_patience_ends():
    shaken = []

    class Spy:
        def perturb(self, position, run, stall):
            shaken.append((run.iterations, position[0]))

    search = Tabu(At(0), [Step([], 1)], perturbation=Spy(), patience=3)
    solve(Line(), search, Stop(max_iterations=8))
    assert shaken == [(3, 0), (6, 0)]


@pytest.mark.parametrize(("costs", "favourite"), [((1, 50), 0), ((50, 1), 1)])
def test_reactive_grasp_comes_to_favour_the_alpha_that_does_best(costs, favourite):
    strayed = []

    class Probe:
        def construct(self, run, choose):
            strayed.append(choose([0] + [1] * 999) > 0)
            return [costs[strayed[-1]]]

    solve(Line(), ReactiveGRASP(Probe(), Unchanged(), alphas=[0, 1]), Stop(max_iterations=300))
    assert 270 < strayed.count(favourite) < 299


class Shift:
    """Both kinds of operator."""

    def __init__(self, size):
        self.size, self.uses = size, 0

    def destroy(self, position, run):
        self.repair(position, run)

    def repair(self, position, run):
        self.uses += 1
        position[0] += self.size
        return position


@pytest.mark.parametrize("kind", ["destroy", "repair"])
@pytest.mark.parametrize(("reaction", "share"), [(0.5, 30 / 31), (0, 0.5)])
def test_operator_weights_follow_the_rewards(kind, reaction, share):
    good, bad = Shift(-1), Shift(1)
    operators = {"destroy": [Shift(0)], "repair": [Shift(0)], kind: [good, bad]}
    search = ALNS(At(5000), **operators, acceptance=Better(), reaction=reaction)
    solve(Line(), search, Stop(max_iterations=2000))
    assert good.uses / 2000 == pytest.approx(share, abs=0.025)


def test_a_weight_rises_while_its_limit_is_broken_and_falls_while_it_is_kept():
    fines = []

    class Scripted:
        def perturb(self, packed, run, stall):
            fines.append(run.problem.fine)
            packed[:] = [len(fines) <= 2] * len(packed)

    search = AdaptivePenalties(Lightest(), Unchanged(), Scripted(), Always(), period=1, step=2)
    solve(Knapsack(), search, Stop(max_iterations=6))
    assert fines == [5, 10, 20, 10, 5, 2.5]


def test_the_result_is_scored_by_the_problem_as_it_was_given():
    problem, moves = Knapsack("-1\n9 1\n8 1"), [Flip(), Exchange()]
    search = AdaptivePenalties(Lightest(), VND(moves), Levels(moves), period=1)
    result = solve(problem, search, Stop(max_iterations=50))
    assert (result.objective, result.penalty, problem.fine) == (17, 15, 5)


def test_a_problem_without_weights_is_told_so():
    with pytest.raises(InputError, match="offers none"):
        solve(Line(), AdaptivePenalties(At(1), Unchanged(), None), Stop(max_iterations=1))


def test_reweighted_mines_do_not_pile_up(tiny):
    job = load(tiny, "adaptive_penalties", overrides={"search.period": 1})

    def mines_alive():
        gc.collect()
        return sum(type(each) is OpenPit for each in gc.get_objects())

    before, run = mines_alive(), new_run(job.problem, max_iterations=100)
    job.search.search(run, None)
    assert mines_alive() - before <= 2
