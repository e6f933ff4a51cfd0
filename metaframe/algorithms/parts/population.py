"""A set of solutions that are good, and far apart."""

from attrs import frozen

from metaframe import Distance, Run, Solution

TOURNAMENT = 3


@frozen(eq=False)
class Member:
    """A solution in a `Population`, with its cost."""

    solution: Solution
    cost: float


class Population:
    """Keeps the best solutions that are not too near each other.

    When there is one too many, the nearest two are looked at. If they are within the radius, the
    worse of them goes. If not, the worst member goes. So the best one always stays.

    Args:
        size: The most members.
        distance: Measures how far apart two solutions are.
        run: The run.

    Attributes:
        members: The members, with the best first. Each has a `solution` and a `cost`.
    """

    def __init__(self, size: int, distance: Distance, run: Run) -> None:
        self.members: list[Member] = []
        self._size, self._distance, self._run = size, distance, run
        self._apart: dict[tuple[Member, Member], float] = {}

    @property
    def is_full(self) -> bool:
        """Whether it has as many members as it may have."""
        return len(self.members) >= self._size

    @property
    def spread(self) -> float:
        """The mean distance between two members."""
        return sum(self._apart.values()) / max(len(self._apart), 1)

    def add(self, solution: Solution, cost: float, radius: float = 0.0) -> bool:
        """Add a solution, and drop one if there are then too many.

        Args:
            solution: The solution, which must not be changed afterwards.
            cost: Its cost.
            radius: Two members are too near each other at this distance or less.

        Returns:
            Whether the solution has stayed.
        """
        new = Member(solution, cost)
        for old in self.members:
            pair = (new, old) if cost < old.cost else (old, new)
            self._apart[pair] = self._distance.between(solution, old.solution, self._run)
        self.members = sorted([*self.members, new], key=lambda member: member.cost)
        if len(self.members) > self._size:
            nearest = min(self._apart, key=self._apart.__getitem__)
            self._drop(nearest[1] if self._apart[nearest] <= radius else self.members[-1])
        return new in self.members

    def parents(self) -> tuple[Solution, Solution]:
        """Return the solutions of two members: the best of three draws, and any other one."""
        rng, count = self._run.rng, len(self.members)
        first = rng.integers(count, size=TOURNAMENT).min()
        second = (first + rng.integers(1, count)) % count
        return self.members[first].solution, self.members[second].solution

    def keep_only_best(self) -> None:
        """Drop every member but the best."""
        self.members, self._apart = self.members[:1], {}

    def _drop(self, member: Member) -> None:
        self.members.remove(member)
        self._apart = {pair: gap for pair, gap in self._apart.items() if member not in pair}
