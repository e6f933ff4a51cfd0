"""A mixed-integer program, built from whole arrays of variables and rows at a time."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Indices = NDArray[np.int64]
INFINITE = 1e17


class Program:
    """Variables and rows come back as arrays of their numbers, in the shape that was asked for."""

    def __init__(self) -> None:
        self.columns = Blocks("lower", "upper", "cost", "integer")
        self.rows = Blocks("row_lower", "row_upper")
        self._terms: list[tuple[NDArray[Any], ...]] = []

    def variables(
        self,
        name: str,
        upper: ArrayLike,
        *,
        lower: ArrayLike = 0.0,
        cost: ArrayLike = 0.0,
        integer: bool = False,
    ) -> Indices:
        return self.columns.add(name, lower, upper, cost, integer)

    def constraints(
        self, name: str, lower: ArrayLike = -np.inf, upper: ArrayLike = np.inf
    ) -> Indices:
        return self.rows.add(name, lower, upper)

    def add(self, rows: ArrayLike, variables: ArrayLike, factors: ArrayLike = 1.0) -> None:
        """Add factor x variable to each row. The three are broadcast together."""
        self._terms.append(tuple(a.ravel() for a in np.broadcast_arrays(rows, variables, factors)))

    def arrays(self) -> dict[str, NDArray[Any]]:
        """The program as `highs.load` takes it, with the matrix by columns."""
        rows, columns, factors = map(np.concatenate, zip(*self._terms, strict=True))
        kept = np.flatnonzero(factors)
        kept = kept[np.argsort(columns[kept], kind="stable")]
        starts = np.searchsorted(columns[kept], np.arange(self.columns.count + 1))
        matrix = {"starts": starts, "rows": rows[kept], "factors": factors[kept]}
        return self.columns.arrays() | self.rows.arrays() | matrix


class Blocks:
    def __init__(self, *fields: str) -> None:
        self.count = 0
        self._fields: dict[str, list[NDArray[Any]]] = {field: [] for field in fields}
        self._shapes: list[tuple[str, tuple[int, ...]]] = []

    def add(self, name: str, *values: ArrayLike) -> Indices:
        arrays = np.broadcast_arrays(*values)
        for parts, array in zip(self._fields.values(), arrays, strict=True):
            parts.append(np.where(array >= INFINITE, np.inf, array).ravel())
        self._shapes.append((name, arrays[0].shape))
        first, self.count = self.count, self.count + arrays[0].size
        return np.arange(first, self.count).reshape(arrays[0].shape)

    def arrays(self) -> dict[str, NDArray[Any]]:
        return {field: np.concatenate(parts) for field, parts in self._fields.items()}

    def names(self) -> Iterator[str]:
        for name, shape in self._shapes:
            yield from ("_".join([name, *map(str, index)]) for index in np.ndindex(shape))
