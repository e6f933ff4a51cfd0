"""The open-pit problem, as the framework sees it."""

import copy
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from metaframe import BaseProblem, Breakdown, Evaluation, InputError, Table
from metaframe_openpit import encoding, views
from metaframe_openpit.data import tabulate
from metaframe_openpit.diagnosis import unreachable_goals
from metaframe_openpit.evaluation import PENALTIES, TERMS, blank_score, evaluate, within_limits
from metaframe_openpit.exact import export
from metaframe_openpit.exact.bound import lower_bound
from metaframe_openpit.mine import Mine
from metaframe_openpit.penalties import Penalties
from metaframe_openpit.plan import NOWHERE, Plan, empty_plan, place_spares
from metaframe_openpit.violations import violations

WEIGHTS = {
    "production_limits": "production_penalty",
    "grade_limits": "grade_penalty",
    "overtime": "overtime_penalty",
    "loader_limits": "loader_penalty",
    "face_limits": "face_penalty",
}
"""The field of `MineData` that weighs each penalty."""


class OpenPit(BaseProblem):
    """Equations (1)-(24) of Coelho, Ribas and Souza, searched through the penalised cost (26)."""

    maximize = False
    feasible_kernel = within_limits

    def __init__(self, mine: Mine, penalties: Penalties | None = None) -> None:
        self.mine = mine
        self.penalties = penalties or Penalties()
        self.data = tabulate(mine, self.penalties)
        self._score = blank_score()
        self._empty = empty_plan(self.data)

    def prepare(self) -> None:
        evaluate.compile()

    def evaluate(self, solution: Plan) -> Evaluation:
        if not self._empty.is_shaped_like(solution):
            raise InputError("this plan belongs to another mine")
        return Evaluation(*evaluate(self.data, solution, self._score))

    def copy(self, solution: Plan) -> Plan:
        return solution.copy()

    def encode(self, solution: Plan) -> dict[str, Any]:
        return encoding.encode(self.mine, solution)

    def decode(self, data: Any) -> Plan:
        plan = encoding.decode(self.mine, self._empty.copy(), data)
        self.evaluate(plan)
        return plan

    def adopt(self, solution: Plan) -> None:
        """Keep each loader at one face, and drop the trips that no loader can load."""
        self.evaluate(solution)
        loader_at = solution.loader_at
        loader_at[solution.face_of[loader_at] != np.arange(len(loader_at))] = NOWHERE
        solution.trips *= self.data.fits[loader_at]
        place_spares(solution)
        self.evaluate(solution)

    def explain(self, solution: Plan) -> Breakdown:
        self.evaluate(solution)
        return Breakdown(
            {name: getattr(self._score, name) for name in TERMS},
            {name: getattr(self._score, name) for name in PENALTIES},
            list(violations(self.mine, self.data, solution)),
        )

    def show(self, solution: Plan) -> Sequence[Table]:
        self.evaluate(solution)
        return views.plan_tables(self.mine, solution)

    def describe(self) -> Sequence[Table]:
        return views.mine_tables(self.mine, self.data)

    def warnings(self) -> Sequence[str]:
        return list(unreachable_goals(self.mine, self.data))

    def bound(self, seconds: float) -> float:
        return lower_bound(self.data, seconds)

    def reweighted(self, factors: Mapping[str, float]) -> "OpenPit":
        twin = copy.copy(self)
        twin.data = self.data.copy()
        for name, weights in WEIGHTS.items():
            setattr(twin.data, weights, getattr(self.data, weights) * factors.get(name, 1.0))
        return twin

    def instance_writers(self) -> Mapping[str, Callable[[], bytes | Mapping[str, bytes]]]:
        return {suffix: partial(export.model_file, self.data, suffix) for suffix in export.SUFFIXES}
