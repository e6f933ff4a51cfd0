"""The kinds of component that a search is composed from. Each is an interface with one method."""

from collections.abc import Callable, Sequence
from typing import Protocol, runtime_checkable

from metaframe.core.problem import Solution
from metaframe.core.run import Run

Choose = Callable[[Sequence[float]], int]
"""A function that takes a score for each option, lower being better, and returns a position."""


@runtime_checkable
class Constructor(Protocol):
    """Builds a solution from nothing, step by step."""

    def construct(self, run: Run, choose: Choose, /) -> Solution:
        """Build a solution.

        Args:
            run: The run, which has the problem and the random generator.
            choose: Picks one option at each step. It is greedy, or random as GRASP needs it.

        Returns:
            A complete solution, which need not be feasible.
        """


@runtime_checkable
class Selection(Protocol):
    """Picks one of the options in a step of a construction."""

    def select(self, scores: Sequence[float], run: Run, /) -> int:
        """Pick an option.

        Args:
            scores: The greedy score of each option. Lower is better.
            run: The run, which has the random generator.

        Returns:
            The position of the option.
        """


@runtime_checkable
class LocalSearch(Protocol):
    """Improves a solution, usually until it is a local optimum."""

    def improve(self, solution: Solution, run: Run, /) -> Solution:
        """Improve a solution.

        Args:
            solution: The solution to start from. It may be changed and returned.
            run: The run.

        Returns:
            A solution that is at least as good.
        """


@runtime_checkable
class Perturbation(Protocol):
    """Changes a solution at random, so that a search can leave a local optimum."""

    def perturb(self, solution: Solution, run: Run, stall: int, /) -> None:
        """Shake a solution.

        Args:
            solution: The solution, which is changed in place.
            run: The run.
            stall: The number of iterations since the search last improved.
        """


@runtime_checkable
class Destroy(Protocol):
    """Removes a part of a solution, in a large neighbourhood search."""

    def destroy(self, solution: Solution, run: Run, /) -> None:
        """Remove a part of a solution. Only a `Repair` sees what is left.

        Args:
            solution: The solution, which is changed in place.
            run: The run.
        """


@runtime_checkable
class Repair(Protocol):
    """Completes a solution after a `Destroy`."""

    def repair(self, solution: Solution, run: Run, /) -> Solution:
        """Complete a solution.

        Args:
            solution: What is left of a solution. It may be changed and returned.
            run: The run.

        Returns:
            A complete solution.
        """


@runtime_checkable
class Crossover(Protocol):
    """Makes a child from two parents, in a search that keeps a population."""

    def cross(self, first: Solution, second: Solution, run: Run, /) -> Solution:
        """Make a child.

        Args:
            first: One parent. It must be left as it is.
            second: The other parent, which must be left as it is too.
            run: The run.

        Returns:
            A complete solution, which need not be feasible. Changing it changes no parent.
        """


@runtime_checkable
class Distance(Protocol):
    """Measures how far apart two solutions are. It may also have `SupportsApproach`'s method."""

    def between(self, first: Solution, second: Solution, run: Run, /) -> float:
        """Measure the distance between two solutions, which are left as they are.

        Args:
            first: One solution.
            second: The other solution.
            run: The run.

        Returns:
            0 for solutions that are alike, and more the more they differ. It is the same both ways.
        """


class SupportsApproach(Protocol):
    """A distance that can shorten itself. Otherwise path relinking tries moves until one does."""

    def approach(self, solution: Solution, guide: Solution, share: float, run: Run, /) -> None:
        """Make a solution more like another, in a part that is drawn at random.

        Args:
            solution: The solution, which is changed in place. It stays complete.
            guide: The solution to move towards. It must be left as it is.
            share: About how much of the distance to cover, from 0 to 1. Any share above 0 makes
                the distance shorter, unless it is 0 already. After a share of 1 it is 0.
            run: The run.
        """


@runtime_checkable
class Acceptance(Protocol):
    """Decides whether a search goes on from a new solution or from the current one."""

    def accept(self, candidate: float, current: float, run: Run, /) -> bool:
        """Decide between two costs. Lower is better, even if the problem maximises.

        Args:
            candidate: The cost of the new solution.
            current: The cost of the current solution.
            run: The run.

        Returns:
            Whether the new solution replaces the current one.
        """


@runtime_checkable
class Search(Protocol):
    """A whole heuristic, such as iterated local search."""

    def search(self, run: Run, start: Solution | None, /) -> None:
        """Offer solutions to the run until it stops.

        Args:
            run: The run, which keeps the best solution and applies the stop rules.
            start: A solution to start from, which may be changed, or None.
        """


def greedy(scores: Sequence[float]) -> int:
    """Choose the best option. Pass this as a constructor's `choose` for a greedy solution.

    Args:
        scores: The score of each option.

    Returns:
        The position of the first lowest score.
    """
    return min(range(len(scores)), key=scores.__getitem__)
