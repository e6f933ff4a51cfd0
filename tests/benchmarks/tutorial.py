"""The tutorial's moves, plain and compiled: means of five seeds, with 1 s each."""

import sys
from importlib import import_module
from statistics import mean

from metaframe import load
from metaframe.plugins.registry import Registry
from tests.benchmarks.common import heading, row
from tests.support.data import ROOT

EXAMPLES = ROOT / "docs/examples"
PROBLEMS = "blending", "fast_blending"


def measure(registry, problem, config):
    job = load(
        EXAMPLES / "port.ore",
        EXAMPLES / f"{config}.toml",
        problem=problem,
        overrides={"stop": {"time_limit": 1}},
        registry=registry,
    )
    results = [job.solve(seed=seed) for seed in range(1, 6)]
    assert all(result.feasible for result in results)
    speed = mean(result.evaluations / result.seconds for result in results)
    return speed, mean(result.objective for result in results)


if __name__ == "__main__":
    registry = Registry.discover()
    for name in PROBLEMS:
        sys.path.append(str(EXAMPLES / name))
        registry.add(name, import_module(name))
    heading("Config", "Neighbours a second, plain", "Compiled", "Gain", "Cost, plain", "Compiled")
    for config in "ils", "vns", "annealing":
        (slow, before), (fast, after) = (measure(registry, name, config) for name in PROBLEMS)
        figures = (f"{figure:,.0f}" for figure in (round(slow, -3), round(fast, -3)))
        row(config, *figures, f"{fast / slow:.0f}x", f"{before:,.0f}", f"{after:,.0f}")
