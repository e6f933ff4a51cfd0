"""Every shipped config on the 12 cases, and how well it keeps its time limit on a large mine."""

from statistics import mean

from metaframe import load
from tests.benchmarks.common import checked, heading, load_case, on_two_cores, public, row
from tests.support.data import BEST, ROOT

SECONDS, SEEDS = 1, (1, 2, 3)
GROUPS = ("opm1", "opm2", "opm5", "opm6"), ("opm3", "opm4"), ("opm7", "opm8")


def measure(config):
    gaps = []
    for (name, utilisation), best in BEST.items():
        job = load_case(name, utilisation, config, time_limit=SECONDS, target=best)
        gaps += [(name, checked(job.problem, job.solve(seed=seed)) - best) for seed in SEEDS]
    by_group = [mean(gap for name, gap in gaps if name in group) for group in GROUPS]
    hits = sum(gap < 1e-6 for _, gap in gaps)
    large = load(public("ten_times"), config, overrides={"stop": {"time_limit": 3}})
    result = large.solve()
    value = f"{result.objective:,.0f}" if result.feasible else "infeasible"
    means = (f"{abs(gap):.2f}" for gap in by_group)
    return f"`{config}`", f"{hits}/{len(gaps)}", *means, value, f"{result.seconds:.2f} s"


if __name__ == "__main__":
    heading("Config", "Hits", *map(", ".join, GROUPS), "ten_times, 3 s", "Ended at")
    for cells in on_two_cores(measure, sorted(path.stem for path in ROOT.glob("configs/*.toml"))):
        row(*cells)
