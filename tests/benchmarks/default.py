"""The default config beside HiGHS on the model as printed. It takes about a quarter of an hour."""

import resource
from statistics import median

from metaframe import Stop, load, solve
from metaframe_openpit import OpenPit, read_mine
from tests.benchmarks.common import checked, heading, load_case, on_two_cores, public, row
from tests.support.data import BEST
from tests.support.generator import generated_mine, shuffled

SEEDS = range(1, 11)
GENERATED = range(21, 31)
"""The default was developed on the generator's seeds up to 12."""


def outcome(mine, config, label, seed=1, **stop):
    """The objective and its result. A new problem each time, so each run pays for its bound."""
    problem = OpenPit(mine)
    result = solve(problem, load(config=config).search, Stop(**stop), seed=seed)
    return checked(problem, result, label and f"{label}-{config}-{seed}"), result


def seconds_to(target, mine, config, label, seed, limit):
    value, result = outcome(mine, config, label, seed, time_limit=limit, target=target)
    return result.seconds_to_best if value <= target + 1e-6 else float("inf")


def hits(times):
    return f"{sum(each < float('inf') for each in times)}/{len(times)}", f"{median(times):.2f} s"


def public_case(case):
    mine, best, label = load_case(*case, "default").problem.mine, BEST[case], "{}-{}".format(*case)
    times = [seconds_to(best, mine, "default", label, seed, 10) for seed in SEEDS]
    mixed = [seconds_to(best, shuffled(mine, seed), "default", None, seed, 10) for seed in SEEDS]
    value, result = outcome(mine, "exact", label, time_limit=60, target=best)
    is_hit = value <= best + 1e-6
    highs = f"{result.seconds_to_best:.1f} s" if is_hit else f"missed by {value - best:.2f}"
    ratio = (result.seconds_to_best if is_hit else 60) / median(times)
    return "{}, {}%".format(*case), *hits(times), *hits(mixed), highs, f"{ratio:.0f}"


def generated_case(number):
    mine, label = generated_mine(number), f"generated{number}"
    highs, _ = outcome(mine, "exact", label, time_limit=60)
    value, result = outcome(mine, "default", label, 0, time_limit=10)
    times = [seconds_to(min(highs, 1e18), mine, "default", label, seed, 10) for seed in SEEDS]
    size = f"{len(mine.faces)}, {len(mine.trucks)}"
    return number, size, *(f"{each:.2f}" for each in (result.bound, value, highs)), *hits(times)


def large_case(name):
    mine = read_mine(public(name))
    if name == "mixed_fleet":
        values = [outcome(mine, "default", name, seed, time_limit=10)[0] for seed in SEEDS]
        return (
            f"{name} after 10 s: best {min(values)}, median {median(values)}, worst {max(values)}"
        )
    runs = [outcome(mine, "default", name, s, time_limit=60, target=256.2843)[1] for s in SEEDS]
    value, _ = outcome(mine, "default", name, 0, time_limit=60)
    return (
        f"{name}, slowest seed: feasible at {max(run.trace[0][0] for run in runs):.2f} s, "
        f"below 256.2843 at {max(run.seconds for run in runs):.2f} s. After 60 s: {value}, "
        f"in {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024} MB"
    )


if __name__ == "__main__":
    heading("Case", "Hits", "Median", "Hits, reordered", "Median", "HiGHS, 60 s", "Times faster")
    for cells in on_two_cores(public_case, BEST):
        row(*cells)
    heading("Mine", "Faces, trucks", "Bound", "Default, 10 s", "HiGHS, 60 s", "Matched", "Median")
    for cells in on_two_cores(generated_case, GENERATED):
        row(*cells)
    print(*on_two_cores(large_case, ["mixed_fleet", "ten_times"]), sep="\n")
