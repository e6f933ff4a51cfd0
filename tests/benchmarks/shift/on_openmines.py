"""Our plan and our default rule as a dispatcher of OpenMines, against its own dispatchers.

    python -m tests.benchmarks.shift.on_openmines [SEEDS]

It needs an environment of its own: see docs/benchmarks.md.
"""

import io
import json
import logging
import random
import sys
from contextlib import chdir, redirect_stdout
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from types import ModuleType
from unittest.mock import patch

import numpy as np

from metaframe import load
from metaframe_shift import LookAhead
from metaframe_shift.formats.mine_files import FILES
from tests.benchmarks.common import heading, row
from tests.support.data import data_folder

# The others need Gurobi, a trained network or a language model's service.
THEIRS = {
    "naive_dispatcher": "NaiveDispatcher",
    "random_dispatcher": "RandomDispatcher",
    "nearest_dispatcher": "NearestDispatcher",
    "fixed_group_dispatcher": "FixedGroupDispatcher",
    "shortest_trip_dispatcher": "ShortestTripDispatcher",
    "sptf_dispatcher": "SPTFDispatcher",
    "sq_dispatcher": "SQDispatcher",
}
TARGET = 1.25


def tonnes(dispatcher, config, seed):
    """Run OpenMines' own simulation. In place of its film of the shift, it gives its tonnes."""
    from openmines.src.cli.run import run_dispatch_sim
    from openmines.src.mine import Mine

    random.seed(seed)
    np.random.seed(seed)
    with (
        patch.object(Mine, "dump_frames", lambda mine, total_time: mine.produce_tons),
        redirect_stdout(io.StringIO()),
    ):
        return run_dispatch_sim(dispatcher, config)


def planned(mine):
    """Solve the mine as `metaframe solve` would."""
    with TemporaryDirectory() as folder:
        FILES.write(mine, path := Path(folder, "mine.toml"))
        job = load(path)
    result = job.solve()
    assert result.feasible
    return job.problem, result.solution


def main(seeds=10):
    from tests.benchmarks.shift.openmines_adapter import Dispatcher, shift_mine

    if not (folder := data_folder()):
        sys.exit("Skipped: METAFRAME_DATA does not name a folder with the public instances.")
    config = json.loads((folder / "openmines" / "north_pit_mine.json").read_text())
    shift, solution = planned(shift_mine(config))
    sys.modules["openai"] = ModuleType("openai")  # Two dispatchers import it, and never use it.
    logging.disable()
    makers = {
        name: getattr(import_module(f"openmines.src.dispatch_algorithms.{module}"), name)
        for module, name in THEIRS.items()
    }
    makers["Our plan and rule"] = lambda: Dispatcher(shift, solution, LookAhead())
    heading("Dispatcher", "Mean tonnes", "Least", "Most")
    means = []
    with TemporaryDirectory(ignore_cleanup_errors=True) as logs, chdir(logs):
        for name, make in makers.items():
            moved = [tonnes(make(), config, seed) for seed in range(1, seeds + 1)]
            means.append(np.mean(moved))
            row(name, *(f"{each:,.0f}" for each in (means[-1], min(moved), max(moved))))
    gain = means[-1] / max(means[:-1])
    print(f"\nOurs moves {gain - 1:.1%} more than the best of theirs.")
    return gain >= TARGET


if __name__ == "__main__":
    sys.exit(not main(*map(int, sys.argv[1:])))
