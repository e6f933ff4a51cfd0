"""Compiled moves behave as plain ones do, and can be stopped inside a loop."""

import itertools
import math
import os
import signal
from functools import partial

import numpy as np
import pytest

from metaframe import (
    ILS,
    VND,
    Annealing,
    LateAcceptance,
    Levels,
    MetaframeError,
    RecordToRecord,
    Stop,
    Tabu,
    load,
    solve,
)
from metaframe.compiled import CompiledMove, kernel
from metaframe_openpit import MOVES, MineData, OpenPit, Plan, WasteThenOre, read_mine
from tests.support.knapsack import Knapsack
from tests.support.mines import TINY_PLAN
from tests.support.runs import new_run


class Interpreted:
    """A compiled move, seen as a plain one with the same numbering."""

    def __init__(self, move):
        self.name, self.kernels = move.name, move.kernels

    def candidates(self, problem, plan):
        return range(self.kernels["size"](problem.data, plan))

    def delta(self, problem, plan, index):
        return self.kernels["delta"](problem.data, plan, index)

    def apply(self, problem, plan, index):
        self.kernels["apply"](problem.data, plan, index)


class AddTrip:
    """Knows only [Y | N]: nothing of numba, deltas or running sums."""

    def candidates(self, problem, plan):
        return zip(*problem.data.fits[plan.loader_at].nonzero(), strict=True)

    def apply(self, problem, plan, cell):
        plan.trips[cell] += 1


@kernel
def endless(mine: MineData, plan: Plan) -> int:
    return 10**15


@kernel
def level(mine: MineData, plan: Plan, index: int) -> float:
    return 0.0


@kernel
def invalid(mine: MineData, plan: Plan, index: int) -> float:
    return math.nan


@kernel
def failing(mine: MineData, plan: Plan, index: int) -> None:
    raise ValueError("from a kernel")


ENDLESS = CompiledMove("endless", "Has a scan that would take months.", endless, level, failing)


@pytest.fixture
def problem(tiny):
    return OpenPit(read_mine(tiny))


def test_the_loops_do_the_same_compiled_and_interpreted(problem):
    def outcome(moves):
        search = ILS(WasteThenOre(), VND(moves[:4]), Levels(moves))
        result = solve(problem, search, Stop(max_iterations=40))
        return problem.encode(result.solution), {n: s.tries for n, s in result.moves.items()}

    moves = list(MOVES.values())
    assert outcome(moves) == outcome([Interpreted(move) for move in moves])


WALKS = [
    partial(Annealing, attempts=70),
    partial(LateAcceptance, attempts=70, history=30),
    partial(RecordToRecord, attempts=70),
    partial(Tabu, candidates=8),
]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("search", WALKS)
def test_walks_do_the_same_compiled_and_interpreted(problem, search, seed, monkeypatch):
    # An offer numbers a plan's cells anew, so both walks must offer infeasible plans too.
    monkeypatch.setattr(OpenPit, "feasible_kernel", None)

    def outcome(moves):
        run = new_run(problem, seed, max_iterations=30)
        search(WasteThenOre(), moves).search(run, None)
        tries = {name: stats.tries for name, stats in run.neighbourhood(moves).stats()}
        return problem.encode(run.best.solution), tries

    moves = list(MOVES.values())
    assert outcome(moves) == outcome([Interpreted(move) for move in moves])


@pytest.mark.parametrize("search", WALKS)
def test_walks_mix_plain_and_compiled_moves(problem, search):
    moves = [MOVES["move_loader"], AddTrip(), MOVES["change_trips"]]
    idle = problem.decode(TINY_PLAN | {"trips": {}})
    result = solve(problem, search(WasteThenOre(), moves), Stop(max_iterations=20), start=idle)
    assert result.objective < problem.evaluate(idle).objective
    assert [stats.tries > 0 for stats in result.moves.values()] == [True] * 3


@kernel
def same(mine: MineData, plan: Plan, index: int) -> int:
    return 7


def test_a_compiled_attribute_makes_a_move_tabu(problem):
    kernels = MOVES["change_trips"].kernels
    run, plan = new_run(problem), problem.decode(TINY_PLAN)
    moves = run.neighbourhood([CompiledMove("marked", "", **kernels, attribute=same)])
    assert math.isnan(moves.step(plan, run, 99, np.array([7.0]), -math.inf))
    assert moves.step(plan, run, 99, np.array([8.0]), -math.inf) == 7


