"""The decorator for compiled functions."""

from collections.abc import Callable
from functools import cached_property, update_wrapper
from typing import Any, Generic, ParamSpec, TypeVar

import numpy as np

P = ParamSpec("P")
R = TypeVar("R")


class Kernel(Generic[P, R]):
    """A function that numba compiles, or loads from the cache, when it is first needed."""

    def __init__(self, function: Callable[P, R]) -> None:
        self.function = function
        update_wrapper(self, function)

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> R:
        result: R = self._dispatcher(*args, **kwargs)
        return result

    def compile(self) -> None:
        """Compile now, so that no search pays for it."""
        _ = self._dispatcher

    @cached_property
    def _dispatcher(self) -> Any:
        from metaframe.compiled.native.jit import compile_function

        return compile_function(self.function)

    @property
    def _numba_type_(self) -> Any:
        """Lets one kernel call another."""
        return self._dispatcher._numba_type_

    def __reduce__(self) -> str:
        return self.function.__qualname__


def kernel(function: Callable[P, R]) -> Kernel[P, R]:
    """Compile a function of structs, numbers and arrays, for the types of its annotations.

    A kernel may call other kernels, but cannot allocate: keep scratch arrays in a struct.
    """
    return Kernel(function)


@kernel
def split(index: int, base: int) -> tuple[int, int]:
    """A quick `divmod` for numbers that are not negative: unpacks a candidate's index."""
    quotient = int(np.int64(np.uint64(index) // np.uint64(base)))
    return quotient, index - quotient * base
