"""A plain problem with named terms: choose projects within a budget. Also fronts by brute force."""

import json
from itertools import product

import numpy as np

from metaframe import Breakdown, Evaluation, hookimpl

PLUGIN = f"from {__name__} import register_components, register_moves, register_problems"


class Projects:
    """Each project adds to each term. When minimising, the terms are what is missed."""

    copy = encode = decode = staticmethod(list)

    def __init__(self, seed=1, maximize=True, names=("profit", "jobs"), size=8, budget=None):
        rng = np.random.default_rng(seed)
        self.maximize, self.prices = maximize, rng.integers(5, 20, size).tolist()
        self.gains = {name: rng.integers(1, 40, size).tolist() for name in names}
        self.budget = sum(self.prices) // 2 if budget is None else budget

    def terms(self, chosen):
        return {
            name: sum(g for g, on in zip(gains, chosen, strict=True) if bool(on) == self.maximize)
            for name, gains in self.gains.items()
        }

    def evaluate(self, chosen):
        spent = sum(price * on for price, on in zip(self.prices, chosen, strict=True))
        return Evaluation(sum(self.terms(chosen).values()), 20 * max(spent - self.budget, 0))

    def explain(self, chosen):
        return Breakdown(self.terms(chosen))

    def true_front(self, *terms):
        every = product([0, 1], repeat=len(self.prices))
        values = [self.terms(each) for each in every if self.evaluate(each).feasible]
        rows = [(*(each.pop(name) for name in terms), sum(each.values())) for each in values]
        return non_dominated(rows, self.maximize)


class Toggle:
    """Its delta is right for the objective, and so wrong for any other weights."""

    def candidates(self, problem, chosen):
        assert isinstance(problem, Projects)
        return [(a, b) for a in range(len(chosen)) for b in range(a + 1)]

    def apply(self, problem, chosen, pair):
        for project in set(pair):
            chosen[project] = 1 - chosen[project]

    def delta(self, problem, chosen, pair):
        self.apply(problem, other := list(chosen), pair)
        new, old, sign = problem.evaluate(other), problem.evaluate(chosen), 1 - 2 * problem.maximize
        return new.objective - old.objective + sign * (new.penalty - old.penalty)


class Anyhow:
    def construct(self, run, choose):
        return [choose([0, 1]) for _ in run.problem.prices]


class Mix:
    def cross(self, first, second, run):
        return np.where(run.rng.random(len(first)) < 0.5, first, second).tolist()


class ProjectsReader:
    def read(self, path):
        return Projects(**json.loads(path.read_text()))


@hookimpl
def register_problems(register):
    register("projects", ProjectsReader, suffixes=[".projects"])


@hookimpl
def register_moves(register):
    register("toggle", Toggle, problem="projects")


@hookimpl
def register_components(register):
    register("anyhow", Anyhow, problem="projects")
    register("mix", Mix, problem="projects")


def non_dominated(rows, maximize=False):
    sign, rows = (-1 if maximize else 1), {tuple(round(x, 6) for x in row) for row in rows}

    def dominates(one, other):
        return one != other and all(sign * a <= sign * b for a, b in zip(one, other, strict=True))

    return sorted(row for row in rows if not any(dominates(other, row) for other in rows))


def values_of(front):
    return [tuple(round(x, 6) for x in (*each.terms.values(), each.rest)) for each in front.points]


def is_convex(rows, maximize=False):
    """Whether a weighted sum reaches each point of a front of two counts."""
    steps = np.diff(rows, axis=0)
    bends = np.diff(steps[:, 1] / steps[:, 0])
    return bool((bends <= 0).all() if maximize else (bends >= 0).all())
