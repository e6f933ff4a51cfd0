from .problem import Shift as Shift
from .simulation.dispatch import (
    DispatchRule as DispatchRule,
    FixedAssignment as FixedAssignment,
    LookAhead as LookAhead,
    ShortestQueue as ShortestQueue,
    Trip as Trip,
)
from .simulation.results import Estimate as Estimate, Simulation as Simulation
from .simulation.simulating import simulate as simulate
