"""The exact search and the quick bound agree with brute force, and stop on time."""

import json
import math
import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import highspy
import pytest
from attrs import evolve

from metaframe import MetaframeError, Run, Stop, load, solve
from metaframe_mining.exact import highs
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
from metaframe_openpit.exact import model
from metaframe_openpit.search.exact import Exact
from tests.support import reference
from tests.support.cases import mostly_slow
from tests.support.generator import generated_mine
from tests.support.highs import optimum_of
from tests.support.mines import random_mine, scaled_mine
from tests.support.processes import assert_gone, descendants, eventually, needs_proc, solving


class Unbounded(OpenPit):
    """Leaves every proof to the search."""

    def bound(self, seconds):
        return None


@pytest.fixture(scope="module")
def gvils():
    return load(config="gvils").search


@pytest.mark.parametrize("seed", mostly_slow(range(30), quick=2))
def test_exact_proves_what_brute_force_finds(seed):
    mine = random_mine(seed, faces=3, loaders=2, trucks=3)
    result, optimum = solve(Unbounded(mine), Exact(), Stop()), reference.brute_force(mine)
    assert result.stop_reason == result.proven == ("infeasible" if optimum is None else "optimal")
    assert optimum is None or result.objective == pytest.approx(optimum)
    assert reference.score(mine, OpenPit(mine).encode(result.solution)) == pytest.approx(optimum)


@pytest.mark.parametrize("seed", mostly_slow(range(100, 200), quick=15))
def test_the_quick_bound_never_exceeds_the_optimum(seed):
    mine = random_mine(seed, faces=2 + seed % 2, loaders=2, trucks=2)
    optimum = reference.brute_force(mine)
    assert optimum is None or OpenPit(mine).bound(600) <= optimum + 1e-6


@pytest.mark.parametrize("seed", mostly_slow(range(60), quick=4))
def test_the_quick_bound_never_exceeds_a_feasible_plans_cost(gvils, seed):
    mine = generated_mine(seed, faces=8, trucks=12) if seed % 2 else random_mine(seed)
    result = solve(Unbounded(mine), gvils, Stop(max_iterations=200))
    assert not result.feasible or OpenPit(mine).bound(600) <= result.objective + 1e-6


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(5))
def test_a_mine_with_a_planted_plan_is_never_called_infeasible(seed):
    assert OpenPit(generated_mine(seed)).bound(600) < math.inf


@pytest.mark.slow
@pytest.mark.parametrize("seed", [1008, 1108, 1208])
def test_the_solvers_tolerance_does_not_hide_a_proof(seed):
    result = solve(Unbounded(generated_mine(seed, faces=4, trucks=6)), Exact(), Stop())
    assert result.stop_reason == result.proven == "optimal"


@pytest.mark.parametrize("seed", mostly_slow(range(40), quick=2))
def test_exact_is_right_at_any_scale(seed):
    mine = scaled_mine(seed, faces=3, loaders=2, trucks=2)
    result, optimum = solve(Unbounded(mine), Exact(), Stop()), reference.brute_force(mine)
    assert result.proven == ("infeasible" if optimum is None else "optimal")
    assert optimum is None or result.objective == pytest.approx(optimum, rel=1e-12, abs=5e-5)


@pytest.mark.parametrize("seed", mostly_slow([1273, 3692, 3721, *range(100)], quick=15))
def test_the_quick_bound_holds_at_any_scale(seed):
    mine = scaled_mine(seed, faces=3, loaders=2, trucks=2)
    optimum = reference.brute_force(mine)
    assert optimum is None or OpenPit(mine).bound(600) <= optimum * (1 + 1e-14) + 1e-6


@pytest.mark.parametrize("size", mostly_slow([1e-6, 1e-3, 1e-9], quick=1))
def test_narrow_limits_on_a_trace_are_kept(size, tmp_path):
    # Only two loads of Rich to one of Lean are within the limits, and each needs its own truck.
    grades = {"Rich": 0.8 * size, "Lean": 0.5 * size}
    mine = Mine(
        [Face(name, "ore", None, 25, {"Au": grade}) for name, grade in grades.items()],
        [Loader("A", 500), Loader("B", 500)],
        [Truck("T1", 40), Truck("T2", 40)],
        ProductionGoal(160, 40),
        quality={"Au": GradeGoal(min=0.699 * size, max=0.701 * size)},
    )
    problem = Unbounded(mine)
    result = solve(problem, Exact(), Stop())
    assert (result.objective, result.proven) == (40 * 100 + 2, "optimal")
    (path := tmp_path / "gold.mps").write_bytes(problem.instance_writers()[".mps"]())
    assert optimum_of(path) == pytest.approx(4002)


@pytest.mark.parametrize("callers_first", [True, False])
def test_the_caller_may_use_highs_with_other_threads(tiny, callers_first):
    def callers_own():
        solver = highspy.Highs()
        solver.setOptionValue("output_flag", False)
        solver.setOptionValue("threads", 2)
        solver.minimize(solver.addVariable(3, 5))
        assert solver.getModelStatus() == highspy.HighsModelStatus.kOptimal

    def program():
        if callers_first:
            callers_own()
        assert OpenPit(read_mine(tiny)).bound(600) == pytest.approx(4)
        callers_own()

    with ThreadPoolExecutor(1) as pool:  # Other tests have used HiGHS in the main thread.
        pool.submit(program).result()


