"""Register the shift problem with the framework."""

from collections.abc import Callable, Mapping, Sequence, Set
from pathlib import Path
from typing import Any

from attrs import evolve, frozen

from metaframe import InputError, Problem, RegisterComponent, RegisterProblem, hookimpl, parse
from metaframe.tables import collect_warnings
from metaframe_shift.formats.mine_files import FILES, OWN_TABLES
from metaframe_shift.model.mine import Lock, Mine, Outage
from metaframe_shift.model.replanning import check_period
from metaframe_shift.problem import Shift
from metaframe_shift.search.construction import RoundedLoads
from metaframe_shift.search.moves import MOVES
from metaframe_shift.search.queues import AllowForQueues
from metaframe_shift.search.siting import Siting
from metaframe_shift.simulation.dispatch import RULES
from metaframe_shift.simulation.settings import Settings

PACKAGE = Path(__file__).parent


@frozen
class ShiftReader:
    """A whole shift of an open-pit mine: each loader's face and loads, period by period.

    Args:
        replan_from: The first period to plan, counted from 1. The earlier ones are kept from the
            start plan.
        unavailable: More outages. A bare name takes a loader or a truck model out. One that gives
            no first period begins at `replan_from`.
        locked: More locks, in the same way. A table of faces by loader gives no periods.
    """

    replan_from: int = 1
    unavailable: str | int | Sequence[str | int | Mapping[str, Any]] = ()
    locked: Mapping[str, str | int] | Sequence[Mapping[str, Any]] = ()

    def read(self, path: Path) -> Shift:
        """Read a mine's file or folder, and apply these settings to it."""
        with collect_warnings() as remarks:
            mine = FILES.read(path)
        check_period(mine, self.replan_from)
        names = [self.unavailable] if isinstance(self.unavailable, str | int) else self.unavailable
        outages = [each if isinstance(each, Mapping) else {"name": str(each)} for each in names]
        locks = self.locked
        if isinstance(locks, Mapping):
            locks = [{"loader": loader, "face": str(face)} for loader, face in locks.items()]
        mine = self._with(mine, "outages", Outage, outages, "problem.unavailable")
        mine = self._with(mine, "locks", Lock, locks, "problem.locked")
        return Shift(mine, self.replan_from, remarks=remarks)

    def _with(self, mine: Mine, table: str, kind: type[Any], rows: Sequence[Any], key: str) -> Mine:
        """Add rows to one of the mine's tables. An error names the setting that they came from."""
        if not rows:
            return mine
        rows = [{"first_period": self.replan_from, **row} for row in rows]
        added = (parse(kind, row, f"{key}[{n}]") for n, row in enumerate(rows))
        changes: dict[str, Any] = {table: (*getattr(mine, table), *added)}
        try:
            return evolve(mine, **changes)
        except InputError as error:
            raise InputError(error.cause, key) from None

    def recognises(self, tables: Set[str]) -> bool:
        """Tell whether a file that names no problem has tables that an hourly mine has not."""
        return len(tables & OWN_TABLES) > 1

    def convert(self, problem: Problem) -> Shift | None:
        """Make a shift from an hourly mine."""
        from metaframe_openpit import OpenPit
        from metaframe_shift.formats.from_hourly import shift_mine

        return Shift(shift_mine(problem.mine)) if isinstance(problem, OpenPit) else None


@hookimpl
def register_problems(register: RegisterProblem) -> None:
    register(
        "shift",
        ShiftReader,
        suffixes=FILES.suffixes,
        samples={"copper_gold": PACKAGE / "samples" / "shift.toml"},
        configs=PACKAGE / "configs",
        default_config="default",
        extends="model",
    )


@hookimpl(specname="register_components")
def register_dispatch_rules(register: RegisterComponent) -> None:
    for name, rule in RULES.items():
        register(name, rule)


@hookimpl
def register_settings(register: Callable[[str, type], None]) -> None:
    register("simulation", Settings)


@hookimpl
def register_components(register: RegisterComponent) -> None:
    for move in MOVES:
        register(move.name, move, problem="shift")
    register("rounded_loads", RoundedLoads, problem="shift")
    register("allow_for_queues", AllowForQueues, problem="shift")
    register("siting", Siting, problem="shift")
