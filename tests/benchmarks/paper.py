"""The shipped experiments on the paper's four mines: its Table 3, and the order of VND's moves."""

import csv
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.common import heading, public, row
from tests.support.data import BEST, ROOT

# CPLEX after two hours, and GVILS's best and mean after 15 minutes.
PAPER = {
    "opm1": (227.32, 227.12, 227.22),
    "opm2": (254.06, 252.41, 254.38),
    "opm3": (164034, 164070, 164089),
    "opm4": (164054, 164140, 164187),
}


def summary_of(text, folder):
    """Run an experiment, and return its summary's rows."""
    file, out = Path(folder, "experiment.toml"), Path(folder, "out")
    file.write_text(text)
    subprocess.run(
        [sys.executable, "-m", "metaframe", "experiment", file, "--out", out], check=True
    )
    with (out / "summary.csv").open(encoding="utf-8-sig") as summary:
        return list(csv.DictReader(summary))


def shipped(name):
    return (ROOT / "configs/experiments" / f"{name}.toml").read_text()


def table_3(rows):
    found = {(each["instance"], each["config"]): each for each in rows}
    heading("Mine", "Source", "Solver", "GVILS best", "GVILS mean", "Improvement", "Deviation")
    for name, published in PAPER.items():
        gvils, exact = found[name, "gvils"], found[name, "exact"]
        here = float(exact["best"]), float(gvils["best"]), float(gvils["mean"])
        for source, (solver, best, mean) in ("paper", published), ("here", here):
            known = min(solver, best)
            gains = [(solver - best, solver), (mean - known, known)]
            gaps = [f"{gap:z.2f} ({100 * gap / base:z.2f}%)" for gap, base in gains]
            row(name, source, *(f"{each:.2f}" for each in (solver, best, mean)), *gaps)


def move_orders(rows):
    heading("First move", *PAPER)
    for first in "CG", "NV", "VC", "VF":
        chosen = [each for each in rows if f"[{first}," in each["config"]]
        gaps = {
            name: [float(e["mean"]) - BEST[name, 85] for e in chosen if e["instance"] == name]
            for name in PAPER
        }
        row(first, *(f"{min(each):z.1f} to {max(each):z.1f}" for each in gaps.values()))


if __name__ == "__main__":
    mines = f"{public('opm1').parent.as_posix()}/opm[1-4].dat"
    with tempfile.TemporaryDirectory() as temporary:
        folder = sys.argv[1] if len(sys.argv) > 1 else temporary
        table_3(summary_of(shipped("table3").replace("opm/opm[1-4].dat", mines), folder))
        at_85 = '\n[set]\n"problem.max_utilization" = 0.85\n'
        move_orders(summary_of(shipped("move_order").replace("iron_mine", mines) + at_85, folder))
