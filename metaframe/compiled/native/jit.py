"""Compile a function with numba, and compile it again when anything that it uses has changed."""

import inspect
import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any, get_type_hints

import numba
from numba.core import event
from numba.core.compiler_lock import global_compiler_lock

from metaframe.compiled.native.cache import KernelCache, cache_folder, digest_of, is_writable
from metaframe.compiled.native.dependencies import Dependencies
from metaframe.compiled.native.mistakes import explain, in_authors_terms, mistake
from metaframe.compiled.native.overloads import forget_overloads, is_jitable
from metaframe.compiled.native.structs import numba_type, type_of_struct
from metaframe.compiled.struct import Struct, element_and_rank
from metaframe.core.errors import MetaframeError
from metaframe.core.shared_state import current_search

# Counting references to arrays makes nested kernels many times slower. `_nrt` is private to
# numba: the speed benchmark shows if it stops working.
OPTIONS = {"_nrt": False, "forceinline": True, "error_model": "numpy", "no_cfunc_wrapper": True}


class NativeFunction:
    """A function with one signature, and its machine code for the values that it now uses."""

    def __init__(self, function: Callable[..., Any], signature: Any, **options: bool) -> None:
        self.function, self.signature, self._options = function, signature, OPTIONS | options
        self.uses = Dependencies()
        self._dispatcher: Any = None
        self._is_compiling = False
        self._checked_in: object = None

    def dispatcher(self) -> Any:
        """Return numba's callable for the machine code. Compile it, or load it, if need be."""
        old, search = self.uses, current_search.get()
        is_checked = search is not None and search is self._checked_in
        if old.data.has_changed() or not (is_checked or self._is_code_current()):
            with global_compiler_lock:
                uses = Dependencies(self.function)
                if uses.key != old.key:
                    self._dispatcher = self._compile(uses)
                self.uses = uses
        self._checked_in = search
        return self._dispatcher

    def address(self, arguments: Sequence[type], returns: str) -> int:
        """Return where the machine code starts. Check its signature, since calls do not."""
        (compiled,) = self.dispatcher().overloads.values()
        if compiled.signature != getattr(numba.types, returns)(*map(type_of, arguments)):
            names = ", ".join(argument.__name__ for argument in arguments)
            code, wanted = self.function.__code__, in_authors_terms(returns)
            raise MetaframeError(
                f"{code.co_filename}, line {code.co_firstlineno}: the kernel "
                f"{self.function.__name__} must take ({names}) and return {wanted}"
            )
        return int(compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name))

    def _is_code_current(self) -> bool:
        return self._dispatcher is not None and not self.uses.code.has_changed()

    def _compile(self, uses: Dependencies) -> Any:
        if self._is_compiling:
            raise mistake(self.function, "A kernel cannot call itself. Write a loop.")
        key = digest_of(uses.key, str(self.signature), self.function.__name__)
        dispatcher = numba.njit(**self._options)(self.function)
        if uses.is_portable and (folder := cache_folder()):
            dispatcher._cache = KernelCache(folder, key)
        functions = [self.function, *(helper.py_func for helper in uses.helpers)]
        functions += [each.key for each in uses.overloads if is_jitable(each)]
        self._is_compiling = True
        try:
            with _renamed(functions, key), event.install_listener("numba:compile", _Miss(uses)):
                dispatcher.compile(self.signature)
        except MetaframeError:
            raise
        except Exception as error:
            raise explain(error, functions) from None
        finally:
            self._is_compiling = False
        dispatcher.disable_compile()
        return dispatcher


def checked_helper(function: Callable[..., Any]) -> Any:
    """Let compiled code call a function that is compiled as it stands, with its indices checked."""
    # Python never calls it, and the code for such calls takes long to compile.
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return numba.njit(boundscheck=True, error_model="numpy", **options)(function)


def signature_of(function: Callable[..., Any]) -> Any:
    """Return numba's signature for a function's annotations."""
    try:
        hints = get_type_hints(function, include_extras=True)
    except NameError as error:
        raise mistake(function, f"In its annotations, {error}.") from None
    arguments = [type_of(hints.get(name)) for name in inspect.signature(function).parameters]
    if None in arguments:
        raise mistake(
            function,
            "Annotate each argument as a struct, int, float, bool, Ints, Floats, "
            "IntMatrix or FloatMatrix.",
        )
    returns = type_of(hints.get("return"))
    return returns(*arguments) if returns else tuple(arguments)


def type_of(annotation: Any) -> Any:
    if isinstance(annotation, type) and issubclass(annotation, Struct):
        return type_of_struct(annotation)
    if annotation is bool:
        return numba.boolean
    kind = element_and_rank(annotation)
    return numba_type(*kind) if kind else None


@contextmanager
def _renamed(functions: Sequence[Any], key: str) -> Iterator[None]:
    """Put the key in the names of the machine code.

    numba numbers its functions anew in each process. Two versions of one function that are loaded
    from the cache could otherwise have one name, and the second would run the code of the first.
    """
    names = [function.__qualname__ for function in functions]
    for function, name in zip(functions, names, strict=True):
        function.__qualname__ = f"{name}_{key}"
    try:
        yield
    finally:
        for function, name in zip(functions, names, strict=True):
            function.__qualname__ = name


class _Miss(event.Listener):
    """Acts when a function was not in the cache, just before numba compiles it."""

    def __init__(self, uses: Dependencies) -> None:
        self._uses, self._has_acted = uses, False

    def on_start(self, _: object) -> None:
        if self._has_acted:
            return
        self._has_acted = True
        if not self._uses.is_portable:
            _announce("on every run, since a kernel uses a global that cannot be cached")
        elif is_writable(cache_folder()):
            _announce("once")
        else:
            _announce("on every run until METAFRAME_CACHE names a writable folder")
        # What numba has compiled for these before may hold older values.
        if self._uses.overloads:
            forget_overloads()
        for helper in self._uses.helpers:
            helper.recompile()

    def on_end(self, _: object) -> None:
        pass


@cache
def _announce(when: str) -> None:
    logging.getLogger("metaframe").info("Compiling. This takes up to a minute, %s.", when)