@pytest.mark.parametrize("call", ["setOptionValue", "passModel", "run"])
def test_a_failure_of_highs_is_told(tiny, monkeypatch, caplog, call):
    monkeypatch.setattr(highspy.Highs, call, lambda *_: highspy.HighsStatus.kError)
    problem = OpenPit(read_mine(tiny))
    assert (problem.bound(600), problem.warnings()) == (0, [])
    assert [message[:15] for message in caplog.messages] == ["HiGHS could not"] * 2
    monkeypatch.undo()
    assert problem.bound(600) == pytest.approx(4)


@pytest.mark.parametrize(("face_max", "loader_max"), [(290, 1000), (None, 290)])
def test_the_bound_rounds_a_maximum_rate_down_to_whole_loads(face_max, loader_max):
    faces = [Face(name, "ore", face_max, 10) for name in "AB"]
    loaders = [Loader(name, loader_max) for name in "LM"]
    mine = Mine(faces, loaders, [Truck("T", 100)], ProductionGoal(500))
    assert OpenPit(mine).bound(600) == pytest.approx(100 * 100 + 1)


def test_the_bound_counts_the_whole_loads_of_each_size_of_truck():
    # No loads of 50 t and 80 t make 120 t, although 10 divides all three. The nearest is 130 t.
    trucks = [Truck("S", 50), Truck("T", 80)]
    mine = Mine([Face("A", "ore", None, 10)], [Loader("L", 500)], trucks, ProductionGoal(120))
    assert OpenPit(mine).bound(600) == pytest.approx(10 * 100 + 2)


def test_a_mine_is_bounded_once(tiny, monkeypatch):
    problem = OpenPit(read_mine(tiny))
    assert problem.bound(600) == pytest.approx(4)
    monkeypatch.delattr(highs, "load")
    assert problem.bound(900) == pytest.approx(4)


def test_a_bound_that_was_cut_short_is_tried_again_with_more_time(tiny):
    problem = OpenPit(read_mine(tiny))
    assert [problem.bound(0), problem.bound(600)] == pytest.approx([0, 4])


@pytest.mark.slow
def test_exact_repeats_under_a_node_limit_and_reports_its_gap():
    problem = Unbounded(generated_mine(3, faces=6, trucks=9))
    first, second = (solve(problem, Exact(), Stop(max_iterations=3), seed=4) for _ in range(2))
    assert (first.stop_reason, first.iterations, first.proven) == ("max_iterations", 3, None)
    assert 0 < first.bound == second.bound < first.objective
    assert problem.encode(first.solution) == problem.encode(second.solution)


def test_highs_is_handed_the_start_plan(gvils, monkeypatch):
    problem, offered = Unbounded(generated_mine(1, faces=5, trucks=8)), []
    start = solve(problem, gvils, Stop(max_iterations=300))
    monkeypatch.setattr(
        "metaframe.Run.offer",
        lambda run, plan, offer=Run.offer: offered.append(offer(run, plan)),
    )
    solve(problem, Exact(), Stop(max_iterations=1), start=start.solution)
    assert start.feasible
    assert len(offered) > 1
    assert max(offered) <= start.objective + 1e-6


def test_an_infeasible_mine_still_gets_a_plan_with_trips(tiny):
    mine = evolve(read_mine(tiny), ore=ProductionGoal(5000, 5000))
    result = solve(Unbounded(mine), Exact(), Stop())
    assert (result.proven, result.solution.trips.any()) == ("infeasible", True)


def test_a_model_too_large_for_memory_is_refused(tiny, monkeypatch):
    monkeypatch.setattr(model, "MAX_TERMS", 20)
    with pytest.raises(MetaframeError, match="too large: equation 19 has 21 terms"):
        solve(Unbounded(read_mine(tiny)), Exact(), Stop())


def test_the_deadline_holds_while_the_model_is_being_built(tiny, clock, monkeypatch):
    def build_for_too_long(mine):
        clock[0] = 1e6
        released.wait()

    released = threading.Event()
    monkeypatch.setattr(model.Model, "whole", build_for_too_long)
    try:
        result = solve(Unbounded(read_mine(tiny)), Exact(), Stop(time_limit=1000))
    finally:
        released.set()
    assert (result.stop_reason, result.iterations) == ("time_limit", 0)


@needs_proc
def test_highs_is_ended_at_the_deadline(clock, monkeypatch):
    def run_out_of_time(run, nodes):
        """This is called with the first report from HiGHS."""
        solvers.update(descendants(os.getpid()) - before)
        clock[0] = 1e6

    before, solvers = descendants(os.getpid()), set()
    monkeypatch.setattr(Run, "count", run_out_of_time)
    result = solve(
        Unbounded(generated_mine(3, faces=12, trucks=20)), Exact(), Stop(time_limit=1000)
    )
    assert (result.stop_reason, len(solvers)) == ("time_limit", 1)
    assert not solvers & descendants(os.getpid())


@pytest.mark.slow
@needs_proc
@pytest.mark.parametrize("sent", [signal.SIGINT, getattr(signal, "SIGKILL", None)])
def test_highs_does_not_outlive_the_command(tmp_path, sent):
    with solving(tmp_path, "--set", "search=exact", "--time-limit", 3600, "--json") as process:
        next(line for line in process.stderr if line.startswith("Solving"))
        eventually(lambda: descendants(process.pid))
        family = descendants(process.pid)
        process.send_signal(sent)
        shown, told = process.communicate()
    assert_gone(family)
    assert "Traceback" not in told
    assert sent == signal.SIGKILL or json.loads(shown)["stop_reason"] == "interrupted"
