"""The tables that `validate` shows: a mine as it was read."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from metaframe import Table
from metaframe_shift.diagnostics.wording import grade_text, rule_text
from metaframe_shift.model.mine import Lock, Mine, Outage

WEIGHTS = "Weight under, Weight over"


def mine_tables(mine: Mine) -> list[Table]:
    units, routes = mine.grades, {face.name: list[str]() for face in mine.faces}
    for route in mine.routes:
        routes[route.face].append(f"{route.destination} {route.minutes:g}")

    def grades(values: Mapping[str, float]) -> list[str]:
        return [f"{name} {grade_text(value, units[name])}" for name, value in values.items()]

    def levels(grade: str, *values: float | None) -> list[str]:
        return [grade, *(grade_text(value, units[grade]) for value in values)]

    def times(rule: Outage | Lock) -> list[str]:
        return [mine.clock(rule.first_period - 1), mine.clock(rule.last_period or mine.periods)]

    shift = [mine.periods, mine.period_minutes, mine.clock(0), mine.clock(mine.periods)]
    faces = [(f.name, f.material, f.tonnes, f.max_loaders, grades(f.grades)) for f in mine.faces]
    loaders = [
        (k.name, k.rate, 100 * k.max_utilization, k.at, k.move_minutes, k.move_cost)
        for k in mine.loaders
    ]
    trucks = [
        (t.name, t.count, t.capacity, 100 * t.max_utilization, t.cost, fits)
        for t in mine.trucks
        for fits in ["all" if t.loaders is None else t.loaders]
    ]
    targets = [
        (d.name, d.materials, d.goal, d.min, d.max, d.weight_under, d.weight_over)
        for d in mine.destinations
    ]
    quality = [
        (d.name, *levels(name, g.goal, g.min or None, g.max), g.weight_under, g.weight_over)
        for d in mine.destinations
        for name, g in d.quality.items()
    ]
    rules: list[Outage | Lock] = [*mine.outages, *mine.locks]
    timed = [(rule_text(mine, rule).removeprefix("the "), *times(rule)) for rule in rules]
    return [
        _table("Shift", "Periods, Minutes each, From, To", [shift]),
        _table(f"Faces ({len(faces)})", "Face, Material, Tonnes, Max loaders, Grades", faces),
        _table("Loaders", "Loader, t/h, Max use %, Starts at, Move minutes, Move cost", loaders),
        _table("Trucks", "Model, Count, Tonnes, Max use %, Cost, Loaders", trucks),
        _table("Destinations, t/h", f"Destination, Materials, Goal, Min, Max, {WEIGHTS}", targets),
        _table("Quality", f"Destination, Grade, Goal, Min, Max, {WEIGHTS}", quality),
        _table("Routes", "Face, Minutes by destination", routes.items()),
        _table("Outages and locks", "Rule, From, To", timed),
    ]


def _table(title: str, columns: str, rows: Iterable[Sequence[Any]]) -> Table:
    return Table(title, columns.split(", "), [[_text(value) for value in row] for row in rows])


def _text(value: Sequence[str] | float | None) -> str:
    if isinstance(value, int | float):
        return f"{value:,.9g}"
    return value if isinstance(value, str) else ", ".join(value or "-")
