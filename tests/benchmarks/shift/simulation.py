"""The simulator against the finite-source queue, its speed, and the dispatch rules side by side.

python -m tests.benchmarks.shift.simulation [queue] [speed] [rules]
"""

import json
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

from metaframe import load
from metaframe_shift import simulate
from metaframe_shift.simulation.dispatch import RULES
from tests.benchmarks.common import heading, public, row
from tests.support import queues

FILL, ROUTE, HOURS = 4, 16, 2000


def command(*arguments):
    words = [sys.executable, "-m", "metaframe", *map(str, arguments), "--json"]
    return json.loads(subprocess.run(words, capture_output=True, check=True).stdout)


def shift_mine(name):
    return public("opm1").parents[1] / "shift" / f"{name}.toml"


def queue(folder):
    """Five trucks match the loader. Each plan keeps the trucks or the loader busy throughout."""
    heading("Trucks", "Exact, t/h", "As a shift", "As an hour")
    mine_file, plan_file, errors = folder / "mine.toml", folder / "plan.json", []
    for trucks in 1, 2, 3, 5, 8, 15:
        exact = 6000 * queues.finite_source_throughput(trucks, FILL, ROUTE)
        for (mine, plan), hours in (
            (queues.one_loader_for_a_shift(trucks, FILL, ROUTE, HOURS // 20, 1200), ()),
            (queues.one_loader_for_an_hour(trucks, FILL, ROUTE), ("--hours", HOURS)),
        ):
            mine_file.write_text(mine)
            plan_file.write_text(json.dumps({"solution": plan}))
            options = "--variation", 1, "--replications", 10, "--trucks", trucks, *hours
            result = command("simulate", mine_file, plan_file, *options)
            errors.append(result["total"]["delivered"]["mean"] / HOURS / exact - 1)
        row(trucks, f"{exact:,.1f}", *(f"{error:+.2%}" for error in errors[-2:]))
    return max(map(abs, errors)) < 0.01


def speed(folder):
    mine, plan = shift_mine("large"), folder / "large.json"
    command("solve", mine, "--time-limit", 30, "--out", plan)
    started = perf_counter()
    command("simulate", mine, plan)
    seconds = perf_counter() - started
    print(f"The whole command takes {seconds:.1f} s for 20 replications of large.")
    return seconds < 20


def rules(_):
    """A cell is the share of the plan that is delivered, and that of the worst destination."""
    heading("Mine", *RULES)
    mines = [(shift_mine(name), {}) for name in ("small", "medium", "large")]
    mines += [(public(name), {"problem.max_utilization": 0.85}) for name in ("opm1", "opm3")]
    for path, settings in mines:
        seconds = 30 if path.stem == "large" else 10
        job = load(path, overrides=settings | {"stop": {"time_limit": seconds}})
        solution, cells = job.solve().solution, []
        for rule in RULES:
            run = simulate(job.problem, solution, dispatch=rule)
            planned, delivered = run.planned[run.planned > 0], run.delivered.mean[run.planned > 0]
            cells.append(f"{delivered.sum() / planned.sum():.1%} ({min(delivered / planned):.1%})")
        row(f"`{path.stem}`", *cells)
    return True


if __name__ == "__main__":
    parts = {each.__name__: each for each in (queue, speed, rules)}
    with TemporaryDirectory() as temporary:
        are_met = [parts[name](Path(temporary)) for name in sys.argv[1:] or parts]
    sys.exit(not all(are_met))
