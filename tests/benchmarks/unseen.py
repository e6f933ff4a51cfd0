"""The default on mines that it was not tuned on, beside HiGHS, and its early ending.

`unseen` takes about 23 minutes, of which HiGHS takes 12. `public` takes 3 minutes, and `command`
half a minute.
"""

import json
import os
import subprocess
import sys
from argparse import ArgumentParser
from pathlib import Path
from statistics import median
from time import perf_counter

from metaframe import Stop, solve
from metaframe_openpit import OpenPit, read_mine
from tests.benchmarks.common import checked, heading, load_case, on_two_cores, row, write_mine
from tests.benchmarks.default import outcome
from tests.support.data import BEST, data_folder
from tests.support.generator import capped_mine, mixed_mine

SEEDS = range(1, 6)
GENERATORS = {"mixed": mixed_mine, "capped": capped_mine}
MINES = [
    "one_truck_over",
    *(f"mixed-{number}" for number in [*range(201, 209), *range(301, 309)]),
    *(f"capped-{number}" for number in range(201, 208)),
]
SAME = 1e-5


def mine_named(name):
    if name == "one_truck_over":
        return read_mine(data_folder() / "generated" / f"{name}.dat")
    kind, number = name.split("-")
    return GENERATORS[kind](int(number))


def with_no_options(mine, label):
    """By seed: the objective, and the seconds that the search took."""
    problems = {seed: OpenPit(mine) for seed in SEEDS}
    results = {seed: solve(problem, seed=seed) for seed, problem in problems.items()}
    return [(checked(problems[n], r, f"{label}-early-{n}"), r.seconds) for n, r in results.items()]


def highs_value(name):
    return outcome(mine_named(name), "exact", name, time_limit=60)[0]


def unseen_case(name):
    mine = mine_named(name)
    if folder := os.environ.get("METAFRAME_PLANS"):
        write_mine(mine, Path(folder, f"{name}.dat"))
    early, values = with_no_options(mine, name), []
    for seed, (value, seconds) in zip(SEEDS, early, strict=True):
        # A search that did not end early has had its 10 s already.
        values.append(
            value if seconds >= 10 else outcome(mine, "default", name, seed, time_limit=10)[0]
        )
    return values, early


def unseen(names, store):
    known = json.loads(store.read_text()) if store and store.exists() else {}
    missing = [name for name in names if name not in known]
    for name, value in zip(missing, on_two_cores(highs_value, missing), strict=True):
        known[name] = value
        if store:
            store.write_text(json.dumps(known))
    columns = "HiGHS, 60 s", "Best, 10 s", "Worst, 10 s", "Not behind HiGHS"
    heading("Mine", *columns, "No options: as good as 10 s", "Most lost", "Median")
    for name, (values, early) in zip(names, on_two_cores(unseen_case, names), strict=True):
        figures = (f"{each:.3f}" for each in (known[name], min(values), max(values)))
        matched = sum(value <= known[name] + SAME for value in values)
        row(name, *figures, f"{matched}/{len(SEEDS)}", *early_cells(early, values))


def early_cells(early, references):
    lost = [value - other for (value, _), other in zip(early, references, strict=True)]
    kept, seconds = sum(each <= SAME for each in lost), median(seconds for _, seconds in early)
    return f"{kept}/{len(SEEDS)}", f"{max(0, *lost):.3f}", f"{seconds:.1f} s"


def public_case(case):
    mine, best, label = load_case(*case, "default").problem.mine, BEST[case], "{}-{}".format(*case)
    hits = 0
    for seed in SEEDS:
        result = solve(problem := OpenPit(mine), stop=Stop(10, target=best), seed=seed)
        hits += checked(problem, result, f"{label}-default-{seed}") <= best + SAME
    early = early_cells(with_no_options(mine, label), [best] * len(SEEDS))
    return "{}, {}%".format(*case), f"{hits}/{len(SEEDS)}", *early


def public():
    heading("Case", "Hits, 10 s", "Hits, no options", "Most lost", "Median")
    for cells in on_two_cores(public_case, BEST):
        row(*cells)


def run_command(*options):
    started, words = perf_counter(), [sys.executable, "-m", "metaframe", "solve", "--json"]
    done = subprocess.run([*words, *options], capture_output=True, check=True)
    return perf_counter() - started, json.loads(done.stdout)


def command():
    """One process at a time. The first one also compiles."""
    _, full = run_command("--time-limit", "10")
    heading("`metaframe solve`", "Wall time", "Search", "Stop reason", "Objective", "With 10 s")
    for options in [[], [], [], *(["--seed", str(seed)] for seed in SEEDS[1:])]:
        seconds, result = run_command(*options)
        times = f"{seconds:.2f} s", f"{result['seconds']:.2f} s"
        objectives = (f"{each['objective']:.4f}" for each in (result, full))
        row(" ".join(options) or "no options", *times, result["stop_reason"], *objectives)


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--part", choices=["unseen", "public", "command"], action="append")
    parser.add_argument("--mines", nargs="+", default=MINES, help="such as mixed-7 or capped-7")
    parser.add_argument("--highs", type=Path, help="a JSON file that keeps the values of HiGHS")
    arguments = parser.parse_args()
    mines = [name for name in arguments.mines if name != "one_truck_over" or data_folder()]
    parts = {"unseen": lambda: unseen(mines, arguments.highs), "public": public, "command": command}
    for part in arguments.part or parts:
        parts[part]()
