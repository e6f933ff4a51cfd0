import sys

from metaframe import load
from tests.support import reference
from tests.support.data import data_folder


def public(name):
    if not (folder := data_folder()):
        sys.exit("Skipped: METAFRAME_DATA does not name a folder with the public instances.")
    return folder / ("opm" if name.startswith("opm") else "generated") / f"{name}.dat"


def load_case(name, utilisation, config, **stop):
    overrides = {"problem.max_utilization": utilisation / 100, "stop": stop}
    return load(public(name), config, overrides=overrides)


def checked(job, result):
    """The objective, once exact arithmetic has confirmed it. Infinite for an infeasible plan."""
    exact = reference.score(job.problem.mine, job.problem.encode(result.solution))
    assert result.feasible == (exact is not None)
    assert exact is None or abs(exact - result.objective) < 1e-6
    return float("inf") if exact is None else round(exact, 6)


def heading(*columns):
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
