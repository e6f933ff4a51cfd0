"""Children of plans keep what the moves assume, and equipment of one model is interchangeable."""

import numpy as np
import pytest

from metaframe import load
from metaframe.testing import check_crossover, check_distance
from metaframe_openpit import OpenPit
from metaframe_openpit.search.recombination import FaceCrossover, TripDistance
from tests.support.mines import TINY_PLAN, random_mine, random_plan, random_replan
from tests.support.runs import new_run

SIZES = {"faces": 7, "loaders": 4, "trucks": 9}


def parents_in(seed):
    """A mine, in turn small, larger and with a planner's rules, and two plans for it."""
    problem = random_replan(seed, **SIZES)[0] if seed % 3 == 2 else None
    problem = problem or OpenPit(random_mine(seed, **(SIZES if seed % 3 else {})))
    plans = [random_plan(problem, seed + offset) for offset in (100, 200)]
    for plan in plans:
        problem.adopt(plan)
    return problem, *plans


def assert_fit_for_moves(problem, plan):
    mine, placed = problem.data, plan.loader_at[plan.loader_at >= 0].tolist()
    assert len(set(placed)) == len(placed) == min(mine.faces, mine.loaders)
    for face, truck in np.argwhere(plan.trips):
        assert plan.trips[face, truck] > 0
        assert mine.fits[plan.loader_at[face], truck]
        assert mine.loader_lock[plan.loader_at[face]] == mine.face_lock[face]
    problem.evaluate(fresh := plan.copy())
    for name in "face_of", "rate", "minutes", "production", "excess", "stops", "cell_count":
        assert getattr(plan, name) == pytest.approx(getattr(fresh, name))


def test_a_child_has_each_faces_tonnes_from_a_parent_and_keeps_the_rules():
    mixed = 0
    for seed in range(90):
        problem, first, second = parents_in(seed)
        before = [problem.encode(each) for each in (first, second)]
        child = FaceCrossover().cross(first, second, new_run(problem, seed))
        assert_fit_for_moves(problem, child)
        if problem.data.is_static:
            assert np.count_nonzero(child.trips, axis=0).max() <= 1
        else:
            assert ((child.rate == first.rate) | (child.rate == second.rate)).all()
        mixed += (child.rate != first.rate).any() and (child.rate != second.rate).any()
        child.trips += 1
        child.loader_at[:] = -1
        assert [problem.encode(each) for each in (first, second)] == before
    assert mixed > 30


def test_approach_shortens_the_distance_until_it_is_0():
    distance = TripDistance()
    for seed in range(90):
        problem, plan, guide = parents_in(seed)
        run, before = new_run(problem, seed), problem.encode(guide)
        left = distance.between(plan, guide, run)
        assert left == distance.between(guide, plan, run)
        for share in 1e-6, 0.4, 1:
            distance.approach(plan, guide, share, run)
            assert_fit_for_moves(problem, plan)
            now = distance.between(plan, guide, run)
            assert now < left or now == left == 0
            left = now
        assert (left, problem.encode(guide)) == (0, before)
        assert plan.rate.tolist() == guide.rate.tolist()


@pytest.mark.parametrize("seed", range(3))
def test_both_pass_the_checks_for_plugins(seed):
    problem, *plans = parents_in(seed)
    check_crossover(problem, plans, FaceCrossover())
    check_distance(problem, plans, TripDistance())


def test_equipment_of_one_model_is_interchangeable_unless_changes_cost(tiny):
    renamed = {
        "loaders": {"Rich": "Small02", "Poor": "Big", "Cut": "Small01"},
        "trips": {"Rich": {"T02": 3, "T01": 1}, "Poor": {"H": 2}, "Cut": {"T01": 2}},
    }
    other = {
        "loaders": {"Rich": "Big", "Cut": "Small02"},
        "trips": {"Rich": {"T01": 3}, "Cut": {"T02": 2}},
    }

    def distance_to(data, **costs):
        problem = load(tiny, overrides={"problem.change_costs": costs}).problem
        problem, plan = problem.resume(TINY_PLAN)
        return TripDistance().between(plan, problem.decode(data), new_run(problem))

    assert distance_to(renamed) == 0
    assert distance_to(renamed, loader=1) == 2
    assert distance_to(renamed, truck=1) == (3 + 3) + (2 + 2)
    assert distance_to(other) == (1 + 1) + (1 + 2)
