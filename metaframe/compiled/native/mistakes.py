"""Tell a mistake in a kernel in a few lines, in its author's terms.

numba gives the place and the cause only as text. If its wording changes, the author gets numba's
own first line, and the kernel's first line as the place.
"""

import linecache
import re
import traceback
from collections.abc import Callable, Sequence
from typing import Any

import numba

from metaframe.compiled.native import TESTED_NUMBA
from metaframe.core.errors import MetaframeError

CAUSES = {
    r"NRT required|_ol_array_allocate|NumbaRuntimeError|Only accept returning of array": (
        "This needs a new array, list or string, and a kernel cannot allocate one. Write a loop "
        "over the items, and keep scratch arrays in a struct."
    ),
    r"Untyped global name '(\w+)'.*<class 'function'>": (
        r"\1 is a plain Python function. Put @kernel above it."
    ),
    r"(?:Untyped global name '|variable '(?=\w+' in globals)|= global\()(\w+)": (
        r"A kernel cannot read the global \1. Pass it in a struct, as numbers or arrays."
    ),
    r"NameError: name '(\w+)' is not defined": r"The name \1 is not defined.",
    r"Unknown attribute '(\w+)' of type Struct": r"The struct has no field \1.",
    r"No conversion from (.*) to (\w+) for '\$\w*return": (
        r"This can return the type \1, but the kernel is annotated to return \2."
    ),
    r"wrong tuple length.*expected (\d+), got (\d+)": r"This unpacks \2 values into \1 names.",
    r"Cannot unify (.*) and (.*) for '(\w+)": r"\3 holds both \1 and \2. Use two variables.",
    r'Cannot bind .*"TypeError: (.*)"': r"The arguments of this call do not fit: \1.",
    r"Invalid use of .* with parameters (.*)\nKnown signatures:\n \* (.*) ->": (
        r"This call passes \1 to a kernel that takes \2."
    ),
    r"found for signature:\s*>>> setitem\(readonly": (
        "A kernel cannot change a global array. Keep it in a struct."
    ),
    r"unsupported opcode \(IMPORT_NAME\)": "A kernel cannot import. Do that above it.",
    r"found for signature:\s*>>> [gs]etitem\((array\(.*?\)), (.*)\)": (
        r"A \1 does not take \2. An index must be a whole number, one for each dimension."
    ),
    r"found for signature:\s*>>> (.*)": r"numba cannot compile \1.",
    r"Type of variable .* cannot be determined": (
        "numba cannot tell the type of a variable. Assign it on a line of its own, and not with :=."
    ),
}
"""What to say for each of numba's messages. The first that matches is used."""
TERMS = {
    r"Struct\(\(.*?, \d\),?\)": "struct",
    r"array\((\w+), (\d)d, \w\)": r"\2-dimensional \1 array",
    r"Literal\[(\w+)\]\(.*?\)": r"\1",
    r"\b(int|float)64\b": r"\1",
    r"\bnone\b": "None",
    r"\bboolean\b": "bool",
    r"\.? Raised from .*": "",
}


def mistake(function: Callable[..., Any], cause: str) -> MetaframeError:
    """Make the error for a mistake in a kernel as a whole."""
    code = function.__code__
    return _error(function, code.co_filename, code.co_firstlineno, cause)


def explain(error: Exception, functions: Sequence[Callable[..., Any]]) -> MetaframeError:
    """Rewrite numba's error. `functions` are the kernel and its `njit` helpers."""
    text = re.sub(r"\x1b\[[\d;]*m", "", str(error))
    cause = _cause(text, error)
    if not numba.__version__.startswith(f"{TESTED_NUMBA}."):
        cause += f" This is numba {numba.__version__}, but only {TESTED_NUMBA} was tested."
    files = "|".join(re.escape(function.__code__.co_filename) for function in functions)
    if place := re.search(rf"({files}) \((\d+)\)", f"{text} {_location(error)}"):
        return _error(functions[0], place[1], int(place[2]), cause)
    return mistake(functions[0], cause)


def _location(error: Exception) -> str:
    """An error that is not numba's own has no place, but the step of type inference has."""
    frames = traceback.walk_tb(error.__traceback__)
    holders = [error, *reversed([frame.f_locals.get("constraint") for frame, _ in frames])]
    return " ".join(str(getattr(each, "loc", "")) for each in holders)


def _cause(text: str, error: Exception) -> str:
    matches = ((re.search(pattern, text), words) for pattern, words in CAUSES.items())
    lines = (line for line in text.splitlines() if line and not line.startswith("Failed in "))
    cause = next((found.expand(words) for found, words in matches if found), None)
    return in_authors_terms(cause or next(lines, type(error).__name__))[:400]


def in_authors_terms(text: str) -> str:
    """Replace numba's names of types with those of annotations."""
    for pattern, words in TERMS.items():
        text = re.sub(pattern, words, text)
    return text


def _error(function: Callable[..., Any], file: str, line: int, cause: str) -> MetaframeError:
    lines = [f"{file}, line {line}: the kernel {function.__name__} cannot be compiled."]
    source = linecache.getline(file, line).strip()
    lines += [f"    {source}"] if source and not source.startswith("@") else []
    return MetaframeError("\n".join([*lines, cause]))
