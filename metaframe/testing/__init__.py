"""The checks of `metaframe check-plugin`, for a plugin's own tests. Each raises `CheckError`."""

from metaframe.testing.all_checks import check_plugin
from metaframe.testing.failures import CheckError
from metaframe.testing.moves import check_moves
from metaframe.testing.recombination import check_crossover, check_distance
from metaframe.testing.searches import check_search
from metaframe.testing.solutions import check_solution
from metaframe.testing.steps import check_steps

__all__ = [
    "CheckError",
    "check_crossover",
    "check_distance",
    "check_moves",
    "check_plugin",
    "check_search",
    "check_solution",
    "check_steps",
]
