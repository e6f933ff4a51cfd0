"""The ultimate pit of `bauxitemed`, and of ten copies of it, beside MineFlow if it is installed."""

import json
import os
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path
from statistics import median
from time import perf_counter
from types import SimpleNamespace

import numpy as np

from tests.benchmarks.common import heading, public, row
from tests.support.block_models import write_model
from tests.support.porphyries import keeps_slopes

SETTINGS = 'columns.value = "value"\nslope = { angle = 45, benches = 8 }'


def ours(path):
    """A whole command, so that its memory is its own: its result, seconds and megabytes."""
    out, started = path.with_suffix(".json"), perf_counter()
    command = [sys.executable, "-m", "metaframe", "solve", path, "--out", out]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    megabytes = os.wait4(process.pid, 0)[2].ru_maxrss // 1024
    return json.loads(out.read_text()), perf_counter() - started, megabytes


def mineflow(values, indices):
    import pymineflow

    started, axes = perf_counter(), dict(zip(["ix", "iy", "iz"], indices.T, strict=True))
    pit = pymineflow.ultimate_pit(values, **axes, block_size=(1, 1, 1), slopes=45, n_benches=8)
    return pit.value, perf_counter() - started


def measure(grid, folder, runs):
    values, indices = grid.ravel(), np.indices(grid.shape).reshape(3, -1)[::-1].T
    lines = (
        f"{x},{y},{z},{v}\n" for x, y, z, v in np.column_stack([10 * indices, values]).tolist()
    )
    path = write_model(folder, "x,y,z,value\n" + "".join(lines), SETTINGS)
    records, seconds, megabytes = zip(*(ours(path) for _ in range(runs)), strict=True)
    periods, value, theirs = records[0]["solution"]["periods"], records[0]["objective"], ""
    assert values[np.array(periods) == 0].sum() == value and records[0]["proven"] == "optimal"
    if runs > 1:
        model = SimpleNamespace(indices=indices, size=np.ones(3), angles={0: 45}, benches=8)
        assert keeps_slopes(model, periods)
    if find_spec("pymineflow"):
        found, times = zip(*(mineflow(values, indices) for _ in range(runs)), strict=True)
        assert found[0] == value
        theirs = f"{median(times):.2f} s"
    search = f"{median(each['seconds'] for each in records):.2f} s"
    whole = f"{median(seconds):.1f} s", f"{min(megabytes):,} MB"
    row(f"{len(values):,}", f"{value:,.0f}", search, theirs, *whole)


if __name__ == "__main__":
    file = public("opm1").parents[1] / "mineflow" / "bauxitemed.dat.gz"
    grid = np.loadtxt(file, np.int64).reshape(26, 120, 120)
    heading("Blocks", "Value", "Search", "MineFlow", "Whole command", "Peak memory")
    with tempfile.TemporaryDirectory() as folder:
        measure(grid, Path(folder), runs=5)
        measure(np.tile(grid, (1, 2, 5)), Path(folder), runs=1)
