"""The default on MineLib's deposits and on generated block models. It takes about 8 minutes."""

from argparse import ArgumentParser

from metaframe import Stop, solve
from metaframe_blocks import BlockScheduling, read_deposit
from metaframe_blocks.model.block_model import GradeRange
from metaframe_blocks.model.conversion import to_deposit
from tests.benchmarks.common import heading, on_two_cores, row
from tests.support.data import data_folder
from tests.support.deposits import plain_value
from tests.support.porphyries import plain_model_value, porphyry

MINELIB = {
    "newman1.cpit": (30, 24_176_864.82, 24_486_184),
    "kd.cpit": (30, 409_106_516.43, 409_498_555),
    "newman1.pcpsp": (60, None, 24_486_549),
    "kd.pcpsp": (60, None, 410_891_003),
}
"""By file: the seconds, the best known value, and the LP bound that MineLib gives."""
MODELS = {
    "Small": {"seed": 101, "shape": (36, 34, 10), "mill": 4e6},
    "Medium": {"seed": 102},
    "Medium, with limits on copper": {"seed": 103, "quality": {"CU": GradeRange(0.45, 0.6)}},
    "Large": {"seed": 104, "shape": (130, 130, 36), "mill": 200e6},
}


def minelib_run(case):
    name, seed = case
    problem = BlockScheduling(read_deposit(data_folder() / "minelib" / name.split(".")[0] / name))
    result = solve(problem, stop=Stop(MINELIB[name][0]), seed=seed)
    return plain_value(problem.deposit, **problem.encode(result.solution)), result.bound


def minelib():
    heading("File", "Seconds", "Worst value", "Under the best known", "Bound, over MineLib's")
    for name, (seconds, best, lp) in MINELIB.items():
        seeds = range(1, 7 if best else 3)
        values, bounds = zip(*on_two_cores(minelib_run, [(name, n) for n in seeds]), strict=True)
        gaps = ", ".join(f"{1 - each / best:z.3%}" for each in sorted(values)[::-1]) if best else ""
        row(f"`{name}`", seconds, f"{min(values):,.0f}", gaps, f"{max(bounds) / lp - 1:.3%}")


def model_run(name):
    problem = BlockScheduling(to_deposit(model := porphyry(**MODELS[name])))
    result = solve(problem, stop=Stop(60))
    value = plain_model_value(model, **problem.encode(result.solution))
    sizes = f"{problem.deposit.blocks:,}", f"{problem.ultimate_pit.sum():,}"
    return name, *sizes, f"{result.trace[0][0]:.1f} s", f"{1 - value / result.bound:.2%}"


def models():
    heading("Model", "Blocks", "In the pit", "Feasible at", "Under the bound")
    for cells in on_two_cores(model_run, MODELS):
        row(*cells)


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--part", choices=["minelib", "models"], action="append")
    for part in parser.parse_args().part or ["minelib"] * bool(data_folder()) + ["models"]:
        {"minelib": minelib, "models": models}[part]()
