from .formats import read_mine as read_mine
from .model.data import MineData as MineData
from .model.goals import GradeGoal as GradeGoal, ProductionGoal as ProductionGoal
from .model.mine import Mine as Mine
from .model.parts import Face as Face, Loader as Loader, Truck as Truck
from .model.penalties import Penalties as Penalties
from .model.plan import NOWHERE as NOWHERE, Plan as Plan, cell_at as cell_at
from .problem import OpenPit as OpenPit
from .search.construction import WasteThenOre as WasteThenOre
from .search.moves import MOVES as MOVES
from .search.moves.deltas import (
    can_serve as can_serve,
    change_cell as change_cell,
    trade_delta as trade_delta,
    trips_delta as trips_delta,
)
