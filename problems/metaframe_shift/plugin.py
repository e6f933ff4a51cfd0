"""Register the shift problem with the framework."""

from collections.abc import Callable, Set
from pathlib import Path

from attrs import frozen

from metaframe import Problem, RegisterComponent, RegisterProblem, hookimpl
from metaframe.tables import collect_warnings
from metaframe_shift.formats.mine_files import FILES, OWN_TABLES
from metaframe_shift.problem import Shift
from metaframe_shift.simulation.dispatch import RULES
from metaframe_shift.simulation.settings import Settings

PACKAGE = Path(__file__).parent


@frozen
class ShiftReader:
    """A whole shift of an open-pit mine: each loader's face and loads, period by period."""

    def read(self, path: Path) -> Shift:
        """Read a mine's file or folder, and apply these settings to it."""
        with collect_warnings() as remarks:
            mine = FILES.read(path)
        return Shift(mine, remarks=remarks)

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
