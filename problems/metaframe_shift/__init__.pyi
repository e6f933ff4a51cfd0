from .formats.mine_files import read_mine as read_mine
from .model.mine import Mine as Mine
from .model.parts import (
    Destination as Destination,
    Face as Face,
    GradeGoal as GradeGoal,
    Loader as Loader,
    Lock as Lock,
    Outage as Outage,
    Route as Route,
    Truck as Truck,
)
from .problem import Shift as Shift
from .simulation.dispatch import (
    DispatchRule as DispatchRule,
    FixedAssignment as FixedAssignment,
    LookAhead as LookAhead,
    ShortestQueue as ShortestQueue,
    Trip as Trip,
)
from .simulation.intervals import Estimate as Estimate
from .simulation.results import Simulation as Simulation
from .simulation.simulating import simulate as simulate
