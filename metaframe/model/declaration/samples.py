"""Try a model on a few solutions before any search, to find mistakes and to weigh its limits."""

import re
import reprlib
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.random import default_rng

from metaframe.core.errors import InputError
from metaframe.model.declaration.decisions import Sequences, first_index, subscript
from metaframe.model.declaration.definition import Definition, Values, read_only
from metaframe.model.declaration.functions import Function, Role

CHAINS, STEPS = 4, 4
"""The samples are this many random solutions, each followed by this many small changes."""
MOST_TRIES, MOST_READS = 500, 10**8
"""With NaN in the data, more solutions are tried. For a large array they are fewer."""
STRICTNESS = 10
"""Breaking a limit by an ordinary step costs this many of the objective's largest steps."""


class Samples:
    """Solutions that are the same each time, with the values of all functions at them.

    Attributes:
        known: The values at each sample.
        with_empty_lists: The values at some solutions in which one list has all the items.
        warnings: What is doubtful, though not certain to be wrong.
        objective_step: How much an ordinary small change moves the objective.
        limit_steps: How much such a change moves an entry of each limit.
        weights: The penalty for missing each limit by 1.

    Raises:
        InputError: If a function fails, or its value does not fit its role.
    """

    def __init__(self, definition: Definition) -> None:
        if not definition.terms and not definition.limits:
            raise InputError("the model has no term and no limit; add one with @model.minimize")
        self._definition = definition
        self.known = [self._values(solution) for solution in self._solutions()]
        gaps = self._data_with_nan()
        self._missing = [f"{n}{subscript(first_index(at))} is NaN" for n, at in gaps.items()]
        self.warnings = [*definition.warnings, *self._missing]
        if gaps:
            self._try_more(min(MOST_TRIES, MOST_READS // max(map(np.size, gaps.values()))))
        for function in definition.scored:
            self._check_numbers(function, self.of(function))
        for function in definition.limits:
            self._check_ends(function)
        self.with_empty_lists: list[Values] = []
        self._try_extremes()
        changes = self._steps([sum(definition.term_values(each).values()) for each in self.known])
        self.objective_step = float(np.mean(changes))
        self.limit_steps = {
            each.name: float(np.mean(self._steps(self.of(each)))) for each in definition.limits
        }
        largest = STRICTNESS * float(np.max(changes))
        self.weights = {name: largest / step for name, step in self.limit_steps.items()}

    def of(self, function: Function) -> list[Any]:
        return [each[function.name] for each in self.known]

    def _solutions(self) -> Iterator[Values]:
        decisions, rng = self._definition.decisions, default_rng(0)
        names = list(decisions)
        for chain in range(CHAINS):
            yield (solution := {name: each._random(rng) for name, each in decisions.items()})
            for step in range(STEPS):
                name = names[(chain * STEPS + step) % len(names)]
                solution = solution | {name: decisions[name]._neighbour(solution[name], rng)}
                yield solution

    def _values(self, solution: Values, mistakes: type[Exception] = Exception) -> Values:
        known = self._definition.values(solution, ())
        for function in self._definition.functions.values():
            try:
                with np.errstate(all="ignore"):
                    known[function.name] = read_only(function.value(known))
            except mistakes as error:
                raise function.mistake(failure(error, function, known), error) from error
        return known

    def _try_extremes(self) -> None:
        """Any search meets empty lists. It may never meet all zeros, so those need not work."""
        start = {name: self.known[0][name] for name in self._definition.decisions}
        for name, decision in self._definition.decisions.items():
            mistakes = Exception if isinstance(decision, Sequences) else IndexError
            for value in decision._extremes():
                try:
                    known = self._values(start | {name: value}, mistakes)
                except InputError:
                    raise
                except Exception:
                    continue
                if isinstance(decision, Sequences):
                    self.with_empty_lists.append(known)

    def _data_with_nan(self) -> dict[str, Any]:
        """Find where the data is NaN, be it an argument or an array from the enclosing scope."""
        data = dict(self._definition.data)
        for function in self._definition.functions.values():
            outside = function.outside_values().items()
            data = {name: each for name, each in outside if isinstance(each, np.ndarray)} | data
        arrays = {n: each for n, each in data.items() if isinstance(each, np.ndarray | float)}
        flags = {
            n: np.isnan(each) for n, each in arrays.items() if np.result_type(each).kind == "f"
        }
        return {name: each for name, each in flags.items() if each.any()}

    def _try_more(self, count: int) -> None:
        """NaN in the data may be harmless, as on a diagonal. Look harder for where it is not."""
        definition, rng = self._definition, default_rng(1)
        for _ in range(count):
            known = self._values({n: each._random(rng) for n, each in definition.decisions.items()})
            for function in definition.scored:
                if is_numeric(value := known[function.name]) and np.isnan(value).any():
                    self._check_numbers(function, [value])

    def _check_numbers(self, function: Function, values: list[Any]) -> None:
        for value in values:
            if not is_numeric(value):
                hint = "; is `return` missing?" if np.any(value == np.array(None)) else ""
                raise function.mistake(f"it must return numbers, not {reprlib.repr(value)}{hint}")
        is_term = function.role is not Role.LIMIT
        wrong = [each for each in values if np.isnan(each).any()]
        if wrong and (self._missing or 2 * len(wrong) > len(values)):
            entry = function.name + subscript(first_index(np.isnan(wrong[0])))
            cause = ", and ".join([f"{entry} is NaN on a random solution", *self._missing[:1]])
            raise function.mistake(f"{cause}; look for missing data, or a division of 0 by 0")
        if wrong:
            effect = "it keeps the search from" if function.role is Role.GUIDE else "are refused"
            self.warnings.append(f"{function.name} is NaN on some solutions, which {effect}")
        if is_term and not any(np.isfinite(each).all() for each in values):
            cause = "it is infinite on every solution that was tried"
            raise function.mistake(f"{cause}; to forbid something, write a limit")

    def _check_ends(self, function: Function) -> None:
        shape, *others = dict.fromkeys(map(np.shape, self.of(function)))
        if others:
            cause = f"a limit must keep its shape, but has {shape} and {others[0]}"
            raise function.mistake(cause + function.shape_hint())
        for name in "at_least", "at_most":
            if (end := getattr(function, name)) is None:
                continue
            if not is_numeric(end) or np.isnan(end).any():
                raise function.mistake(f"{name} must be numbers, not {reprlib.repr(end)}")
            try:
                np.broadcast_to(end, shape)
            except ValueError:
                cause = f"its value has the shape {shape}, but {name} has {np.shape(end)}"
                raise function.mistake(cause + function.shape_hint()) from None
        low, high = function.ends(shape)
        if (wrong := (low > high) | (low == np.inf) | (high == -np.inf)).any():
            at = first_index(wrong)
            cause = f"cannot be at least {low[at]:g} and at most {high[at]:g}"
            raise function.mistake(f"{function.name}{subscript(at)} {cause}")

    def _steps(self, values: list[Any]) -> Any:
        """Return the sizes of the changes along the chains, or else between them, or else 1."""
        chains = np.array(values, float).reshape(CHAINS, STEPS + 1, -1)
        for axis in 1, 0:
            with np.errstate(invalid="ignore"):
                sizes = np.abs(np.diff(chains, axis=axis))
                noise = 1e-12 * np.abs(chains[np.isfinite(chains)]).max(initial=0)
            if len(sizes := sizes[(noise < sizes) & (sizes < np.inf)]):
                return sizes
        return [1.0]


def is_numeric(value: Any) -> bool:
    try:
        return np.asarray(value).dtype.kind in "biuf"
    except ValueError:
        return False


def failure(error: Exception, function: Function, known: Values) -> str:
    """Say what went wrong, and what the function was given."""

    def describe(name: str) -> str:
        if name == function.lists:
            lengths = list(map(len, known[name]))
            return f"{name} has {min(lengths)} to {max(lengths)} items"
        value = known.get(name)
        return f"{name} has the shape {value.shape}" if isinstance(value, np.ndarray) else ""

    cause = re.sub(r"\s+", " ", f"{type(error).__name__}: {error}").strip(" .")
    given = ", ".join(filter(None, map(describe, function.arguments)))
    cause += f". Here {given}" if given else ""
    if function.lists:
        cause += f". The function is called once for each list of {function.lists}, and gets that"
        cause += " list alone; a later function can take the values of all lists"
    return cause + function.shape_hint() * isinstance(error, ValueError | IndexError)
