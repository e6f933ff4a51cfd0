"""The penalty weights of the default search. Each entry of a limit has its own."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

import numpy as np

from metaframe.model.engine.workspace import Workspace
from metaframe.model.search.walk import Walk

ROUND_DRAWS = 1000
"""The weights change after this many draws, unless the limits have very many entries."""
RISE = 0.01
"""How much a broken entry's weight rises in a round of the usual length."""
FALL = 0.2
"""How fast weights fall, compared with that. With few entries they fall faster."""
BROKEN = 2
"""With many entries, weights fall so slowly that about this many are broken at a time."""
SPREAD = 4
"""No weight falls further than this many times under the geometric mean of its limit's weights."""
LIGHTEST, HEAVIEST = 1e-4, 1e6
"""The range of a weight, compared with its first value."""
RELAXED = 10
STEEP_RISE = 0.12


class Weights:
    """At first, missing a limit by an ordinary step costs an ordinary step of the objective.

    The walk then raises the weights of broken entries and lowers the others, so it stays near the
    edge of what is feasible, and often crosses it.
    """

    def __init__(
        self, workspace: Workspace, first: Mapping[str, float], least: float, walk: Walk
    ) -> None:
        self._workspace, self._walk, self._least = workspace, walk, least
        workspace.set_weights(first)
        walk.limits, walk.entries = workspace.all_limits, len(workspace.all_limits)
        self._first = self.values
        walk.lightest, walk.heaviest = least * self._first, HEAVIEST * self._first
        self.round_draws = max(ROUND_DRAWS, 4 * walk.entries)
        rise = min(RISE * self.round_draws / ROUND_DRAWS, 0.2)
        walk.up, walk.down_if_feasible = 1 + rise, 1 - rise * max(FALL, 2 / max(walk.entries, 2))
        walk.down = 1 - rise * min(FALL, BROKEN / max(walk.entries, 1))

    @property
    def values(self) -> np.ndarray:
        return self._workspace.state.weights[self._walk.limits]

    def keep_together(self) -> None:
        """An entry that has long been kept must not become free to break."""
        weights, start = self.values, 0
        for addresses in self._workspace.limit_addresses.values():
            if len(addresses):
                part = slice(start, start := start + len(addresses))
                mean = np.exp(np.log(weights[part]).mean())
                self._walk.lightest[part] = max(mean / SPREAD, self._least * self._first[part][0])

    @contextmanager
    def rising(self) -> Iterator[None]:
        """Raise the weights of broken entries fast, so that the walk ends feasible. Then reset."""
        walk, weights = self._walk, self.values
        rates, walk.up, walk.down = (walk.up, walk.down), 1 + STEEP_RISE, 1.0
        yield
        walk.up, walk.down = rates
        self._workspace.state.weights[walk.limits] = weights

    def relax(self) -> None:
        """Forget weights that have grown so far that no temperature could shake the solution."""
        self._workspace.state.weights[self._walk.limits] = np.minimum(
            self.values, RELAXED * self._first
        )
