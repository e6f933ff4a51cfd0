"""Write moves that run at compiled speed. numba is imported only when a kernel is needed."""

from metaframe.compiled.kernels import kernel, split
from metaframe.compiled.move import SKIP, CompiledMove
from metaframe.compiled.struct import FloatMatrix, Floats, IntMatrix, Ints, Struct

__all__ = [
    "SKIP",
    "CompiledMove",
    "FloatMatrix",
    "Floats",
    "IntMatrix",
    "Ints",
    "Struct",
    "kernel",
    "split",
]
