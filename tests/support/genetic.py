"""A plugin that an earlier manual taught, with a `Crossover` of its own. Users have copies."""

from dataclasses import dataclass
from typing import Protocol

from metaframe import Constructor, LocalSearch, greedy, hookimpl


class Crossover(Protocol):
    def cross(self, first, second, run):
        """Return a new solution that is made from two parents."""


@dataclass(frozen=True)
class Uniform:
    """Take each item of a list from the first parent with this chance, or else from the second."""

    chance: float = 0.5

    def cross(self, first, second, run):
        pairs = zip(first, second, strict=True)
        return [a if run.rng.random() < self.chance else b for a, b in pairs]


@dataclass(frozen=True)
class Genetic:
    """Cross two members, improve the child, and drop the worst member."""

    start: Constructor
    crossover: Crossover
    local_search: LocalSearch
    size: int = 10

    def search(self, run, start):
        members = [] if start is None else [(run.offer(start), start)]
        for _ in run.loop():
            if len(members) < self.size:
                child = self.start.construct(run, greedy)
            else:
                first, second = (members[n][1] for n in run.rng.integers(len(members), size=2))
                child = self.crossover.cross(first, second, run)
            child = self.local_search.improve(child, run)
            members.append((run.offer(child), child))
            members = sorted(members, key=lambda member: member[0])[: self.size]


@hookimpl
def register_components(register):
    register("genetic", Genetic)
    register("uniform", Uniform, problem="berths")
