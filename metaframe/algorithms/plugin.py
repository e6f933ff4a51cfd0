"""Registers the built-in heuristics, as any other plugin would."""

from metaframe.algorithms.acceptance import Always, Better, BetterOrEqual
from metaframe.algorithms.descent import Descent
from metaframe.algorithms.grasp import GRASP
from metaframe.algorithms.ils import ILS
from metaframe.algorithms.levels import Levels
from metaframe.algorithms.selection import RCL, Greedy, RankBias
from metaframe.algorithms.vnd import VND
from metaframe.algorithms.vns import VNS
from metaframe.plugins.hooks import RegisterComponent, hookimpl


@hookimpl
def register_components(register: RegisterComponent) -> None:
    register("ils", ILS)
    register("grasp", GRASP)
    register("vns", VNS)
    register("descent", Descent)
    register("vnd", VND)
    register("levels", Levels)
    register("better", Better)
    register("better_or_equal", BetterOrEqual)
    register("always", Always)
    register("greedy", Greedy)
    register("rcl", RCL)
    register("rank_bias", RankBias)
