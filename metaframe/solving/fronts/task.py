"""What one trade-off is asked to do, and the check of its terms."""

import logging
from collections.abc import Sequence
from typing import cast

from attrs import evolve, frozen

from metaframe.core.errors import InputError, unknown
from metaframe.core.fronts.methods import TradeoffMethod, TradeoffSettings
from metaframe.core.fronts.points import Axes
from metaframe.core.nesting import check_fit, prepare_parts
from metaframe.core.optional import implements, or_default
from metaframe.core.optional.problems import SupportsExplain, SupportsSubproblem
from metaframe.core.problem import Solution, evaluate
from metaframe.core.stop import Stop
from metaframe.solving.arguments import SearchBuilder
from metaframe.solving.single import SingleSearch
from metaframe.solving.task import Monitor, Task


@frozen
class FrontTask:
    """A solve's task, with what a trade-off needs besides. `sample` is any solution."""

    task: Task
    axes: Axes
    method: TradeoffMethod
    max_points: int
    sample: Solution

    def prepare(self) -> None:
        """Compile what the method and the subproblems need, after the task itself."""
        problem = self.task.problem
        prepare_parts(problem, self.method)
        if self.axes.dimensions == 2 and implements(problem, SupportsSubproblem):
            rng = self.task.generator()
            problem.subproblem(self.axes.terms[0], (1.0, 1.0), None, self.sample, rng)


def front_task(
    task: Task, term: object, method: object, settings: TradeoffSettings, builder: SearchBuilder
) -> FrontTask:
    """Check and prepare a trade-off. `term` and `method` replace those of the settings."""
    terms = _names(settings.terms if term is None else term)
    if not implements(cast(object, task.problem), SupportsExplain):
        cause = "this problem does not name the terms of its objective; it needs a method `explain`"
        raise InputError(cause, "term")
    task.prepare()
    axes = _checked_axes(task, terms, sample := _any_solution(task))
    usual = "epsilon_constraint" if axes.dimensions == 2 else "nsga2"
    built = builder.build_method(method or settings.method or usual, task.search)
    check_fit(task.problem, built)
    prepared = FrontTask(task, axes, built, settings.max_points, sample)
    prepared.prepare()
    return prepared


def _names(term: object) -> list[str]:
    names = [term] if isinstance(term, str) else term
    if not isinstance(names, Sequence) or not all(isinstance(name, str) for name in names):
        raise InputError(
            f"expected the name of a term, or a list of them, not {term!r:.60}", "term"
        )
    if repeated := [name for name in names if names.count(name) > 1]:
        raise InputError(f"{repeated[0]!r} is there twice", "term")
    return list(names)


def _any_solution(task: Task) -> Solution:
    """A search that is stopped before it begins builds just one."""
    search = SingleSearch(evolve(task, stop=Stop(max_iterations=0)), Monitor())
    search.interrupt()
    return search.search().solution


def _checked_axes(task: Task, terms: list[str], sample: Solution) -> Axes:
    known = dict(or_default(task.problem, SupportsExplain).explain(sample).terms)
    if not known:
        raise InputError("this problem's objective has no named terms", "term")
    if not terms:
        raise InputError(f"name the term to trade; choose from {', '.join(known)}", "term")
    for name in terms:
        if name not in known:
            raise InputError(unknown("term", name, known), "term")
    objective, total = evaluate(task.problem, sample).objective, sum(known.values())
    if has_remainder := abs(objective - total) > 1e-6 * sum(map(abs, known.values())) + 1e-9:
        warning = "the terms add up to %.10g, not to the objective of %.10g; the rest is taken %s"
        how = f"as the objective minus {' and '.join(terms)}"
        logging.getLogger("metaframe").warning(warning, total, objective, how)
    axes = Axes(terms, bool(has_remainder) or len(known) > len(terms))
    if axes.dimensions < 2:
        cause = f"{terms[0]!r} is the only term, so there is nothing to trade it against"
        raise InputError(cause, "term")
    return axes
