"""Summarise a plan in tables of text, for the terminal and for a plan's files.

None has a column for each period, so they fit 80 columns however long the shift is.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from metaframe import Table
from metaframe_shift.formats.plans.overview import Overview, Series, as_given, whole
from metaframe_shift.model.mine import Mine
from metaframe_shift.model.plan import Period

SPREAD = "Mean", "Lowest", "Highest", "Goal", "Min", "Max"


def plan_tables(view: Overview) -> list[Table]:
    """The tables that `solve` and `evaluate` show for a plan."""
    return [_loaders(view), _production(view), _grades(view), _trucks(view), *changes(view)]


def flows(view: Overview) -> Table:
    """Where the tonnes of each face go, and how many are left."""
    rows = []
    for face, sent in zip(view.mine.faces, view.flows, strict=True):
        left = None if face.tonnes is None else face.tonnes - sent.sum()
        to = (f"{name} {whole(t)}" for name, t in zip(view.deliveries, sent, strict=True) if t)
        rows.append([face.name, face.material, whole(sent.sum()), whole(left), ", ".join(to)])
    return Table("Faces, in tonnes", ["Face", "Material", "Mined", "Left", "Sent to"], rows)


def changes(view: Overview) -> list[Table]:
    """The loaders and the destinations whose work differs from the old plan's."""
    if view.previous is None:
        return []
    plans, mine = {"before": view.previous, "now": view.plan}, view.mine
    names = dict.fromkeys(k for plan in plans.values() for p in plan.periods for k in p.loaders)
    changed = [name for name in names if changed_periods(view, name)]
    rows = []
    for name in changed:
        for when, plan in plans.items():
            periods = plan.periods[view.past :]
            loads = [sum(_hauls(period, name).values()) for period in periods]
            out = {p for p, work in enumerate(view.work.get(name, ())) if work.state == "out"}
            faces = [
                period.loaders[name] if n else "out" if when == "now" and p in out else "idle"
                for p, (period, n) in enumerate(zip(periods, loads, strict=True), view.past)
            ]
            route = _timeline(mine, faces, view.past)
            rows.append([name if when == "before" else "", when, whole(sum(loads)), route])
    since = mine.clock(view.past)
    title = f"Changed since the old plan: {len(changed)} of the loaders"
    before, now = (_tonnes(mine, plan.periods[view.past :]) for plan in plans.values())
    totals = [
        [name, whole(before.get(name, 0)), whole(now.get(name, 0))]
        for name in now | before
        if before.get(name) != now.get(name)
    ]
    loaders = Table(title, ["Loader", "Plan", "Loads", "Faces"], rows or [["none", "", "", ""]])
    tonnes = Table(f"Changed tonnes, from {since}", ["Destination", "Before", "Now"], totals)
    return [loaders, tonnes] if totals else [loaders]


def changed_periods(view: Overview, loader: str) -> set[int]:
    """The periods in which a loader's face or hauls differ from the old plan's."""
    if view.previous is None:
        return set()
    old, new = (
        dict(enumerate((each.loaders.get(loader), _hauls(each, loader)) for each in plan.periods))
        for plan in (view.previous, view.plan)
    )
    return {period for period in new if old.get(period) != new[period]}


def _hauls(period: Period, loader: str) -> dict[tuple[str, str], int]:
    loads: Counter[tuple[str, str]] = Counter()
    for haul in (each for each in period.hauls if each.loader == loader):
        loads[haul.destination, haul.truck] += haul.loads
    return +loads


def _tonnes(mine: Mine, periods: Sequence[Period]) -> dict[str, float | None]:
    """By destination. They are unknown if a truck model has gone from the mine."""
    capacity = {truck.name: truck.capacity for truck in mine.trucks}
    tonnes: dict[str, float] = defaultdict(float)
    for haul in (each for period in periods for each in period.hauls if each.loads):
        tonnes[haul.destination] += haul.loads * capacity.get(haul.truck, np.nan)
    return {name: None if np.isnan(t) else round(t) for name, t in tonnes.items()}


def _timeline(mine: Mine, labels: Sequence[str], first: int = 0) -> str:
    """Give the time of each change, as in "06:00 North, 12:00 South"."""
    starts = (p for p, label in enumerate(labels) if p == 0 or label != labels[p - 1])
    return ", ".join(f"{mine.clock(first + p)} {labels[p]}" for p in starts)


def _loaders(view: Overview) -> Table:
    rows = []
    for loader, (name, periods) in zip(view.mine.loaders, view.work.items(), strict=True):
        words = {"works": "{}", "idle": "idle at {}", "out": "out"}
        labels = [words[work.state].format(work.face.name) for work in periods]
        sums = sum(work.tonnes for work in periods), sum(work.moves for work in periods)
        origin = f"from {loader.at}: " if periods[0].moves else ""
        rows.append([name, *map(whole, sums), origin + _timeline(view.mine, labels)])
    return Table("Loaders", ["Loader", "Tonnes", "Moves", "Faces"], rows)


def _spread(series: Series) -> Iterator[str]:
    yield from map(series.shown, [series.mean, *series.extremes]) if series.extremes else "---"
    yield from map(as_given, series.marks)


def _production(view: Overview) -> Table:
    pairs = zip(view.deliveries.items(), view.figures.tonnes.sum(axis=0), strict=True)
    rows = [[name, whole(tonnes), *_spread(rate)] for (name, (rate, *_)), tonnes in pairs]
    title = "Production: tonnes in the shift, and t/h in its periods"
    return Table(title, ["Destination", "Tonnes", *SPREAD], rows)


def _grades(view: Overview) -> Table:
    rows = [
        [name, series.label, *_spread(series)]
        for name, (_, *grades) in view.deliveries.items()
        for series in grades
    ]
    return Table("Grades in the periods", ["Destination", "Grade", *SPREAD], rows)


def _trucks(view: Overview) -> Table:
    figures, trucks = view.figures, view.mine.trucks
    loads = figures.loads.sum(axis=(0, 1, 2))
    columns = {
        "Needed": figures.needed,
        **({"With queues": figures.fleet} if any(figures.fleet != figures.needed) else {}),
        "Count": [truck.count for truck in trucks],
        "Loads": loads,
        "Tonnes": loads * view.data.capacity,
    }
    rows = [
        [truck.name, *(whole(values[t]) for values in columns.values())]
        for t, truck in enumerate(trucks)
    ]
    return Table("Trucks", ["Truck", *columns], rows)
