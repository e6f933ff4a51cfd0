"""Plans one hour of an open-pit mine: where each loader works, and each truck's trips."""

from metaframe_openpit.construction import WasteThenOre
from metaframe_openpit.data import MineData
from metaframe_openpit.formats import read_mine
from metaframe_openpit.mine import Face, GradeGoal, Loader, Mine, ProductionGoal, Truck
from metaframe_openpit.moves import MOVES
from metaframe_openpit.penalties import Penalties
from metaframe_openpit.plan import NOWHERE, Plan
from metaframe_openpit.problem import OpenPit

__all__ = [
    "MOVES",
    "NOWHERE",
    "Face",
    "GradeGoal",
    "Loader",
    "Mine",
    "MineData",
    "OpenPit",
    "Penalties",
    "Plan",
    "ProductionGoal",
    "Truck",
    "WasteThenOre",
    "read_mine",
]
