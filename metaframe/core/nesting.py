"""Components inside components. Any search may stand for a constructor or a local search."""

from typing import Any

from attrs import frozen

from metaframe.core.components import Choose, Constructor, LocalSearch, Search, greedy
from metaframe.core.errors import MetaframeError
from metaframe.core.optional import implements
from metaframe.core.optional.components import ChecksProblem, PreparesForProblem
from metaframe.core.problem import Problem, Solution
from metaframe.core.run import Run
from metaframe.core.settings import parts_in


class BaseSearch:
    """A base class that lets a search serve as a constructor and as a local search too.

    The search then runs inside the other one, and hands back its best solution. A search need not
    inherit from this class: a config, `solve` and the built-in searches wrap one that does not.
    """

    __slots__ = ()

    def construct(self: Any, run: Run, choose: Choose) -> Solution:
        """Search from nothing.

        Args:
            run: The run of the outer search.
            choose: Not used, since a search makes its own choices.

        Returns:
            The best solution found.
        """
        return search_from(None, self, run.nested())

    def improve(self: Any, solution: Solution, run: Run) -> Solution:
        """Search from a given solution.

        Args:
            solution: The solution to start from, which may be changed.
            run: The run of the outer search.

        Returns:
            The best solution found.
        """
        return search_from(solution, self, run.nested())


@frozen
class Nested(BaseSearch):
    """Gives any search the methods of `BaseSearch`."""

    inner: Search

    def search(self, run: Run, start: Solution | None) -> None:
        self.inner.search(run, start)


def search_from(start: Solution | None, search: Search, run: Run) -> Solution:
    """Run an inner search to its end.

    Args:
        start: The solution to start from, which may be changed, or None.
        search: The inner search.
        run: A new run for it, from `Run.nested` or `Run.share`.

    Returns:
        A copy of its best solution, which is no worse than `start`.

    Raises:
        MetaframeError: If there is no start, and the search offers no solution.
    """
    if start is not None:
        run.offer(start)
    search.search(run, start)
    return run.copy_of_best()


def as_constructor(component: Constructor | Search) -> Constructor:
    """Let a search stand where a constructor is needed. Use it as an attrs converter.

    Args:
        component: A constructor or a search.

    Returns:
        A constructor.
    """
    return component if implements(component, Constructor) else Nested(component)  # type: ignore[arg-type]


def as_local_search(component: LocalSearch | Search) -> LocalSearch:
    """Let a search stand where a local search is needed. Use it as an attrs converter.

    Args:
        component: A local search or a search.

    Returns:
        A local search.
    """
    return component if implements(component, LocalSearch) else Nested(component)  # type: ignore[arg-type]


def first_solution(run: Run, given: Solution | None, constructor: Constructor) -> Solution:
    """Get the solution that a search starts from, and offer it to the run.

    Args:
        run: The run.
        given: The `start` that the search was called with, or None.
        constructor: Builds a solution greedily if none is given.

    Returns:
        The solution.

    Raises:
        MetaframeError: If the constructor returns nothing.
    """
    solution = constructor.construct(run, greedy) if given is None else given
    if solution is None:
        raise MetaframeError(f"{type(constructor).__name__}.construct must return the solution")
    run.offer(solution)
    return solution


def components_of(search: object, unless: str = "") -> list[object]:
    """Return a search and all that its settings hold at any depth, each once.

    The settings of a component whose attribute `unless` is true are left out.
    """
    found, waiting = dict[int, object](), [search]
    while waiting:
        if id(part := waiting.pop()) not in found:
            found[id(part)] = part
            if unless and getattr(part, unless, False):
                continue
            inner = part if isinstance(part, list | tuple) else parts_in(part)
            waiting += [each for each in reversed(inner) if not isinstance(each, int | float | str)]
    return list(found.values())


def check_fit(problem: Problem, search: object) -> None:
    """Refuse a search with a part that needs what the problem lacks. Nothing is compiled."""
    for part in components_of(search):
        if implements(part, ChecksProblem):
            part.check_problem_fits(problem)


def prepare_parts(problem: Problem, component: object) -> None:
    """Let a component and all its parts compile what they need, before the clock starts."""
    for part in components_of(component, unless="_prepares_its_parts"):
        if implements(part, PreparesForProblem):
            part.prepare(problem)
