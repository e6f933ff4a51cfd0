"""The shift problem: it evaluates, explains, shows and stores the plans for one mine."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, cast

import numpy as np
from attrs import asdict, evolve

from metaframe import Advice, Breakdown, InputError, Table, parse
from metaframe.model import Choices, Integers, Model
from metaframe_mining.plans.reading import check_fit
from metaframe_shift.diagnostics.mine_tables import mine_tables
from metaframe_shift.diagnostics.suspicious_values import suspicious_values, unusable_parts
from metaframe_shift.diagnostics.unreachable_goals import unreachable_goals
from metaframe_shift.diagnostics.violations import violations
from metaframe_shift.formats.mine_files import FILES
from metaframe_shift.formats.plans.hauls import read_plan
from metaframe_shift.formats.plans.overview import Overview
from metaframe_shift.formats.plans.tables import plan_tables
from metaframe_shift.formats.plans.writers import plan_file
from metaframe_shift.model.data import MineData
from metaframe_shift.model.figures import Figures, figures_of
from metaframe_shift.model.formulation import formulate
from metaframe_shift.model.mine import Mine
from metaframe_shift.model.plan import Plan, Solution, plan_of, solution_of
from metaframe_shift.model.replanning import check_period, past_of, usable_part
from metaframe_shift.model.workable import make_workable


class Shift(Model):
    """The problem of planning one shift of an open-pit mine.

    A solution has `site[period, loader]`, which is the number of a face, and
    `loads[period, loader, destination, truck]`. `plan` gives the same by names.

    Args:
        mine: The mine.
        replan_from: The first period to plan, counted from 1. The earlier ones are kept as they
            are in the old plan that `resume` is given.
        previous: That old plan. `resume` fills this in.
        remarks: Warnings from reading the files, which `warnings` repeats.

    Raises:
        InputError: If an argument is wrong.
    """

    def __init__(
        self,
        mine: Mine,
        replan_from: int = 1,
        *,
        previous: Plan | None = None,
        remarks: Sequence[str] = (),
    ) -> None:
        if not isinstance(mine, Mine):
            raise InputError(f"expected a Mine, as `read_mine` gives it, not {mine!r:.60}", "mine")
        check_period(mine, replan_from)
        self.mine, self.data, self.remarks = mine, MineData(mine), remarks
        self.replan_from, self.previous = replan_from, previous
        self.past = replan_from - 1 if previous else 0
        self.kept = kept = past_of(mine, self.data, previous, self.past)
        axes = "periods", "loaders", "destinations", "models", "faces", "routes"
        sizes = dict(zip(axes, self.data.shape + self.data.targets.shape, strict=True))
        super().__init__(
            site=Choices(self.data.shape[:2], len(mine.faces)),
            loads=Integers(self.data.shape, kept.loads, kept.most_loads),
            data=self.data,
            kept=kept,
            **sizes,
        )
        formulate(self, self.data, kept)

    def prepare(self) -> None:
        """Compile the model, before the clock starts.

        Raises:
            InputError: If periods are to be kept, but there is no old plan.
        """
        if self.replan_from > 1 and not self.previous:
            cause = "the earlier periods are kept from an old plan; name it with --start"
            raise InputError(cause, "problem.replan_from")
        super().prepare()

    def typical_change(self) -> float:
        """Return what one load can change the cost by."""
        return self.data.load_cost

    def subproblem(
        self, term: str, weights: tuple[float, float], limit: float | None, start: Any, rng: Any
    ) -> Model | None:
        """Weigh and limit a term as any model does, and for the placing of the loaders too.

        Args:
            term: The name of the term.
            weights: What to multiply that term by, and what all others.
            limit: The most that the term may cost, or None.
            start: Is not used.
            rng: Is not used.
        """
        twin: Any = super().subproblem(term, weights, limit, start, rng)
        data = vars(twin)["data"] = self.data.weighted(term, weights)
        if term == "trucks" and limit is not None:
            data.fleet_budget = self.data.truck_cost, limit
        if term == "moves" and limit is not None:
            data.move_budget = self.data.move_cost, limit
        return cast(Model, twin)

    def values(self, solution: Solution) -> dict[str, Any]:
        """Return the values of the model's functions at a plan, by name.

        Args:
            solution: A plan for this mine.
        """
        return super().values({name: solution[name] for name in solution if name != "trucks"})

    def copy(self, solution: Solution) -> Solution:
        """Return an independent copy of the plan `solution`."""
        return {name: value.copy() for name, value in solution.items()}

    def explain(self, solution: Solution) -> Breakdown:
        """Return the cost of the plan `solution` by term, and a sentence for each broken limit."""
        broken = violations(self.mine, self.data, self.kept, self.values(solution))
        return evolve(super().explain(solution), violations=list(broken))

    def figures(self, solution: Solution) -> Figures:
        """Return the tonnes, grades, minutes and trucks of a plan, as arrays.

        Args:
            solution: A plan for this mine.
        """
        return figures_of(self.data, self.values(solution), solution.get("trucks", 0))

    def plan(self, solution: Solution) -> Plan:
        """Return a plan by names.

        Args:
            solution: A plan for this mine.
        """
        return plan_of(self.mine, solution)

    def encode(self, solution: Solution) -> dict[str, Any]:
        """Return the plan `solution` as JSON data."""
        return asdict(self.plan(solution), filter=lambda _, value: value != {})

    def decode(self, data: object) -> Solution:
        """Read a plan from JSON data.

        Args:
            data: Data in the form that `encode` returns.

        Returns:
            The plan, which may be infeasible.

        Raises:
            InputError: If the data has another form or an unknown name, or changes the past.
        """
        solution = solution_of(self.mine, parse(Plan, check_fit(data), "solution"))
        self.kept.check(self.mine, solution)
        return solution

    def resume(self, data: object) -> tuple["Shift", Solution]:
        """Prepare to replace an old plan, although the mine may have changed since.

        Args:
            data: The old plan, in the form that `encode` returns.

        Returns:
            A problem that keeps the periods before `replan_from`, and the part of the old plan
                that this mine still has.

        Raises:
            InputError: If the data is no plan, or the periods to keep do not fit the mine.
        """
        old, notes = usable_part(self.mine, parse(Plan, data, "solution"), self.replan_from - 1)
        problem = Shift(self.mine, self.replan_from, previous=old, remarks=[*self.remarks, *notes])
        solution = solution_of(self.mine, old)
        solution["loads"] = np.minimum(solution["loads"], problem.kept.most_loads)
        return problem, solution

    def make_workable(self, solution: Solution) -> None:
        """Take loads out of the plan `solution` until its equipment and faces can do the rest."""
        solution.pop("trucks", None)
        make_workable(self.data, self.kept, solution)

    adopt = make_workable

    def show(self, solution: Solution) -> Sequence[Table]:
        """Return tables of the loaders, destinations and trucks in the plan `solution`."""
        return plan_tables(self._overview(solution))

    def solution_writers(self) -> Mapping[str, Callable[[Any, Mapping[str, Any]], bytes]]:
        """Return, by suffix, the functions that write a plan and its result as a file."""
        return {suffix: partial(self._plan_file, suffix) for suffix in (".html", ".xlsx", ".csv")}

    def solution_readers(self) -> Mapping[str, Callable[[Path], object]]:
        """Return, by suffix, the functions that read a plan's file as data for `decode`."""
        return dict.fromkeys([".xlsx", ".csv"], partial(read_plan, self.mine))

    def _plan_file(self, suffix: str, solution: Solution, result: Mapping[str, Any]) -> bytes:
        return plan_file(suffix, self._overview(solution), result)

    def _overview(self, solution: Solution) -> Overview:
        figures, plan = self.figures(solution), self.plan(solution)
        return Overview(self.mine, self.data, figures, plan, self.past, self.previous)

    def describe(self) -> Sequence[Table]:
        """Return tables of the mine as it was read."""
        return mine_tables(self.mine)

    def warnings(self) -> Sequence[str]:
        """Return a sentence for each part that cannot work, likely slip and unreachable goal."""
        mine, data = self.mine, self.data
        slips = *unusable_parts(mine, data), *suspicious_values(mine, data)
        return [*self.remarks, *slips, *unreachable_goals(mine, data, self.past)]

    def advise(self, solution: Solution, seconds: float) -> Advice | None:
        """Say which limits are to blame if the best `solution` is infeasible, within `seconds`."""
        from metaframe_shift.diagnostics.advice import advise

        return advise(self.mine, self.figures(solution), self.past, seconds)

    def instance_writers(self) -> Mapping[str, Callable[[], bytes | Mapping[str, bytes]]]:
        """Return, by suffix, the functions that write the mine as a file."""
        return FILES.writers(self.mine)
