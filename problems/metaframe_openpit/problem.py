"""The open-pit problem: it evaluates, explains, shows and stores the plans for one mine."""

import copy
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from math import isclose
from pathlib import Path
from typing import Any, cast

from attrs import evolve

from metaframe import Advice, BaseProblem, Breakdown, Evaluation, InputError, Run, Table
from metaframe_mining.wording import listed
from metaframe_openpit import formats
from metaframe_openpit.diagnostics import advice, summary_tables
from metaframe_openpit.diagnostics.bottlenecks import bottlenecks
from metaframe_openpit.diagnostics.suspicious_values import suspicious_values
from metaframe_openpit.diagnostics.unreachable_goals import unreachable_goals
from metaframe_openpit.diagnostics.violations import unavailable_tonnes, violations
from metaframe_openpit.diagnostics.whole_trips import long_cycles
from metaframe_openpit.exact import export
from metaframe_openpit.exact.bound import lower_bound
from metaframe_openpit.model import encoding, evaluation, replanning, subproblems
from metaframe_openpit.model.data import MineData, to_arrays
from metaframe_openpit.model.mine import Mine
from metaframe_openpit.model.penalties import Penalties
from metaframe_openpit.model.plan import Plan, empty_plan
from metaframe_openpit.model.rules import ChangeCosts, Rules, with_locks
from metaframe_openpit.model.workable import make_workable

WEIGHTS = {
    "production_limits": "production_penalty",
    "grade_limits": "grade_penalty",
    "overtime": "overtime_penalty",
    "loader_limits": "loader_penalty",
    "face_limits": "face_penalty",
    "locks": "lock_penalty",
    "allocation": "allocation_penalty",
}
"""The field of `MineData` that weighs each penalty."""


