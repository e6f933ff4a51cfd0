"""Register the open-pit problem, its moves and its components with the framework."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Literal

from attrs import evolve, field, frozen

from metaframe import RegisterComponent, RegisterProblem, hookimpl, within
from metaframe.tables import Names, collect_warnings
from metaframe_openpit.formats import READERS, read_mine
from metaframe_openpit.formats.counts import GroupNames
from metaframe_openpit.model.mine import check_known, names_of
from metaframe_openpit.model.penalties import Penalties
from metaframe_openpit.model.rules import ChangeCosts, Rules, with_locks, without
from metaframe_openpit.problem import OpenPit
from metaframe_openpit.search.construction import WasteThenOre
from metaframe_openpit.search.exact import Exact
from metaframe_openpit.search.lns.destroy import ClearFaces, FreeTrucks, ScatterLoaders
from metaframe_openpit.search.lns.repair import ExactRepair, Refill
from metaframe_openpit.search.moves import EXTRA_MOVES, PAPER_MOVES
from metaframe_openpit.search.pooled.exact_polish import ExactPolish
from metaframe_openpit.search.pooled.reannealing import Reannealing
from metaframe_openpit.search.pooled.resite import Resite
from metaframe_openpit.search.pooled.siting import Siting
from metaframe_openpit.search.recombination import FaceCrossover, TripDistance

PACKAGE = Path(__file__).parent
# A wheel has the configs inside the package; a clone has them at its top.
CONFIGS = PACKAGE / "configs" if (PACKAGE / "configs").is_dir() else PACKAGE.parents[1] / "configs"


NameList = Sequence[str | int] | str | int
"""One name or several. A name may be a number, since a truck may be called 101."""


@frozen
class OpenPitReader:
    """One hour of an open-pit mine: assign loaders to faces, and trips to trucks.

    Args:
        max_utilization: The fraction of the hour that every truck may work, from 0 to 1. By
            default, each truck keeps the value from the mine's file.
        unavailable: The names of faces, loaders and trucks that do no work. A name such as `T`
            stands for a counted group, or for all that are called T and a number.
        locked: The face to which each named loader is locked. A list of loaders locks them to the
            faces where the start plan has them.
        allocation: "dynamic" lets a truck serve several faces, and "static" keeps it to one.
        change_costs: The cost of each moved `loader` and each changed `truck`, from the start plan.
        penalties: The weights of the penalties for broken limits.
    """

    max_utilization: float | None = field(default=None, validator=within(0, 1))
    unavailable: NameList = ()
    locked: NameList | Mapping[str, str | int] = ()
    allocation: Literal["dynamic", "static"] = "dynamic"
    change_costs: ChangeCosts = field(factory=ChangeCosts)
    penalties: Penalties = field(factory=Penalties)

    def read(self, path: Path) -> OpenPit:
        """Read a mine's file or folder, and apply these settings to it."""
        with collect_warnings() as remarks:
            mine = read_mine(path)
        if self.max_utilization is not None:
            trucks = [evolve(truck, max_utilization=self.max_utilization) for truck in mine.trucks]
            mine = evolve(mine, trucks=tuple(trucks))
        if self.unavailable != ():
            everything = names_of([*mine.faces, *mine.loaders, *mine.trucks])
            names = GroupNames(everything, mine.groups).members(_listed(self.unavailable))
            mine = without(mine, names)
        rules = Rules(self.allocation, self.change_costs)
        loaders = GroupNames(names_of(mine.loaders), mine.groups)
        if isinstance(self.locked, Mapping):
            faces = Names("face", names_of(mine.faces))
            locks = {
                loader: faces.find(str(face)) or str(face)
                for name, face in self.locked.items()
                for loader in loaders.members([name])
            }
            mine = with_locks(mine, locks)
        else:
            rules = evolve(rules, stay=loaders.members(_listed(self.locked)))
            check_known(rules.stay, set(names_of(mine.loaders)), "loader", "problem.locked")
        return OpenPit(mine, self.penalties, rules, remarks=remarks)


def _listed(written: NameList) -> Sequence[str | int]:
    return [written] if isinstance(written, str | int) else written


@hookimpl
def register_problems(register: RegisterProblem) -> None:
    register(
        "openpit",
        OpenPitReader,
        suffixes=list(READERS),
        samples={"iron_mine": PACKAGE / "samples" / "mine.toml"},
        configs=CONFIGS,
        default_config="default",
        default=True,
    )


@hookimpl
def register_moves(register: RegisterComponent) -> None:
    for code, move in PAPER_MOVES.items():
        register(move.name, move, problem="openpit", aliases=[code])
    for move in EXTRA_MOVES:
        register(move.name, move, problem="openpit", default=False)


@hookimpl
def register_components(register: RegisterComponent) -> None:
    register("waste_then_ore", WasteThenOre, problem="openpit")
    register("clear_faces", ClearFaces, problem="openpit")
    register("free_trucks", FreeTrucks, problem="openpit")
    register("scatter_loaders", ScatterLoaders, problem="openpit")
    register("refill", Refill, problem="openpit")
    register("face_crossover", FaceCrossover, problem="openpit")
    register("trip_distance", TripDistance, problem="openpit")
    register("exact_repair", ExactRepair, problem="openpit", default=False)
    register("exact", Exact, problem="openpit", default=False)
    register("reannealing", Reannealing, problem="openpit", default=False)
    register("resite", Resite, problem="openpit", default=False)
    register("exact_polish", ExactPolish, problem="openpit", default=False)
    register("siting", Siting, problem="openpit", default=False)
