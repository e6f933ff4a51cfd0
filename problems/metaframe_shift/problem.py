"""The shift problem."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from attrs import asdict

from metaframe import Advice, Table, parse
from metaframe.model import Choices, Integers, Model
from metaframe_mining.plans.reading import check_fit
from metaframe_shift.diagnostics.mine_tables import mine_tables
from metaframe_shift.diagnostics.suspicious_values import suspicious_values, unusable_parts
from metaframe_shift.diagnostics.unreachable_goals import unreachable_goals
from metaframe_shift.formats.mine_files import FILES
from metaframe_shift.formats.plans.hauls import read_plan
from metaframe_shift.formats.plans.overview import Overview
from metaframe_shift.formats.plans.tables import plan_tables
from metaframe_shift.formats.plans.writers import plan_file
from metaframe_shift.model.data import MineData
from metaframe_shift.model.figures import Figures
from metaframe_shift.model.mine import Mine
from metaframe_shift.model.plan import Plan, arrays_of, plan_of


class Shift(Model):
    """The problem of planning one shift of an open-pit mine.

    Args:
        mine: The mine.
        remarks: Warnings from reading the mine's file.
    """

    def __init__(self, mine: Mine, *, remarks: Sequence[str] = ()) -> None:
        self.mine, self.remarks = mine, remarks
        self.data = m = MineData(mine)
        self.past = 0
        self.previous: Plan | None = None
        P, L, D, T = m.shape
        most = np.floor(m.period_minutes * m.loader_utilization[:, None] / m.fill_minutes + 1e-6)
        high = np.broadcast_to((most * m.fits)[:, None], m.shape).astype(int)
        super().__init__(site=Choices((P, L), len(mine.faces)), loads=Integers(m.shape, 0, high))
        F = len(mine.faces)
        period = np.arange(P)

        @self.define
        def hauls(site, loads):
            return loads * m.has_route[site][..., None]

        @self.define
        def sent(hauls):
            return hauls @ m.capacity

        @self.define
        def moved(site):
            before = np.concatenate([m.start[None], site[:-1]])
            return (site != before) & (before >= 0)

        @self.limit(at_least=m.least, at_most=m.most)
        def tonnes(sent):
            return sent.sum(axis=1)

        @self.define
        def content(sent, site):
            return (sent[..., None] * m.grade[site][:, :, None]).sum(axis=1)

        @self.define
        def driving(hauls, site):
            minutes = m.fill_minutes[:, None] + m.route_minutes[site][..., None]
            return (hauls * minutes).sum(axis=(1, 2))

        @self.define
        def filling(hauls):
            return (hauls * m.fill_minutes[:, None]).sum(axis=(2, 3))

        @self.limit(at_most=m.trucks_available)
        def fleet(driving):
            return driving / (m.period_minutes * m.truck_utilization)

        @self.limit(at_most=0)
        def overtime(filling, moved):
            return filling - m.is_available * m.loader_utilization * (
                m.period_minutes - moved * m.move_minutes
            )

        @self.limit(at_most=m.face_tonnes)
        def mined(site, sent):
            return np.bincount(site.ravel(), sent.sum(axis=2).ravel(), minlength=F)

        @self.limit(at_most=np.tile(m.max_loaders, P))
        def crews(site, filling):
            return np.bincount(
                (site + F * period[:, None]).ravel(), (filling > 1e-6).ravel(), minlength=P * F
            )

        top = np.minimum(m.grade_max, m.grade.max(axis=0, initial=0))

        @self.limit(at_most=0)
        def blend(content, tonnes):
            t = tonnes[..., None]
            return np.maximum(m.grade_min * t - content, content - top * t)

        @self.minimize
        def production(tonnes):
            return np.maximum((tonnes - m.goal) * m.over, (m.goal - tonnes) * m.under)

        @self.minimize
        def grades(content, tonnes):
            excess = content / np.where(m.grade_goal > 0, m.grade_goal, 1) - tonnes[..., None]
            return np.maximum(excess * m.grade_over, -excess * m.grade_under)

        @self.minimize
        def moves(moved):
            return moved * m.move_cost

        @self.minimize
        def trucks(fleet):
            return np.ceil(fleet.max(axis=0) - 1e-6) * m.truck_cost

    def figures(self, solution: Any) -> Figures:
        v = self._definition.values(solution)
        with np.errstate(invalid="ignore"):
            grades = v["content"] / v["tonnes"][..., None]
        needed = np.ceil(v["fleet"].max(axis=0) - 1e-6).astype(int)
        return Figures(
            v["site"],
            v["hauls"],
            v["moved"],
            v["filling"],
            v["driving"],
            needed,
            needed,
            v["tonnes"],
            grades,
            v["mined"],
        )

    def plan(self, solution: Any) -> Plan:
        return plan_of(self.mine, solution["site"], self.figures(solution).loads)

    def encode(self, solution: Any) -> Any:
        return asdict(self.plan(solution), filter=lambda _, value: value != {})

    def decode(self, data: Any) -> Any:
        site, loads = arrays_of(self.mine, parse(Plan, check_fit(data)))
        return {"site": site, "loads": loads}

    def show(self, solution: Any) -> Sequence[Table]:
        """Return tables of the loaders, destinations and trucks in the plan `solution`."""
        return plan_tables(self._overview(solution))

    def solution_writers(self) -> Mapping[str, Callable[[Any, Mapping[str, Any]], bytes]]:
        """Return, by suffix, the functions that write a plan and its result as a file."""
        return {suffix: partial(self._plan_file, suffix) for suffix in (".html", ".xlsx", ".csv")}

    def solution_readers(self) -> Mapping[str, Callable[[Path], object]]:
        """Return, by suffix, the functions that read a plan's file as data for `decode`."""
        return dict.fromkeys([".xlsx", ".csv"], partial(read_plan, self.mine))

    def _plan_file(self, suffix: str, solution: Any, result: Mapping[str, Any]) -> bytes:
        return plan_file(suffix, self._overview(solution), result)

    def _overview(self, solution: Any) -> Overview:
        figures, plan = self.figures(solution), self.plan(solution)
        return Overview(self.mine, self.data, figures, plan, self.past, self.previous)

    def describe(self) -> Sequence[Table]:
        """Return tables of the mine as it was read."""
        return mine_tables(self.mine)

    def warnings(self) -> Sequence[str]:
        """Return a sentence for each part that cannot work, likely slip and unreachable goal."""
        mine, data = self.mine, self.data
        slips = *unusable_parts(mine, data), *suspicious_values(mine, data)
        return [*self.remarks, *slips, *unreachable_goals(mine, data, self.past)]

    def advise(self, solution: Any, seconds: float) -> Advice | None:
        """Say which limits are to blame if the best `solution` is infeasible, within `seconds`."""
        from metaframe_shift.diagnostics.advice import advise

        return advise(self.mine, self.figures(solution), self.past, seconds)

    def instance_writers(self) -> Mapping[str, Callable[[], bytes | Mapping[str, bytes]]]:
        """Return, by suffix, the functions that write the mine as a file."""
        return FILES.writers(self.mine)
