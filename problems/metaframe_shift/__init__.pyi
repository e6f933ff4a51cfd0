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
