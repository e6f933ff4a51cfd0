"""A move made of kernels."""

import math
from collections.abc import Iterator
from typing import Any

from metaframe.compiled.kernels import Kernel
from metaframe.compiled.scan import CompiledScan

SKIP = math.nan
"""What a `delta` kernel returns for an index that stands for no valid candidate."""


class CompiledMove:
    """A move whose candidates are the numbers below `size(data, solution)`.

    `delta(data, solution, index)` returns a candidate's change in the penalised objective, or
    SKIP, and `apply(data, solution, index)` makes the change. `data` is the problem's attribute
    of that name; it and the solution are structs. `attribute` is optional, as for any move.
    """

    scan_type = CompiledScan

    def __init__(
        self,
        name: str,
        doc: str,
        size: Kernel[..., int],
        delta: Kernel[..., float],
        apply: Kernel[..., None],
        attribute: Kernel[..., int] | None = None,
    ) -> None:
        self.name, self.__doc__ = name, doc
        self.kernels: dict[str, Kernel[..., Any]] = {"size": size, "delta": delta, "apply": apply}
        if attribute:
            self.kernels["attribute"] = attribute

    def prepare(self, problem: Any) -> None:
        CompiledScan.prepare(problem, self)

    def candidates(self, problem: Any, solution: Any) -> Iterator[int]:
        size, delta = self.kernels["size"], self.kernels["delta"]
        for index in range(size(problem.data, solution)):
            if not math.isnan(delta(problem.data, solution, index)):
                yield index

    def delta(self, problem: Any, solution: Any, candidate: int) -> float:
        if not 0 <= candidate < self.kernels["size"](problem.data, solution):
            raise IndexError(f"{self.name} has no candidate {candidate}")
        return float(self.kernels["delta"](problem.data, solution, candidate))

    def apply(self, problem: Any, solution: Any, candidate: int) -> None:
        if math.isnan(self.delta(problem, solution, candidate)):
            raise IndexError(f"{self.name} has no candidate {candidate}")
        self.kernels["apply"](problem.data, solution, candidate)

    def __repr__(self) -> str:
        return self.name
