"""A model's decisions, data and functions, and the plain scoring that every answer gets."""

import inspect
import reprlib
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from metaframe.core.errors import InputError, unknown
from metaframe.model.declaration.decisions import Decision, Sequences
from metaframe.model.declaration.functions import Function, Role

Values = dict[str, Any]
"""Values by name. A solution is one of these, with a value for each decision."""

FAMILY = "in place of a loop, write one function that returns an array with an entry for each case"


class Definition:
    """All that the user has declared."""

    def __init__(self, names: Mapping[str, Any]) -> None:
        for name, value in names.items():
            if isinstance(value, type) and issubclass(value, Decision):
                raise InputError(f"give the decision its size: {value.__name__}(...)", name)
        self.decisions = {name: each for name, each in names.items() if isinstance(each, Decision)}
        self.data = {name: each for name, each in names.items() if name not in self.decisions}
        self.functions: dict[str, Function] = {}
        self.warnings: list[str] = []
        self._first_of_code: dict[int, tuple[Function, Values]] = {}
        if not self.decisions:
            raise InputError("a model needs a decision, such as Model(tour=Permutation(10))")

    def __getstate__(self) -> Values:
        """The ids of code mean nothing in another process."""
        return vars(self) | {"_first_of_code": {}}

    @property
    def terms(self) -> list[Function]:
        return [each for each in self.functions.values() if each.sign]

    @property
    def limits(self) -> list[Function]:
        return [each for each in self.functions.values() if each.role is Role.LIMIT]

    @property
    def guides(self) -> list[Function]:
        return [each for each in self.functions.values() if each.role is Role.GUIDE]

    @property
    def scored(self) -> list[Function]:
        """The functions whose values a search uses."""
        return self.terms + self.limits + self.guides

    @property
    def sense(self) -> int:
        """It is 1 if the objective is minimised, and -1 if it is maximised."""
        return next((each.sign for each in self.terms), 1)

    def add(self, plain: Callable[..., Any], role: Role, **ends: Any) -> None:
        """Add a function. One with an earlier one's name and role replaces it, as in a notebook."""
        if not callable(plain):
            raise InputError(f"expected a function, not {reprlib.repr(plain)}")
        name = getattr(plain, "__name__", type(plain).__name__)
        if name == "<lambda>":
            name = f"{role.value}_{len(self.functions) + 1}"
        function = Function(plain, name, role, ())
        if name in self.decisions or name in self.data:
            raise function.mistake("a decision or some data has this name already")
        if (old := self.functions.get(name)) and not _is_new_version(function, old):
            is_loop = function.place() == old.place() and role is old.role
            remedy = FAMILY if is_loop else "rename one of them"
            raise function.mistake(f"another function has this name already; {remedy}")
        arguments, lists = self._arguments_of(function)
        self.functions[name] = Function(plain, name, role, arguments, lists, **ends)
        self._check_loop_variables(function)

    def values(self, solution: Values, functions: Iterable[Function] | None = None) -> Values:
        """Call the functions in order. Return their values, with the data and the decisions."""
        known = {name: read_only(value) for name, value in (self.data | solution).items()}
        with np.errstate(all="ignore"):
            for function in self.functions.values() if functions is None else functions:
                known[function.name] = read_only(function.value(known))
        return known

    def term_values(self, known: Values) -> dict[str, float]:
        """Return what each term adds to the objective."""
        sums = ((each, np.asarray(known[each.name]).sum(dtype=float)) for each in self.terms)
        return {each.name: self.sense * each.sign * float(total) for each, total in sums}

    def checked(self, solution: Any) -> Values:
        """Return a copy of a solution from outside, once it is known to fit the decisions."""
        if not isinstance(solution, Mapping):
            cause = f"expected a value for each decision by name, not {reprlib.repr(solution)}"
            raise InputError(cause, "solution")
        for name in solution.keys() - self.decisions.keys():
            raise InputError(unknown("decision", name, self.decisions), "solution")
        values = {}
        for name, decision in self.decisions.items():
            if name not in solution:
                raise InputError("this decision has no value", f"solution.{name}")
            try:
                values[name] = decision._checked(solution[name])
            except InputError as error:
                raise InputError(error.cause, f"solution.{name}{error.place}") from None
        return values

    def _check_loop_variables(self, function: Function) -> None:
        """Warn if the same code was added before, and a variable that it reads has changed."""
        code = id(getattr(function.plain, "__code__", None))  # A notebook's rerun has equal code.
        first, then = self._first_of_code.setdefault(code, (function, function.outside_values()))
        for name, now in first.outside_values().items():
            if now is not then.get(name, now):
                cause = f"all the functions from this line use the last value of {name}; {FAMILY}"
                warning = f"line {first.place()[1]}, in {first.name}: {cause}"
                self.warnings += [warning] * (warning not in self.warnings)

    def _arguments_of(self, function: Function) -> tuple[tuple[str, ...], str | None]:
        parameters = inspect.signature(function.plain).parameters.values()
        kinds = {each.name: self.decisions.get(each.name) for each in parameters}
        lists = next((name for name, kind in kinds.items() if isinstance(kind, Sequences)), None)
        earlier = [*self.functions, function.name]
        known = [*self.decisions, *self.data, *earlier[: earlier.index(function.name)]]
        known += [f"{lists}_index"] if lists else []
        return function.arguments_among(known), lists


def read_only(value: Any) -> Any:
    """Keep a function from changing what later functions, or the search, would then see."""
    if isinstance(value, np.ndarray):
        value = value.view()
        value.flags.writeable = False
    elif type(value) is list and value and isinstance(value[0], np.ndarray):
        return list(map(read_only, value))
    return value


def _is_new_version(function: Function, old: Function) -> bool:
    """A cell that is run again has new code, or another file name. A loop has the same code."""
    codes = [getattr(each.plain, "__code__", None) for each in (function, old)]
    is_same_run = function.place()[0] == old.place()[0] and (
        codes[0] is codes[1] or function.place() != old.place()
    )
    return function.role is old.role and not is_same_run
