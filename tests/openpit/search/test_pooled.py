"""The default search and its parts reach the best known plans."""

from itertools import permutations

import numpy as np
import pytest
from attrs import evolve
from scipy.spatial import KDTree

from metaframe import Stop, greedy, load, solve
from metaframe_openpit import (
    Face,
    GradeGoal,
    Loader,
    Mine,
    OpenPit,
    ProductionGoal,
    Truck,
    read_mine,
)
from metaframe_openpit.search.pooled.penalty_manager import PenaltyManager
from metaframe_openpit.search.pooled.pooled_trucks import PooledTrucks
from metaframe_openpit.search.pooled.reannealing import luby
from metaframe_openpit.search.pooled.resite import Resite
from metaframe_openpit.search.pooled.siting import Siting
from tests.openpit.search.test_gvils import EDGES, assert_optimal
from tests.support import reference
from tests.support.cases import mostly_slow
from tests.support.data import BEST
from tests.support.generator import generated_mine, shuffled
from tests.support.mines import random_mine, random_plan
from tests.support.runs import new_run


@pytest.fixture(scope="module")
def default():
    return load().search


@pytest.mark.parametrize("seed", mostly_slow(range(60)))
def test_the_default_finds_the_brute_force_optimum(default, seed):
    assert_optimal(random_mine(seed, faces=3, loaders=2, trucks=3), default, iterations=40)


@pytest.mark.parametrize("edge", mostly_slow(EDGES))
def test_the_default_solves_edge_mines(default, tiny, edge):
    assert_optimal(EDGES[edge](read_mine(tiny)), default, iterations=40)


@pytest.mark.parametrize(("name", "utilisation"), mostly_slow(BEST))
def test_the_default_reaches_the_best_value_in_any_order(default, data, name, utilisation):
    overrides = {"problem.max_utilization": utilisation / 100}
    mine = shuffled(load(data / "opm" / f"{name}.dat", overrides=overrides).problem.mine, 1)
    problem, best = OpenPit(mine), BEST[name, utilisation]
    result = solve(problem, default, Stop(max_iterations=1000, target=best))
    assert reference.score(mine, problem.encode(result.solution)) == pytest.approx(best, abs=1e-6)


@pytest.mark.parametrize("seed", range(40))
def test_packing_keeps_every_truck_within_its_hour_and_adds_no_trip(seed):
    problem = OpenPit(random_mine(seed, trucks=8))
    pools, plan = PooledTrucks(new_run(problem)), random_plan(problem, seed)
    packed = pools.to_plan(pools.from_plan(plan))
    assert problem.explain(packed).penalties["overtime"] == 0
    assert problem.explain(packed).penalties["misfits"] == 0
    assert (pools.from_plan(packed).trips <= pools.from_plan(plan).trips).all()


def mine_of(cycles, grades, loaders, trucks, goal):
    faces = [
        Face(f"F{n}", "ore", None, cycle, {"Fe": iron, "P": phosphorus})
        for n, (cycle, (iron, phosphorus)) in enumerate(zip(cycles, grades, strict=True))
    ]
    return Mine(
        faces,
        [Loader(f"L{n}", 1000) for n in range(loaders)],
        [Truck(f"T{n}", 100) for n in range(trucks)],
        ProductionGoal(goal),
        quality={"Fe": GradeGoal(0.5), "P": GradeGoal(0.5, weight_under=2, weight_over=2)},
    )


def test_packing_fills_hours_that_first_fit_would_not():
    # 24 + 18 + 18, twice. First fit puts 24 + 24 together, and needs a third truck.
    problem = OpenPit(mine_of([24, 18], [(0.5, 0.5)] * 2, loaders=2, trucks=4, goal=600))
    trips = {"F0": {"T0": 2}, "F1": {"T1": 3, "T2": 1}}
    plan = problem.decode({"loaders": {"F0": "L0", "F1": "L1"}, "trips": trips})
    pools = PooledTrucks(new_run(problem))
    assert problem.evaluate(pools.to_plan(pools.from_plan(plan))).objective == 2


def test_with_too_few_trucks_some_rounds_ask_only_for_the_production_of_the_best_plan():
    # The pool's 180 minutes hold seven trips, but each truck can make only two.
    problem = OpenPit(mine_of([25], [(0.5, 0.5)], loaders=1, trucks=3, goal=900))
    trips = {"F0": {"T0": 2, "T1": 2, "T2": 2}}
    (run := new_run(problem)).offer(problem.decode({"loaders": {"F0": "L0"}, "trips": trips}))
    pools, goals = PooledTrucks(run), set()
    for _ in range(20):
        pools.randomize()
        goals.add(pools.problem.data.production_goal[1])
    assert goals == {600, 900} and problem.data.production_goal[1] == 900


