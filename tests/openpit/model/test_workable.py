"""When no plan is feasible, the result misses goals and minimums, and overloads nothing."""

import pytest
from attrs import evolve

from metaframe import Stop, solve
from metaframe_openpit import Face, Loader, Mine, OpenPit, ProductionGoal, Truck
from metaframe_openpit.model.goals import NO_GOAL
from tests.support import reference
from tests.support.cases import mostly_slow
from tests.support.mines import random_plan, random_replan

SEARCHES = ["default", "gvils", "exact", "ils", "annealing", "tabu", "lns"]


def short_of_ore(loader=5000, face=None, utilization=1):
    return Mine(
        [Face("A", "ore", face, 10)],
        [Loader("L", loader)],
        [Truck(name, 100, max_utilization=utilization) for name in "ST"],
        ProductionGoal(1200, 1100),
    )


def can_be_carried_out(problem, plan):
    loaders = [evolve(loader, min_rate=0) for loader in problem.mine.loaders]
    mine = evolve(problem.mine, loaders=loaders, ore=NO_GOAL, waste=NO_GOAL)
    faces = [evolve(face, grades={}) for face in mine.faces]
    mine = evolve(mine, faces=faces, quality={})
    return reference.score(mine, problem.encode(plan), problem.rules) is not None


@pytest.mark.parametrize("search", mostly_slow(SEARCHES, quick=2))
@pytest.mark.parametrize(
    ("limit", "most"), [({"loader": 920}, 900), ({"face": 750}, 700), ({"utilization": 0.8}, 800)]
)
def test_the_result_mines_as_much_as_the_equipment_allows(search, limit, most):
    problem = OpenPit(short_of_ore(**limit))
    result = solve(problem, search, Stop(max_iterations=20))
    missed = f"ore production is {most} t/h, below its minimum of 1,100 t/h"
    assert problem.explain(result.solution).violations == [missed]
    assert (result.objective, result.penalty) == (100 * (1200 - most) + 2, 1000 * (1100 - most))


def test_a_loader_that_loses_its_trips_goes_where_it_is_of_use():
    mine = short_of_ore()
    faces = [Face("Far", "ore", None, 70), Face("Cut", "waste", None, 10)]
    problem = OpenPit(evolve(mine, faces=faces, waste=ProductionGoal(600)))
    plan = problem.decode({"loaders": {"Far": "L"}, "trips": {"Far": {"S": 11}}})
    problem.make_workable(plan)
    assert problem.encode(plan) == {"loaders": {"Cut": "L"}, "trips": {"Cut": {"S": 6}}}


@pytest.mark.slow
def test_so_does_the_result_of_several_workers():
    result = solve(OpenPit(short_of_ore(920)), "gvils", Stop(max_iterations=20), workers=2)
    assert result.solution.rate.tolist() == [900]


def test_so_does_the_result_of_a_search_that_failed():
    class Failing:
        def search(self, run, start):
            run.offer(run.problem.decode({"loaders": {"A": "L"}, "trips": {"A": {"S": 11}}}))
            raise RuntimeError

    with pytest.raises(RuntimeError) as raised:
        solve(OpenPit(short_of_ore(920)), Failing(), Stop(max_iterations=1))
    assert raised.value.result.solution.trips.tolist() == [[6, 3]]


def test_a_failure_to_make_it_workable_loses_nothing(monkeypatch, caplog):
    monkeypatch.setattr(OpenPit, "make_workable", lambda self, plan: plan.trips.fill(-1))
    result = solve(OpenPit(short_of_ore(920)), "gvils", Stop(max_iterations=20))
    assert result.solution.rate[0] >= 900 and "`make_workable` failed" in caplog.text


@pytest.mark.parametrize("seed", range(60))
def test_any_plan_can_be_made_workable_and_then_stays_as_it_is(seed):
    problem, _ = random_replan(seed)
    plan = random_plan(problem, seed)
    plan.trips *= 1 + seed % 4
    problem.make_workable(plan)
    assert can_be_carried_out(problem, plan)
    before = problem.encode(plan)
    problem.make_workable(plan)
    assert problem.encode(plan) == before
