"""Summarise a mine or a plan in tables of text, for the terminal and for plan files."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from operator import attrgetter

import numpy as np

from metaframe import Table
from metaframe_mining.wording import span, tonnes
from metaframe_openpit.diagnostics.wording import grade_text, percent
from metaframe_openpit.model.data import ORE, WASTE, MineData
from metaframe_openpit.model.encoding import encode
from metaframe_openpit.model.grade_units import PER_MILLION
from metaframe_openpit.model.mine import Mine, names_of
from metaframe_openpit.model.parts import Face, Loader, Truck
from metaframe_openpit.model.plan import NOWHERE, Plan, blend_of
from metaframe_openpit.model.replanning import previous_plan
from metaframe_openpit.model.rules import PreviousPlan

Work = Mapping[str, str | Mapping[str, int]]
"""Each loader's face, or each truck's trips by face."""


def plan_tables(mine: Mine, plan: Plan) -> list[Table]:
    """The tables that `solve` and `evaluate` show for a plan."""
    return [_faces(mine, plan), _trucks(mine, plan), _production(mine, plan), _blend(mine, plan)]


def mine_tables(mine: Mine, data: MineData) -> list[Table]:
    """The tables that `validate` shows for a mine."""
    faces = [
        [face.name, face.material, tonnes(face.max_rate), span(cycles)]
        for face, cycles in zip(mine.faces, data.cycle_minutes.tolist(), strict=True)
    ]
    ore = [face for face in mine.faces if face.material == "ore" and mine.quality]
    grades = [[face.name, _grades_at(face, mine)] for face in ore]
    loaders = [[each.name, tonnes(each.min_rate), tonnes(each.max_rate)] for each in mine.loaders]
    return [
        Table(f"Faces ({len(faces)})", ["Face", "Material", "Max t/h", "Cycle minutes"], faces),
        Table("Grades", ["Face", "Grades"], grades),
        Table(f"Loaders ({len(loaders)})", ["Loader", "Min t/h", "Max t/h"], loaders),
        _fleet(mine),
        restrictions(mine, data),
        _production(mine, None),
        _blend(mine, None),
    ]


def restrictions(mine: Mine, data: MineData) -> Table:
    """What is unavailable or locked, and whether allocation is static."""
    parts: dict[str, Sequence[Face | Loader | Truck]]
    parts = {"face": mine.faces, "loader": mine.loaders, "truck": mine.trucks}
    rows = [
        [kind, each.name, "unavailable"]
        for kind, items in parts.items()
        for each in items
        if not each.available
    ]
    rows += [["loader", m.name, f"locked to {m.locked_to}"] for m in mine.loaders if m.locked_to]
    if data.is_static:
        rows.append(["truck", "all", "keeps to one face"])
    return Table("Availability and locks", ["Kind", "Name", "State"], rows)


def _grades_at(face: Face, mine: Mine) -> str:
    goals = mine.quality.items()
    return ", ".join(f"{name} {grade_text(face.grades[name], goal.unit)}" for name, goal in goals)


def _faces(mine: Mine, plan: Plan) -> Table:
    rows = []
    for number in np.flatnonzero(plan.rate):
        face, at = mine.faces[number], plan.loader_at[number]
        loader = None if at == NOWHERE else mine.loaders[at]
        limits = [tonnes(loader.min_rate), tonnes(loader.max_rate)] if loader else ["-", "-"]
        work = [tonnes(plan.rate[number]), *limits, str(plan.trips[number].sum())]
        rows.append([face.name, face.material, loader.name if loader else "none", *work])
    columns = ["Face", "Material", "Loader", "t/h", "Min", "Max", "Trips"]
    return Table(f"Faces: {len(rows)} of {len(mine.faces)} worked", columns, rows)


def _trucks(mine: Mine, plan: Plan) -> Table:
    rows = []
    for number in np.flatnonzero(plan.minutes):
        truck, trips = mine.trucks[number], plan.trips[:, number]
        route = ", ".join(f"{trips[f]} x {mine.faces[f].name}" for f in np.flatnonzero(trips))
        busy = [f"{plan.minutes[number] / 60:.1%}", percent(truck.max_utilization)]
        rows.append([truck.name, tonnes(truck.capacity), *busy, route])
    columns = ["Truck", "Tonnes", "Utilisation", "Max", "Trips"]
    return Table(f"Trucks: {len(rows)} of {len(mine.trucks)} used", columns, rows)


def _fleet(mine: Mine) -> Table:
    """One row for each run of identical trucks."""
    rows = []
    traits = attrgetter("capacity", "max_utilization", "weight", "loaders")
    for _, (first, *rest) in groupby(mine.trucks, traits):
        fits = "all" if first.loaders is None else ", ".join(first.loaders) or "none"
        names = f"{first.name} to {rest[-1].name}" if rest else first.name
        figures = [tonnes(first.capacity), percent(first.max_utilization), f"{first.weight:g}"]
        rows.append([names, str(1 + len(rest)), *figures, fits])
    columns = ["Trucks", "Count", "Tonnes", "Max use", "Weight", "Loaders"]
    return Table(f"Trucks ({len(mine.trucks)})", columns, rows)


def _production(mine: Mine, plan: Plan | None) -> Table:
    rows = []
    for material, name, goal in (ORE, "ore", mine.ore), (WASTE, "waste", mine.waste):
        planned = [tonnes(plan.production[material])] if plan else []
        rows.append([name, *planned, *map(tonnes, (goal.goal, goal.min, goal.max))])
    return Table("Production, t/h", ["Material", *_goal_columns(plan)], rows)


def _blend(mine: Mine, plan: Plan | None) -> Table:
    rows = []
    blend = blend_of(mine, plan) if plan else {}
    for name, goal in mine.quality.items():
        highest = None if goal.unit in PER_MILLION and goal.max >= 1 else goal.max
        values = [blend.get(name)] * (plan is not None) + [goal.goal, goal.min, highest]
        rows.append([name, *(grade_text(value, goal.unit) for value in values)])
    return Table("Blend", ["Grade", *_goal_columns(plan)], rows)


def _goal_columns(plan: Plan | None) -> list[str]:
    return ["Planned"] * (plan is not None) + ["Goal", "Min", "Max"]


def changes(mine: Mine, previous: PreviousPlan, plan: Plan) -> Table:
    """The loaders and trucks whose work differs from the old plan's."""
    now = previous_plan(encode(mine, plan))
    loaders = _changed("loader", names_of(mine.loaders), previous.face_of, now.face_of)
    trucks = _changed("truck", names_of(mine.trucks), previous.routes, now.routes)
    counts = f"{len(loaders)} of the loaders, {len(trucks)} of the trucks"
    rows = loaders + trucks or [["none", "", "", ""]]
    return Table(f"Changed since the old plan: {counts}", ["Kind", "Name", "Before", "Now"], rows)


def _changed(kind: str, names: list[str], old: Work, new: Work) -> list[list[str]]:
    changed = [name for name in dict.fromkeys([*names, *old]) if old.get(name) != new.get(name)]
    return [[kind, name, _work(old.get(name)), _work(new.get(name))] for name in changed]


def _work(work: str | Mapping[str, int] | None) -> str:
    if isinstance(work, Mapping):
        return ", ".join(f"{count} x {face}" for face, count in work.items())
    return work or "idle"
