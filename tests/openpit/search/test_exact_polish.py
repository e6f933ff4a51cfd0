"""The default mends what annealing misses: the last truck, and the best rates at capped faces."""

from itertools import islice, product

import numpy as np
import pytest
from attrs import evolve

from metaframe_openpit import MOVES, Face, GradeGoal, Loader, Mine, OpenPit, ProductionGoal, Truck
from metaframe_openpit.model.rules import with_locks
from metaframe_openpit.search.pooled.exact_polish import ExactPolish
from metaframe_openpit.search.pooled.face_program import full_patterns
from metaframe_openpit.search.pooled.shortlist import Shortlist
from tests.openpit.search.test_moves import neighbours
from tests.support import reference
from tests.support.cases import mostly_slow
from tests.support.mines import random_plan, random_replan
from tests.support.runs import new_run


def polished(mine, solution, **settings):
    """The objective after the polish, by the independent evaluator."""
    problem = OpenPit(mine)
    plan = ExactPolish(**settings).improve(problem.decode(solution), new_run(problem))
    return reference.score(mine, problem.encode(plan))


def fleet(size, count, loaders=None):
    return [Truck(f"T{size}-{n}", size, loaders) for n in range(count)]


@pytest.mark.parametrize(("locks", "trucks"), [({}, 5), ({"Small": "Far"}, 7)])
def test_trucks_are_saved_when_both_loaders_and_all_routes_must_change(locks, trucks):
    # Small trucks at Far and a large one at Near make 6 + 1. The other way round, it is 3 + 2.
    mine = Mine(
        [Face("Near", "ore", 600, 10), Face("Far", "ore", 600, 30)],
        [Loader("Small", 900), Loader("Large", 900)],
        [*fleet(50, 6, ("Small",)), *fleet(100, 3, ("Large",))],
        ProductionGoal(1200),
    )
    trips = {"Near": {"T100-0": 6}, "Far": {f"T50-{n}": 2 for n in range(6)}}
    solution = {"loaders": {"Near": "Large", "Far": "Small"}, "trips": trips}
    assert polished(with_locks(mine, locks), solution) == trucks


def test_trucks_are_chosen_by_the_trips_that_fit_their_hour_and_not_by_their_minutes():
    # By minutes, four loads of 120 t need 2.07 trucks, and six of 80 t need 3. But only one trip of
    # 31 minutes fits an hour, so the large trucks need 4.
    large = [evolve(truck, cycle_minutes={"A": 31}) for truck in fleet(120, 4)]
    faces, trucks = [Face("A", "ore", None, 30)], [*large, *fleet(80, 3)]
    mine = Mine(faces, [Loader("L", 900)], trucks, ProductionGoal(480))
    trips = {"A": {truck.name: 1 for truck in large}}
    assert polished(mine, {"loaders": {"A": "L"}, "trips": trips}) == 3


def test_trucks_follow_the_patterns_of_the_program_where_packing_would_waste_one():
    # The minutes need 11.3 trucks. Nine make two long trips and a short one, and three do the rest.
    loads = {19.6: 12, 20.1: 6, 16.9: 7, 10.4: 10}
    faces = [Face(f"F{cycle}", "ore", 80 * count, cycle) for cycle, count in loads.items()]
    trucks = [evolve(truck, max_utilization=0.85) for truck in fleet(80, 35)]
    mine = Mine(faces, [Loader(face.name, 1000) for face in faces], trucks, ProductionGoal(2800))
    names = iter(truck.name for truck in trucks)
    trips = {f"F{cycle}": dict.fromkeys(islice(names, count), 1) for cycle, count in loads.items()}
    assert polished(mine, {"loaders": {name: name for name in trips}, "trips": trips}) == 12


@pytest.mark.parametrize("material", ["waste", "ore"])
def test_a_thorough_polish_gives_up_minutes_to_save_a_truck(material):
    # Each loader has its own trucks. Five trips to Near and one to Far take the fewest minutes, but
    # Near's fifth needs a truck of its own. With four and two, each face needs one truck.
    faces = [Face("Near", material, 500, 14), Face("Far", material, 200, 25)]
    trucks = [Truck("A", 100, ("L",)), Truck("B", 100, ("L",)), Truck("C", 100, ("M",))]
    goals = {"ore": ProductionGoal(0)} | {material: ProductionGoal(600)}
    mine = Mine(faces, [Loader(name, 900) for name in "LM"], trucks, **goals)
    trips = {"Near": {"A": 4, "B": 1}, "Far": {"C": 1}}
    solution = {"loaders": {"Near": "L", "Far": "M"}, "trips": trips}
    mine = with_locks(mine, {"L": "Near", "M": "Far"})
    assert [polished(mine, solution, thorough=each) for each in (False, True)] == [3, 2]