def test_a_switched_run_costs_moves_by_its_own_problem(problem):
    run, moves, plan = new_run(problem), [MOVES["change_trips"]], problem.decode(TINY_PLAN)
    largest = []
    for factor in 1, 10:
        weights = dict.fromkeys(problem.explain(plan).penalties, factor)
        switched = run.nested().switch(problem.reweighted(weights), run.offer)
        largest.append(max(switched.neighbourhood(moves).sample(plan, switched, 999)))
    assert largest[1] > 5 * largest[0]


@pytest.mark.parametrize("order", ["given", "random"])
def test_a_plain_move_works_among_compiled_ones(problem, order):
    moves = [MOVES["move_loader"], AddTrip(), MOVES["withdraw_truck"], MOVES["transfer_trip"]]
    search = ILS(WasteThenOre(), VND(moves, order=order), Levels(moves))
    result = solve(problem, search, Stop(max_iterations=200))
    assert result.objective == pytest.approx(4)
    assert result.moves["add_trip"].improvements


def out_of_time_soon(problem, monkeypatch):
    """A run whose time limit passes at the fifth look at the clock, which is inside a loop."""
    looks = itertools.count()
    monkeypatch.setattr("metaframe.core.stop.perf_counter", lambda: next(looks))
    return new_run(problem, time_limit=5)


def test_the_time_limit_reaches_into_a_compiled_scan(problem, monkeypatch):
    ENDLESS.prepare(problem)
    run = out_of_time_soon(problem, monkeypatch)
    run.neighbourhood([ENDLESS]).descend(problem.decode(TINY_PLAN), run)
    assert run.stop_reason == "time_limit"


@pytest.mark.parametrize("loop", ["walk", "step"])
def test_the_time_limit_reaches_into_a_walk_and_a_tabu_step(problem, monkeypatch, loop):
    move = CompiledMove("barren", "", endless, invalid, failing)
    move.prepare(problem)
    run = out_of_time_soon(problem, monkeypatch)
    rest = (np.zeros(1), 0.0) if loop == "step" else ()
    getattr(run.neighbourhood([move]), loop)(problem.decode(TINY_PLAN), run, 10**15, *rest)
    assert run.stop_reason == "time_limit"


def test_ctrl_c_reaches_into_a_compiled_scan(problem):
    search = ILS(WasteThenOre(), VND([ENDLESS]), Levels([ENDLESS]))
    # This timer counts only the work of this process, so the scan has begun when it rings.
    previous = signal.signal(signal.SIGVTALRM, lambda *_: os.kill(os.getpid(), signal.SIGINT))
    result = solve(
        problem, search, Stop(), on_best=lambda _: signal.setitimer(signal.ITIMER_VIRTUAL, 0.2)
    )
    signal.signal(signal.SIGVTALRM, previous)
    assert result.stop_reason == "interrupted"


def test_exceptions_pass_through_compiled_loops(problem):
    run = new_run(problem)
    with pytest.raises(ValueError, match="from a kernel"):
        run.neighbourhood([ENDLESS]).kick(problem.decode(TINY_PLAN), run)
    run.observers.append(lambda best: 1 / 0)
    wasteful = problem.decode(TINY_PLAN | {"trips": TINY_PLAN["trips"] | {"Cut": {"T02": 3}}})
    with pytest.raises(ZeroDivisionError):
        run.neighbourhood(list(MOVES.values())).descend(wasteful, run)


def test_kernels_of_the_wrong_types_are_never_called(problem):
    with pytest.raises(MetaframeError, match="must take"):
        CompiledMove("odd", "", endless, endless, failing).prepare(problem)
    with pytest.raises(MetaframeError, match="does not fit this problem"):
        ENDLESS.prepare(Knapsack())


def test_the_seed_reaches_the_kernels():
    job = load(config="gvils", overrides={"stop": {"max_iterations": 50}})
    counts = [job.solve(seed=seed).evaluations for seed in (1, 1, 2)]
    assert counts[0] == counts[1] != counts[2]
