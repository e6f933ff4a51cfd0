"""A model with weights on one term and on the rest, and with a limit on that term.

The weights and the limit are numbers in memory, so one compilation serves a whole front.
"""

from copy import copy
from functools import cached_property, partial
from typing import Any

import numpy as np
from attrs import evolve

from metaframe.model.declaration.definition import Definition, Values
from metaframe.model.declaration.functions import Function, Role
from metaframe.model.declaration.samples import STRICTNESS
from metaframe.model.engine.program import Program
from metaframe.model.engine.tours import nearest_items
from metaframe.model.engine.workspace import Workspace
from metaframe.model.fronts.screening import WALL, screen
from metaframe.model.generation.stages import Excess, in_order
from metaframe.model.moves.trial import cost_candidates, try_candidate
from metaframe.model.tracing.arrays import Traced
from metaframe.model.tracing.expressions import Number

LIMIT = "limit of the trade-off"
"""No function can have this name."""
LEAST_EXCESS = 0.03
"""Passing the limit costs this part of an ordinary step at least, or a walk would stay there."""
NO_LIMIT = 1e300


class WeightedDefinition(Definition):
    """A copy of a definition whose terms are multiplied by `factors`."""

    def __init__(self, real: Definition, factors: dict[str, float], limit: Function) -> None:
        vars(self).update(vars(real), functions=real.functions | {LIMIT: limit})
        self._factors = factors

    def term_values(self, known: Values) -> dict[str, float]:
        return {k: self._factors[k] * value for k, value in super().term_values(known).items()}


class Subproblems:
    """Makes the subproblems of one model for one term."""

    def __init__(self, model: Any, term: str) -> None:
        self._term, self._definition, self._samples = term, model._definition, model._samples
        self._sign = self._definition.functions[term].sign
        values = [self._definition.term_values(known) for known in self._samples.known]
        self._values = np.array([(each.pop(term), sum(each.values())) for each in values])
        self._step = float(np.mean(self._samples._steps(self._values[:, 0])))
        self._numbers = [Number(1.0, float) for _ in range(3)]
        self._program = self._compile(model._program)
        for each in cost_candidates, try_candidate:  # For the screening of neighbours.
            each.compile()

    def make(self, model: Any, weights: tuple[float, float], limit: float | None) -> Any:
        """Return a twin of the model. `limit` is the worst value of the term."""
        most = NO_LIMIT if limit is None else self._definition.sense * limit
        factors = {each.name: weights[each.name != self._term] for each in self._definition.terms}

        def excess(value: Any) -> Any:
            return self._excess(np.sum(value, dtype=float), most)

        function = Function(excess, LIMIT, Role.LIMIT, (self._term,), at_most=0)
        samples, twin = copy(self._samples), model.reweighted(model._factors)
        changes = samples._steps(self._values @ weights)
        typical = model.typical_change() * float(np.mean(changes)) / samples.objective_step
        samples.limit_steps = samples.limit_steps | {LIMIT: 1.0}
        samples.weights = samples.weights | {LIMIT: STRICTNESS * float(np.max(changes))}
        vars(twin).update(
            _definition=WeightedDefinition(self._definition, factors, function),
            _samples=samples,
            _program=self._with_numbers(weights, most),
            typical_change=lambda: typical,
        )
        return twin

    @cached_property
    def screen(self) -> Any:
        """The cost of the first workspace is the term, and that of the second is the rest."""
        walls = dict.fromkeys(self._program.graph.limits, WALL)
        programs = (self._with_numbers(each, NO_LIMIT) for each in ((1.0, 0.0), (0.0, 1.0)))
        return partial(screen, [Workspace(program, walls) for program in programs])

    def _excess(self, value: Any, most: Any) -> Any:
        """It is in ordinary steps of the term, and works on numbers and on traced values."""
        gap = np.maximum(self._sign * value - most, 0) / self._step
        return np.where(gap > 1e-9, np.maximum(gap, LEAST_EXCESS), 0.0)

    def _compile(self, real: Program) -> Program:
        graph = copy(real.graph)
        graph.memory = copy(graph.memory)
        vars(graph.memory).update({k: copy(v) for k, v in vars(graph.memory).items()})
        own, other, most = map(Traced.scalar, self._numbers)
        terms: dict[str, Any] = {name: Traced.scalar(each) for name, each in graph.terms.items()}
        graph.terms = {k: ((own if k == self._term else other) * terms[k]).entry for k in terms}
        graph.guides = dict(graph.guides)
        for guide in self._definition.guides:  # One that reads the term is taken to be for it.
            weight = own if self._term in guide.arguments else other
            graph.guides[guide.name] = (weight * Traced.scalar(graph.guides[guide.name])).entry
        excess = self._excess(terms[self._term], most).entry
        graph.limits = graph.limits | {LIMIT: Excess((), excess, (), float, LIMIT)}
        return Program(graph)

    def _with_numbers(self, weights: tuple[float, float], most: float) -> Program:
        program = copy(self._program)
        program.numbers = program.numbers.copy()
        for number, value in zip(self._numbers, (*weights, most), strict=True):
            slot = program.memory.slot(value, number)
            if slot < len(program.numbers):  # With one term, no code reads the rest's weight.
                program.numbers.view(float)[slot] = value
        if self._edge_costs:  # Which items are near each other depends on the weights.
            program.edges, program.varieties = dict(program.edges), {}
        for name, (own, other) in self._edge_costs.items():
            cost = (weights[0] * own + weights[1] * other).entry
            size = program.graph.places[name].values.shape[-1]
            program.edges[name] = evolve(program.edges[name], nearest=nearest_items(cost, size, 1))
        return program

    @cached_property
    def _edge_costs(self) -> dict[str, tuple[Any, Any]]:
        """For each order whose edges count in both, what an edge adds to the term and the rest."""
        found, terms = {}, self._program.graph.terms
        for name, edges in self._program.edges.items():
            parts: tuple[list[Any], list[Any]] = [], []
            for term in self._definition.terms:
                stages = [each for each in in_order([terms[term.name]]) if each in edges.costs]
                costs = [float(term.sign) * Traced.scalar(edges.costs[each]) for each in stages]
                parts[term.name != self._term].extend(costs)
            if all(parts):
                found[name] = sum(parts[0]), sum(parts[1])
        return found
