"""The crossover and the distance of a model. Each decision is treated as suits its kind."""

from typing import Any, Protocol

from attrs import frozen
from numpy.random import Generator

from metaframe.core.run import Run
from metaframe.model.declaration.decisions import Integers, Sequences
from metaframe.model.declaration.definition import Values
from metaframe.model.recombination.cells import Cells, CountedCells, Positions
from metaframe.model.recombination.orders import Routes, Tour

LEAST_SHARE, MOST_SHARE = 0.06, 0.5
"""Where good solutions have little in common, only a child that is close to a parent is good."""


class Mixer(Protocol):
    """Compares and mixes the values of one decision."""

    def distance(self, first: Any, second: Any) -> float: ...

    def mixed(self, own: Any, other: Any, share: float, rng: Generator) -> Any:
        """Return a new value that is like `own`, but has a share of `other`."""


def _mixers(model: Any) -> dict[str, Mixer]:
    found: dict[str, Mixer] = {}
    for name, decision in model._definition.decisions.items():
        if isinstance(decision, Integers):
            found[name] = Cells() if getattr(decision, "count", None) is None else CountedCells()
        elif isinstance(decision, Sequences):
            found[name] = Routes()
        else:
            found[name] = Tour() if model._program.edges[name].is_tour else Positions()
    return found


@frozen
class DecisionCrossover:
    """Give a copy of one parent up to half of the other's cells, positions, tour or lists."""

    def cross(self, first: Values, second: Values, run: Run) -> Values:
        share = MOST_SHARE * (LEAST_SHARE / MOST_SHARE) ** run.rng.random()
        return {
            name: mixer.mixed(first[name], second[name], share, run.rng)
            for name, mixer in _mixers(run.problem).items()
        }


@frozen
class DecisionDistance:
    """Count the cells, the positions and the edges that differ."""

    def between(self, first: Values, second: Values, run: Run) -> float:
        mixers = _mixers(run.problem).items()
        return sum(mixer.distance(first[name], second[name]) for name, mixer in mixers)

    def approach(self, solution: Values, guide: Values, share: float, run: Run) -> None:
        for name, mixer in _mixers(run.problem).items():
            own, other, part = solution[name], guide[name], share
            distance = mixer.distance(own, other)
            # A small piece of a tour may bring no new edge, or break more than it brings.
            while 0 < part < 1 and distance:
                solution[name] = mixer.mixed(own, other, part, run.rng)
                if mixer.distance(solution[name], other) < distance:
                    break
                part *= 1.3
            if part >= 1:
                solution[name] = run.problem.copy(guide)[name]
