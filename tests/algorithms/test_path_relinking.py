"""Path relinking: its paths, its elite set, and its use on problems that bring nothing for it."""

import json
import threading

import pytest

from metaframe import (
    Differences,
    InputError,
    Levels,
    PathRelinking,
    PathRelinkingCrossover,
    Stop,
    solve,
)
from tests.support.knapsack import Exchange, Flip, Knapsack, Lightest
from tests.support.line import At, Gap, Line, Step, Unchanged
from tests.support.runs import new_run

OPTIMUM = Knapsack().optimum()
PARTS = {"moves": [Flip(), Exchange()], "constructor": Lightest()}


class ClosingGap(Gap):
    def approach(self, solution, guide, share, run):
        solution[0] += round(share * (guide[0] - solution[0]))


class CountingKnapsack(Knapsack):
    evaluations = 0

    def evaluate(self, packed):
        self.evaluations += 1
        return super().evaluate(packed)


@pytest.mark.parametrize("distance", [Gap(), ClosingGap()])
@pytest.mark.parametrize(("ends", "best"), [((-13, 27), -3), ((27, -13), -3), ((0, 40), 10)])
def test_the_child_is_the_best_of_the_evenly_spaced_points_between_the_ends(distance, ends, best):
    crossover = PathRelinkingCrossover(distance=distance, moves=[Step([], -1, 1)], attempts=999)
    first, second = ([end] for end in ends)
    assert crossover.cross(first, second, new_run(Line())) == [best]
    assert (*first, *second) == ends


@pytest.mark.parametrize("distance", [Gap(), ClosingGap()])
@pytest.mark.parametrize("second", [[1], [0]])
def test_with_no_point_between_the_parents_the_child_is_a_copy_of_the_first(distance, second):
    crossover, first = PathRelinkingCrossover(distance=distance, moves=[Step([], -1, 1)]), [1]
    child = crossover.cross(first, second, new_run(Line()))
    assert child == first
    assert child is not first


def test_each_step_is_the_best_of_its_candidates():
    landings = iter([7, 2, 5])

    class Scripted(Gap):
        def approach(self, solution, guide, share, run):
            solution[0] = next(landings)

    crossover = PathRelinkingCrossover(distance=Scripted(), moves=[], steps=1)
    assert crossover.cross([9], [-9], new_run(Line())) == [2]


@pytest.mark.parametrize("seed", range(5))
def test_a_path_of_moves_keeps_what_the_parents_share_and_takes_few_evaluations(seed):
    problem = CountingKnapsack()
    run = new_run(problem, seed)
    first, second = (run.rng.random((2, 12)) < 0.5).tolist()
    crossover = PathRelinkingCrossover(distance=Differences(), moves=[Flip()], attempts=8)
    child = crossover.cross(first, second, run)
    assert all(gene in genes for gene, *genes in zip(child, first, second, strict=True))
    assert child not in (first, second)
    assert problem.evaluations <= 3 * (8 * 4 + 1)


def test_a_path_needs_moves_or_a_distance_that_approaches():
    search = PathRelinking(At(1), Unchanged(), Levels([Step([], 1)]), distance=Gap(), moves=[])
    with pytest.raises(InputError, match="moves: a path needs moves"):
        solve(Line(), search, Stop(max_iterations=1))


def on_a_line(start, **settings):
    parts = start, Unchanged(), Levels([Step([], 100)])
    return PathRelinking(*parts, distance=ClosingGap(), moves=[], size=2, **settings)


def test_the_set_is_filled_from_the_given_start_and_the_constructor_and_then_relinked():
    result = solve(Line(), on_a_line(At(30)), Stop(max_iterations=3), start=[-10])
    assert [objective for _, objective in result.trace] == [10, 0]


def test_a_new_solution_is_brought_in_once_the_members_lead_nowhere():
    result = solve(Line(), on_a_line(At(5, 6, -15, *range(50, 99))), Stop(max_iterations=5))
    assert result.objective <= 1


def test_an_inner_search_gets_its_share_of_the_budget_each_time():
    lengths = []

    class Inner:
        def search(self, run, start):
            run.offer([len(lengths) + 1])
            lengths.append(sum(1 for _ in run.loop()))

    solve(Line(), on_a_line(Inner(), share=0.1), Stop(max_iterations=50))
    assert lengths[:3] == [5, 5, 5]


@pytest.mark.parametrize("name", ["memetic", "path_relinking"])
def test_a_bare_name_solves_a_problem_that_has_only_moves_and_a_constructor(name):
    first, second = (solve(Knapsack(), name, Stop(max_iterations=60), **PARTS) for _ in range(2))
    assert (first.objective, first.feasible) == (OPTIMUM, True)
    assert (first.solution, first.evaluations) == (second.solution, second.evaluations)


@pytest.mark.parametrize("name", ["memetic", "path_relinking"])
def test_a_start_is_enough_for_a_problem_without_encode(name):
    result = solve(Line(), name, Stop(max_iterations=20), moves=[Step([], -1, 1)], start=[9])
    assert result.solution == [0]


def test_a_start_that_is_a_local_optimum_is_shaken_to_fill_the_set():
    moves = [Flip(), Exchange()]
    start = solve(Knapsack(), "vnd", Stop(max_iterations=1), **PARTS)
    stop = Stop(max_iterations=500, target=OPTIMUM)
    result = solve(Knapsack(), "path_relinking", stop, moves=moves, start=start.solution)
    assert start.objective < result.objective == OPTIMUM


def test_an_interruption_ends_a_path():
    stop, taken = threading.Event(), []

    class Interrupted(ClosingGap):
        def approach(self, solution, guide, share, run):
            taken.append(share)
            stop.set()

    parts = At(5, 50), Unchanged(), Levels([Step([], 1)])
    search = PathRelinking(*parts, distance=Interrupted(), moves=[], size=2)
    result = solve(Line(), search, Stop(max_iterations=99), stop_event=stop)
    assert (result.stop_reason, result.solution, len(taken)) == ("interrupted", [5], 1)


@pytest.mark.parametrize("stop", ["max_iterations=200", "max_stall=99", "time_limit=9", "target=0"])
@pytest.mark.parametrize(
    "search",
    [
        '{type="path_relinking"}',
        '{type="path_relinking", start={type="annealing", attempts=5}}',
        '{type="path_relinking", start={type="grasp", iterations=2}, size=4}',
        '{type="ils", local_search={type="path_relinking", iterations=5, size=3}}',
        '{type="memetic", crossover={type="path_relinking", steps=1}}',
    ],
)
def test_it_nests_and_finds_the_optimum_under_any_limit(cli, sack, ticking_clock, search, stop):
    settings = "--set", f"search={search}", "--set", f"stop={{{stop}}}"
    done = cli("solve", sack, *settings, "--target", OPTIMUM, "--json")
    assert json.loads(done.stdout)["objective"] == OPTIMUM