class OpenPit(BaseProblem):
    """The problem of planning one hour of an open-pit mine. Its solutions are of type `Plan`.

    It minimises the deviations from the production and grade goals, plus the trucks in use. This is
    the model (1)-(24) of Coelho, Ribas and Souza, and searches use its penalised cost (26).

    Args:
        mine: The faces, loaders, trucks and goals.
        penalties: The weights of the penalties for broken limits. By default, each is 1000.
        rules: The allocation and the costs of change. By default, allocation is dynamic and changes
            are free.
        remarks: Warnings from reading the mine's file, which `warnings` repeats.

    Attributes:
        data (MineData): The mine as arrays, for compiled moves.
        maximize (bool): False, since a lower objective is better.
        feasible_kernel (Kernel): A quick test of feasibility, for compiled loops.
    """

    maximize = False
    feasible_kernel = evaluation.within_limits

    def __init__(
        self,
        mine: Mine,
        penalties: Penalties | None = None,
        rules: Rules | None = None,
        *,
        remarks: Sequence[str] = (),
    ) -> None:
        if not isinstance(mine, Mine):
            raise InputError(f"expected a Mine, as `read_mine` gives it, not {mine!r:.60}", "mine")
        self.mine, self._remarks = mine, remarks
        self.penalties, self.rules = penalties or Penalties(), rules or Rules()
        self.data = to_arrays(mine, self.penalties, self.rules)
        self._score = evaluation.blank_score()
        self._empty = empty_plan(self.data)

    def prepare(self) -> None:
        """Compile the evaluation, before the clock starts.

        Raises:
            InputError: If loaders are to stay where an old plan has them, but there is none.
        """
        self._check_locks()
        evaluation.evaluate.compile()

    def evaluate(self, solution: Plan) -> Evaluation:
        """Score a plan from scratch, and bring its running sums up to date.

        Args:
            solution: A plan for this mine.

        Returns:
            The objective (1), and the penalty for broken limits.

        Raises:
            InputError: If the plan was made for a mine of another size.
        """
        if not self._empty.is_shaped_like(solution):
            raise InputError("this plan belongs to another mine")
        return Evaluation(*evaluation.evaluate(self.data, solution, self._score))

    def copy(self, solution: Plan) -> Plan:
        """Return an independent copy of the plan `solution`."""
        return solution.copy()

    def encode(self, solution: Plan) -> dict[str, Any]:
        """Convert a plan to JSON data.

        Args:
            solution: A plan for this mine.

        Returns:
            Under "loaders", the loader at each working face. Under "trips", each face's trips by
                truck. All go by their names in the mine.
        """
        return encoding.encode(self.mine, solution)

    def decode(self, data: object) -> Plan:
        """Read a plan from JSON data.

        Args:
            data: Data in the form that `encode` returns.

        Returns:
            The evaluated plan, which may be infeasible.

        Raises:
            InputError: If the data has another form, an unknown name or a bad number of trips.
        """
        plan = encoding.decode(self.mine, self._empty.copy(), data)
        self.evaluate(plan)
        return plan

    def resume(self, data: object) -> tuple["OpenPit", Plan]:
        """Prepare to replace an old plan, although the mine may have changed since.

        Args:
            data: The old plan, in the form that `encode` returns.

        Returns:
            A problem that counts the costs of change from the old plan and keeps the locks, and the
                part of the old plan that this mine still has.

        Raises:
            InputError: If the data is no plan for this mine, or a loader to be locked is idle in
                it.
        """
        previous = replanning.previous_plan(data)
        if idle := [name for name in self.rules.stay if name not in previous.face_of]:
            cause = f"{idle[0]!r} does not work in this plan, so it has no face to be locked to"
            raise InputError(cause, "problem.locked")
        mine = with_locks(self.mine, {name: previous.face_of[name] for name in self.rules.stay})
        rules = evolve(self.rules, stay=(), previous=previous)
        problem = OpenPit(mine, self.penalties, rules, remarks=self._remarks)
        return problem, problem.decode(replanning.usable_part(mine, previous))

    def adopt(self, solution: Plan) -> None:
        """Make a plan from outside fit to search from, by removing what is no longer allowed.

        Args:
            solution: A plan for this mine. It is changed in place.
        """
        self.evaluate(solution)
        replanning.repair(self.data, solution)
        self.evaluate(solution)

    def make_workable(self, solution: Plan) -> None:
        """Make an infeasible plan miss goals and minimums, rather than overload its equipment.

        Args:
            solution: The best plan of a search that found no feasible one. It is changed in place.
        """
        make_workable(self.data, solution)

    def explain(self, solution: Plan) -> Breakdown:
        """Break a plan's cost down.

        Args:
            solution: A plan for this mine.

        Returns:
            Each term of the objective, each penalty, and a sentence for each broken limit.
        """
        self.evaluate(solution)
        terms = evaluation.TERMS + (evaluation.CHANGES if self.rules.previous else ())
        penalties = {name: getattr(self._score, name) for name in evaluation.PENALTIES}
        # The kernels count work by unavailable equipment as misfits, so report it apart.
        if outages := self.data.loader_penalty * unavailable_tonnes(self.mine, solution):
            rest = 0.0 if isclose(penalties["misfits"], outages) else penalties["misfits"] - outages
            penalties |= {"misfits": rest, "unavailable_equipment": outages}
        broken = list(violations(self.mine, self.data, solution))
        return Breakdown({name: getattr(self._score, name) for name in terms}, penalties, broken)

    def show(self, solution: Plan) -> Sequence[Table]:
        """Present a plan.

        Args:
            solution: A plan for this mine.

        Returns:
            Tables of the faces, trucks, production, blend and bottlenecks, and of any outages,
                locks and changes since the old plan.
        """
        self.evaluate(solution)
        return summary_tables.plan_tables(self.mine, solution) + self._diagnostic_tables(solution)

    def describe(self) -> Sequence[Table]:
        """Return tables of the mine as it was read: its faces, loaders, trucks and goals."""
        return summary_tables.mine_tables(self.mine, self.data)

    def warnings(self) -> Sequence[str]:
        """Return a sentence for each likely typing error, long cycle and unreachable goal."""
        found = [*self._remarks, *suspicious_values(self.mine, self.data)]
        found += long_cycles(self.mine, self.data)
        found += map(str, unreachable_goals(self.mine, self.data))
        if self.rules.previous:
            found += replanning.missing_names(self.mine, self.rules.previous)
        elif self.rules.change_costs != ChangeCosts():
            found.append("change_costs have no effect without an old plan; name one with --start")
        return found

    def bound(self, seconds: float) -> float:
        """Find a lower bound on the objective, from a relaxation that HiGHS solves.

        Args:
            seconds: About how long this may take.

        Returns:
            A cost that no feasible plan is below, or infinity if no plan is feasible.
        """
        return lower_bound(self.data, seconds)

    def advise(self, solution: Plan, seconds: float) -> Advice:
        """Find out what would have to change for a feasible plan to exist.

        Args:
            solution: The best plan of a search that found no feasible one.
            seconds: About how long this may take.

        Returns:
            Changes to the limits that together allow a plan, or the news that one exists already.
        """
        return advice.advise(self.mine, self.data, solution, seconds)

    def reweighted(self, factors: Mapping[str, float]) -> "OpenPit":
        """Copy the problem with other weights on its penalties.

        Args:
            factors: What to multiply each penalty by, under the name that `explain` gives it. A
                penalty that is left out keeps its weight.

        Returns:
            A problem with its own `data`, which takes the same plans.
        """
        twin = copy.copy(self)
        twin.data = self.data.copy()
        for name, weights in WEIGHTS.items():
            setattr(twin.data, weights, getattr(self.data, weights) * factors.get(name, 1.0))
        return twin

    def subproblem(
        self, term: str, weights: tuple[float, float], limit: float | None, start: Plan, rng: Any
    ) -> "OpenPit | None":
        """Copy the problem with other weights on its terms and a limit on one, for `tradeoff`.

        Args:
            term: The term's name, as `explain` gives it.
            weights: What to multiply that term by, and what all others.
            limit: The most that the term may cost, or None. For "trucks", the copy has only some
                of the trucks available.
            start: A plan whose busiest trucks are likely to stay available.
            rng: Draws those trucks.

        Returns:
            A problem that takes the same plans. It is None if there is a limit on another term
                than "trucks", "ore" and "waste".
        """
        mine: Mine | None = self.mine
        if limit is not None and term == "trucks":
            mine = subproblems.with_fleet_limit(self.mine, self.data, limit, start, rng)
        elif limit is not None:
            mine = subproblems.with_production_limit(self.mine, term, limit)
        if mine is None:
            return None
        factors = {name: weights[name != term] for name in evaluation.TERMS + evaluation.CHANGES}
        mine, rules = subproblems.weighted(mine, self.rules, factors)
        return OpenPit(mine, self.penalties, rules)

    def instance_writers(self) -> Mapping[str, Callable[[], bytes | Mapping[str, bytes]]]:
        """Return, by suffix, the functions that write the mine or its exact model as a file."""
        mines = {suffix: partial(self._mine_file, suffix) for suffix in formats.WRITERS}
        return mines | {suffix: partial(self._model_file, suffix) for suffix in export.SUFFIXES}

    def solution_writers(self) -> Mapping[str, Callable[[Plan, Mapping[str, Any]], bytes]]:
        """Return, by suffix, the functions that write a plan and its result as a file."""
        from metaframe_openpit.formats import plans

        return {suffix: partial(self._plan_file, suffix) for suffix in plans.WRITERS}

    def solution_readers(self) -> Mapping[str, Callable[[Path], object]]:
        """Return, by suffix, the functions that read a plan's file as data for `decode`."""
        from metaframe_openpit.formats import plans

        return {suffix: partial(read, self.mine) for suffix, read in plans.READERS.items()}

    def _mine_file(self, suffix: str) -> bytes | Mapping[str, bytes]:
        self._check_locks()
        is_set = {
            "problem.allocation": self.rules.allocation != Rules().allocation,
            "problem.change_costs": self.rules.change_costs != ChangeCosts(),
            "problem.penalties": self.penalties != Penalties(),
        }
        if lost := [setting for setting in is_set if is_set[setting]]:
            remedy = "convert without this setting, and keep it in a config"
            raise InputError(f"a mine's file cannot hold {listed(lost)}; {remedy}")
        return formats.WRITERS[suffix](self.mine)

    def _model_file(self, suffix: str) -> bytes | Mapping[str, bytes]:
        self._check_locks()
        return export.model_file(self.data, suffix)

    def _check_locks(self) -> None:
        if self.rules.stay:
            cause = 'a list of loaders needs --start; or give each a face, as in { L1 = "North" }'
            raise InputError(cause, "problem.locked")

    def _plan_file(self, suffix: str, plan: Plan, result: Mapping[str, Any]) -> bytes:
        from metaframe_openpit.formats import plans
        from metaframe_openpit.formats.plans.report import Report

        self.evaluate(plan)
        return plans.WRITERS[suffix](Report(result, self._diagnostic_tables(plan), self.mine, plan))

    def _diagnostic_tables(self, plan: Plan) -> list[Table]:
        tables = [bottlenecks(self.mine, self.data, plan)]
        if (restrictions := summary_tables.restrictions(self.mine, self.data)).rows:
            tables.append(restrictions)
        if self.rules.previous:
            tables.append(summary_tables.changes(self.mine, self.rules.previous, plan))
        return tables


def mine_of(run: Run) -> MineData:
    """The arrays of the mine that a run is solving."""
    return cast(OpenPit, run.problem).data
