"""Notice a wrong delta during an ordinary search, by comparing it with full evaluations."""

import math
from collections.abc import Callable, Sequence
from time import perf_counter
from typing import Any

from metaframe.core.loop_runner import Audit, LoopRunner, RunView, T
from metaframe.core.optional import implements
from metaframe.core.optional.components import SupportsDelta
from metaframe.core.plain_runner import PlainRunner
from metaframe.core.problem import Move, Solution
from metaframe.core.rounding import DeltaMargin

SHARE = 0.005
"""Checking a compiled loop may add this share to its time."""
HEAD_START = 0.002
"""The seconds of checking that are allowed before any loop has run."""


class DeltaAudits:
    """Makes the audits of one solve, and reports the first wrong delta that any of them finds."""

    def __init__(self, name_of: Callable[[object], str], report: Callable[[str], object]) -> None:
        self.report = report
        self._name_of, self._has_reported = name_of, False

    def audit(self, runner: LoopRunner) -> Audit:
        return DeltaAudit(runner, self._on_failure)

    def _on_failure(self, suspects: Sequence[Move], symptom: str) -> None:
        if not self._has_reported:
            self._has_reported = True
            first, *others = dict.fromkeys(map(self._name_of, suspects))
            where = f"one of {', '.join([first, *others])}" if others else first
            self.report(f"a delta is wrong in {where}: {symptom}")


class DeltaAudit(Audit):
    """Runs the loops of some moves, and compares the sum of their deltas with the true cost.

    The loop gets this object in place of the run. So the audit sees each evaluation that the loop
    makes anyway, and needs to add only one at the end.
    """

    def __init__(self, runner: LoopRunner, on_failure: Callable[[Sequence[Move], str], None]):
        super().__init__(runner)
        self._on_failure = on_failure
        self._suspects: list[Move] = [m for m in runner.moves if implements(m, SupportsDelta)]  # type: ignore[misc]
        self._checks_always = isinstance(runner, PlainRunner)
        self._spare_seconds, self._margin = HEAD_START, DeltaMargin()

    def execute(self, loop: Callable[..., T], solution: Solution, run: RunView, *args: Any) -> T:
        if not self._suspects or self.has_failed:
            return self.runner.execute(loop, solution, run, *args)
        self._run, self.problem, self.should_stop = run, run.problem, run.should_stop
        self._noise = run._noise
        started = perf_counter()
        outcome = self.runner.execute(loop, solution, self, *args)
        ended = perf_counter()
        self._spare_seconds += SHARE * (ended - started)
        if self._spare_seconds > 0 or self._checks_always:
            # Use a copy. An evaluation may reorder candidates, and the clock must not steer a run.
            self._compare(run.cost(run.problem.copy(solution)))
            self._spare_seconds -= perf_counter() - ended
        return outcome

    def is_rounding(self, change: float) -> bool:
        if not self._suspects or self.has_failed:
            return False
        self._margin.observe(self._latest_cost)
        return change <= self._margin.size

    def fail(self, suspects: Sequence[Move], symptom: str) -> None:
        super().fail(suspects, symptom)
        self._on_failure(suspects, symptom)

    @property
    def record(self) -> float:
        return self._run.record

    def cost(self, solution: Solution) -> float:
        self._latest_cost = self._run.cost(solution)
        return self._latest_cost

    def offer(self, solution: Solution) -> float:
        cost = self._run.offer(solution)
        self._compare(cost)
        return cost

    def _compare(self, cost: float) -> None:
        self._margin.observe(self._latest_cost)
        self._margin.observe(cost)
        error = abs(self.runner.cost - cost)
        # Each step of a loop adds a rounding error, in proportion to the cost at that step.
        if math.inf > error > self._margin.size + 1e-15 * self.runner.magnitude:
            self.fail(self._suspects, f"a full evaluation differs by {error:.6g}")
