"""The plans that wait for a slow local search."""

from metaframe import Run
from metaframe_openpit.model.costs import IDLE
from metaframe_openpit.model.plan import Plan

SIZE = 8


class Shortlist:
    """Keeps the cheapest plans of a search's rounds, one for each set of working faces."""

    def __init__(self, run: Run) -> None:
        self._run, self._last_best = run, b""
        self._waiting: dict[bytes, tuple[float, Plan]] = {}
        self._taken: set[bytes] = set()

    def add(self, plan: Plan, cost: float) -> None:
        """Keep an evaluated plan, unless one with its faces is cheaper or was handed out."""
        faces = _faces(plan)
        is_cheapest = faces not in self._waiting or cost < self._cost(faces)
        if is_cheapest and faces not in self._taken:
            self._waiting[faces] = cost, plan
        if len(self._waiting) > SIZE:
            del self._waiting[max(self._waiting, key=self._cost)]

    def take(self) -> Plan | None:
        """Hand out the run's best plan if its rates are new, or else the cheapest that waits."""
        plan: Plan = self._run.copy_of_best()
        if (rates := plan.rate.tobytes()) != self._last_best:
            self._last_best = rates
        elif self._waiting:
            _, plan = self._waiting[min(self._waiting, key=self._cost)]
        else:
            return None
        self._waiting.pop(_faces(plan), None)
        self._taken.add(_faces(plan))
        return plan

    def _cost(self, faces: bytes) -> float:
        return self._waiting[faces][0]


def _faces(plan: Plan) -> bytes:
    return (plan.rate > IDLE).tobytes()
