"""The whole model as a search."""

import math
from contextlib import closing
from typing import Any

import numpy as np
from attrs import field, frozen

from metaframe import Run, within
from metaframe_openpit.construction import WasteThenOre
from metaframe_openpit.exact.child import reports
from metaframe_openpit.exact.model import Model
from metaframe_openpit.plan import Plan

MAX_INT = 2**31 - 1


@frozen
class Exact:
    """Equations (1)-(24) on HiGHS. Its iterations are branch-and-bound nodes."""

    iterations: int | None = field(default=None, validator=within(1))

    def search(self, run: Run, start: Plan | None) -> None:
        problem: Any = run.problem
        model = Model.whole(problem.data)
        run.limit(self.iterations)
        if start is None:  # So that there is a plan to show, even if HiGHS finds none.
            run.offer(model.base.copy())
        is_usable = start is not None and problem.evaluate(start).feasible
        options = {
            "mip_max_nodes": int(min(run.iterations_left, MAX_INT)),
            "random_seed": int(run.rng.integers(MAX_INT)),
        }
        request = (
            model.program.arrays(),
            options,
            model.values_of(start) if start and is_usable else None,
        )

        def is_over() -> bool:
            # HiGHS counts its own nodes, so that a run under that limit repeats.
            return run.stop_reason not in (None, "max_iterations")

        counted = 0
        with closing(reports(request, is_over)) as progress:
            for nodes, bound, values in progress:
                run.count(nodes - counted)
                counted = nodes
                if values is not None:
                    run.offer(model.plan_from(values))
                run.prove(bound)
                if bound == math.inf:
                    # The empty plan would tell nothing of which limits are in the way.
                    run.offer(WasteThenOre().construct(run, lambda scores: int(np.argmin(scores))))
                    run.end("infeasible")
