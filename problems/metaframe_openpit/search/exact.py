"""Solve the paper's whole model with HiGHS, as a search."""

import math
from contextlib import closing

from attrs import field, frozen

from metaframe import Run, within
from metaframe_mining.exact.child import build_in_thread, reports
from metaframe_openpit.exact.model import Model
from metaframe_openpit.model.plan import Plan, empty_plan
from metaframe_openpit.problem import mine_of
from metaframe_openpit.search.construction import WasteThenOre, lowest_score

MAX_INT = 2**31 - 1
SOLVER_SLACK = 5e-5
"""HiGHS may miss a row by its tolerance, and so put its final bound this far off the true cost."""


@frozen
class Exact:
    """Solve the paper's equations (1)-(24) with HiGHS, by branch and bound.

    Given time, it proves a plan optimal or the mine infeasible. A feasible start plan is handed to
    HiGHS, which runs in a child process so that it can be stopped at once.

    Args:
        iterations: The most branch-and-bound nodes. By default, only the run's limits apply.
    """

    iterations: int | None = field(default=None, validator=within(1))

    def prepare(self, problem: object) -> None:
        WasteThenOre().prepare(problem)

    def search(self, run: Run, start: Plan | None) -> None:
        mine = mine_of(run)
        run.limit(self.iterations)
        if start is None:  # So that there is a plan to show, even if HiGHS finds none.
            run.offer(empty_plan(mine))
            run.offer(WasteThenOre().construct(run, lowest_score))
        usable = start if start is not None and run.evaluate(start).feasible else None
        options = {
            "mip_max_nodes": int(min(run.iterations_left, MAX_INT)),
            "random_seed": int(run.rng.integers(MAX_INT)),
        }

        def build() -> tuple[Model, object]:
            model = Model.whole(mine)
            return model, (model.program.arrays(), options, usable and model.values_of(usable))

        def is_over() -> bool:
            # HiGHS counts its own nodes, so that a run under that limit repeats.
            return run.stop_reason not in (None, "max_iterations")

        if not (built := build_in_thread(build, is_over)):
            return
        (model, request), counted = built, 0
        with closing(reports(request, is_over)) as progress:
            for nodes, bound, values in progress:
                run.count(nodes - counted)
                counted = nodes
                if values is not None:
                    run.offer(model.plan_from(values))
                    if abs(run.record - bound) < SOLVER_SLACK:
                        bound = run.record
                run.prove(bound)
                if bound == math.inf:
                    run.end("infeasible")