def test_the_rates_are_not_chosen_for_a_trip_that_only_the_pool_has_time_for():
    # Three trucks have the minutes for seven trips, but make six. Two and four blend to the goal.
    faces = [Face("A", "ore", None, 25, {"Fe": 0.7}), Face("B", "ore", None, 25, {"Fe": 0.4})]
    loaders, quality = [Loader(name, 900) for name in "LM"], {"Fe": GradeGoal(0.5)}
    mine = Mine(faces, loaders, fleet(100, 3), ProductionGoal(700), quality=quality)
    trips = {"A": {"T100-0": 2, "T100-1": 2}, "B": {"T100-2": 2}}
    solution = {"loaders": {"A": "L", "B": "M"}, "trips": trips}
    assert polished(mine, solution) == pytest.approx(100 * 100 + 3)


@pytest.mark.parametrize("seed", mostly_slow(range(10), quick=3))
def test_the_rates_at_capped_faces_are_the_best_of_all(seed):
    rng = np.random.default_rng(seed)
    caps, grades = rng.integers(300, 500, 4).tolist(), rng.uniform(0.3, 0.7, (4, 2)).round(3)
    faces = [
        Face(f"F{n}", "ore", caps[n], 2, {"Fe": iron, "P": phosphorus})
        for n, (iron, phosphorus) in enumerate(grades.tolist())
    ]
    loaders, quality = (
        [Loader(f"L{n}", 900) for n in range(4)],
        {"Fe": GradeGoal(0.5), "P": GradeGoal(0.5)},
    )
    mine = Mine(faces, loaders, fleet(50, 1), ProductionGoal(1000), quality=quality)
    loads = np.array([n for n in product(*(range(cap // 50 + 1) for cap in caps)) if sum(n) == 20])
    best = np.abs(50 * loads @ (grades - 0.5)).sum(axis=1).min() + 1
    trips = {f"F{n}": {"T50-0": 5} for n in range(4)}
    solution = {"loaders": {f"F{n}": f"L{n}" for n in range(4)}, "trips": trips}
    assert polished(mine, solution) == pytest.approx(best)


@pytest.mark.parametrize("seed", mostly_slow(range(60), quick=15))
def test_the_polish_never_worsens_a_plan_and_leaves_its_start_alone(seed):
    problem = random_replan(seed)[0]
    plan, run = random_plan(problem, seed), new_run(problem)
    before, cost = problem.encode(plan), run.cost(plan)
    assert run.cost(ExactPolish().improve(plan, run)) <= cost
    assert problem.encode(plan) == before


@pytest.mark.parametrize("seed", range(10))
def test_the_patterns_are_all_the_ways_to_fill_an_hour(seed):
    rng = np.random.default_rng(seed)
    cycles, most = rng.integers(8, 70, 4).astype(float), rng.integers(0, 6, 4)
    fitting = {n for n in product(*(range(m + 1) for m in most)) if cycles @ n <= 60}
    full = [
        n for n in fitting if not any(tuple(n + one) in fitting for one in np.eye(4, dtype=int))
    ]
    assert sorted(map(tuple, full_patterns(cycles, most, 60).tolist())) == sorted(full)


def test_too_many_patterns_are_not_listed():
    assert full_patterns(np.ones(12), np.full(12, 1e18), 60) is None


@pytest.fixture
def three_faces():
    faces = [Face(name, "ore", None, 5) for name in "ABC"]
    trucks = [*fleet(50, 1), *fleet(80, 1)]
    return OpenPit(Mine(faces, [Loader(name, 900) for name in "LM"], trucks, ProductionGoal(500)))


def test_exchange_loads_shifts_a_few_tonnes_and_keeps_production(three_faces):
    trips = {"A": {"T80-0": 2}, "B": {"T50-0": 4}}
    plan = three_faces.decode({"loaders": {"A": "L", "B": "M"}, "trips": trips})
    found = [each.rate[:2] for _, each in neighbours(three_faces, MOVES["exchange_loads"], plan)]
    # One large load goes for 1 or 2 small ones, and two go for 3 or 4.
    assert sorted(map(tuple, found)) == [(130, 230), (150, 210), (180, 180), (200, 160)]


def test_the_local_search_gets_each_set_of_faces_once_and_each_new_best_plan(three_faces):
    shortlist = Shortlist(run := new_run(three_faces))

    def add(face, loads):
        plan = three_faces.decode({"loaders": {face: "L"}, "trips": {face: {"T50-0": loads}}})
        shortlist.add(plan, run.offer(plan))

    for face, loads in ("A", 5), ("B", 8), ("C", 6), ("A", 7), ("A", 4):
        add(face, loads)
    assert [shortlist.take().rate.tolist() for _ in "BAC"] == [
        [0, 400, 0],
        [350, 0, 0],
        [0, 0, 300],
    ]
    add("A", 8)
    assert shortlist.take() is None
    add("A", 9)
    assert shortlist.take().rate.tolist() == [450, 0, 0]
