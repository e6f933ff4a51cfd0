"""The memetic algorithm beside annealing alone, on the classic problems."""

import json
import runpy
from argparse import ArgumentParser
from functools import cache
from itertools import product
from pathlib import Path
from statistics import mean

from tests.benchmarks.common import heading, on_two_cores, public, row
from tests.benchmarks.models import classics
from tests.benchmarks.models.files import BEST_KNOWN

SEARCHES = {
    "annealing": {"search": {"type": "adaptive_annealing", "start": "random_solution"}},
    "memetic": "memetic",
}


@cache
def model_of(plugin, name):
    return runpy.run_path(plugin)["read"](public("opm1").parents[1] / "models" / name)


def gap(case):
    """A run ends early if it reaches the best known value."""
    options, name, search, seed = case
    model, best = model_of(options.plugin, name), BEST_KNOWN[name]
    stop = {"time_limit": options.seconds, "target": best}
    result = model.solve(config=SEARCHES[search], seed=seed, **stop)
    if options.out:
        record = {"objective": result.objective, "solution": model.encode(result.solution)}
        (options.out / f"{name}-{search}-{seed}.json").write_text(json.dumps(record))
    return result.objective / best - 1 if result.feasible else float("inf")


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=list(BEST_KNOWN), help="the instances' files")
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--searches", nargs="+", choices=SEARCHES, default=list(SEARCHES))
    parser.add_argument("--plugin", default=classics.__file__, help="a file with other models")
    parser.add_argument("--out", type=Path, help="a folder in which to keep the solutions")
    options = parser.parse_args()
    seeds = range(1, options.seeds + 1)
    gaps = on_two_cores(gap, product([options], options.names, options.searches, seeds))
    heading("Instance", *options.searches)
    for name in options.names:
        found = [[next(gaps) for _ in seeds] for _ in options.searches]
        row(f"`{Path(name).stem}`", *(f"{mean(each):.3%} ({max(each):.3%})" for each in found))
