"""The optional methods of problems.

The body of each method here is what happens for a problem that leaves it out.
"""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

from metaframe.core.problem import Advice, Breakdown, Problem, Solution, Table

if TYPE_CHECKING:
    from numpy.random import Generator


class SupportsPrepare(Protocol):
    """A problem that has work to do before the clock starts."""

    def prepare(self) -> None:
        """Do the work that is needed only once, such as compiling."""


class SupportsResume(Protocol):
    """A problem that depends on an old solution, or whose instance may have changed since."""

    def resume(self, data: Any) -> tuple[Problem, Solution] | None:
        """Go on from a saved solution, as `--start` asks.

        Args:
            data: What `encode` once returned.

        Returns:
            The problem to use from here on and the solution to start from, or None to have
            the data decoded as usual.
        """
        return None


class SupportsAdopt(Protocol):
    """A problem that must repair a given start before a search can use it."""

    def adopt(self, solution: Solution) -> None:
        """Make a solution from outside fit to search from.

        Args:
            solution: A copy of the start, which is changed in place.
        """


class SupportsExplain(Protocol):
    """A problem that can split a score into named terms."""

    def explain(self, solution: Solution) -> Breakdown:
        """Say what a solution's score is made of.

        Args:
            solution: The solution to explain.

        Returns:
            The terms of the objective and of the penalty, and the broken limits.
        """
        return Breakdown()


class SupportsShow(Protocol):
    """A problem that can present a solution in the terminal."""

    def show(self, solution: Solution) -> Sequence[Table]:
        """Present a solution.

        Args:
            solution: The solution to show.

        Returns:
            The tables that `solve` and `evaluate` print.
        """
        return ()


class SupportsDescribe(Protocol):
    """A problem that can present its instance in the terminal."""

    def describe(self) -> Sequence[Table]:
        """Return the tables that `validate` prints, which show the instance as it was read."""
        return ()


class SupportsWarnings(Protocol):
    """A problem that can find doubtful things in its instance."""

    def warnings(self) -> Sequence[str]:
        """Return a sentence for each doubt, such as a goal that cannot be met."""
        return ()


class SupportsBound(Protocol):
    """A problem that can bound its optimum. A search ends as soon as it meets the bound."""

    def bound(self, seconds: float) -> float | None:
        """Find an objective that no feasible solution beats.

        Args:
            seconds: About how long this may take.

        Returns:
            The bound, or None if none was found. It is infinitely bad if nothing is feasible.
        """
        return None


class SupportsMakeWorkable(Protocol):
    """A problem with limits that a search may break, but that its answer must keep."""

    def make_workable(self, solution: Solution) -> None:
        """Make an infeasible solution one that can be carried out, even if it then costs more.

        Args:
            solution: A copy of the best solution of a search that found no feasible one. It is
                changed in place, and becomes the result.
        """


class SupportsAdvise(Protocol):
    """A problem that can tell the user what to change when no solution is feasible."""

    def advise(self, solution: Solution, seconds: float) -> Advice | None:
        """Look for changes that would make the instance feasible.

        Args:
            solution: The best solution of a search, which is infeasible.
            seconds: About how long this may take.

        Returns:
            The advice, or None if there is none.
        """
        return None


class SupportsTypicalChange(Protocol):
    """A problem that knows its scale, so that annealing's temperatures can be `relative`."""

    def typical_change(self) -> float | None:
        """Return how much an ordinary move changes the cost, or None if that is unknown."""
        return None


class SupportsReweighted(Protocol):
    """A problem whose penalty weights a search can change, as `adaptive_penalties` does."""

    def reweighted(self, factors: Mapping[str, float]) -> Problem | None:
        """Make the same problem with other penalty weights.

        Args:
            factors: What to multiply each penalty by, under the name that `explain` gives it.
                A penalty that is left out keeps its weight.

        Returns:
            A problem that takes the same solutions, or None if the weights cannot change.
        """
        return None


class SupportsSubproblem(Protocol):
    """A problem that can weigh and limit a term, so that `tradeoff` searches at its full speed."""

    def subproblem(
        self,
        term: str,
        weights: tuple[float, float],
        limit: float | None,
        start: Solution,
        rng: "Generator",
    ) -> Problem | None:
        """Make the same problem with other weights on its terms, and with a limit on one.

        Args:
            term: The term's name, as `explain` gives it.
            weights: What to multiply that term by, and what all others. Each is from 0 to 1.
            limit: The worst value that the term may have before it is weighed, or None. The new
                problem may be stricter, as a mine is that leaves only some trucks available.
            start: The solution that the search will start from. It must be left as it is.
            rng: The run's random generator.

        Returns:
            A problem that takes the same solutions, or None if it cannot keep such a limit.
        """
        return None


class SupportsInstanceWriters(Protocol):
    """A problem that can write its instance, for `convert`."""

    def instance_writers(self) -> Mapping[str, Callable[[], bytes | Mapping[str, bytes]]]:
        """Return, for each suffix, a function that makes the bytes of the file.

        The suffix "" stands for a folder. Its function returns the bytes of each file by name.
        For a format with several files side by side, it returns the bytes of each by suffix.
        """
        return {}


class SupportsSolutionWriters(Protocol):
    """A problem that can save a solution in formats of its own, for `--out`."""

    def solution_writers(
        self,
    ) -> Mapping[str, Callable[[Solution, Mapping[str, Any]], str | bytes]]:
        """Return, for each suffix, a function that makes the content of the file.

        It is called with the solution and with the data of the JSON result.
        """
        return {}


class SupportsSolutionReaders(Protocol):
    """A problem that can read its own formats back, for `evaluate` and `--start`."""

    def solution_readers(self) -> Mapping[str, Callable[[Path], Any]]:
        """Return, for each suffix, a function that reads a file into the data for `decode`."""
        return {}


class BaseProblem:
    """A base class with every optional method of a problem, each of which does nothing.

    A problem need not inherit from it.
    """

    prepare = SupportsPrepare.prepare
    resume = SupportsResume.resume
    adopt = SupportsAdopt.adopt
    explain = SupportsExplain.explain
    show = SupportsShow.show
    describe = SupportsDescribe.describe
    warnings = SupportsWarnings.warnings
    bound = SupportsBound.bound
    make_workable = SupportsMakeWorkable.make_workable
    advise = SupportsAdvise.advise
    typical_change = SupportsTypicalChange.typical_change
    reweighted = SupportsReweighted.reweighted
    subproblem = SupportsSubproblem.subproblem
    instance_writers = SupportsInstanceWriters.instance_writers
    solution_writers = SupportsSolutionWriters.solution_writers
    solution_readers = SupportsSolutionReaders.solution_readers


class SupportsFeasibleKernel(Protocol):
    """A problem with compiled moves, whose loops then offer only feasible solutions to the run."""

    def feasible_kernel(self, data: Any, solution: Solution, /) -> bool:
        """Tell whether a solution keeps every limit. Assign a kernel to this name in the class.

        Args:
            data: The struct in `problem.data`.
            solution: The solution's struct.

        Returns:
            What `evaluate` would say.
        """
