"""The searches find good block schedules, and score them as plain code does."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest
from attrs import evolve

from metaframe import Search, Stop, load, solve
from metaframe.plugins.registry import Registry
from metaframe_blocks import BlockScheduling
from metaframe_blocks.model.block_model import GradeRange
from metaframe_blocks.model.conversion import to_deposit
from tests.support.cases import mostly_slow
from tests.support.deposits import (
    best_by_brute_force,
    generated_deposit,
    plain_value,
    tiny_deposit,
    tiny_with_destinations,
    write_minelib,
)
from tests.support.porphyries import plain_model_value, porphyry

REGISTRY = Registry.discover()
GENERIC = [e.name for e in REGISTRY.available(Search, "blocks") if e.problem is None]


@pytest.fixture(scope="module")
def default():
    return load("copper_deposit").search


@pytest.fixture
def small(tmp_path):
    return write_minelib(generated_deposit(2, (10, 10, 5), periods=4), tmp_path / "small.cpit")


def checked(problem, result):
    plain = plain_value(problem.deposit, **problem.encode(result.solution))
    assert result.feasible == (plain is not None)
    assert plain is None or plain == pytest.approx(result.objective)
    return plain


@pytest.mark.parametrize("make", [tiny_deposit, tiny_with_destinations])
@pytest.mark.parametrize("seed", mostly_slow(range(40), quick=3))
def test_the_default_finds_the_brute_force_optimum(default, make, seed):
    problem = BlockScheduling(make(seed))
    optimum = best_by_brute_force(problem.deposit)
    stop = Stop(max_stall=20 if optimum is None else 300, target=optimum)
    result = solve(problem, default, stop)
    assert checked(problem, result) == pytest.approx(optimum)
    assert optimum is None or result.bound >= optimum - 1e-9


@pytest.mark.parametrize("limits", [{}, {"min": 2e6, "quality": {"CU": GradeRange(0.42, 0.5)}}])
def test_the_default_keeps_the_limits_of_a_block_model_and_nears_its_bound(default, limits):
    model = porphyry(1, (20, 20, 7), periods=4, mill=3e6, **limits)
    problem = BlockScheduling(to_deposit(model))
    result = solve(problem, default, Stop(max_iterations=25))
    value = plain_model_value(model, **problem.encode(result.solution))
    assert value == pytest.approx(result.objective)
    assert 0.9 * result.bound < value <= result.bound


def test_annealing_under_soft_limits_alone_beats_the_rounded_relaxation():
    problem = BlockScheduling(generated_deposit(2, (16, 16, 7), periods=6))
    rounded = solve(problem, {"type": "grasp", "constructor": "rounding"}, Stop(max_iterations=1))
    search = {"type": "lagrangian_annealing", "start": "rounding"}
    annealed = solve(problem, search, Stop(max_iterations=8))
    assert checked(problem, annealed) > checked(problem, rounded) > 0.8 * rounded.bound


@pytest.mark.slow
def test_the_default_meets_minimums_that_the_best_schedule_would_miss(default):
    deposit = generated_deposit(3, (12, 12, 6), periods=6)
    deposit = evolve(deposit, lower=0.8 * deposit.upper)
    problem = BlockScheduling(deposit)
    assert checked(problem, solve(problem, default, Stop(max_iterations=60)))


@pytest.mark.parametrize(
    "config",
    mostly_slow(sorted({*GENERIC, *REGISTRY.problem("blocks").shipped_configs()}), quick=2),
)
def test_every_heuristic_and_config_schedules_blocks_and_repeats(small, config):
    job = load(small, config, overrides={"stop": {"max_iterations": 10}})
    first, second = job.solve(seed=3), job.solve(seed=3)
    assert checked(job.problem, first) == pytest.approx(second.objective, rel=1e-12)
    assert first.objective > 0


@pytest.mark.slow
def test_an_experiment_ranks_the_higher_value_first(cli, small):
    Path("bare.toml").write_text('search = { type = "grasp", selection = "greedy" }')
    Path("trial.toml").write_text(
        'instances = ["small.cpit"]\nconfigs = ["bare.toml", "annealing"]\nseeds = 12\n'
        "stop.max_iterations = 20"
    )
    result = cli("experiment", "trial.toml", "--out", "out", "--workers", 1)
    with Path("out/summary.csv").open(encoding="utf-8-sig") as file:
        means = {row["config"]: float(row["mean"]) for row in csv.DictReader(file)}
    assert means["annealing"] > means["bare"]
    assert "annealing beats bare" in " ".join(result.stdout.split())


@pytest.mark.parametrize(
    ("name", "pit", "schedule"),
    mostly_slow(
        [("newman1", 26_086_899.03, 23_483_671.15), ("kd", 652_195_036.91, 396_858_192.50)]
    ),
)
def test_minelibs_own_values(cli, data, name, pit, schedule):
    stem = data / "minelib" / name / name

    def record(*args):
        result = cli(*args, "--json")
        assert result.exit_code == 0
        return json.loads(result.stdout)

    scheduled = record("evaluate", f"{stem}.cpit", f"{stem}_cpit_gmunoz120723.sol")
    assert scheduled["objective"] == pytest.approx(schedule, abs=0.005)
    listed, found = (
        record("evaluate", f"{stem}.upit", f"{stem}_upit.sol"),
        record("solve", f"{stem}.upit", "--max-iterations", 1),
    )
    assert (listed["objective"], found["objective"]) == pytest.approx((pit, pit), abs=0.005)
    assert found["proven"] == "optimal"


def test_a_start_does_not_keep_solve_from_the_ultimate_pit(default):
    deposit, none = generated_deposit(2, (10, 10, 5)), np.zeros((1, 0))
    pit = evolve(deposit, amounts=np.zeros((500, 0)), lower=none, upper=none, is_pit=True)
    problem = BlockScheduling(pit)
    start = problem.decode({"periods": [None] * 500})
    assert solve(problem, default, Stop(max_iterations=1), start=start).proven == "optimal"
