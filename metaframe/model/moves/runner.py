"""Run the framework's compiled inner loops on a model's generic and compiled moves."""

import math
from collections.abc import Callable, Sequence
from time import perf_counter
from typing import Any

import numpy as np

from metaframe.compiled.native.loops import compile_loops, compiled_loop
from metaframe.compiled.scan_state import ScanState, new_scan_state
from metaframe.compiled.struct import with_zeros
from metaframe.core.loop_runner import RunView, T
from metaframe.model.declaration.definition import Values
from metaframe.model.engine.workspace import Workspace
from metaframe.model.generation.state import State
from metaframe.model.moves import trial
from metaframe.model.moves.trial import MoveData

NEVER = 2**62


class ModelRunner:
    """A `LoopRunner` in which each variety of a move counts as a move.

    It loads the solution into a workspace, and reads it back after the loop. The kernels keep the
    best solution that they pass, so a loop makes one offer, at its end.
    """

    def __init__(self, problem: Any, moves: Sequence[Any], rng: np.random.Generator) -> None:
        self._given, self._rng = moves, rng
        self.moves = [move for move in moves for _ in move.varieties(problem)] or [moves[0]]
        self.count, self.cost = len(self.moves), 0.0
        scan: Any = new_scan_state(self.count, rng)
        self._scan: ScanState = scan
        scan.size_kernels, scan.delta_kernels, scan.apply_kernels = kernel_addresses()
        scan.patience = NEVER
        self.order, self.tries = scan.order, scan.tries
        self.improvements, self.seconds = scan.improvements, scan.seconds
        self._work_on(problem)

    @property
    def change(self) -> float:
        return self._scan.change

    @property
    def magnitude(self) -> float:
        return self._scan.magnitude

    def execute(self, loop: Callable[..., T], solution: Values, run: RunView, *args: Any) -> T:
        problem: Any = run.problem
        if problem._program is not self._workspace.program:  # The run has switched models.
            self._work_on(problem)
        scan, workspace, should_stop = self._scan, self._workspace, run.should_stop
        scan.cost = cost = run.cost(solution)
        workspace.set_weights(problem._weights)
        workspace.load(solution, scan_record := run.record - run._noise.level)
        scan.record, scan.noise, scan.magnitude = scan_record, run._noise.level, abs(cost)
        scan.stopped, scan.stop_callback, scan.until_offer = should_stop(), id(should_stop), NEVER
        scan.clocked = scan.polled = perf_counter()
        # Without the clock read after each candidate, a slow function would overrun the time limit.
        scan.stride = 1 if workspace.program.graph.has_python else 512
        try:
            outcome: T = compiled_loop(loop)(scan, *args)
        finally:
            if (best := workspace.state.record) < scan_record:
                self.cost = best if math.isfinite(cost) else math.nan
                run.offer(workspace.best_solution())
        self.cost = scan.cost
        solution.update(workspace.solution())
        return outcome

    def _work_on(self, problem: Any) -> None:
        self._workspace = Workspace(problem._program, problem._weights)
        varieties = [each for move in self._given for each in move.varieties(problem)]
        self._varieties = varieties or [with_zeros(MoveData)]
        scan: Any = self._scan
        scan.data = [each._address for each in self._varieties]
        scan.solution = self._workspace.state._address


def compile_runner() -> None:
    compile_loops()
    kernel_addresses()


def kernel_addresses() -> list[int]:
    """Compile the kernels that give a move's size and its deltas, and that apply it."""
    return [
        trial.count_candidates._native.address((MoveData, State), "int64"),
        trial.cost_candidate._native.address((MoveData, State, int), "float64"),
        trial.apply_candidate._native.address((MoveData, State, int), "none"),
    ]
