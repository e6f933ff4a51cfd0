"""Hand a program to HiGHS, and read its answer."""

import logging
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from time import monotonic
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

from metaframe import MetaframeError

Values = NDArray[np.float64] | None

# A relative gap would hide whole trucks behind the cost of a goal that cannot be met.
OPTIONS = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}
FOR_PROOFS = {"mip_feasibility_tolerance": 1e-8, "dual_feasibility_tolerance": 1e-10}
"""With the usual tolerances, a bound can be wrong in the fourth decimal."""
FOR_SPEED = {
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 0,
}
"""On a small program that gets few nodes, these steps take most of the time and gain little."""
REPORT_SECONDS = 0.05

Status = highspy.HighsModelStatus
NO_SOLUTION = Status.kInfeasible, Status.kUnboundedOrInfeasible
"""None of our programs is unbounded."""
LIMITS = Status.kTimeLimit, Status.kIterationLimit, Status.kSolutionLimit, Status.kInterrupt


def load(arrays: Mapping[str, Any], **options: float) -> highspy.Highs:
    """Return a solver that holds the program from `Program.arrays`, with HiGHS's own `options`.

    Raise MetaframeError if HiGHS refuses either.
    """
    solver = highspy.Highs()  # type: ignore[no-untyped-call]
    for name, value in (OPTIONS | options).items():
        check(solver.setOptionValue(name, value), f"set {name} to {value}")
    model = highspy.HighsLp()
    model.num_col_, model.num_row_ = len(arrays["cost"]), len(arrays["row_lower"])
    model.col_cost_ = arrays["cost"]
    model.col_lower_, model.col_upper_ = arrays["lower"], arrays["upper"]
    model.row_lower_, model.row_upper_ = arrays["row_lower"], arrays["row_upper"]
    matrix = model.a_matrix_
    matrix.start_, matrix.index_ = arrays["starts"], arrays["rows"]
    matrix.value_ = arrays["factors"]
    kinds = highspy.HighsVarType.kContinuous, highspy.HighsVarType.kInteger
    model.integrality_ = [kinds[int(flag)] for flag in arrays["integer"]]
    model.col_names_, model.row_names_ = arrays.get("names", ([], []))
    check(solver.passModel(model), "load the model")
    return solver


def check(status: highspy.HighsStatus, action: str) -> None:
    """Raise MetaframeError if a call to HiGHS has failed. Its warnings are no failures."""
    if status == highspy.HighsStatus.kError:
        raise MetaframeError(f"HiGHS could not {action}")


def run(solver: highspy.Highs) -> None:
    """Solve the program. Raise MetaframeError unless HiGHS finishes it or reaches a limit.

    HiGHS keeps its first number of threads for as long as the calling thread lives, and refuses
    any other. So it gets a thread of its own, apart from the user's own calls to HiGHS.
    """
    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(solver.run)
        while not future.done():  # On Windows, Ctrl-C is only noticed between two waits.
            wait([future], REPORT_SECONDS)
    outcome = solver.getModelStatus()
    is_known = outcome in (Status.kOptimal, *NO_SOLUTION, *LIMITS)
    status = future.result() if is_known else highspy.HighsStatus.kError
    check(status, f"solve the model (its status is '{solver.modelStatusToString(outcome)}')")


def warn(error: MetaframeError, consequence: str) -> None:
    """Tell the user of a failure that the work can do without."""
    logging.getLogger("metaframe").warning("%s, so %s", error, consequence)


def solve(arrays: Mapping[str, Any], should_stop: Callable[[], bool], **options: float) -> Values:
    """Solve a small program in this process. HiGHS can be slow to notice `should_stop`."""
    try:
        solver = load(arrays, **options)
        solver.cbMipInterrupt += lambda event: event.interrupt(should_stop())
        run(solver)
    except MetaframeError as error:
        warn(error, "this step is left out")
        return None
    return solution_of(solver)


def solution_of(solver: highspy.Highs) -> Values:
    """The variables' values, or None if no feasible ones were found."""
    found = solver.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible
    return np.array(solver.getSolution().col_value) if found else None


def bound_of(solver: highspy.Highs) -> float:
    """A cost that no solution is below, or infinity if there is no solution."""
    if solver.getModelStatus() in NO_SOLUTION:
        return np.inf
    info = solver.getInfo()
    return float(info.mip_dual_bound) if info.valid and info.mip_node_count >= 0 else -np.inf


def serve(
    arrays: Mapping[str, Any],
    options: Mapping[str, Any],
    start: Any,
    report: Callable[[tuple[int, float, Any]], None],
) -> None:
    """Solve in a child process. Each report has the nodes, the bound, and new values or None."""
    solver, reported = load(arrays, **FOR_PROOFS, **options), monotonic()

    def on_solution(event: Any) -> None:
        found = event.data_out
        report((max(found.mip_node_count, 0), -np.inf, np.array(found.mip_solution)))

    def on_progress(event: Any) -> None:
        nonlocal reported
        if monotonic() > reported + REPORT_SECONDS:
            reported = monotonic()
            report((max(event.data_out.mip_node_count, 0), event.data_out.mip_dual_bound, None))

    solver.cbMipImprovingSolution += on_solution
    solver.cbMipInterrupt += on_progress
    if start is not None:
        columns, values = start[0].astype(np.int32), start[1].astype(float)
        check(solver.setSolution(len(columns), columns, values), "take the start plan")
    run(solver)
    report((max(solver.getInfo().mip_node_count, 0), bound_of(solver), solution_of(solver)))
