"""Register block scheduling, its moves and its components with the framework."""

from collections.abc import Set
from pathlib import Path

from attrs import frozen

from metaframe import RegisterComponent, RegisterProblem, hookimpl
from metaframe_blocks.formats.deposit_files import files_of, read_deposit
from metaframe_blocks.problem import BlockScheduling
from metaframe_blocks.search.construction import NestedPits
from metaframe_blocks.search.lagrangian_annealing import LagrangianAnnealing
from metaframe_blocks.search.moves import MOVES
from metaframe_blocks.search.operators import DropCone, DropPeriods, Pull, Refill
from metaframe_blocks.search.recombination import PeriodCrossover, PeriodDistance
from metaframe_blocks.search.rounding import Rounding

PACKAGE = Path(__file__).parent


@frozen
class BlocksReader:
    """Choose the period in which each block of an open pit is mined, and where it goes.

    It reads a block model's TOML file, or MineLib's files. There are no settings.
    """

    def read(self, path: Path) -> BlockScheduling:
        return BlockScheduling(read_deposit(path))

    def files(self, path: Path) -> list[Path]:
        """The model file, and those beside it that belong to the same deposit."""
        return files_of(path)

    def recognises(self, tables: Set[str]) -> bool:
        """Tell whether a TOML file that names no problem has a block model's keys."""
        return "slope" in tables or {"blocks", "products"} <= tables


@hookimpl
def register_problems(register: RegisterProblem) -> None:
    register(
        "blocks",
        BlocksReader,
        suffixes=[".cpit", ".upit", ".pcpsp", ".toml"],
        samples={
            "copper_deposit": PACKAGE / "samples" / "deposit.cpit",
            "block_model": PACKAGE / "samples" / "block_model.toml",
        },
        configs=PACKAGE / "configs",
        default_config="default",
    )


@hookimpl
def register_moves(register: RegisterComponent) -> None:
    for name, move in MOVES.items():
        register(name, move, problem="blocks", default=name != "swap_destinations")


@hookimpl
def register_components(register: RegisterComponent) -> None:
    register("nested_pits", NestedPits, problem="blocks")
    register("rounding", Rounding, problem="blocks")
    register("lagrangian_annealing", LagrangianAnnealing, problem="blocks")
    register("pull", Pull, problem="blocks")
    register("drop_cone", DropCone, problem="blocks")
    register("drop_periods", DropPeriods, problem="blocks")
    register("refill", Refill, problem="blocks")
    register("period_crossover", PeriodCrossover, problem="blocks")
    register("period_distance", PeriodDistance, problem="blocks")
