"""Find everything that numba builds into a function's machine code.

numba copies in a function's globals, closure and callees as they are when it compiles. They are
read here from those same live objects, never from source files. A value of a kind that is not known
here keeps the function out of the cache.
"""

import builtins
import dis
import hashlib
import sys
from collections.abc import Callable
from enum import Enum, EnumType
from functools import lru_cache, partial
from types import CodeType, EllipsisType, FunctionType, ModuleType, NoneType
from typing import Any

import numpy as np
from numba import typeof, types
from numba.core.dispatcher import Dispatcher

from metaframe.compiled.native import calls, watched_arrays
from metaframe.compiled.native.cache import digest_of
from metaframe.compiled.native.overloads import (
    LIBRARIES,
    is_jitable,
    is_registered,
    may_apply,
    package_of,
    plugin_overloads,
    source_of,
)
from metaframe.compiled.native.watch import Watch
from metaframe.compiled.struct import Struct

CONSTANTS = {bool, int, float, complex, str, bytes, range, NoneType, EllipsisType}
LARGEST_COPIED_ARRAY = 10**6
"""numba reads an array of more bytes, or one with gaps, through its address."""


class Dependencies:
    """All that some functions can reach.

    Attributes:
        key: A hash of it all.
        is_portable: Whether the key means the same in another process.
        helpers: The `njit` functions among it, each after those that it calls.
        overloads: The plugins' overloads that may apply.
        data: Watches its numbers and arrays.
        code: Watches its functions and modules.
    """

    def __init__(self, *functions: Callable[..., Any]) -> None:
        self.helpers: list[Any] = []
        self.overloads: list[Any] = []
        self.is_portable, self.data, self.code = True, Watch(), Watch()
        self._callables: list[object] = []
        self._modules: list[ModuleType] = []
        self._names: set[str] = set()
        parts, sizes = [self._function(function) for function in functions], None
        # Any function may be handed a module, so try every name on each until nothing is new.
        while sizes != (sizes := (len(self._modules), len(self._names), len(self._callables))):
            parts += [self._attributes(module) for module in list(self._modules)]
            parts += [self._overload(each) for each in plugin_overloads()]
        self.key = digest_of([part for part in parts if part])

    def _describe(self, value: Any) -> object:
        """Return plain data that tells this value from any other that compiles differently."""
        if type(value) in CONSTANTS or isinstance(value, np.dtype | types.Type):
            return repr(value)
        if isinstance(value, np.ndarray | np.generic):
            return self._array(value)
        if isinstance(value, tuple):
            kind = None if type(value) is tuple else self._describe(type(value))
            return kind, [self._describe(item) for item in value]
        if isinstance(value, frozenset):
            return sorted(map(repr, value))
        if isinstance(value, slice):
            return "slice", self._describe((value.start, value.stop, value.step))
        if isinstance(value, Enum):
            return self._describe(type(value)), value.name
        if isinstance(value, CodeType):
            return self._bytecode(value)
        if isinstance(value, ModuleType):
            if value not in self._modules:
                self._modules.append(value)
            return value.__name__, self._modules.index(value)
        if not callable(value):
            return self._unknown(value)
        for position, other in enumerate(self._callables):
            if value is other:
                return position
        self._callables.append(value)
        return self._callable(value)

    def _callable(self, value: Any) -> object:
        if hasattr(type(value), "_native"):  # A kernel.
            return self._function(value.function), str(value._native.signature)
        if isinstance(value, Dispatcher):
            return self._helper(value)
        if _module_of(value) in (calls.__name__, watched_arrays.__name__):
            return value.__name__  # The cache's key has the source of these.
        if name := _name_in_library(value):
            return name
        if isinstance(value, FunctionType):
            # Without an overload, it can compile only through `lower_builtin`, which is not read.
            has_overload = any(each.key is value for each in plugin_overloads())
            is_known = has_overload or package_of(value) == "metaframe"
            return self._function(value), is_known or self._unknown(value)
        if isinstance(value, EnumType):
            members: Any = value.__members__
            return value.__name__, [(name, self._describe(members[name].value)) for name in members]
        if (fields := getattr(value, "_fields", None)) and tuple in getattr(value, "__mro__", ()):
            return value.__name__, fields, self._describe(value.__new__.__defaults__)
        if isinstance(value, type) and issubclass(value, Exception) and _is_importable(value):
            return value.__module__, value.__name__
        return self._unknown(value)

    def _helper(self, helper: Any) -> object:
        body = self._function(helper.py_func)
        self.helpers.append(helper)
        signatures = None if helper._can_compile else helper.nopython_signatures
        return body, repr((helper.targetoptions, helper.locals, signatures))

    def _unknown(self, value: object) -> object:
        self.is_portable = False
        return id(value), self.data.contents(value, partial(repr, value))

    def _array(self, array: Any) -> object:
        if array.nbytes > LARGEST_COPIED_ARRAY or not array.flags.forc:
            self.is_portable = False
            return id(array), self.data.contents(array, lambda: (array.shape, array.ctypes.data))
        _, raw = self.data.contents(array, lambda: (array.shape, array.tobytes()))
        form = type(array).__name__, array.dtype, array.shape, array.flags.fnc
        return form, hashlib.sha256(raw).digest()

    def _function(self, function: Any) -> object:
        self.code.variable(function, "__code__")
        code = function.__code__
        cells = [(cell, "cell_contents") for cell in function.__closure__ or ()]
        names = [(function.__globals__, name) for name in _global_names(code)]
        values = [self._variable(*place) for place in cells + names]
        defaults = function.__defaults__, tuple((function.__kwdefaults__ or {}).items())
        return function.__module__, self._bytecode(code), values, self._describe(defaults)

    def _variable(self, holder: object, name: str) -> object:
        if isinstance(holder, dict):
            value = holder.get(name, getattr(builtins, name, ...))
        else:
            value = getattr(holder, name)
        is_code = callable(value) or isinstance(value, ModuleType)
        (self.code if is_code else self.data).variable(holder, name)
        return self._describe(value)

    def _bytecode(self, code: CodeType) -> object:
        # A string may be the name in a call of `getattr`.
        texts = [each for each in code.co_consts if type(each) is str]
        self._names.update(code.co_names, filter(str.isidentifier, texts))
        names = code.co_names, code.co_varnames, code.co_freevars, code.co_argcount
        return code.co_code, code.co_exceptiontable, names, self._describe(code.co_consts)

    def _attributes(self, module: ModuleType) -> object:
        found = vars(module)
        if module.__name__.partition(".")[0] in LIBRARIES:
            # Its functions are known by their names, and its submodules load on first use.
            names = {name for name in self._names & found.keys() if type(found[name]) in CONSTANTS}
        else:
            # A name may match by chance, as a module's logger `log` does for `math.log`.
            names = {name for name in self._names if hasattr(module, name)}
            names = {n for n in names if not self.is_portable or _may_compile(getattr(module, n))}
        return [(name, self._variable(module, name)) for name in sorted(names)]

    def _overload(self, overload: Any) -> object:
        if overload in self.overloads or not may_apply(overload, self._names, self._callables):
            return None
        # Any other overload runs as Python while compiling, so it can depend on anything at all.
        self.is_portable &= is_jitable(overload)
        self.overloads.append(overload)
        source = source_of(overload)
        self._callables.append(source)
        return self._function(source), repr(getattr(overload, "_jit_options", None))


