"""The interfaces between a neighbourhood, the code that runs its inner loops, and the run."""

from collections.abc import Callable, Sequence
from typing import Any, Protocol, TypeVar

from metaframe.core.problem import Move, Problem, Solution
from metaframe.core.rounding import Noise

T = TypeVar("T")


class RunView(Protocol):
    """The part of a `Run` that the inner loops use."""

    problem: Problem
    _noise: Noise

    @property
    def record(self) -> float: ...
    def cost(self, solution: Solution) -> float: ...
    def offer(self, solution: Solution) -> float: ...
    def should_stop(self) -> bool: ...


class LoopRunner(Protocol):
    """Runs the inner loops on some moves, either in Python or compiled.

    `order` and the statistics are lists or arrays with an item for each move. `cost` is the cost
    of the solution according to the deltas that the latest loop applied. `change` and `magnitude`
    are those of its `Scan`.
    """

    count: int
    order: Any
    tries: Any
    improvements: Any
    seconds: Any

    @property
    def moves(self) -> Sequence[Move]: ...
    @property
    def cost(self) -> float: ...
    @property
    def change(self) -> float: ...
    @property
    def magnitude(self) -> float: ...
    def execute(
        self, loop: Callable[..., T], solution: Solution, run: RunView, *args: Any
    ) -> T: ...


class HasVarieties(Protocol):
    """A move that its runner counts as several. How many depends on the instance."""

    def varieties(self, problem: Any, /) -> Sequence[object]: ...


class WrapsMoves(Protocol):
    """A problem that stands for another one, whose moves it must adapt."""

    def wrap_moves(self, moves: Sequence[Move], /) -> Sequence[Move]: ...


class HasLoopRunner(Protocol):
    """A move that brings its own loop runner, as a compiled move does. `scan_type` is its class."""

    def scan_type(self, problem: Problem, moves: Sequence[Any], rng: Any) -> LoopRunner: ...


class Audit:
    """Runs the loops that change a solution. `solve` uses a subclass that checks their deltas."""

    has_failed = False

    def __init__(self, runner: LoopRunner) -> None:
        self.runner = runner

    def execute(self, loop: Callable[..., T], solution: Solution, run: RunView, *args: Any) -> T:
        return self.runner.execute(loop, solution, run, *args)

    def is_rounding(self, change: float) -> bool:
        """Tell whether a delta that was no real gain may be a rounding error, and no mistake."""
        return False

    def fail(self, suspects: Sequence[Move], symptom: str) -> None:
        """Note that the delta of one of these moves is wrong."""
        self.has_failed = True
