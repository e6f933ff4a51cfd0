"""Fronts beside HiGHS on each fleet size of a mine, and beside pymoo's NSGA-II on two models.

The rivals' results are kept in the file that --references names, and are computed only if they are
not there. That takes about 10 minutes for each mine and 100 s for each model, and needs pymoo.
"""

import argparse
import json
import os
from functools import partial
from pathlib import Path
from time import process_time

import moocore
import numpy as np
from attrs import evolve
from filelock import FileLock

import metaframe
from metaframe.model import Binaries, Model, Permutation
from metaframe_mining.exact import highs
from metaframe_openpit import OpenPit, read_mine
from metaframe_openpit.exact.model import Model as ExactModel
from tests.benchmarks.common import heading, on_two_cores, public, row
from tests.support import reference
from tests.support.generator import generated_mine

MINES = ["opm1", "opm2"]
MODELS = ["knapsack100", "knapsack250", "knapsack750", "tsp50", "tsp100", "tsp200"]


def stored(file, key, compute):
    """A rival's result, which is computed only once."""

    def read():
        return json.loads(file.read_text()) if file.exists() else {}

    with FileLock(f"{file}.lock"):
        if key in (known := read()):
            return known[key]
    started = process_time()
    found = {"result": compute(), "process_seconds": round(process_time() - started, 1)}
    with FileLock(f"{file}.lock"):
        file.write_text(json.dumps(read() | {key: found}))
    return found


def mine_named(name):
    is_generated = name.startswith("generated")
    return generated_mine(int(name[9:])) if is_generated else read_mine(public(name))


def trucks_and_rest(mine, solution):
    """In exact arithmetic. Each truck of these mines costs 1."""
    trucks = len({name for row in solution["trips"].values() for name in row if row[name]})
    return trucks, round(reference.score(mine, solution) - trucks, 6)


def highs_plan(mine, size):
    """The best plan of the paper's model after 60 s, with at most this many trucks, all free."""
    problem = OpenPit(evolve(mine, trucks=[evolve(each, weight=0.0) for each in mine.trucks]))
    model = ExactModel.whole(problem.data)
    program = model.program
    used = [n for n, name in enumerate(program.columns.names()) if name.startswith("used")]
    program.add(program.constraints("fleet", upper=[size]), used)
    highs.run(solver := highs.load(program.arrays(), time_limit=60.0))
    values = highs.solution_of(solver)
    return None if values is None else problem.encode(model.plan_from(values))


def mine_case(options, name):
    mine = mine_named(name)
    problem, started = OpenPit(mine), process_time()
    front = metaframe.tradeoff(problem, "trucks", stop=metaframe.Stop(60), seed=options.seed)
    spent, found = process_time() - started, {}
    for point in front.points:
        size, found[size] = trucks_and_rest(mine, solution := problem.encode(point.solution))
        assert size == point.term and abs(found[size] - point.rest) < 1e-6
        if folder := os.environ.get("METAFRAME_PLANS"):
            record = {"objective": point.objective, "solution": solution}
            Path(folder, f"{name}-{size}-trucks-{options.seed}.json").write_text(json.dumps(record))
    rows = []
    for size in options.sizes or range(min(found) - 1, min(max(found) + 1, len(mine.trucks)) + 1):
        rival = stored(options.references, f"{name}-{size}", partial(highs_plan, mine, size))
        theirs = trucks_and_rest(mine, rival["result"])[1] if rival["result"] else np.inf
        ours = min((rest for each, rest in found.items() if each <= size), default=np.inf)
        cells = [f"{each:.2f}" if each < np.inf else "none" for each in (ours, theirs)]
        verdicts = ["yes" if each else "no" for each in (size in found, ours <= theirs + 1)]
        rows.append([name, size, *cells, *verdicts, f"{spent:.0f}, {rival['process_seconds']:.0f}"])
    return rows


