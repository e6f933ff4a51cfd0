"""A deposit: its blocks, their precedences, and the limits on each period's resources."""

from collections.abc import Sequence

import numpy as np
from attrs import field, frozen
from numpy.typing import ArrayLike, NDArray

from metaframe import InputError
from metaframe.compiled import FloatMatrix, Floats, IntMatrix
from metaframe_blocks.model.block_model import BlockModel

LARGEST = 1e15


def _floats(values: ArrayLike) -> Floats:
    return np.asarray(values, float)


def _pairs(arcs: ArrayLike) -> IntMatrix:
    return np.asarray(arcs, np.int64).reshape(-1, 2)


class CycleError(InputError):
    """The precedences form a cycle, which passes through `block`."""

    block: int


@frozen(eq=False)
class Deposit:
    """A block model with its limits, as plain arrays. Lists are converted to arrays.

    Blocks, periods, resources and destinations are numbered from 0.

    Args:
        values: By block, the profit from mining it, before discounting. Waste has a negative value.
            If the search is to choose where each block goes, it is by block and destination.
        arcs: The precedences. A row (block, above) says that `above` must be mined no later than
            `block`.
        amounts: By block and resource, what mining the block uses, in the resource's own unit.
            With destinations, it is by block, destination and resource.
        lower: By period and resource, the least that must be used. It may be minus infinity.
        upper: By period and resource, the most that may be used. It may be infinity.
        discount_rate: The rate for each period, as a fraction. A value in period t is divided by (1
            + rate) to the power t.
        name: The name to show.
        is_pit: Whether the task is only to find the ultimate pit. There is then one period, and no
            resource.
        positions: By block, its x, y and z, with z pointing up. Only drawings and CSV files use it.
        model: The block model that `read_deposit` made the deposit from, or None. Its slopes then
            give most of the precedences, and `arcs` has only the others.

    Raises:
        InputError: If the shapes disagree, a number is out of range, or the precedences name an
            unknown block or form a cycle.
    """

    values: Floats = field(converter=_floats)
    arcs: IntMatrix = field(converter=_pairs)
    amounts: FloatMatrix = field(converter=_floats)
    lower: FloatMatrix = field(converter=_floats)
    upper: FloatMatrix = field(converter=_floats)
    discount_rate: float = 0.0
    name: str = ""
    is_pit: bool = False
    positions: FloatMatrix | None = None
    model: BlockModel | None = field(default=None, kw_only=True)

    def __attrs_post_init__(self) -> None:
        """Kernels do not check their data, so it is all checked here."""
        is_valid = self.values.ndim in (1, 2) and self.upper.ndim == 2
        is_valid = is_valid and self.amounts.shape == (*self.values.shape, self.resources)
        is_valid = is_valid and (not self.model or len(self.model.indices) == self.blocks)
        if not (is_valid and self.lower.shape == self.upper.shape):
            raise InputError("the arrays of a deposit must agree in blocks, periods and resources")
        if not (self.values.size and self.periods):
            raise InputError("a deposit needs at least one block and one period")
        if not ((np.abs(self.values) <= LARGEST).all() and (np.abs(self.amounts) <= LARGEST).all()):
            raise InputError(f"values and amounts must be numbers of at most {LARGEST:g}")
        if not ((self.lower <= self.upper).all() and 0 <= self.discount_rate <= LARGEST):
            raise InputError("a minimum is above its maximum, or the discount rate is below 0")
        if ((self.arcs < 0) | (self.arcs >= self.blocks)).any():
            raise InputError("a precedence names a block that does not exist")
        if cycle := len(self.arcs) and find_cycle(self.blocks, self.arcs):
            ring = " -> ".join(map(str, cycle[:12])) + (" ..." if len(cycle) > 12 else "")
            error = CycleError(f"the precedences form a cycle: {ring}")
            error.block = cycle[0]
            raise error

    @property
    def blocks(self) -> int:
        """The number of blocks."""
        return len(self.values)

    @property
    def periods(self) -> int:
        """The number of periods."""
        return len(self.upper)

    @property
    def resources(self) -> int:
        """The number of resources."""
        return int(self.upper.shape[1])

    @property
    def destinations(self) -> Sequence[str] | Sequence[int]:
        """The names of a block model's destinations, or else their numbers. There may be none."""
        if self.model:
            return list(self.model.destinations)
        return range(self.values.shape[1] if self.values.ndim > 1 else 0)

    @property
    def best_values(self) -> Floats:
        """By block, its value at the destination where it is worth most."""
        return self.values.max(axis=1) if self.values.ndim > 1 else self.values


def best_amounts(deposit: Deposit, blocks: NDArray[np.bool_]) -> FloatMatrix:
    """By each of these blocks and by resource, what it uses where it is worth most."""
    if deposit.values.ndim == 1:
        return deposit.amounts[blocks]
    return deposit.amounts[np.flatnonzero(blocks), deposit.values[blocks].argmax(axis=1)]


def find_cycle(blocks: int, arcs: IntMatrix) -> list[int]:
    """The blocks of a cycle of precedences, if any, with the first again at the end."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    graph = csr_array((np.ones(len(arcs), bool), arcs.T.astype(np.int32)), (blocks, blocks))
    _, component = connected_components(graph, connection="strong")
    following = dict(arcs[component[arcs[:, 0]] == component[arcs[:, 1]]].tolist())
    if not following:
        return []
    block = min(following)
    path: dict[int, int] = {}
    while block not in path:
        path[block] = len(path)
        block = following[block]
    return [*list(path)[path[block] :], block]
