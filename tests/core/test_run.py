"""A run keeps the best solution, obeys the stop rules and shares out its budget."""

import pytest

from metaframe import Evaluation, MetaframeError, Stop
from tests.support.runs import new_run


class Literal:
    """A solution is its own objective and penalty."""

    def __init__(self, maximize=False):
        self.maximize = maximize

    def evaluate(self, solution):
        return Evaluation(*solution)

    def copy(self, solution):
        return list(solution)


def test_any_feasible_solution_outranks_any_infeasible_one():
    run = new_run(Literal())
    for solution in [1, 1], [100, 0], [0, 0.5]:
        run.offer(solution)
    assert run.best.solution == [100, 0]


def test_a_penalty_counts_against_a_maximised_objective():
    run = new_run(Literal(maximize=True))
    assert [run.offer(each) for each in ([10, 3], [5, 0], [6, 0])] == [-7, -5, -6]
    assert run.best.solution == [6, 0]


def test_the_best_is_a_copy():
    run, solution = new_run(Literal()), [1, 0]
    run.offer(solution)
    solution[0] = 9
    assert run.best.solution == [1, 0]


@pytest.mark.parametrize(
    ("limits", "iterations", "reason"),
    [
        ({"max_iterations": 4}, 4, "max_iterations"),
        ({"max_stall": 3}, 9, "max_stall"),
        ({"target": 8}, 3, "target"),
        ({"time_limit": 6.5}, 7, "time_limit"),
    ],
)
def test_stop_rules(clock, limits, iterations, reason):
    run = new_run(Literal(), **limits)
    for iteration in run.loop():
        run.offer([max(10 - iteration, 5), 0])
        clock[0] += 1
    assert (run.iterations, run.stop_reason) == (iterations, reason)


def test_an_infeasible_solution_does_not_meet_a_target():
    run = new_run(Literal(maximize=True), target=5)
    run.offer([9, 1])
    assert not run.should_stop()
    run.offer([5, 0])
    assert run.should_stop()


def test_a_nested_run_cannot_extend_the_budget_and_passes_its_best_up(clock):
    run = new_run(Literal(), time_limit=2)
    nested = run.nested(Stop(time_limit=100))
    for _ in nested.loop():
        nested.offer([3, 0])
        clock[0] += 1
    assert (nested.iterations, run.iterations, run.best.cost) == (2, 0, 3)


def test_progress_follows_iterations_while_the_clock_is_far_from_its_limit(clock):
    timed, counted = (
        new_run(Literal(), time_limit=10),
        new_run(Literal(), time_limit=10, max_iterations=4),
    )
    clock[0], counted.iterations = 4, 1
    assert (timed.progress, counted.progress) == (0.4, 0.25)
    clock[0] = 10
    assert counted.progress == 1


def test_an_objective_that_is_not_a_number_is_reported():
    with pytest.raises(MetaframeError, match="finite"):
        new_run(Literal()).offer([float("nan"), 0])


def test_a_share_counts_for_its_parent_and_cannot_be_widened(clock):
    run = new_run(Literal(), time_limit=8, max_iterations=20)
    part = run.share(0.25)
    part.offer([1, 0])
    assert len(list(part.loop(100))) == 5
    assert (part.seconds_left, run.iterations, run.stall) == (2, 5, 5)


def test_a_switched_run_lifts_its_solutions_but_not_its_costs_or_proofs():
    run = new_run(Literal())
    other = run.nested().switch(Literal(), lambda solution: run.offer([solution[0] + 10, 0]))
    other.offer([1, 0])
    other.prove(1)
    assert (other.stop_reason, run.stop_reason, run.best.cost) == ("optimal", None, 11)


def test_a_new_component_never_gets_the_memory_of_one_that_is_gone():
    run = new_run(problem=None)
    assert [run.memory(object(), lambda n=n: n) for n in range(5)] == [0, 1, 2, 3, 4]


@pytest.mark.parametrize(("converged", "reason"), [(True, "converged"), (None, None)])
def test_a_report_of_convergence_ends_only_a_run_with_that_stop_rule(converged, reason):
    run = new_run(Literal(), converged=converged)
    part = run.share(0.5).share(0.5)
    part.offer([5, 0])
    part.report_convergence()
    assert run.stop_reason == part.stop_reason == reason


def test_an_inner_search_or_a_worse_part_does_not_converge_for_the_whole_run():
    run = new_run(Literal(), converged=True)
    for inner, cost in (run.nested(), 5), (run.share(0.5), 6):
        inner.offer([cost, 0])
        inner.report_convergence()
    assert run.stop_reason is None
