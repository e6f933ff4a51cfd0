"""Components within components: any search may stand for a constructor or a local search."""

from collections.abc import Iterator
from typing import Any

import attrs
from attrs import frozen

from metaframe.core.components import Choose, Constructor, LocalSearch, Search, greedy
from metaframe.core.problem import Problem
from metaframe.core.run import Run


@frozen
class Nested:
    """Runs a search inside another, and hands back its best solution."""

    inner: Search

    def construct(self, run: Run, choose: Choose) -> Any:
        return self.improve(None, run)

    def improve(self, solution: Any, run: Run) -> Any:
        return search_from(solution, self.inner, run.nested())


def search_from(start: Any | None, search: Search, run: Run) -> Any:
    """Search in a run of its own, and return its best solution, which is no worse than `start`."""
    if start is not None:
        run.offer(start)
    search.search(run, start)
    return run.copy_of_best()


def as_constructor(component: Constructor | Search) -> Constructor:
    return component if isinstance(component, Constructor) else Nested(component)


def as_local_search(component: LocalSearch | Search) -> LocalSearch:
    return component if isinstance(component, LocalSearch) else Nested(component)


def first_solution(run: Run, given: Any | None, constructor: Constructor) -> Any:
    """Return the solution that a search was handed, or else build one."""
    solution = constructor.construct(run, greedy) if given is None else given
    run.offer(solution)
    return solution


def components_of(component: Any) -> Iterator[Any]:
    """A component, and all that its settings hold at any depth."""
    yield component
    if attrs.has(type(component)):
        component = attrs.astuple(component, recurse=False)
    for part in component if isinstance(component, list | tuple) else ():
        yield from components_of(part)


def check_fit(problem: Problem[Any], search: Search) -> None:
    """Refuse a built-in heuristic that needs what the problem lacks. Nothing is compiled."""
    for part in components_of(search):
        if hasattr(part, "_check_fit"):
            part._check_fit(problem)
