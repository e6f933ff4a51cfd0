"""Optional methods, with one interface for each, and the test of whether an object has one.

A class needs only the method. Inheriting from the interface lets a type checker check it too.
"""

import inspect
import sys
from functools import cache
from typing import TypeGuard, TypeVar, cast

from metaframe.core.optional.problems import BaseProblem
from metaframe.core.problem import Problem

T = TypeVar("T")


def implements(component: object, interface: type[T]) -> TypeGuard[T]:
    """Tell whether an object or a class has the methods of an interface.

    Unlike with `isinstance`, an attribute such as `bound = 100` or `delta = None` does not count.
    Nor does a method that is only inherited from `BaseProblem`.

    Args:
        component: A problem, a reader, a move or any other component.
        interface: A protocol, such as `SupportsBound` or `Constructor`.

    Returns:
        Whether it has them all.
    """
    for name in methods_of(cast(type, interface)):
        method = getattr(component, name, None)
        default = vars(BaseProblem).get(name)
        if not callable(method) or getattr(method, "__func__", method) is default:
            return False
    return True


def or_default(problem: Problem, interface: type[T]) -> T:
    """Return the problem if it has this optional method, or else an object with the default."""
    return problem if implements(problem, interface) else cast(T, BaseProblem())


def is_interface(kind: object) -> bool:
    """Tell whether a type can be a kind of component: a Protocol, or an abstract class."""
    if not isinstance(kind, type) or kind.__module__.partition(".")[0] in sys.stdlib_module_names:
        return False
    is_abstract = getattr(kind, "_is_protocol", False) or inspect.isabstract(kind)
    return is_abstract and Problem not in kind.__mro__ and bool(methods_of(kind))


@cache
def methods_of(interface: type) -> dict[str, object]:
    """Return the methods that an interface asks for, by name."""
    members = inspect.getmembers(interface, inspect.isfunction)
    abstract = getattr(interface, "__abstractmethods__", None)
    return {
        name: method
        for name, method in members
        if not name.startswith("_") and (not abstract or name in abstract)
    }
