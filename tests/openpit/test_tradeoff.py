"""The fronts of tiny mines, against exact arithmetic on every plan."""

import numpy as np
import pytest

from metaframe import Stop, tradeoff
from metaframe_openpit import Face, GradeGoal, Loader, Mine, OpenPit, ProductionGoal, Truck
from tests.support import reference
from tests.support.mines import random_plan, random_replan
from tests.support.projects import is_convex, non_dominated, values_of

MINE = Mine(
    [Face("Rich", "ore", 250, 22, {"Fe": 0.7}), Face("Poor", "ore", None, 30, {"Fe": 0.52})],
    [Loader("L1", 300), Loader("L2", 300)],
    [Truck("A", 50), Truck("C", 80, weight=2.5), Truck("D", 30, weight=0.4)],
    ProductionGoal(400, 100, weight_under=0.05),
    quality={"Fe": GradeGoal(0.6, 0.5, 0.7)},
)
"""The trucks' costs differ, and the last trucks gain less than they cost."""


def cost_of_trucks(plan):
    rows = plan["trips"].values()
    return sum(each.weight for each in MINE.trucks if any(row[each.name] for row in rows))


def true_front():
    scores = ((plan, reference.score(MINE, plan)) for plan in reference.all_plans(MINE))
    pairs = ((cost_of_trucks(plan), score) for plan, score in scores if score is not None)
    return non_dominated((trucks, score - trucks) for trucks, score in pairs)


@pytest.mark.parametrize(("method", "iterations"), [("epsilon_constraint", 70), ("nsga2", 20)])
def test_the_front_equals_brute_force(method, iterations):
    problem, truth = OpenPit(MINE), true_front()
    assert not is_convex(truth)
    front = tradeoff(problem, "trucks", stop=Stop(max_iterations=iterations), method=method)
    assert values_of(front) == truth
    for point in front.points:
        exact = reference.score(MINE, problem.encode(point.solution))
        assert exact == pytest.approx(point.objective)


@pytest.mark.parametrize("seed", range(12))
def test_a_subproblem_weighs_every_term_and_keeps_its_limit(seed):
    (problem, _), rng = random_replan(seed), np.random.default_rng(seed)
    plan = random_plan(problem, seed)
    terms = problem.explain(plan).terms
    for name, value in terms.items():
        weighted = problem.subproblem(name, (0.25, 0.5), None, plan, rng).evaluate(plan)
        assert weighted.objective == pytest.approx(0.5 * sum(terms.values()) - 0.25 * value)
        assert weighted.feasible == problem.evaluate(plan).feasible
        if value and (limited := problem.subproblem(name, (1, 1), 0.99 * value, plan, rng)):
            assert not limited.evaluate(plan).feasible


def test_a_limit_on_trucks_leaves_a_fleet_that_costs_no_more_and_has_no_room_for_another():
    problem, rng = OpenPit(MINE), np.random.default_rng(1)
    plan = random_plan(problem, 1)
    mines = (problem.subproblem("trucks", (1, 1), 3, plan, rng).mine for _ in range(30))
    fleets = {"".join(truck.name for truck in each.trucks if truck.available) for each in mines}
    assert fleets == {"AD", "CD"}
