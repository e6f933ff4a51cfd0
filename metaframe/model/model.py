"""The Model: decisions and data by name, and a cost and limits as plain numpy functions."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from threading import Event
from typing import TYPE_CHECKING, Any, Never, TypeVar

import cloudpickle
import numpy as np
from numpy.typing import ArrayLike

from metaframe.core.errors import InputError
from metaframe.core.optional.problems import BaseProblem
from metaframe.core.problem import Breakdown, Evaluation, Table
from metaframe.core.result import Best, Result
from metaframe.core.settings import without_numpy
from metaframe.model import display
from metaframe.model.declaration.definition import Definition, Values
from metaframe.model.declaration.functions import Role
from metaframe.model.declaration.samples import Samples

if TYPE_CHECKING:
    from metaframe.core.fronts.methods import TradeoffMethod
    from metaframe.core.fronts.points import Front
    from metaframe.model.engine.program import Program
    from metaframe.model.engine.workspace import Workspace
    from metaframe.model.fronts.subproblems import Subproblems

F = TypeVar("F", bound=Callable[..., Any])
DERIVED = "_samples", "_weights", "_program", "_scratch"
"""What a model works out from its functions and its data, and forgets when they may change."""


class Model:
    """An optimisation problem that is written as numpy functions, and searched at compiled speed.

    A function's arguments are found by name: a decision, data, or the value of an earlier function.
    It may also read arrays from the enclosing scope. A solution is a dict with the value of each
    decision. A model is a `Problem`, so every heuristic, config and experiment works on it.

    Args:
        **names: The decisions and the data.

    Raises:
        InputError: If there is no decision.

    Examples:
        >>> model = Model(tour=Permutation(len(distance)), distance=distance)
        >>> @model.minimize
        ... def length(tour, distance):
        ...     return distance[tour, np.roll(tour, -1)].sum()
        >>> model.solve(time_limit=5).solution["tour"]
    """

    instance_writers = BaseProblem.instance_writers
    solution_writers = BaseProblem.solution_writers
    solution_readers = BaseProblem.solution_readers
    _compiles_subproblems = True

    def __init__(self, /, **names: Any) -> None:
        self._definition = Definition(names)
        self._factors: Mapping[str, float] = {}
        self._is_up_to_date = False

    def __setattr__(self, name: str, value: Any) -> None:
        """Other attributes are free, as for the data of a move."""
        own = vars(self).get("_definition")
        if own and (own.decisions | own.data).get(name, value) is not value:
            advice = f"change an array in place, as in {name}[:] = ..., or make a new model"
            raise InputError(f"the functions would not see this value; {advice}", name)
        super().__setattr__(name, value)

    def minimize(self, function: F | None = None) -> F:
        """Add a term to be minimised. Use it as a decorator.

        The first term sets the sense of the objective, and a term of the other sense is subtracted.

        Args:
            function: Returns a number, or an array that is summed.

        Returns:
            The function, unchanged.

        Raises:
            InputError: If one of its arguments has an unknown name.
        """
        return self._add(function, Role.MINIMIZE)

    @property
    def maximize(self) -> Any:
        """The decorator for a term to be maximised. It is true if the objective is maximised."""
        return Maximize(self)

    def limit(
        self, at_least: ArrayLike | None = None, at_most: ArrayLike | None = None, **others: Never
    ) -> Callable[[F], F]:
        """Make a decorator that adds a limit. Each entry of the function's value must keep it.

        Args:
            at_least: The lowest value, to within 1e-6. It is a number or an array.
            at_most: The highest value, given in the same way.
            **others: Are refused, with advice.

        Returns:
            The decorator, which returns the function unchanged.

        Raises:
            InputError: If neither end is given.
        """
        for name in others:
            advice = "give at_least or at_most, or both with the same value for an equation"
            raise InputError(f"a limit takes no {name!r}; {advice}")
        if callable(at_least) or (at_least is None and at_most is None):
            raise InputError("a limit needs an end, as in @model.limit(at_most=10)")
        return lambda function: self._add(function, Role.LIMIT, at_least=at_least, at_most=at_most)

    def define(self, function: F | None = None) -> F:
        """Name a quantity, which later functions can take as an argument. Use it as a decorator.

        Args:
            function: Returns the quantity.

        Returns:
            The function, unchanged.

        Raises:
            InputError: If one of its arguments has an unknown name.
        """
        return self._add(function, Role.DEFINE)

    def guide(self, function: F | None = None) -> F:
        """Add a cost that only steers the default search, and is never reported. It is a decorator.

        Args:
            function: Returns a number, or an array that is summed. Lower is better.

        Returns:
            The function, unchanged.

        Raises:
            InputError: If one of its arguments has an unknown name.
        """
        return self._add(function, Role.GUIDE)

    def solve(
        self,
        *,
        time_limit: float | None = None,
        max_iterations: int | None = None,
        max_stall: int | None = None,
        target: float | None = None,
        seed: int = 1,
        workers: int = 1,
        start: Mapping[str, Any] | None = None,
        config: str | Path | Mapping[str, Any] | None = None,
        overrides: Mapping[str, Any] | None = None,
        on_best: Callable[[Best], object] | None = None,
        stop_event: Event | None = None,
    ) -> Result:
        """Search for a good solution. The data is read anew for each search.

        Stop rules that are given here replace those of the config. With none, it takes 10 seconds.

        Args:
            time_limit: The most seconds to search for. Compiling does not count.
            max_iterations: The most iterations. With a seed, this always gives the same solution.
            max_stall: The most iterations in a row without a new best solution.
            target: An objective that is good enough.
            seed: The random seed.
            workers: How many processes search. A script then needs `if __name__ == "__main__"`.
            start: A solution to start from, with a value for each decision.
            config: A TOML file, the name of a shipped config or of a search, or a config as a dict.
            overrides: New values for the config, by dotted key.
            on_best: Is called with each new best solution.
            stop_event: Set this from any thread to stop the search.

        Returns:
            The best solution, and how the search went.

        Raises:
            InputError: If an argument is wrong, or the model has a mistake.
        """
        from metaframe.config.loading import search_and_stop
        from metaframe.core.stop import Stop
        from metaframe.solving.solve import solve

        search, stop = search_and_stop(self, config, overrides)
        if (time_limit, max_iterations, max_stall) != (None, None, None):
            stop = Stop(time_limit, max_iterations, max_stall, stop.target)
        if target is not None:
            stop = Stop(stop.time_limit, stop.max_iterations, stop.max_stall, target)
        start = None if start is None else self.decode(start)
        options: dict[str, Any] = {"on_best": on_best, "workers": workers, "stop_event": stop_event}
        with self._prepared():
            return solve(self, search, stop, seed=seed, start=start, **options)

    def tradeoff(
        self,
        term: str | Sequence[str],
        *,
        method: TradeoffMethod | str | Mapping[str, Any] | None = None,
        time_limit: float | None = None,
        max_iterations: int | None = None,
        max_stall: int | None = None,
        seed: int = 1,
        workers: int = 1,
        start: Mapping[str, Any] | None = None,
        config: str | Path | Mapping[str, Any] | None = None,
        overrides: Mapping[str, Any] | None = None,
        stop_event: Event | None = None,
    ) -> Front:
        """Find the best solutions for each value of a term, against the rest of the objective.

        The values are those of `explain`, so a term of the other sense is negated.

        Args:
            term: The name of a term's function, or a list of names.
            method: A method, its name, or a dict with its `type` and settings.
            time_limit: The most seconds for the whole front. With no limit, it takes 10.
            max_iterations: The most iterations. With a seed, this always gives the same front.
            max_stall: The most iterations in a row without a new point.
            seed: The random seed.
            workers: How many processes search, as for `solve`.
            start: A solution to start from, with a value for each decision.
            config: A config, as for `solve`.
            overrides: New values for the config, by dotted key.
            stop_event: Set this from any thread to stop the search.

        Returns:
            The front. It has no points if no feasible solution was found.

        Raises:
            InputError: If an argument is wrong, or the model has a mistake.
        """
        from metaframe.config.loading import search_stop_and_tables
        from metaframe.core.stop import Stop
        from metaframe.solving.fronts.tradeoff import tradeoff

        search, stop, tables = search_stop_and_tables(self, config, overrides)
        settings = tables["tradeoff"]
        if (time_limit, max_iterations, max_stall) != (None, None, None):
            stop = Stop(time_limit, max_iterations, max_stall, stop.target)
        options: dict[str, Any] = {"seed": seed, "workers": workers, "stop_event": stop_event}
        options |= {"method": method or settings.method, "max_points": settings.max_points}
        start = None if start is None else self.decode(start)
        with self._prepared():
            return tradeoff(self, term, search, stop, start=start, **options)

    def evaluate(self, solution: Values) -> Evaluation:
        """Score a solution with the plain functions.

        Args:
            solution: The value of each decision.

        Returns:
            Its objective, and the penalty for the limits that it breaks.

        Raises:
            InputError: If it does not fit the decisions.
        """
        definition, known = self._definition, self._values(solution)
        objective = sum(definition.term_values(known).values(), 0.0)
        return Evaluation(objective, sum(self._penalties(known).values(), 0.0))

    def explain(self, solution: Values) -> Breakdown:
        """Say what a solution's score is made of.

        Args:
            solution: The value of each decision.

        Returns:
            The objective by term, the penalty by limit, and each broken entry with its value.
        """
        definition, known = self._definition, self._values(solution)
        broken = display.violations(definition, known)
        return Breakdown(definition.term_values(known), self._penalties(known), broken)

    def values(self, solution: Values) -> Values:
        """Call every function on a solution.

        Args:
            solution: The value of each decision.

        Returns:
            The values of the functions, the decisions and the data, by name.

        Raises:
            InputError: If it does not fit the decisions.
        """
        return self._definition.values(self._definition.checked(solution))

    def describe(self) -> Sequence[Table]:
        """Return tables of the decisions, and of each function's speed with the reason for it."""
        return display.model_tables(self._definition, self._program.graph.speeds)

    def show(self, solution: Values) -> Sequence[Table]:
        """Present a solution.

        Args:
            solution: The value of each decision.

        Returns:
            A table for the terminal.
        """
        return display.solution_tables(self._definition, solution)

    def warnings(self) -> Sequence[str]:
        """Return a sentence for each doubt, such as a limit that no solution can keep."""
        return [*self._samples.warnings, *self._program.graph.doubts()]

    def prepare(self) -> None:
        """Check the model, read its data anew, and compile it if its code is new."""
        if not self._is_up_to_date:
            self._forget()
        self._program  # noqa: B018

    def copy(self, solution: Values) -> Values:
        """Copy a solution.

        Args:
            solution: The value of each decision.

        Returns:
            A solution that shares no array with it.
        """
        return self._definition.checked(solution)

    def encode(self, solution: Values) -> Any:
        """Turn a solution into data for the result file.

        Args:
            solution: The value of each decision.

        Returns:
            Nested lists, by the decisions' names.
        """
        return without_numpy(dict(solution))

    def decode(self, data: Any) -> Values:
        """Check a solution from outside against the decisions.

        Args:
            data: Nested lists or arrays, by the decisions' names.

        Returns:
            The solution.

        Raises:
            InputError: If a decision is missing, or cannot take its value.
        """
        return self._definition.checked(data)

    def typical_change(self) -> float:
        """Return how much a small change to a random solution moves the objective.

        The temperatures and the first penalty weights of `adaptive_annealing` follow from it. A
        subclass that knows a better figure may return that, which must be above 0.
        """
        return self._samples.objective_step

    def reweighted(self, factors: Mapping[str, float]) -> Model:
        """Make the same model with other penalty weights.

        Args:
            factors: What to multiply the weight of each limit by.

        Returns:
            A model that shares this one's functions and compiled code.
        """
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), _factors=dict(factors))
        for name in "_weights", "_scratch":
            vars(twin).pop(name, None)
        return twin

    def subproblem(
        self, term: str, weights: tuple[float, float], limit: float | None, start: Any, rng: Any
    ) -> Model | None:
        """Make the same model with other weights on its terms and a limit on one, for `tradeoff`.

        Args:
            term: The name of the term.
            weights: What to multiply that term by, and what all others.
            limit: The worst value that the term may have, or None.
            start: Is not used.
            rng: Is not used.

        Returns:
            A model whose code is compiled once for each term, or None if there is no such term.
        """
        maker = self._subproblems(term)
        twin: Model | None = maker.make(self, weights, limit) if maker else None
        return twin

    def __getstate__(self) -> bytes:
        """cloudpickle can copy closures, and a model's functions mostly are."""
        state: bytes = cloudpickle.dumps({k: v for k, v in vars(self).items() if k not in DERIVED})
        return state

    def __setstate__(self, state: bytes) -> None:
        vars(self).update(cloudpickle.loads(state), _is_up_to_date=False)

    @cached_property
    def _samples(self) -> Samples:
        return Samples(self._definition)

    @cached_property
    def _weights(self) -> dict[str, float]:
        weights = self._samples.weights
        return {name: weight * self._factors.get(name, 1.0) for name, weight in weights.items()}

    @cached_property
    def _program(self) -> Program:
        samples = self._samples  # A mistake is then found without the wait for numba.
        from metaframe.model.engine.building import build

        return build(self._definition, samples)

    @cached_property
    def _scratch(self) -> Workspace:
        """The workspace for moves that Python calls one by one."""
        from metaframe.model.engine.workspace import Workspace

        return Workspace(self._program, self._weights)

    def _subproblems(self, term: str) -> Subproblems | None:
        """A subclass may `explain` terms that are no functions of the model."""
        from metaframe.model.fronts.subproblems import Subproblems

        made: dict[str, Subproblems] = self._program.subproblems
        if term in self._program.graph.terms and term not in made:
            made[term] = Subproblems(self, term)
        return made.get(term)

    def _screen_for(self, term: str) -> Any:
        """`offer_neighbours` asks for this."""
        maker = self._subproblems(term)
        return maker and maker.screen

    @contextmanager
    def _prepared(self) -> Iterator[None]:
        """Read the data anew and give the warnings, once for the whole block."""
        self.prepare()
        for doubt in self.warnings():
            logging.getLogger("metaframe").warning(doubt)
        self._is_up_to_date = True
        try:
            yield
        finally:
            self._is_up_to_date = False

    def _add(self, function: F | None, role: Role, **ends: Any) -> F:
        if function is None:
            raise InputError(f"write @model.{role.name.lower()} with no brackets after it")
        self._definition.add(function, role, **ends)
        self._forget()
        return function

    def _forget(self) -> None:
        for name in DERIVED:
            vars(self).pop(name, None)

    def _values(self, solution: Values) -> Values:
        """The user may have set an attribute called `values`, as for the data of a move."""
        return type(self).values(self, solution)

    def _penalties(self, known: Values) -> dict[str, float]:
        return {
            limit.name: self._weights[limit.name] * float(np.sum(limit.excess(known[limit.name])))
            for limit in self._definition.limits
        }


class Maximize:
    """`model.maximize` is a decorator, and also the truth value that every `Problem` has."""

    def __init__(self, model: Model) -> None:
        self._model = model

    def __call__(self, function: F | None = None) -> F:
        return self._model._add(function, Role.MAXIMIZE)

    def __bool__(self) -> bool:
        return self._model._definition.sense < 0

    def __repr__(self) -> str:
        return repr(bool(self))
