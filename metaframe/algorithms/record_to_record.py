"""Record-to-record travel (Dueck 1993)."""

from collections.abc import Sequence
from typing import Any

from attrs import field, frozen

from metaframe.algorithms.cooling import Cooling
from metaframe.core.checks import not_empty, within
from metaframe.core.components import Constructor
from metaframe.core.loops import tolerance
from metaframe.core.nesting import as_constructor, first_solution
from metaframe.core.problem import Move
from metaframe.core.run import Run


@frozen
class RecordToRecord:
    """Take a random move if it leads to no more than the best solution's cost plus `deviation`.

    Without a deviation, it shrinks over the budget as annealing's temperature does. A walk that
    is left above the limit returns to the best solution.
    """

    start: Constructor = field(converter=as_constructor)
    moves: Sequence[Move] = field(validator=not_empty)
    deviation: float | None = field(default=None, validator=within(0))
    attempts: int = field(default=1000, validator=within(1, 1e9))
    iterations: int | None = field(default=None, validator=within(1))

    def search(self, run: Run, start: Any | None) -> None:
        import numpy as np

        solution = first_solution(run, start, self.start)
        moves, cooling = run.neighbourhood(self.moves), Cooling(self.deviation, self.deviation)
        for _ in run.loop(self.iterations):
            cooling.probe(moves, solution, run, self.attempts)
            ceiling = _record(run) + cooling.level(run)
            moves.walk(solution, run, self.attempts, ceilings=np.array([ceiling]))
            if run.offer(solution) > ceiling + tolerance(ceiling):
                solution = run.copy_of_best()


@frozen
class RecordToRecordRule:
    """Accept what costs no more than the current solution, or the best one plus `deviation`."""

    deviation: float | None = field(default=None, validator=within(0))

    def accept(self, candidate: float, current: float, run: Run) -> bool:
        noise = tolerance(current)
        if candidate <= current + noise:
            return True
        cooling = run.memory(self, lambda: Cooling(self.deviation, self.deviation))
        cooling.observe([candidate - current])
        return candidate <= _record(run) + cooling.level(run) + noise


def _record(run: Run) -> float:
    assert run.best, "a search offers its solutions before it judges them"
    return run.best.cost
