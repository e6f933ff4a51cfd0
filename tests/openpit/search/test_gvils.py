"""GVILS and its construction solve small and unusual mines."""

import pytest
from attrs import evolve

from metaframe import Stop, greedy, load, solve
from metaframe_openpit import NOWHERE, OpenPit, ProductionGoal, WasteThenOre, read_mine
from tests.support import reference
from tests.support.cases import mostly_slow
from tests.support.mines import TINY_PLAN, random_mine
from tests.support.runs import new_run


@pytest.fixture(scope="module")
def gvils():
    return load(config="gvils").search


def assert_optimal(mine, search, iterations=1000):
    optimum = reference.brute_force(mine)
    result = solve(OpenPit(mine), search, Stop(max_iterations=iterations, target=optimum))
    assert result.feasible == (optimum is not None)
    assert optimum is None or result.objective == pytest.approx(optimum)


@pytest.mark.parametrize("seed", mostly_slow(range(60), quick=4))
def test_gvils_finds_the_brute_force_optimum(gvils, seed):
    assert_optimal(random_mine(seed, faces=3, loaders=2, trucks=3), gvils)


EDGES = {
    "no waste face": lambda m: evolve(m, faces=m.faces[:2]),
    "no ore face": lambda m: evolve(m, faces=m.faces[2:]),
    "no ore goal": lambda m: evolve(m, ore=ProductionGoal(0)),
    "no grades": lambda m: evolve(m, quality={}, faces=[evolve(f, grades={}) for f in m.faces]),
    "one face": lambda m: evolve(m, faces=m.faces[:1], ore=ProductionGoal(200)),
    "one truck": lambda m: evolve(m, trucks=m.trucks[:1]),
    "a truck that fits nothing": lambda m: evolve(
        m, trucks=[*m.trucks[:2], evolve(m.trucks[2], loaders=())]
    ),
    "a cycle over the hour": lambda m: evolve(
        m, faces=[*m.faces[:2], evolve(m.faces[2], cycle_minutes=61)]
    ),
}


@pytest.mark.parametrize("edge", mostly_slow(EDGES, quick=2))
def test_edge_mines_are_solved(gvils, tiny, edge):
    assert_optimal(EDGES[edge](read_mine(tiny)), gvils)


def test_a_spare_loader_comes_in_when_it_is_the_only_one_that_fits(gvils, tiny):
    mine = read_mine(tiny)
    trucks = [evolve(truck, loaders=("Small02",)) for truck in mine.trucks]
    assert_optimal(evolve(mine, faces=mine.faces[2:], trucks=trucks, ore=ProductionGoal(0)), gvils)


def test_the_construction_worked_by_hand(tiny):
    problem = OpenPit(read_mine(tiny))
    plan = WasteThenOre().construct(new_run(problem), greedy)
    # Waste takes the strongest loader and the largest truck. Rich then fills to its 250 t/h.
    assert problem.encode(plan) == {
        "loaders": {"Cut": "Big", "Rich": "Small01", "Poor": "Small02"},
        "trips": {"Cut": {"H": 1}, "Rich": {"T01": 5}, "Poor": {"T02": 3}},
    }


def test_a_start_plan_with_misfits_is_mended(gvils, tiny):
    problem = OpenPit(read_mine(tiny))
    start = problem.decode(TINY_PLAN | {"loaders": {"Rich": "Small01", "Poor": "Small01"}})
    assert solve(problem, gvils, Stop(max_iterations=200), start=start).objective == 4
    problem.adopt(start)
    assert not problem.explain(start).penalties["misfits"]
    assert NOWHERE not in start.loader_at


def test_unreachable_goals_are_told(tiny):
    mine = read_mine(tiny)
    assert OpenPit(mine).warnings() == []
    assert OpenPit(evolve(mine, faces=mine.faces[:1], ore=ProductionGoal(2000))).warnings() == [
        "the ore goal is 2,000 t/h, but at most 250 t/h can be loaded at the ore faces",
        "the waste goal is 100 t/h, but there is no waste face",
        "the ore goal is 2,000 t/h, but the fleet can haul at most 1,000 t/h",
        "the Fe goal is 60%, but the ore faces have 70%",
        "no blend has at most 65% Fe: the ore faces have 70%, so no ore can be mined",
    ]