def _may_compile(value: object) -> bool:
    """Tell whether a kernel could use this value at all."""
    if isinstance(value, FunctionType):
        return package_of(value) in LIBRARIES or is_registered(value)
    if callable(value) or isinstance(value, ModuleType | np.ndarray | tuple | int | float | str):
        return True
    try:
        return not isinstance(value, list | set | Struct) and bool(typeof(value))
    except ValueError:
        return False


def _name_in_library(value: Any) -> str | None:
    if package_of(value) in LIBRARIES and _is_importable(value):
        return f"{_module_of(value)}.{value.__name__}"
    return None


def _is_importable(value: object) -> bool:
    module, name = _module_of(value), getattr(value, "__name__", "")
    is_script = module in ("__main__", "__mp_main__")
    return not is_script and getattr(sys.modules.get(module), name, None) is value


def _module_of(value: object) -> str:
    return getattr(value, "__module__", package_of(value))


@lru_cache(4096)
def _global_names(code: CodeType) -> list[str]:
    """List the globals that a function and its inner functions read."""
    names = [each.argval for each in dis.get_instructions(code) if each.opname == "LOAD_GLOBAL"]
    inner = (_global_names(each) for each in code.co_consts if isinstance(each, CodeType))
    return sorted(set(names).union(*inner))
