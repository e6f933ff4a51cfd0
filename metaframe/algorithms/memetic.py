"""The memetic algorithm: a genetic algorithm with local search."""

from functools import partial

from attrs import field, frozen

from metaframe import (
    BaseSearch,
    Constructor,
    Crossover,
    Distance,
    LocalSearch,
    Perturbation,
    Population,
    RankBias,
    Run,
    Solution,
    as_constructor,
    as_local_search,
    within,
)


@frozen
class NoLocalSearch:
    """Leave a solution as it is. With this, a memetic algorithm is a plain genetic one."""

    def improve(self, solution: Solution, run: Run) -> Solution:
        return solution


def _as_local_search(given: LocalSearch | None) -> LocalSearch:
    return NoLocalSearch() if given is None else as_local_search(given)


@frozen
class Memetic(BaseSearch):
    """A genetic algorithm in which each child is improved by a local search (Moscato 1989).

    Each iteration makes one child, and then one member goes: the worse of two that are too near
    each other, or else the worst. The distance that members keep falls to 0 as the budget is
    spent (Segura et al. 2017). So the search first explores, and then closes in on its best.

    Args:
        start: Builds the first members, with random choices.
        crossover: Makes a child of two members.
        distance: Measures how far apart two solutions are.
        local_search: Improves each new solution. With None, this is a plain genetic algorithm.
        mutation: Shakes a child that is a copy of a parent, and some others.
        size: The number of members.
        mutation_rate: The chance that any other child is shaken.
        diversity: The distance that members first keep, as a part of their first mean distance.
        restart_after: The population has converged when this many children in a row have not
            survived. All members but the best are then built anew.
        iterations: A limit on this search's own iterations, besides the stop rules.

    Examples:
        >>> moves = [Swap(), Insert()]
        >>> search = Memetic(Shuffle(), OrderCrossover(), Differences(), VND(moves), Levels(moves))
        >>> solve(problem, search, Stop(time_limit=5))
    """

    start: Constructor = field(converter=as_constructor)
    crossover: Crossover
    distance: Distance
    local_search: LocalSearch = field(converter=_as_local_search)
    mutation: Perturbation
    size: int = field(default=16, validator=within(2, 1000))
    mutation_rate: float = field(default=0.1, validator=within(0, 1))
    diversity: float = field(default=0.8, validator=within(0, 1))
    restart_after: int = field(default=200, validator=within(1))
    iterations: int | None = field(default=None, validator=within(1))

    def search(self, run: Run, start: Solution | None) -> None:
        choose = partial(RankBias().select, run=run)
        population, spread, failures = Population(self.size, self.distance, run), 0.0, 0
        for iteration in run.loop(self.iterations):
            if population.is_full:
                child = self._child_of(*population.parents(), failures, run)
            else:
                is_given = iteration == 0 and start is not None
                child = start if is_given else self.start.construct(run, choose)
                run.offer(child)
                spread = population.spread
            child = self.local_search.improve(child, run)
            radius = self.diversity * spread * (1 - run.progress)
            failures = 0 if population.add(child, run.offer(child), radius) else failures + 1
            if failures >= self.restart_after:
                population.keep_only_best()

    def _child_of(self, first: Solution, second: Solution, failures: int, run: Run) -> Solution:
        child = self.crossover.cross(first, second, run)
        is_copy = any(self.distance.between(child, each, run) == 0 for each in (first, second))
        if is_copy or run.rng.random() < self.mutation_rate:
            self.mutation.perturb(child, run, failures)
        return child
