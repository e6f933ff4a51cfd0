"""The default on MineLib's deposits and on generated ones, for 30 s a run."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from metaframe import Stop, load, solve
from metaframe_blocks import BlockScheduling, read_deposit
from tests.benchmarks.common import heading, on_two_cores, row
from tests.benchmarks.lp_bound import lp_bound
from tests.support.data import data_folder
from tests.support.deposits import generated_deposit, plain_value, write_minelib

BEST_KNOWN = {"newman1": 24_176_864.82, "kd": 409_106_516.43}
SECONDS = 30


def value_of(deposit, seed):
    problem = BlockScheduling(deposit)
    result = solve(problem, load("copper_deposit").search, Stop(SECONDS), seed=seed)
    return plain_value(deposit, problem.encode(result.solution)["periods"])


def minelib(name):
    deposit = read_deposit(data_folder() / "minelib" / name / f"{name}.cpit")
    values = sorted((value_of(deposit, seed) for seed in (1, 2, 3)), reverse=True)
    gaps = (f"{100 * (1 - value / BEST_KNOWN[name]):z.3f}%" for value in values)
    return f"`{name}`", f"{BEST_KNOWN[name]:,.2f}", ", ".join(gaps)


def generated(seed):
    deposit = generated_deposit(seed, slope=9 if seed % 2 else 5)
    bound, value = lp_bound(deposit, gap=5e-4), value_of(deposit, 1)
    return seed, f"{bound:,.0f}", f"{value:,.0f}", f"{100 * (1 - value / bound):.2f}%"


def large(side):
    """A whole command, so that its memory is its own."""
    deposit = generated_deposit(1, (side, side, 20), slope=9)
    with tempfile.TemporaryDirectory() as folder:
        path, out = write_minelib(deposit, Path(folder, "large.cpit")), Path(folder, "out.json")
        command = [sys.executable, "-m", "metaframe", "solve", path, "--out", out]
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        megabytes = os.wait4(process.pid, 0)[2].ru_maxrss // 1024
        record = json.loads(out.read_text())
    value, (first, built) = plain_value(deposit, record["solution"]["periods"]), record["trace"][0]
    times = f"{first:.1f} s", f"{record['seconds']:.1f} s"
    sizes = f"{deposit.blocks:,}", f"{len(deposit.arcs):,}"
    return *sizes, *times, f"{100 * (value / built - 1):.1f}%", f"{megabytes} MB"


if __name__ == "__main__":
    if data_folder():
        heading("Deposit", "Best known", "Below it, with three seeds")
        for cells in on_two_cores(minelib, BEST_KNOWN):
            row(*cells)
    heading("Seed", "LP bound", "Value", "Gap")
    for cells in on_two_cores(generated, range(11, 15)):
        row(*cells)
    heading("Blocks", "Precedences", "Feasible at", "Ended at", "Gain since", "Peak memory")
    for cells in on_two_cores(large, (36, 50, 71, 100)):
        row(*cells)
