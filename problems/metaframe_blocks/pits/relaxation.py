"""Solve the linear relaxation of a schedule by Bienstock and Zuckerberg's algorithm (2010).

Prices on the resources turn the schedule into a maximum closure, with a layer for each period. At
any prices, its value gives a bound. Each closure also splits the blocks into finer groups, and a
small linear program over those groups gives the next prices.
"""

from collections.abc import Callable

import numpy as np

from metaframe.compiled import FloatMatrix, IntMatrix
from metaframe_blocks.model.data import DepositData
from metaframe_blocks.model.graph import Graph, Mask, subgraph
from metaframe_blocks.pits.closure import Closure
from metaframe_blocks.pits.master import Candidates, add_up_groups, solve_master

GAP = 1e-4
"""The work ends when the bound is within this fraction of the relaxation's value."""
MOST_NODES = 6_000_000
"""With more blocks x periods x destinations, the bound is only the ultimate pit's value."""
MOST_GROUPS = 600
"""Beyond this many, groups that the linear program treats alike are joined again."""


class Relaxation:
    """The relaxation, as far as it has been solved. The work can be paused and taken up again.

    Attributes:
        blocks: The blocks that it covers.
        bound: A value that no schedule is above, or minus infinity if none is feasible.
        prices: By period and resource, what one more unit would be worth.
        mean_period: For each of `blocks`, its mean period, in which "never" follows the last.
        gap: The most that the bound may still fall, as a fraction.
    """

    def __init__(self, deposit: DepositData, graph: Graph, pit: Mask) -> None:
        steps = deposit.periods * deposit.destinations
        values = deposit.value.reshape(deposit.destinations, -1)
        lower, upper = deposit.lower[:-1], deposit.upper[:-1]
        # Only a limit that is helped by mining more can call for blocks outside the ultimate pit.
        needs_more = (lower > 0) | (deposit.amount < 0).any(axis=0)
        members = pit
        if needs_more.any() and deposit.blocks * steps <= MOST_NODES:
            members = np.ones(deposit.blocks, bool)
        else:
            lower = np.full(lower.shape, -np.inf)
            upper = np.where((deposit.amount < 0).any(axis=0), np.inf, upper)
        self.blocks, self._limits = np.flatnonzero(members), (lower, upper)
        self.bound, self.gap = float(values[:, pit].max(axis=0).sum()), np.inf
        self.prices = np.zeros(lower.shape)
        self.mean_period = np.zeros(len(self.blocks))
        self._is_done = not 0 < len(self.blocks) * steps <= MOST_NODES
        if self._is_done:
            return
        rows = (self.blocks + deposit.blocks * np.arange(len(values))[:, None]).ravel()
        self._candidates = Candidates(
            value=deposit.value[rows], amount=deposit.amount[rows], discount=deposit.discount[:-1]
        )
        self._graph, self._least = subgraph(graph, members), values.min(axis=0).clip(max=0).sum()
        self._group: IntMatrix = np.arange(steps).repeat(len(self.blocks)).reshape(steps, -1)
        self._closure, self._value = Closure(self._layers(), self._graph), -np.inf

    def solve(self, should_stop: Callable[[], bool]) -> None:
        """Work until it is solved, or should stop."""
        while not (self._is_done or should_stop()):
            is_solved = self._closure.solve(should_stop)
            lower, upper = self._limits
            limit = np.where(self.prices > 0, upper, np.where(self.prices < 0, lower, 0))
            self.bound = min(self.bound, self._closure.bound() + float((self.prices * limit).sum()))
            if is_solved:
                self._next_prices()

    def priced_values(self) -> FloatMatrix:
        """By period, destination and block, the discounted value less the resources' price."""
        blocks = self._candidates
        priced = np.outer(blocks.discount, blocks.value) - self.prices @ blocks.amount.T
        return priced.reshape(len(priced), -1, len(self.blocks))

    def _layers(self) -> FloatMatrix:
        """By period and block, what is gained if the block has been mined by then."""
        return -np.diff(self.priced_values().max(axis=1), axis=0, append=0)

    def _next_prices(self) -> None:
        if self.bound < self._least - GAP * (1 + abs(self._least)):
            self.bound, self._is_done = -np.inf, True
            return
        self._measure_gap()
        groups = self._group.max()
        self._split_groups()
        if self.gap <= GAP or (self._group.max() == groups and self._value > -np.inf):
            self._is_done = True
            return
        answer = solve_master(self._candidates, self._graph, self._group, *self._limits)
        if answer is None:
            self._is_done = True
            return
        value, shares, self.prices = answer
        steps, periods = len(self._group), len(self.prices)
        self.mean_period = (1 - shares[self._group[steps // periods - 1 :: steps // periods]]).sum(
            0
        )
        # Joining groups only after a gain keeps the algorithm from going round in circles.
        if len(shares) > MOST_GROUPS and value > self._value + 1e-9 * abs(value):
            level = np.unique(shares.round(9), return_inverse=True)[1]
            self._group = _renumbered(level[self._group] * steps + np.arange(steps)[:, None])
        self._value = value
        self._measure_gap()
        self._closure.restart(self._layers())

    def _measure_gap(self) -> None:
        self.gap = (self.bound - self._value) / max(abs(self.bound), 1e-9)

    def _split_groups(self) -> None:
        """Split each group into what the closure has mined by its step, and the rest.

        Groups are also split by their best destination in each period, which saves most rounds.
        """
        priced, period = self.priced_values(), (~self._closure.members()).sum(axis=0)
        periods, destinations, blocks = priced.shape
        destination = priced[period.clip(max=periods - 1), :, np.arange(blocks)].argmax(axis=1)
        is_mined = np.arange(len(self._group))[:, None] >= period * destinations + destination
        self._group = _renumbered(2 * self._group + is_mined)
        if destinations > 1:
            choice = priced.argmax(axis=1).repeat(destinations, axis=0)
            self._group = _renumbered(destinations * self._group + choice)


def compile_relaxation() -> None:
    import scipy.optimize  # noqa: F401

    add_up_groups.compile()


def _renumbered(keys: IntMatrix) -> IntMatrix:
    return np.asarray(np.cumsum(np.bincount(keys.ravel()) > 0, dtype=np.int64)[keys] - 1)
