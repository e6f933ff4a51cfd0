"""The default ends early only if it is given no stop rule, and only where that is safe."""

import json

import pytest

from metaframe import Stop, load, solve
from metaframe.config import given_config
from metaframe.solving import solve as solving
from metaframe_openpit import Face, Loader, Mine, OpenPit, ProductionGoal, Truck
from metaframe_openpit.model.rules import Rules
from metaframe_openpit.search.pooled.convergence import VISITS, Convergence
from tests.support.runs import new_run

# Two trips of 25 minutes fill an hour, which the bound knows only for the nearest face. So it is 2,
# and does not prove the best plan, with 3 trucks.
MINE = """
ore = { goal = 500 }
faces = [
    { name = "Near", material = "ore", max_rate = 100, cycle_minutes = 11 },
    { name = "Far", material = "ore", cycle_minutes = 25 },
]
loaders = [{ name = "L", count = 2, max_rate = 900 }]
trucks = [{ name = "T", count = 4, capacity = 100 }]
"""


@pytest.fixture
def mine(tmp_path, monkeypatch):
    """A small mine. The default time limit is raised, so that a slow machine cannot reach it."""
    monkeypatch.setitem(given_config.DEFAULT_STOP, "time_limit", 600)
    monkeypatch.setattr(solving, "DEFAULT_TIME_LIMIT", 600)
    (path := tmp_path / "mine.toml").write_text(MINE)
    return path


def test_the_default_ends_early_from_python(mine):
    job = load(mine)
    for result in job.solve(), solve(job.problem):
        assert (result.objective, result.stop_reason, result.proven) == (3, "converged", None)


def test_the_command_says_why_it_ended_early(cli, mine):
    assert "More time is unlikely to help" in cli("solve", mine, "--out", "plan.json").stderr
    with open("plan.json") as file:  # noqa: PTH123
        assert json.load(file)["stop_reason"] == "converged"


def test_a_given_limit_is_spent(mine):
    result = solve(load(mine).problem, stop=Stop(max_iterations=200))
    assert (result.stop_reason, result.iterations) == ("max_iterations", 200)


@pytest.mark.parametrize(
    ("config", "overrides", "stop"),
    [
        (None, {}, Stop(10, converged=True)),
        ({"problem": {"max_utilization": 0.8}}, {}, Stop(10, converged=True)),
        (None, {"stop.time_limit": 10}, Stop(10)),
        (None, {"stop.target": 3}, Stop(10, target=3)),
        (None, {"stop": {"max_stall": 5}}, Stop(max_stall=5)),
        ({"stop": {"time_limit": 10}}, {}, Stop(10)),
        (None, {"stop.time_limit": 60, "stop.converged": True}, Stop(60, converged=True)),
    ],
)
def test_any_given_stop_rule_turns_the_early_ending_off(config, overrides, stop):
    assert load(config=config, overrides=overrides).stop == stop


@pytest.mark.parametrize(
    ("face", "visits", "stall", "allocation", "is_reached"),
    [
        ("A", VISITS, 32, "dynamic", True),
        ("B", VISITS, 32, "dynamic", False),
        ("A", VISITS - 1, 32, "dynamic", False),
        ("A", VISITS, 31, "dynamic", False),
        ("A", VISITS, 32, "static", False),
    ],
)
def test_each_condition_is_needed(face, visits, stall, allocation, is_reached):
    faces = [Face(name, "ore", None, 10) for name in "AB"]
    mine = Mine(faces, [Loader("L", 900)], [Truck("T", 100)], ProductionGoal(500))
    problem = OpenPit(mine, rules=Rules(allocation))
    convergence = Convergence(run := new_run(problem))
    run.offer(problem.decode({"loaders": {"A": "L"}, "trips": {"A": {"T": 5}}}))
    for _ in range(visits):
        convergence.visit(problem.decode({"loaders": {face: "L"}, "trips": {face: {"T": 4}}}))
    run.count(stall)
    assert convergence.is_reached() == is_reached


@pytest.mark.parametrize(("size", "trips", "rounds"), [(30, 5, 32), (30, 4, 240), (100, 4, 48)])
def test_a_plan_far_from_the_bound_takes_longer_above_all_with_two_sizes(size, trips, rounds):
    trucks, loaders = [Truck("T", 100, ("L",)), Truck("U", size, ("M",))], "LM"
    faces, goal = [Face("A", "ore", None, 10)], ProductionGoal(500)
    problem = OpenPit(Mine(faces, [Loader(name, 900) for name in loaders], trucks, goal))
    assert problem.bound(600) == 1
    convergence = Convergence(run := new_run(problem))
    run.offer(plan := problem.decode({"loaders": {"A": "L"}, "trips": {"A": {"T": trips}}}))
    for _ in range(VISITS):
        convergence.visit(plan)
    run.count(rounds - 1)
    assert not convergence.is_reached()
    run.count(1)
    assert convergence.is_reached()


@pytest.mark.parametrize("other", [Truck("U", 50), Truck("U", 100, cycle_minutes={"A": 9})])
def test_a_mixed_fleet_never_converges(other):
    trucks = [Truck("T", 100), other]
    problem = OpenPit(
        Mine([Face("A", "ore", None, 10)], [Loader("L", 900)], trucks, ProductionGoal(500))
    )
    convergence = Convergence(run := new_run(problem))
    run.offer(plan := problem.decode({"loaders": {"A": "L"}, "trips": {"A": {"T": 5}}}))
    for _ in range(VISITS):
        convergence.visit(plan)
    run.count(1000)
    assert not convergence.is_reached()
