"""What the framework asks of a problem and of its moves."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, Protocol, TypeVar, runtime_checkable

from attrs import Factory, field, frozen

S = TypeVar("S")


@frozen
class Evaluation:
    """A solution's objective, in the problem's own sense, and its penalty for broken limits."""

    objective: float
    penalty: float = 0.0
    feasible: bool = Factory(lambda self: self.penalty == 0, takes_self=True)


@frozen
class Breakdown:
    """The terms of the objective and of the penalty, and each broken limit in words."""

    terms: Mapping[str, float] = field(factory=dict)
    penalties: Mapping[str, float] = field(factory=dict)
    violations: Sequence[str] = ()


@frozen
class Table:
    """Plain text for the framework to lay out. Columns of numbers align right."""

    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[str]]


@frozen
class Advice:
    """What to do when no feasible solution was found: a sentence, and the changes that it lists.

    `details` has the same for scripts, as JSON data.
    """

    summary: str
    changes: Sequence[str] = ()
    proves_infeasible: bool = False
    details: Any = None


class Problem(Protocol[S]):
    """One instance of a problem. Its solutions are mutable objects of any type.

    Optional methods are listed in `BaseProblem`.
    """

    @property
    def maximize(self) -> bool: ...

    def evaluate(self, solution: S) -> Evaluation:
        """Score the solution from scratch."""

    def copy(self, solution: S) -> S: ...

    def encode(self, solution: S) -> Any:
        """Return the solution as JSON data."""

    def decode(self, data: Any) -> S:
        """Read what `encode` wrote. Raise InputError if it is no solution of this instance."""


class BaseProblem:
    """The optional methods of a problem, with what happens when it leaves them out."""

    def prepare(self) -> None:
        """Do one-off work, such as compiling, before the clock starts."""

    def resume(self, data: Any) -> "tuple[Problem[Any], Any] | None":
        """Given what `encode` once wrote, return the problem to solve from there, and the start.

        This is for a problem that depends on the old solution, or whose instance may have changed.
        """
        return None

    def adopt(self, solution: Any) -> None:
        """Make a solution from outside fit to search from, in place."""

    def explain(self, solution: Any) -> Breakdown:
        return Breakdown()

    def show(self, solution: Any) -> Sequence[Table]:
        """Present a solution."""
        return ()

    def describe(self) -> Sequence[Table]:
        """Present the instance as it was read."""
        return ()

    def warnings(self) -> Sequence[str]:
        """Say which of the instance's goals cannot be met."""
        return ()

    def bound(self, seconds: float) -> float | None:
        """An objective that no feasible solution beats, found within about that time.

        It is infinitely bad if no solution is feasible.
        """
        return None

    def advise(self, solution: Any, seconds: float) -> Advice | None:
        """Given the infeasible best of a search, find a way out within about that time."""
        return None

    def typical_change(self) -> float | None:
        """The size of an ordinary move's change in cost: the unit of `relative` temperatures."""
        return None

    def reweighted(self, factors: Mapping[str, float]) -> "Problem[Any] | None":
        """The same problem, with each penalty that `explain` names multiplied by its factor.

        A name that is left out keeps its weight. Both problems must take the same solutions.
        """
        return None

    def instance_writers(self) -> Mapping[str, Callable[[], bytes | Mapping[str, bytes]]]:
        """By suffix, what makes the instance's file. For "", it makes a folder's files by name."""
        return {}

    def solution_writers(self) -> Mapping[str, Callable[[Any, Mapping[str, Any]], str | bytes]]:
        """By suffix, what makes a file from a solution and the data of its JSON result."""
        return {}

    def solution_readers(self) -> Mapping[str, Callable[[Path], Any]]:
        """By suffix, what reads a solution's file into the data that `decode` takes."""
        return {}


def ask(problem: Problem[Any], method: str, *args: Any) -> Any:
    """Call an optional method of a problem, which need not inherit from `BaseProblem`."""
    return getattr(problem if hasattr(problem, method) else BaseProblem(), method)(*args)


def sign(problem: Problem[Any]) -> float:
    """The factor that turns an objective into a cost, for which lower is always better."""
    return -1.0 if problem.maximize else 1.0


def cost_of(problem: Problem[Any], evaluation: Evaluation) -> float:
    """The penalised cost that guides a search."""
    return sign(problem) * evaluation.objective + evaluation.penalty


@runtime_checkable
class Reader(Protocol):
    """Loads instances. Its attrs fields are the settings of a config's `[problem]` table.

    If an instance is more than one file, it may add `files(path)`, which names them all. They are
    hashed, and sent to remote workers. Without it, a folder's files are those directly in it.
    """

    def read(self, path: Path) -> Problem[Any]: ...


@runtime_checkable
class Move(Protocol):
    """One kind of change to a solution.

    It may add `delta(problem, solution, candidate)`: the change in the objective plus the
    penalty (minus the penalty when maximising). Without it, each candidate is applied to a
    copy and evaluated. For tabu search it may add `attribute(problem, solution, candidate)`:
    something hashable that a candidate shares with the one that undoes it.
    """

    def candidates(self, problem: Any, solution: Any, /) -> Iterable[Any]: ...

    def apply(self, problem: Any, solution: Any, candidate: Any, /) -> None:
        """Change the solution in place."""