class Knapsack:
    """Two values for each item, and two limits at half of the weights (Zitzler and Thiele 1999)."""

    def __init__(self, size):
        self.values, self.weights = np.random.default_rng(size).integers(10, 101, (2, 2, size))
        self.size, self.room = size, self.weights.sum(axis=1) // 2

    def model(self):
        (one, other), weights = self.values, self.weights
        model = Model(x=Binaries(self.size))

        @model.maximize
        def first(x):
            return one @ x

        @model.maximize
        def second(x):
            return other @ x

        @model.limit(at_most=self.room)
        def load(x):
            return weights @ x

        return model

    def costs(self, rows):
        assert np.isin(rows, (0, 1)).all() and (rows @ self.weights.T <= self.room).all()
        return -(rows @ self.values.T)

    def operators(self):
        """Each child drops its items of the least value by weight until it fits."""
        from pymoo.core.repair import Repair
        from pymoo.operators.crossover.ux import UniformCrossover
        from pymoo.operators.mutation.bitflip import BitflipMutation
        from pymoo.operators.sampling.rnd import BinaryRandomSampling

        order = np.argsort(-self.values.sum(axis=0) / self.weights.sum(axis=0))
        weights, room = self.weights[:, order], self.room

        class Greedy(Repair):
            def _do(self, problem, rows, **_):
                loads = (rows[:, None, order] * weights).cumsum(axis=2)
                rows[:, order] &= (loads <= room[:, None]).all(axis=1)
                return rows

        return {
            "sampling": BinaryRandomSampling(),
            "crossover": UniformCrossover(),
            "mutation": BitflipMutation(),
            "repair": Greedy(),
        }


class Tours:
    """Each city has a random place on each of two maps, as in the pair kroA100 and kroB100."""

    def __init__(self, size):
        maps = np.random.default_rng(size).uniform(0, 4000, (2, size, 1, 2))
        gaps = np.linalg.norm(maps - maps.swapaxes(1, 2), axis=3)
        self.size, self.distances = size, gaps.round().astype(int)

    def model(self):
        one, other = self.distances
        model = Model(x=Permutation(self.size))

        @model.minimize
        def first(x):
            return one[x, np.roll(x, -1)].sum()

        @model.minimize
        def second(x):
            return other[x, np.roll(x, -1)].sum()

        return model

    def costs(self, rows):
        assert (np.sort(rows) == np.arange(self.size)).all()
        return self.distances[:, rows, np.roll(rows, -1, axis=1)].sum(axis=2).T

    def operators(self):
        from pymoo.operators.crossover.ox import OrderCrossover
        from pymoo.operators.mutation.inversion import InversionMutation
        from pymoo.operators.sampling.rnd import PermutationRandomSampling

        return {
            "sampling": PermutationRandomSampling(),
            "crossover": OrderCrossover(),
            "mutation": InversionMutation(),
        }


def instance_named(name):
    return Tours(int(name[3:])) if name.startswith("tsp") else Knapsack(int(name[8:]))


def pymoo_front(instance):
    """The front of a population of 100, after 100 s of process time."""
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.core.problem import Problem

    class Batched(Problem):
        def _evaluate(self, rows, out, **_):
            out["F"] = instance.costs(rows.astype(int))

    algorithm = NSGA2(pop_size=100, eliminate_duplicates=True, **instance.operators())
    problem = Batched(n_var=instance.size, n_obj=2, xl=0, xu=instance.size - 1)
    algorithm.setup(problem, termination=("n_gen", 10**9), seed=1)
    deadline = process_time() + 100
    while process_time() < deadline:
        algorithm.next()
    return algorithm.opt.get("X").astype(int).tolist()


def model_case(options, name):
    instance = instance_named(name)
    (model := instance.model()).tradeoff("first", max_iterations=1, method=options.method)
    started = process_time()
    front = model.tradeoff("first", time_limit=10, seed=options.seed, method=options.method)
    spent = process_time() - started
    ours = instance.costs(np.array([point.solution["x"] for point in front.points]))
    assert abs(ours).tolist() == [[point.term, point.rest] for point in front.points]
    rival = stored(options.references, name, partial(pymoo_front, instance))
    theirs = instance.costs(np.array(rival["result"]))

    def ratio(around):
        corner = around.max(axis=0) + 0.1 * np.ptp(around, axis=0)
        volumes = [moocore.hypervolume(each, ref=corner) for each in (ours, theirs)]
        return f"{volumes[0] / volumes[1]:.4f}"

    ratios = ratio(np.vstack([ours, theirs])), ratio(theirs)
    return name, len(ours), len(theirs), *ratios, f"{spent:.0f}, {rival['process_seconds']:.0f}"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mines", nargs="*", default=MINES, help="or generated21, and so on")
    parser.add_argument("--sizes", nargs="*", type=int, help="the fleet sizes to compare")
    parser.add_argument("--models", nargs="*", default=MODELS)
    parser.add_argument("--method", help="the method for the models")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--references", type=Path, required=True)
    given = parser.parse_args()
    seconds = "Process seconds"
    heading("Mine", "Trucks", "Rest", "HiGHS, 60 s", "A point", "Within 1", seconds)
    for table in on_two_cores(partial(mine_case, given), given.mines):
        for cells in table:
            row(*cells)
    heading("Model", "Points", "pymoo's", "Ratio of hypervolumes", "In pymoo's range", seconds)
    for cells in on_two_cores(partial(model_case, given), given.models):
        row(*cells)
