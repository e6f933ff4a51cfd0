"""The default search for models: simulated annealing that finds its own settings."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from attrs import field, frozen

from metaframe.core.components import Constructor, Search
from metaframe.core.errors import InputError
from metaframe.core.nesting import (
    BaseSearch,
    as_constructor,
    components_of,
    first_solution,
    prepare_parts,
    search_from,
)
from metaframe.core.optional import implements
from metaframe.core.optional.components import PreparesForProblem
from metaframe.core.problem import Move
from metaframe.core.run import Run
from metaframe.core.settings import settings_of, with_settings
from metaframe.core.validators import not_empty, within
from metaframe.model.declaration.definition import Values
from metaframe.model.moves.generic import ModelMove
from metaframe.model.search.coolings import coolings, endless_coolings
from metaframe.model.search.short_annealing import ShortAnnealing
from metaframe.model.search.temperatures import Geometric, Temperatures

if TYPE_CHECKING:
    from metaframe.model.search.walker import Walker


TRIAL_BATCHES = 100
"""After this many batches, it is known how fast the model is."""
POPULATION_BATCHES, POPULATION_TRIES, POPULATION_ITEMS = 10_000, 200_000, 500
"""A population needs this many batches, this many tries an item, and at most this many items."""


@frozen
class AdaptiveAnnealing(BaseSearch):
    """Simulated annealing that adapts its temperatures, moves and penalty weights to a model.

    An iteration is a batch of tries at one temperature.

    Args:
        start: Builds the first solution.
        moves: The moves. Each gets time by how much it moves the cost.
        iterations: The most iterations.
        temperatures: The first and the last one of each cooling, as parts of the model's
            `typical_change`. By default they are found as the search goes.
        least_weight: How far the weight of a limit may fall, as a part of its first value.
        population: A search with a population, such as `memetic`. It takes over where the decisions
            are orders, and time is ample. Its local search is then a short annealing with `moves`.
    """

    start: Constructor = field(converter=as_constructor)
    moves: Sequence[Move] = field(validator=not_empty)
    iterations: int | None = field(default=None, validator=within(1))
    temperatures: Sequence[float] | None = field(default=None)
    least_weight: float | None = field(default=None, validator=within(0, 1, above=True))
    population: Search | None = field(default=None)

    @population.validator
    def _check_population(self, _: object, search: Search | None) -> None:
        if search is not None and "local_search" not in settings_of(type(search)):
            raise InputError("name a search that has a `local_search`", "population")

    @temperatures.validator
    def _check_temperatures(self, _: object, ends: Sequence[float] | None) -> None:
        if ends is not None and not (len(ends) == 2 and 1e12 >= ends[0] >= ends[1] >= 1e-12):
            raise InputError("give a high and then a low number, both above 0", "temperatures")

    _prepares_its_parts = True  # Its compiled moves need none of the other searches' loops.

    def prepare(self, model: Any) -> None:
        from metaframe.model.search.walker import prepare_walk

        prepare_walk(model, self.moves)
        for part in components_of(self.start):
            if implements(part, PreparesForProblem) and not isinstance(part, ModelMove):
                part.prepare(model)
        prepare_parts(model, self.population)

    def search(self, run: Run, start: Values | None) -> None:
        from metaframe.model.search.walker import Walker

        run.limit(self.iterations)
        first_solution(run, start, self.start)
        walker = Walker(run, self.moves, self.least_weight)
        batches = _batches(run, walker, self.temperatures) if walker.has_moves else ()
        try:
            for iteration, _ in zip(run.loop(), batches, strict=False):
                if iteration == TRIAL_BATCHES and self._suits_population(walker):
                    break
            else:
                return
        finally:
            walker.finish()
        search: Any = with_settings(self.population, {"local_search": ShortAnnealing(self.moves)})
        search_from(run.copy_of_best(), search, run.share(1))

    def _suits_population(self, walker: Walker) -> bool:
        if not self.population or self.temperatures or self.least_weight or not walker.is_timed:
            return False
        is_ample = walker.budget * walker.tries_in_a_batch() >= POPULATION_TRIES * walker.size
        # Members are chosen by their cost, so what a guide has gained on a plateau would be lost.
        fits = walker.has_only_orders and walker.size <= POPULATION_ITEMS and not walker.has_guide
        return fits and is_ample and walker.budget >= POPULATION_BATCHES


def _batches(run: Run, walker: Walker, ends: Sequence[float] | None) -> Iterator[None]:
    """Walk through the coolings, and yield after each batch. The last one lasts to the end."""
    step = walker.step
    temperatures = Geometric(step, *ends) if ends else Temperatures(step, walker.limit_entries)
    is_endless = run.is_open_ended or (run.max_stall or walker.budget) < walker.budget
    plan = endless_coolings(run, walker) if is_endless else coolings(run, walker, walker.budget)
    first, spent = run.progress, 0.0

    def batches_spent() -> float:
        """By the clock, a slow batch counts as many."""
        if is_endless:
            return run.iterations
        return walker.budget * (run.progress - first) / max(1 - first, 1e-9)

    for cooling in plan:
        temperatures.plan(cooling.width, cooling.skipped)
        walker.start_from_best(cooling.guidance)
        while (done := batches_spent() - spent) < cooling.batches:
            temperature = temperatures.at((done + 0.9) / cooling.batches)
            temperatures.record(temperature, walker.batch(temperature))
            yield
        spent += cooling.batches
    while True:
        walker.batch(temperatures.at(1))
        yield
