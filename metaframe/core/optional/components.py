"""The optional methods of moves and other components."""

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any, Protocol

from metaframe.core.problem import Solution

if TYPE_CHECKING:
    from numpy.random import Generator


class SupportsDelta(Protocol):
    """A move that can cost a candidate quickly. Otherwise each is applied to a copy and scored."""

    def delta(self, problem: Any, solution: Solution, candidate: Any, /) -> float:
        """Compute what a candidate would change, without applying it.

        Args:
            problem: The problem.
            solution: The current solution. It must be left as it is.
            candidate: One of the move's candidates.

        Returns:
            The change in the objective plus the penalty, or minus the penalty when maximising.
        """


class SupportsAttribute(Protocol):
    """A move that tells tabu search what to forbid. Otherwise it forbids a return to a cost."""

    def attribute(self, problem: Any, solution: Solution, candidate: Any, /) -> Hashable:
        """Say what a candidate changes.

        Args:
            problem: The problem.
            solution: The current solution.
            candidate: One of the move's candidates.

        Returns:
            A value that this candidate shares with the one that would undo it.
        """


class SupportsRandomCandidate(Protocol):
    """A move that can draw one candidate. Otherwise a random walk lists all after each step."""

    def random_candidate(self, problem: Any, solution: Solution, rng: "Generator", /) -> Any:
        """Draw a candidate for a walk or a kick. Descents and tabu steps still list them.

        Args:
            problem: The problem.
            solution: The current solution. It must be left as it is.
            rng: The run's random generator. Draw only from this one, so that a seed repeats.

        Returns:
            One of the values that `candidates` gives, or None if this draw found none.
        """


class PreparesForProblem(Protocol):
    """A move or another component that has work to do before the clock starts."""

    def prepare(self, problem: Any, /) -> None:
        """Do the work that is needed only once, such as compiling.

        Args:
            problem: The problem that is about to be solved.
        """


class ChecksProblem(Protocol):
    """A component that works only on some problems, and refuses the others before any search."""

    def check_problem_fits(self, problem: Any, /) -> None:
        """Check that the problem has what this component needs. This must be quick.

        Args:
            problem: The problem that is about to be solved.

        Raises:
            InputError: If the component cannot work on it.
        """
