"""One round of simulated annealing. No settings suit every mine, so each round draws its own."""

from collections.abc import Sequence

import numpy as np

from metaframe import Move, Run
from metaframe.compiled import Floats
from metaframe_openpit.model.plan import Plan
from metaframe_openpit.problem import mine_of
from metaframe_openpit.search.pooled.penalty_manager import PenaltyManager, adapt_penalties
from metaframe_openpit.search.pooled.pooled_trucks import PooledTrucks
from metaframe_openpit.search.pooled.single_trucks import SingleTrucks

STEPS, SOFT_STEPS = 30, 24
"""A round's number of temperatures, and how many of them may have soft production goals."""
LOOSE, FIRM = 3, 300
"""What one trip beyond a limit may cost at the start of a round, in units of the round's scale."""
FRESH_START, WARM_START, END = (-1.5, 0.5), (-4, -0.5), (-5, -3)
"""The ranges from which temperatures are drawn, as powers of two times the round's scale."""


class Annealer:
    """Anneals plans in a `form` of the mine, and offers to `run` those that might beat its best."""

    def __init__(self, run: Run, form: PooledTrucks | SingleTrucks, moves: Sequence[Move]) -> None:
        self._run, self._form = run, form
        self._moves = self._inner_run().neighbourhood(moves)
        self._penalties = PenaltyManager(form.problem.data)
        self._truck_cost = float(mine_of(run).truck_weight.mean())
        self._offered: set[float] = set()

    def anneal(self, start: Plan, attempts: int, is_fresh: bool) -> Plan:
        """Make one round of about `attempts` moves, and return the real plan that it ends with.

        A fresh start is heated more than the best.
        """
        rng, penalties, scale = self._run.rng, self._penalties, self._draw_scale()
        hot = scale * 2 ** rng.uniform(*(FRESH_START if is_fresh else WARM_START))
        cold = min(scale * 2 ** rng.uniform(*END), hot / 2)
        temperatures = np.append(np.geomspace(hot, cold, STEPS - 1), 0.0)
        self._form.randomize()
        self._offered.clear()
        penalties.reset_penalties(scale * rng.choice([LOOSE, FIRM]))
        plan = self._form.from_plan(start)
        if rng.random() < 0.5:
            self._cool_softly(plan, attempts // STEPS, temperatures[:SOFT_STEPS], scale)
            temperatures = temperatures[SOFT_STEPS:]
        inner = self._inner_run()
        for temperature in temperatures:
            self._step(plan, inner, attempts // STEPS, temperature)
            if (evaluation := self._form.problem.evaluate(plan)).feasible:
                self._offer(plan, evaluation.objective)
        inner.offer(plan)
        return self._form.to_plan(inner.copy_of_best())

    def _draw_scale(self) -> float:
        """Draw the unit of the round's temperatures and penalties.

        It is about the change in quality from one trip. While much may still be gained, half of the
        rounds use the change in production, which is usually larger.
        """
        run, scale = self._run, max(self._penalties.blend_step, self._truck_cost / 2, 1e-6)
        possible_gain = min(run.record - max(run.bound, 0), self._penalties.production_step)
        return max(scale, 0.3 * possible_gain) if run.rng.random() < 0.5 else scale

    def _cool_softly(self, plan: Plan, attempts: int, temperatures: Floats, scale: float) -> None:
        """Anneal with production goals that weigh little at first, and more as the plan cools."""
        inner = self._inner_run()
        for temperature in temperatures:
            self._penalties.cap_goal_weights(scale * scale / temperature)
            self._step(plan, inner, attempts, temperature)
        self._penalties.cap_goal_weights()

    def _step(self, plan: Plan, inner: Run, attempts: int, temperature: float) -> None:
        self._moves.walk(plan, inner, max(attempts, 1), temperature)
        adapt_penalties(self._form.problem.data, plan)

    def _inner_run(self) -> Run:
        """A run on the annealer's own problem, whose best plans do not reach the outer run."""
        return self._run.nested().switch(self._form.problem, lambda _: None)

    def _offer(self, plan: Plan, cost: float) -> None:
        """Offer the plan, unless it cannot beat the record or the round has offered this cost."""
        if cost not in self._offered and self._form.least_cost(plan) < self._run.record:
            self._offered.add(cost)
            self._run.offer(self._form.to_plan(plan))
