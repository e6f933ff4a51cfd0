"""NSGA-II, a genetic algorithm for the front of two terms or more."""

from collections.abc import Sequence

from attrs import field, frozen

from metaframe import (
    Archive,
    Constructor,
    Crossover,
    Move,
    Perturbation,
    Point,
    Run,
    Search,
    Solution,
    as_constructor,
    crowding_distances,
    within,
)

RETRIES = 2


@frozen
class NSGA2:
    """The non-dominated sorting genetic algorithm (Deb, Pratap, Agarwal and Meyarivan 2002).

    An iteration is one generation. Parents win binary tournaments, and the best of the parents and
    the children survive: by rank in dominance, and then by the room around them. Any feasible
    solution beats any infeasible one. The front is the best of all that were ever scored.

    Args:
        start: Builds the first members, with random choices.
        crossover: Makes a child of two members.
        moves: A mutation is a random move. After each one, another follows with a chance of 0.5.
        mutation: Shakes a child in the place of those moves.
        size: The number of members, and of children in each generation.
        crossover_rate: The chance that a child has two parents. Any other is a shaken copy of one.
        mutation_rate: The chance that a child of two parents is shaken.

    Examples:
        >>> tradeoff(problem, ["time", "risk"], method=NSGA2(Shuffle(), Order(), [Swap()]))
    """

    start: Constructor = field(converter=as_constructor)
    crossover: Crossover
    moves: Sequence[Move]
    mutation: Perturbation | None = None
    size: int = field(default=100, validator=within(2, 10_000))
    crossover_rate: float = field(default=0.9, validator=within(0, 1))
    mutation_rate: float = field(default=0.5, validator=within(0, 1))

    def prepare(self, problem: object) -> None:
        import moocore  # noqa: F401

    def explore(self, run: Run, archive: Archive, search: Search, start: Solution | None) -> None:
        members = [] if start is None else [archive.offer(start)]
        for generation in run.loop():
            children: list[Point] = []
            known: set[object] = {_score(each) for each in members}
            while len(children) < self.size and not (children and run.should_stop()):
                child = self._child_of(members, run) if generation else self._random_solution(run)
                children.append(self._unlike(known, archive.offer(child), run, archive))
            members = _best_first([*members, *children])[: self.size]

    def _unlike(self, known: set[object], child: Point, run: Run, archive: Archive) -> Point:
        """Shake a child again while it repeats a score, since a copy adds nothing."""
        for _ in range(RETRIES):
            if _score(child) in known:
                self._mutate(child.solution, run)
                child = archive.offer(child.solution)
        known.add(_score(child))
        return child

    def _random_solution(self, run: Run) -> Solution:
        solution = self.start.construct(run, lambda scores: int(run.rng.integers(len(scores))))
        run.offer(solution)
        return solution

    def _child_of(self, members: Sequence[Point], run: Run) -> Solution:
        winners = run.rng.integers(len(members), size=(2, 2)).min(axis=1)
        first, second = (members[each].solution for each in winners)
        is_crossed = run.rng.random() < self.crossover_rate
        child = self.crossover.cross(first, second, run) if is_crossed else run.problem.copy(first)
        if not is_crossed or run.rng.random() < self.mutation_rate:
            self._mutate(child, run)
        return child

    def _mutate(self, child: Solution, run: Run) -> None:
        if self.mutation:
            self.mutation.perturb(child, run, run.stall)
        elif self.moves:
            run.neighbourhood(self.moves).kick(child, run, int(run.rng.geometric(0.5)))


def _score(point: Point) -> object:
    return point.violation, point.costs


def _best_first(points: Sequence[Point]) -> list[Point]:
    """Sort by violation, then by rank, then by crowding distance. Repeats are left out."""
    import moocore

    # A child takes the place of a parent with the same costs, so that the search can drift.
    distinct = list({_score(each): each for each in points}.values())
    feasible = [each for each in distinct if not each.violation]
    ranks = moocore.pareto_rank([each.costs for each in feasible]).tolist() if feasible else []
    ranked = []
    for rank in sorted(set(ranks)):
        front = [each for each, its in zip(feasible, ranks, strict=True) if its == rank]
        room = crowding_distances([each.costs for each in front])
        ranked += [front[position] for position in (-room).argsort(kind="stable")]
    infeasible = (each for each in distinct if each.violation)
    return ranked + sorted(infeasible, key=lambda each: each.violation)
