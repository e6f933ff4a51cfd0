import numpy as np
from attrs import field, frozen

from metaframe import Run, within
from metaframe_openpit.costs import IDLE
from metaframe_openpit.data import MineData
from metaframe_openpit.exact.model import Model
from metaframe_openpit.lns.refill import Refill
from metaframe_openpit.plan import NOWHERE, Plan


@frozen
class ExactRepair:
    """Complete the plan on HiGHS, with the trucks that have the most time and a few free faces.

    Idle loaders may stay where they stand, or go to one of `faces` others, drawn at random. If no
    completion is feasible, the plan is refilled greedily.
    """

    trucks: int = field(default=12, validator=within(1))
    faces: int = field(default=4, validator=within(0))
    max_nodes: int = field(default=50, validator=within(1, 2**31 - 1))

    def prepare(self, problem: object) -> None:
        Refill().prepare(problem)

    def repair(self, plan: Plan, run: Run) -> Plan:
        from metaframe_openpit.exact import highs

        mine: MineData = run.problem.data  # type: ignore[attr-defined]
        run.problem.evaluate(plan)
        idle = run.rng.permutation(
            np.flatnonzero((plan.loader_at != NOWHERE) & (plan.rate <= IDLE))
        )
        free = run.rng.permutation(np.flatnonzero(plan.loader_at == NOWHERE))
        sites = np.append(idle[: self.trucks], free[: self.faces if len(idle) else 0])
        trucks = np.lexsort((run.rng.random(mine.trucks), plan.minutes))[: self.trucks]
        model = Model(mine, plan, sites, trucks, mine.max_minutes)

        def interrupt(event: object) -> None:
            event.interrupt(run.should_stop())  # type: ignore[attr-defined]

        limits = {"time_limit": run.seconds_left, "mip_max_nodes": self.max_nodes}
        solver = highs.load(model.program.arrays(), **limits)
        solver.cbMipInterrupt += interrupt
        solver.run()
        values = highs.solution_of(solver)
        return Refill().repair(plan, run) if values is None else model.plan_from(values)
