"""What a trade-off finds: solutions with their terms, and the front that they form."""

import math
from collections.abc import Mapping, Sequence

from attrs import field, frozen

from metaframe.core.optional import or_default
from metaframe.core.optional.problems import SupportsExplain
from metaframe.core.problem import Problem, Solution, Table, evaluate, sign
from metaframe.core.rounding import result_tolerance
from metaframe.core.wording import number


@frozen(eq=False)
class Point:
    """A solution, with its objective split into the terms of a trade-off and the rest.

    Args:
        solution: The solution.
        objective: Its objective, which is the sum of `terms` and `rest`.
        terms: The value of each term of the trade-off, by name, as `explain` gives it.
        rest: The sum of all other terms.
        costs: What methods compare: the terms and then the rest, negated if the problem
            maximises. The rest is left out if the problem has no other terms.
        violation: It is 0 if the solution is feasible, and otherwise rises with its penalty.
    """

    solution: Solution = field(repr=False)
    objective: float
    terms: Mapping[str, float]
    rest: float
    costs: tuple[float, ...] = field(repr=False)
    violation: float = field(default=0.0, repr=False)

    @property
    def term(self) -> float:
        """The value of the first term, which is usually the only one."""
        return next(iter(self.terms.values()))


@frozen
class Axes:
    """The criteria by which solutions are compared: some terms, and the rest if there is any."""

    terms: Sequence[str]
    has_rest: bool = True

    @property
    def dimensions(self) -> int:
        return len(self.terms) + self.has_rest

    def point(self, problem: Problem, solution: Solution) -> Point:
        """Score a solution, which is not copied. A term that `explain` leaves out is 0."""
        score = evaluate(problem, solution)
        objective = float(score.objective)
        others = dict(or_default(problem, SupportsExplain).explain(solution).terms)
        terms = {name: float(others.pop(name, 0.0)) + 0.0 for name in self.terms}
        # The sum has fewer rounding errors than the difference.
        rest, left = float(sum(others.values())), objective - sum(terms.values())
        rest = rest if abs(rest - left) <= result_tolerance(objective) else left
        values = [*terms.values(), *[rest] * self.has_rest]
        costs = tuple(sign(problem) * each for each in values)
        violation = 0.0 if score.feasible else max(float(score.penalty), math.ulp(0))
        if not math.isfinite(objective + sum(costs) + violation):
            costs, violation = (0.0,) * len(costs), math.inf
        return Point(solution, objective, terms, rest, costs, violation)


@frozen(kw_only=True)
class Front:
    """The solutions of a trade-off that no other dominates. Print it for a table.

    Args:
        terms: The names of the terms that were traded against the rest.
        points: The feasible solutions, by rising term. It is empty if none was found.
        maximize: Whether higher values are better.
        seed: The random seed.
        seconds: How long the search took.
        seconds_to_best: When it found the last of the points.
        iterations: Its iterations.
        stop_reason: The name of the stop rule that ended it, or "infeasible", "finished",
            "interrupted" or "failed".
        workers: The number of processes that searched.
    """

    terms: Sequence[str]
    points: Sequence[Point] = field(repr=False)
    maximize: bool
    seed: int
    seconds: float
    seconds_to_best: float
    iterations: int
    stop_reason: str
    workers: int = 1

    def __str__(self) -> str:
        table = table_of(self)
        rows = [table.columns, *table.rows]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        return "\n".join("  ".join(map(str.rjust, row, widths)) for row in rows)


def table_of(front: Front) -> Table:
    """With one term, the last column has what each step costs in the rest."""
    columns = ["Point", *front.terms, "Rest", "Objective"]
    rows = [
        [str(position), *map(number, [*point.terms.values(), point.rest, point.objective])]
        for position, point in enumerate(front.points, 1)
    ]
    if len(front.terms) == 1:
        columns.append("Change in the rest")
        for position, row in enumerate(rows):
            change = front.points[position].rest - front.points[position - 1].rest
            row.append(number(change) if position else "")
    return Table(f"{', '.join(front.terms)} against the rest", columns, rows)
