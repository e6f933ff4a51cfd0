"""Find how much ore can be blended within the grade limits, if trucks are ignored."""

import numpy as np

from metaframe.compiled import FloatMatrix, Floats
from metaframe_mining.exact import highs
from metaframe_mining.exact.program import Program

NOTHING = 1e-3
"""A rate in t/h that is only the solver's rounding."""
MOST_FILTERED = 60
"""A conflict among more limits is not narrowed down, since each limit takes one program."""


def blending_limit(excess: FloatMatrix, rates: Floats) -> float:
    """The most t/h of a blend that keeps all the limits.

    `excess[limit, face]` is how far the face's grade is past the limit, and `rates` has each face's
    highest rate.
    """
    excess = excess[(excess > 0).any(axis=1)]
    if not len(excess):
        return float(rates.sum())
    program = Program()
    x = program.variables("x", rates, cost=-1.0)
    rows = program.constraints("limit", upper=np.zeros(len(excess)))
    program.add(rows[:, None], x, excess)
    values = highs.solve(program.arrays(), lambda: False)
    return float((rates if values is None else values).sum())


def conflicting_limits(excess: FloatMatrix, rates: Floats) -> list[int]:
    """A minimal set of limits that no blend keeps together, found by a deletion filter."""
    kept: list[int] = np.flatnonzero((excess > 0).any(axis=1)).tolist()
    for limit in kept.copy() if len(kept) <= MOST_FILTERED else ():
        others = [each for each in kept if each != limit]
        if blending_limit(excess[others], rates) < NOTHING:
            kept = others
    return kept
