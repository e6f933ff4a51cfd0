"""The inner loops over a set of moves, written once.

Python runs them for plain moves, and numba compiles these same functions for compiled moves.
So they use only numbers, arrays and a `Scan`, and allocate nothing.
"""

from metaframe.core.loops.descents import descend
from metaframe.core.loops.kicks import kick
from metaframe.core.loops.scan import tolerance
from metaframe.core.loops.tabu_steps import best_allowed, take
from metaframe.core.loops.walks import sample, walk

__all__ = ["best_allowed", "descend", "kick", "sample", "take", "tolerance", "walk"]
