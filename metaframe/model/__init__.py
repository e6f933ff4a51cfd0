"""Write the cost and the limits in numpy, and get a compiled search."""

from metaframe.model.declaration.decisions import (
    Binaries,
    Choices,
    Integers,
    Permutation,
    Sequences,
)
from metaframe.model.model import Model
from metaframe.model.moves.own import compiled_move

__all__ = ["Binaries", "Choices", "Integers", "Model", "Permutation", "Sequences", "compiled_move"]
