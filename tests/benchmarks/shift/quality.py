"""Shift plans beside HiGHS, what they deliver, and what each part of the default is worth.

python -m tests.benchmarks.shift.quality [plans] [parts] [queues] [tiny]
"""

import json
import logging
import os
import sys
from pathlib import Path
from statistics import mean

from attrs import evolve

from metaframe_shift import Shift, read_mine, simulate
from tests.benchmarks.common import heading, on_two_cores, row
from tests.benchmarks.shift.simulation import shift_mine
from tests.support.shift_mines import exact_plan, generated_mine, optimum, score, tiny_mine

SIZES = {"small": (12, 5, 4), "medium": (24, 9, 6), "large": (60, 21, 12)}
GENERIC = ["change", "swap", "transfer", "trade", "swap_rows", "chain", "merge"]
ANNEALING = {"type": "adaptive_annealing", "temperatures": [1, 0.005], "least_weight": 0.5}
PARTS = {
    "Generic moves": {"search": ANNEALING | {"moves": GENERIC}},
    "The shift's moves": {"search": ANNEALING},
    "Siting, generic moves": {
        "search": {
            "type": "siting",
            "then": ANNEALING | {"moves": GENERIC, "temperatures": [0.04, 0.005]},
        }
    },
    "The default": "default",
}


def mine_of(name):
    """A public mine, or with a seed after its name, a generated one of that size."""
    size, _, seed = name.removesuffix(" at 100%").partition(" ")
    mine = generated_mine(int(seed), *SIZES[size]) if seed else read_mine(shift_mine(size))
    if not name.endswith("100%"):
        return mine
    # It has no margin for queues: slower loaders and fewer trucks may work all the time.
    loaders = [evolve(x, max_utilization=1, rate=0.8 * x.rate) for x in mine.loaders]
    trucks = [evolve(x, max_utilization=1, count=int(0.9 * x.count)) for x in mine.trucks]
    return evolve(mine, loaders=loaders, trucks=trucks)


def solved(case):
    """Return the confirmed cost, the tonnes delivered, their share, and the worst destination's."""
    name, config, seed = case
    logging.disable(logging.WARNING)
    if config == "highs":
        found = exact_plan(mine_of(name), seconds=60)
        return [score(mine_of(name), found[1])[0] if found else float("inf")]
    shift = Shift(mine_of(name))
    result = shift.solve(config=config, seed=seed, time_limit=30 if "large" in name else 10)
    record = {"objective": result.objective, "solution": shift.encode(result.solution)}
    cost, broken = score(shift.mine, record["solution"])
    assert abs(cost - result.objective) < 1e-6 and result.feasible != bool(broken)
    if isinstance(config, dict):
        return [float("inf") if broken else cost]
    if folder := os.environ.get("METAFRAME_PLANS"):
        Path(folder, f"{name}-{config}-{seed}.json").write_text(json.dumps(record))
    played = simulate(shift, result.solution, seed=1000 + seed, replications=10)
    planned, delivered = (x[played.planned > 0] for x in (played.planned, played.delivered.mean))
    shares = delivered.sum() / planned.sum(), min(delivered / planned)
    return float("inf") if broken else cost, delivered.sum(), *shares


def runs(name, config, seeds):
    cases = [(name, config, seed) for seed in range(1, seeds + 1)]
    return list(zip(*on_two_cores(solved, cases), strict=True))


def shown(cost):
    return f"{cost:,.0f}" if cost < float("inf") else "no plan"


def plans():
    heading("Mine", "Mean", "Best", "Worst", "HiGHS, 60 s", "Delivered")
    names = [*SIZES, *(f"{size} 101" for size in SIZES)]
    peers = list(on_two_cores(solved, [(name, "highs", 0) for name in names]))
    for name, (peer,) in zip(names, peers, strict=True):
        costs, _, _, worst = runs(name, "default", 4)
        row(name, *map(shown, (mean(costs), min(costs), max(costs), peer)), f"{min(worst):.1%}")


def parts():
    heading("Search", *SIZES)
    for label, config in PARTS.items():
        row(label, *(shown(mean(runs(name, config, 2)[0])) for name in SIZES))


def queues():
    heading("Mine", "Config", "Cost", "Delivered, t", "Of the plan", "Worst destination")
    for name in (*SIZES, *(f"{size} at 100%" for size in SIZES)):
        for config in ["default"] * name.endswith("%") + ["queues"]:
            costs, tonnes, shares, worst = runs(name, config, 2)
            cells = (
                shown(mean(costs)),
                shown(mean(tonnes)),
                f"{mean(shares):.1%}",
                f"{min(worst):.1%}",
            )
            row(name, f"`{config}`", *cells)


def is_optimal(seed):
    logging.disable(logging.WARNING)
    best, result = optimum(tiny_mine(seed)), Shift(tiny_mine(seed)).solve(time_limit=2)
    return result.feasible and abs(result.objective - best) < 1e-4 if best is not None else None


def tiny():
    found = [each for each in on_two_cores(is_optimal, range(1000, 1100)) if each is not None]
    print(f"The default reaches the optimum of {sum(found)} of {len(found)} feasible tiny mines.")


if __name__ == "__main__":
    for part in sys.argv[1:] or ["plans", "parts", "queues", "tiny"]:
        globals()[part]()
