"""Let a problem make an infeasible result into one that can be carried out."""

import logging

from attrs import evolve

from metaframe.core.optional import implements
from metaframe.core.optional.problems import SupportsMakeWorkable
from metaframe.core.problem import Problem, evaluate
from metaframe.core.result import Result


def workable_result(problem: Problem, result: Result) -> Result:
    """Apply the problem's `make_workable` to an infeasible result. A failure loses nothing."""
    owner: object = problem
    if result.feasible or not implements(owner, SupportsMakeWorkable):
        return result
    try:
        owner.make_workable(solution := problem.copy(result.solution))
        score = evaluate(problem, solution)
    except Exception as error:
        message = "`make_workable` failed, so the solution is left as it was found: %s"
        logging.getLogger("metaframe").warning(message, error)
        return result
    objective, feasible = float(score.objective), bool(score.feasible)
    return evolve(
        result,
        solution=solution,
        objective=objective,
        penalty=float(score.penalty),
        feasible=feasible,
        trace=[(result.seconds, objective)] if feasible else [],
        seconds_to_best=result.seconds if feasible else result.seconds_to_best,
    )
