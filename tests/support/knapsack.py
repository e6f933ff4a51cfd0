"""A maximising problem in plain Python, with no delta and no base class."""

from copy import copy
from itertools import combinations, product

from attrs import frozen

from metaframe import Breakdown, Evaluation, hookimpl

INSTANCE = """50
24 12
13 7
23 11
15 8
16 9
30 16
7 3
41 23
9 6
19 10
5 4
28 13
"""


class Knapsack:
    maximize = True
    fine = 5

    def __init__(self, text=INSTANCE):
        first, *lines = text.splitlines()
        self.capacity = int(first)
        self.items = [tuple(map(int, line.split())) for line in lines]

    def evaluate(self, packed):
        chosen = [item for item, is_in in zip(self.items, packed, strict=True) if is_in]
        excess = max(sum(weight for _, weight in chosen) - self.capacity, 0)
        return Evaluation(sum(value for value, _ in chosen), penalty=self.fine * excess)

    def explain(self, packed):
        return Breakdown(penalties={"weight": self.evaluate(packed).penalty})

    def reweighted(self, factors):
        twin = copy(self)
        twin.fine *= factors.get("weight", 1)
        return twin

    def copy(self, packed):
        return list(packed)

    encode = decode = copy

    def optimum(self):
        scores = map(self.evaluate, product([False, True], repeat=len(self.items)))
        return max(score.objective for score in scores if score.feasible)


class KnapsackReader:
    def read(self, path):
        return Knapsack(path.read_text())


class Flip:
    def candidates(self, problem, packed):
        return range(len(packed))

    def apply(self, problem, packed, item):
        packed[item] = not packed[item]


class Exchange:
    def candidates(self, problem, packed):
        return ((a, b) for a, b in combinations(range(len(packed)), 2) if packed[a] != packed[b])

    def apply(self, problem, packed, pair):
        for item in pair:
            packed[item] = not packed[item]


@frozen
class Lightest:
    """A poor rule on purpose, so that the searches have work to do."""

    def construct(self, run, choose):
        items, room = run.problem.items, run.problem.capacity
        packed = [False] * len(items)
        while left := [n for n, item in enumerate(items) if not packed[n] and item[1] <= room]:
            item = left[choose([items[n][1] for n in left])]
            packed[item], room = True, room - items[item][1]
        return packed


class Unpack:
    def destroy(self, packed, run):
        for item in run.rng.choice(len(packed), len(packed) // 2):
            packed[item] = False


class Repack:
    def repair(self, packed, run):
        for item in run.rng.permutation(len(packed)):
            if not packed[item]:
                packed[item] = True
                packed[item] = run.problem.evaluate(packed).feasible
        return packed


@hookimpl
def register_problems(register):
    register("knapsack", KnapsackReader, suffixes=[".sack"])


@hookimpl
def register_moves(register):
    register("flip", Flip, problem="knapsack")
    register("exchange", Exchange, problem="knapsack")


@hookimpl
def register_components(register):
    register("lightest", Lightest, problem="knapsack")
    register("unpack", Unpack, problem="knapsack")
    register("repack", Repack, problem="knapsack")
