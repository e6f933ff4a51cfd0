"""The problem, which evaluates, explains, shows and stores one deposit's schedules."""

import copy
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, partial
from pathlib import Path
from time import perf_counter
from typing import Any, cast

import numpy as np
from attrs import evolve
from numpy.typing import NDArray

from metaframe import BaseProblem, Breakdown, Evaluation, InputError, Run, Table
from metaframe_blocks.diagnostics.deposit_tables import deposit_tables
from metaframe_blocks.diagnostics.production import production_of
from metaframe_blocks.diagnostics.schedule_tables import schedule_tables
from metaframe_blocks.diagnostics.suspicious_values import deposit_warnings
from metaframe_blocks.diagnostics.violations import violations
from metaframe_blocks.formats.block_model.schedule import read_schedule
from metaframe_blocks.formats.csv_schedule import schedule_csv
from metaframe_blocks.formats.minelib_writing import minelib_writers
from metaframe_blocks.formats.sol import read_sol, sol_text
from metaframe_blocks.model import encoding
from metaframe_blocks.model.data import to_arrays
from metaframe_blocks.model.deposit import Deposit
from metaframe_blocks.model.evaluation import evaluate, limits_penalty, within_limits
from metaframe_blocks.model.graph import broken_arcs, graph_of_deposit
from metaframe_blocks.model.precedences import drag_along, restore_precedences
from metaframe_blocks.model.schedule import Schedule, empty_schedule, rows_of
from metaframe_blocks.pages.schedule import page
from metaframe_blocks.pits.closure import compile_closures
from metaframe_blocks.pits.relaxation import compile_relaxation
from metaframe_blocks.pits.solver import PitSolver

LEAST_RATE = 0.05


