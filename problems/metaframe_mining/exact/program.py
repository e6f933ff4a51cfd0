"""Build a mixed-integer program from whole arrays of variables and constraints at a time."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Indices = NDArray[np.int64]
Arrays = dict[str, NDArray[Any]]
Term = tuple[ArrayLike, ArrayLike, ArrayLike]
"""Rows, variables and factors, which are broadcast together."""
INFINITE = 1e17


class Program:
    """A program to minimise. Its methods return arrays of the new columns' or rows' numbers."""

    def __init__(self) -> None:
        self.columns = ArrayBlocks("lower", "upper", "cost", "integer")
        self.rows = ArrayBlocks("row_lower", "row_upper")
        self._terms: list[Term] = []

    def variables(
        self,
        name: str,
        upper: ArrayLike,
        *,
        lower: ArrayLike = 0.0,
        cost: ArrayLike = 0.0,
        integer: bool = False,
    ) -> Indices:
        """Add an array of variables, in the shape to which the arguments broadcast."""
        return self.columns.add(name, lower, upper, cost, integer)

    def constraints(
        self, name: str, lower: ArrayLike = -np.inf, upper: ArrayLike = np.inf
    ) -> Indices:
        """Add an array of empty rows, in the shape to which the two limits broadcast."""
        return self.rows.add(name, lower, upper)

    def add(self, rows: ArrayLike, variables: ArrayLike, factors: ArrayLike = 1.0) -> None:
        """Add factor x variable to each row. The three are broadcast together."""
        self._terms.append((np.array(rows), np.array(variables), np.array(factors)))

    def arrays(self) -> Arrays:
        """The program as `highs.load` takes it, with the matrix by columns.

        HiGHS's tolerances are absolute, so each row of small factors is scaled up.
        """
        starts, rows, factors = by_columns(self._terms, self.columns.count)
        largest = np.zeros(self.rows.count)
        np.maximum.at(largest, rows, np.abs(factors))
        scales = scale_up(largest)
        limits = {name: values * scales for name, values in self.rows.arrays().items()}
        matrix = {"starts": starts, "rows": rows, "factors": factors * scales[rows]}
        return self.columns.arrays() | limits | matrix


def by_columns(terms: Iterable[Term], count: int) -> tuple[Indices, Indices, NDArray[Any]]:
    """Return where each of `count` columns starts, and the rows and the factors that are not 0."""
    flat = ([each.ravel() for each in np.broadcast_arrays(*term)] for term in terms)
    rows, columns, factors = map(np.concatenate, zip(*flat, strict=True))
    kept = np.flatnonzero(factors)
    kept = kept[np.argsort(columns[kept], kind="stable")]
    return np.searchsorted(columns[kept], np.arange(count + 1)), rows[kept], factors[kept]


def scale_up(sizes: NDArray[Any]) -> NDArray[np.float64]:
    """The least power of two, from 1 up, that makes each size at least a half. For 0, it is 1."""
    return np.asarray(np.ldexp(1.0, np.clip(-np.frexp(sizes)[1], 0, 60)))


class ArrayBlocks:
    """The columns, or the rows, of a program: named arrays that are numbered one after another."""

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

    def arrays(self) -> Arrays:
        return {field: np.concatenate(parts) for field, parts in self._fields.items()}

    def names(self) -> Iterator[str]:
        """Each item's name and index, as in `eq19_3_0`."""
        for name, shape in self._shapes:
            yield from ("_".join([name, *map(str, index)]) for index in np.ndindex(shape))
