"""Run the inner loops on compiled moves, in compiled form."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from time import perf_counter
from typing import Any, Protocol, get_type_hints

import numpy as np

from metaframe.compiled.kernels import Kernel, check_kernel
from metaframe.compiled.scan_state import new_scan_state
from metaframe.compiled.struct import Struct
from metaframe.core.errors import MetaframeError
from metaframe.core.loop_runner import RunView, T
from metaframe.core.optional import implements
from metaframe.core.optional.problems import SupportsFeasibleKernel
from metaframe.core.problem import Move, Problem, Solution, sign

RETURNS = {
    "size": "int64",
    "delta": "float64",
    "apply": "none",
    "attribute": "int64",
    "feasible": "boolean",
}


class CompiledProblem(Problem, Protocol):
    """A problem whose instance is a struct.

    If its solutions are slow to copy, it may set `steps_between_offers`.
    """

    data: Struct


class MoveKernels(Move, Protocol):
    """The part of a `CompiledMove` that its runner needs."""

    name: str
    kernels: dict[str, Kernel[..., Any]]


class CompiledRunner:
    """A `LoopRunner` for compiled moves. It keeps alive all that its state has the address of."""

    def __init__(
        self, problem: CompiledProblem, moves: Sequence[MoveKernels], rng: np.random.Generator
    ) -> None:
        from metaframe.compiled.native.loops import compiled_loop

        self.moves, self.count, self._data_type = moves, len(moves), type(problem.data)
        self._compiled, self._rng, self._offer = compiled_loop, rng, self._offer_solution
        self._solution_types = {_solution_type(problem, move) for move in moves}
        self._data: Struct | None = None
        self._patience = getattr(problem, "steps_between_offers", 0)
        self.state = new_scan_state(self.count, rng)
        self.state.patience, self.state.offer_callback = self._patience, id(self._offer)
        self.order, self.tries = self.state.order, self.state.tries
        self.improvements, self.seconds = self.state.improvements, self.state.seconds
        self._link(problem)

    @staticmethod
    def prepare(problem: CompiledProblem, move: MoveKernels) -> dict[str, int]:
        """Compile the loops and the move's kernels, and return the kernels' addresses."""
        from metaframe.compiled.native.loops import compile_loops

        compile_loops()
        solution_type = _solution_type(problem, move)
        structs, addresses = (type(problem.data), solution_type), {}
        for role, each in _kernels(problem, move).items():
            arguments = structs if role in ("size", "feasible") else (*structs, int)
            addresses[role] = each._native.address(arguments, RETURNS[role])
        return addresses

    @property
    def cost(self) -> float:
        return self.state.cost

    @property
    def change(self) -> float:
        return self.state.change

    @property
    def magnitude(self) -> float:
        return self.state.magnitude

    def execute(self, loop: Callable[..., T], solution: Solution, run: RunView, *args: Any) -> T:
        if self._solution_types != {type(solution)}:
            raise MetaframeError(f"{self.moves} cannot change a {type(solution).__name__}")
        problem: Any = run.problem
        if type(problem.data) is not self._data_type:
            raise MetaframeError(f"{self.moves} cannot read a {type(problem.data).__name__}")
        if self._globals.has_changed():
            self._link(problem)
        state, should_stop = self.state, run.should_stop
        self._solution, self._run = solution, run
        state.cost = cost = run.cost(solution)
        state.record, state.noise, state.magnitude = run.record, run._noise.level, abs(cost)
        state.solution = solution._address
        if problem.data is not self._data:
            self._data, state.data[:] = problem.data, problem.data._address
        state.sign = sign(problem)
        state.stopped, state.stop_callback = should_stop(), id(should_stop)
        state.clocked = state.polled = perf_counter()
        outcome: T = self._compiled(loop)(state, *args)
        if self._patience and state.cost < state.record:
            run.offer(solution)
        return outcome

    def _link(self, problem: CompiledProblem) -> None:
        """Give the loops the addresses of the kernels, as compiled for their present globals."""
        from metaframe.compiled.native.watch import Watch

        addresses, state = [self.prepare(problem, move) for move in self.moves], self.state
        for role in "size", "delta", "apply", "attribute":
            getattr(state, f"{role}_kernels")[:] = [each.get(role, 0) for each in addresses]
        state.feasible_kernel = addresses[0].get("feasible", 0)
        kernels = (each for move in self.moves for each in _kernels(problem, move).values())
        self._globals = Watch(*(each._native.uses.data for each in kernels))

    def _offer_solution(self) -> float:
        self.state.cost = self._run.offer(self._solution)
        self.state.noise = min(self.state.noise, self._run._noise.level)
        self.state.stopped = self._run.should_stop()
        return self._run.record


def _kernels(problem: CompiledProblem, move: MoveKernels) -> dict[str, Kernel[..., Any]]:
    """Return the kernels that the loops call for this move, by their roles."""
    if not implements(problem, SupportsFeasibleKernel):
        return move.kernels
    return move.kernels | {"feasible": check_kernel(problem.feasible_kernel, "the feasible_kernel")}


def _solution_type(problem: CompiledProblem, move: MoveKernels) -> type:
    size: Kernel[..., int] = move.kernels["size"]
    types = list(get_type_hints(size.function).values())[:2]
    if len(types) < 2 or types[0] is not type(getattr(problem, "data", None)):
        raise MetaframeError(
            f"the move {move.name} does not fit this problem: annotate its kernels with the "
            "struct in `problem.data`, and the solution's struct"
        )
    solution_type: type = types[1]
    return solution_type