class BlockScheduling(BaseProblem):
    """The problem of choosing the period in which each block is mined, and where it goes.

    It maximises the net present value. No block may be mined before a block above it, and each
    period must keep within its limits on resources. This is MineLib's CPIT, its PCPSP if there are
    destinations, or its UPIT if the deposit `is_pit`. A solution's `period` is an array by block,
    in which the number of periods means "never mined". Its `destination` is by block too.

    Args:
        deposit: The blocks, their precedences and the limits.

    Attributes:
        data (DepositData): The deposit as arrays, for compiled moves.
        maximize (bool): True, since a higher objective is better.
        feasible_kernel (Kernel): A quick test of the limits, for compiled loops.
    """

    maximize = True
    feasible_kernel = within_limits

    def __init__(self, deposit: Deposit) -> None:
        if not isinstance(deposit, Deposit):
            cause = f"expected a Deposit, as `read_deposit` gives it, not {deposit!r:.60}"
            raise InputError(cause, "deposit")
        graph = graph_of_deposit(deposit)
        self.deposit, self.data = deposit, to_arrays(deposit, graph)
        self._solver = PitSolver(deposit, self.data, graph)
        self.steps_between_offers = deposit.blocks // 2
        self._empty = empty_schedule(self.data)

    @property
    def ultimate_pit(self) -> NDArray[np.bool_]:
        """By block, whether it is in the most valuable pit, if time and resources are ignored."""
        return self._solver.ultimate_pit

    def prepare(self) -> None:
        """Compile the evaluation and the bound, before the clock starts."""
        evaluate.compile()
        drag_along.compile()
        broken_arcs.compile()
        compile_closures()
        if not self.deposit.is_pit:
            compile_relaxation()

    def evaluate(self, solution: Schedule) -> Evaluation:
        """Score a schedule from scratch, and bring its running sums up to date.

        Args:
            solution: A schedule for this deposit.

        Returns:
            The net present value, and the penalty for broken limits and precedences.

        Raises:
            InputError: If the schedule was made for a deposit of another size.
        """
        if not self._empty.is_shaped_like(solution):
            raise InputError("this schedule belongs to another deposit")
        value, penalty = evaluate(self.data, solution)
        if not self.data.links.size:  # The precedences may all be in a pattern.
            graph, none = self._solver.graph, np.zeros((0, 2), np.int64)
            broken = broken_arcs(graph, solution.period, self.data.periods, none)
            penalty += broken * self.data.violation_penalty
        return Evaluation(value, penalty)

    def copy(self, solution: Schedule) -> Schedule:
        """Return an independent copy of the schedule `solution`."""
        return solution.copy()

    def encode(self, solution: Schedule) -> dict[str, Any]:
        """Convert a schedule to JSON data.

        Args:
            solution: A schedule for this deposit.

        Returns:
            Under "periods", a list with each block's period, or None if it is never mined.
                If there are destinations, "destinations" has each one's name or number, or None.
        """
        return encoding.encode(self.deposit, solution)

    def decode(self, data: object) -> Schedule:
        """Read a schedule from JSON data.

        Args:
            data: Data in the form that `encode` returns.

        Returns:
            The evaluated schedule, which may be infeasible.

        Raises:
            InputError: If the data does not have a valid entry for each block.
        """
        encoding.decode(self.deposit, data, schedule := self._empty.copy())
        self.evaluate(schedule)
        return schedule

    def adopt(self, solution: Schedule) -> None:
        """Make a schedule fit to search from, by postponing the blocks that come too early.

        If the task is only the ultimate pit, the schedule becomes that pit.

        Args:
            solution: A schedule for this deposit. It is changed in place.
        """
        self.evaluate(solution)
        if self.deposit.is_pit:  # No search from another pit can beat the exact one.
            solution.period = np.where(self.ultimate_pit, 0, 1)
            solution.destination = self._empty.destination
        restore_precedences(self.data, solution)
        self.evaluate(solution)

    def explain(self, solution: Schedule) -> Breakdown:
        """Break a schedule's value down.

        Args:
            solution: A schedule for this deposit.

        Returns:
            The discounted values of ore and waste, the penalties, and what is broken, in sentences.
        """
        penalty, limits = self.evaluate(solution).penalty, limits_penalty(self.data, solution)
        worth = self.data.value[rows_of(solution)] * self.data.discount[solution.period]
        return Breakdown(
            {"ore": float(worth[worth > 0].sum()), "waste": float(worth[worth < 0].sum())},
            {"limits": limits, "precedences": penalty - limits},
            list(violations(self.deposit, self.data, self._solver.graph, solution)),
        )

    def show(self, solution: Schedule) -> Sequence[Table]:
        """Present a schedule.

        Args:
            solution: A schedule for this deposit.

        Returns:
            Tables of what each period mines and earns. They count the periods from 1.
        """
        self.evaluate(solution)
        production = production_of(self.deposit, solution.period, solution.destination)
        return schedule_tables(self.deposit, solution.period, production)

    def describe(self) -> Sequence[Table]:
        """Return tables of the deposit as it was read, its ultimate pit and its limits."""
        return deposit_tables(self.deposit, self.ultimate_pit)

    def warnings(self) -> Sequence[str]:
        """Return a sentence for each probable mistake that shows without the ultimate pit."""
        return list(deposit_warnings(self.deposit))

    def bound(self, seconds: float) -> float | None:
        """Find a value that no schedule is above, from the linear relaxation.

        Args:
            seconds: The time to work on it. A later call goes on from there.

        Returns:
            The bound, or minus infinity if no schedule is feasible. If the task is only the
                ultimate pit, and the time is enough, it is that pit's value.
        """
        deadline = perf_counter() + seconds
        return self._solver.bound(lambda: perf_counter() >= deadline)

    def typical_change(self) -> float:
        """Return about what it costs to delay an average block by one period."""
        return self._typical_value * max(self.deposit.discount_rate, LEAST_RATE)

    @cached_property
    def _typical_value(self) -> float:
        """Half the mean value of the ore. This is near the mean size of a value in the pit."""
        values = self.deposit.best_values
        return float(values.clip(0).sum() / max(np.count_nonzero(values > 0), 1) / 2) or 1.0

    def solution_writers(
        self,
    ) -> Mapping[str, Callable[[Schedule, Mapping[str, Any]], str | bytes]]:
        """Return, by suffix, the functions that write a schedule and its result as a file."""
        deposit = self.deposit
        return {
            ".sol": lambda _, result: sol_text(deposit, result["solution"]),
            ".csv": lambda _, result: schedule_csv(deposit, result["solution"]),
            ".html": partial(page, deposit),
        }

    def solution_readers(self) -> Mapping[str, Callable[[Path], object]]:
        """Return, by suffix, the functions that read a schedule's file as data for `decode`."""
        readers = {".sol": partial(read_sol, self.deposit)}
        if (model := self.deposit.model) and model.source:
            readers[".csv"] = partial(read_schedule, model)
        return readers

    def instance_writers(self) -> Mapping[str, Callable[[], Mapping[str, bytes]]]:
        """Return, by suffix, the functions that write the deposit as MineLib's files."""
        return minelib_writers(self.deposit)

    def reweighted(self, factors: Mapping[str, float]) -> "BlockScheduling":
        """Copy the problem with another weight on its penalties.

        Args:
            factors: Under "limits", what to multiply the penalties by. Other names are ignored.

        Returns:
            A problem with its own `data`, which takes the same schedules.
        """
        twin = copy.copy(self)
        twin.data = self.data.copy()
        twin.data.violation_penalty *= factors.get("limits", 1.0)
        twin.data.unit_penalty *= factors.get("limits", 1.0)
        return twin

    def subproblem(
        self, term: str, weights: tuple[float, float], limit: float | None, start: Any, rng: Any
    ) -> "BlockScheduling | None":
        """Copy the problem with other weights on the values of ore and waste, for `tradeoff`.

        Args:
            term: "ore" or "waste".
            weights: What to multiply that term by, and what the other.
            limit: The least that the term may be worth, or None.
            start: Is not used.
            rng: Is not used.

        Returns:
            A problem that takes the same schedules, or None if there is a limit.
        """
        if limit is not None:
            return None
        values = self.deposit.values
        is_term = values > 0 if term == "ore" else values < 0
        return BlockScheduling(evolve(self.deposit, values=values * np.where(is_term, *weights)))


def problem_of(run: Run) -> BlockScheduling:
    """The problem that a run is solving."""
    return cast(BlockScheduling, run.problem)


def solver_of(run: Run) -> PitSolver:
    """What is known of the ultimate pit and the bound of the problem that a run is solving."""
    return problem_of(run)._solver