@pytest.mark.parametrize("seed", mostly_slow(range(5)))
def test_resite_finds_the_best_of_all_placements(seed):
    grades, loads = np.random.default_rng(seed).uniform(0.3, 0.7, (8, 2)).round(3), [1, 2, 2, 4]
    mine = mine_of([6] * 8, grades.tolist(), loaders=4, trucks=1, goal=900)

    def placed(faces):
        return {
            "loaders": {f"F{face}": f"L{n}" for n, face in enumerate(faces)},
            "trips": {f"F{face}": {"T0": n} for face, n in zip(faces, loads, strict=True)},
        }

    problem = OpenPit(mine)
    plan = Resite().improve(problem.decode(placed(range(4))), new_run(problem))
    best = min(reference.score(mine, placed(faces)) for faces in permutations(range(8), 4))
    assert problem.evaluate(plan).objective == pytest.approx(best)


def test_siting_finds_the_only_pair_of_faces_that_blends_to_the_goal():
    grades = [(0.52, 0.53), (0.7, 0.3), (0.55, 0.45), (0.3, 0.7), (0.1, 0.2)]
    mine = mine_of([10] * 5, grades, loaders=2, trucks=2, goal=1000)
    problem = OpenPit(evolve(mine, loaders=[Loader(name, 500) for name in "AB"]))
    plan = Siting().construct(new_run(problem), greedy)
    assert problem.evaluate(plan).objective == pytest.approx(2)
    assert plan.rate.tolist() == [0, 500, 0, 500, 0]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(1, 6))
def test_generated_mines_get_feasible_plans(default, seed):
    mine = generated_mine(seed, faces=12, trucks=20)
    problem = OpenPit(mine)
    result = solve(problem, default, Stop(max_iterations=30))
    exact = reference.score(mine, problem.encode(result.solution))
    assert exact == pytest.approx(result.objective)


def test_the_lengths_of_rounds():
    assert [luby(n) for n in range(1, 16)] == [1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8]


def at_work(faces, loads):
    """A mine of that many faces, and a plan with these trips at the first ones."""
    grades = np.random.default_rng(1).uniform(0.3, 0.7, (faces, 2)).tolist()
    problem = OpenPit(mine_of([6] * faces, grades, len(loads), len(loads), 100 * sum(loads)))
    sites = {f"F{n}": f"L{n}" for n in range(len(loads))}
    trips = {f"F{n}": {"T0": count} for n, count in enumerate(loads)}
    return problem, problem.decode({"loaders": sites, "trips": trips})


def test_resite_keeps_to_its_placements_when_only_one_half_has_twins():
    problem, plan = at_work(60, [1, 1, 1, 2, 3, 4])
    _, faces = Resite(placements=1000)._draw(problem.data, plan, new_run(problem))
    assert len(faces) == 11  # 11 x 10 x 9 placements of the three loaders that differ.


def test_resite_counts_only_the_placements_that_the_faces_have_room_for():
    problem, plan = at_work(30, [1, 1, 2, 5, 6, 7])
    faces = [
        evolve(face, max_rate=700 if n < 8 else 200) for n, face in enumerate(problem.mine.faces)
    ]
    capped = OpenPit(evolve(problem.mine, faces=faces))
    # Three unlike loaders have 25 x 24 x 23 placements on 25 faces, but far fewer if capped.
    drawn = [
        Resite(placements=15_000)._draw(each.data, plan, new_run(each))
        for each in (problem, capped)
    ]
    assert [len(faces) for _, faces in drawn] == [25, 30]


def test_resite_heeds_a_stop_in_the_middle_of_a_batch(monkeypatch):
    problem, plan = at_work(30, [1, 2, 3, 4])
    run, asked, query = new_run(problem), [], KDTree.query

    def query_and_stop(tree, points, *args, **options):
        asked.append(len(points))
        run.end("time_limit")
        return query(tree, points, *args, **options)

    monkeypatch.setattr(KDTree, "query", query_and_stop)
    Resite().improve(plan, run)
    assert 0 < sum(asked) < 10


def test_trucks_that_can_make_no_trip_do_not_make_overtime_cheap():
    mine = mine_of([10], [(0.5, 0.5)], loaders=1, trucks=1, goal=600)
    parked = [Truck(f"P{n}", 50 + n, max_utilization=0) for n in range(2)]
    pooled = PooledTrucks(
        new_run(OpenPit(evolve(mine, trucks=[*mine.trucks, *parked])))
    ).problem.data
    PenaltyManager(pooled).reset_penalties(per_trip=30)
    assert pooled.overtime_penalty[0] == pytest.approx(30 / 10)
