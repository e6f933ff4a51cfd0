"""Plans one hour of an open-pit mine: where each loader works, and each truck's trips."""

from metaframe_openpit.construction import WasteThenOre
from metaframe_openpit.data import MineData
from metaframe_openpit.formats import read_mine
from metaframe_openpit.mine import Face, GradeGoal, Loader, Mine, ProductionGoal, Truck
from metaframe_openpit.moves import MOVES
from metaframe_openpit.moves.deltas import can_serve, change_cell, trade_delta, trips_delta
from metaframe_openpit.penalties import Penalties
from metaframe_openpit.plan import NOWHERE, Plan, cell_at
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
    "can_serve",
    "cell_at",
    "change_cell",
    "read_mine",
    "trade_delta",
    "trips_delta",
]
