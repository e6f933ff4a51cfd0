"""A mine for one shift, with its sheets and the checks that concern several of its parts."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from attrs import evolve, fields, frozen

from metaframe import Errors, InputError, not_empty, unknown, within, without_numpy
from metaframe.tables import Names, check_tables, column, table
from metaframe_mining import headings
from metaframe_mining.checks import read_name
from metaframe_shift.model.parts import (
    Destination,
    Face,
    GradeGoal,
    Loader,
    Lock,
    Outage,
    Route,
    Truck,
)

__all__ = ["Destination", "Face", "GradeGoal", "Loader", "Lock", "Mine", "Outage", "Route", "Truck"]

MAX_CELLS = 200_000
"""The limit on each product of sizes that `Mine` checks."""
MAX_LOADS = 10_000
"""The most trucks that a loader may be able to fill in one period."""


def _table(synonyms: str, max_rows: int, *notes: str, **options: Any) -> Any:
    return table(synonyms=synonyms, max_rows=max_rows, notes=notes, **options)


@frozen(kw_only=True)
class Mine:
    """An open-pit mine for one shift.

    Args:
        start_hour: When the shift begins, as in 6.5 for 06:30, or None to show no clock times.
        periods: The number of periods in the shift.
        period_minutes: The length of each period.
        grades: The unit of each grade, by its name: `"%"`, `"g/t"`, `"ppm"` or any other label.
        faces: The faces. There must be at least one, as of loaders, trucks and destinations.
        loaders: The loaders.
        trucks: The truck models.
        destinations: The destinations.
        routes: The routes. They are kept in the order of their faces and destinations.
        outages: The equipment that is out of service for some periods.
        locks: The loaders that must stand at a face for some periods.

    Raises:
        InputError: A name is repeated or unknown, a face lacks a grade that it needs, an outage
            or a lock cannot hold, or the mine is over a size limit.
    """

    start_hour: float | None = column(
        "Start",
        "start time, shift start, início, hora de início, início do turno",
        unit="hh:mm",
        default=None,
        validator=within(0, 24),
    )
    periods: int = column(
        synonyms="number of periods, períodos, número de períodos", validator=within(1, 500)
    )
    period_minutes: float = column(
        "Period length",
        "period, minutes per period, período, duração do período, minutos por período",
        unit="min",
        validator=within(1, 100_000),
    )
    grades: Mapping[str, str] = _table(
        "grade, units, teores, teor, unidades, elementos",
        50,
        "Each grade and its unit: %, g/t, ppm or any other label. All sheets use this unit.",
        "To add a grade, add a row here and a column on Faces.",
        key=column("Grade", headings.GRADE, read=read_name),
        value=column("Unit", headings.UNIT, default=""),
        factory=dict,
    )
    faces: Sequence[Face] = _table(
        headings.FACES,
        2000,
        "Material is any word. A stockpile to reclaim is a face too.",
        "Tonnes is what is left at the face; empty is no limit.",
        "Under (%), 0.6 is 0.6%. A face needs the grades that Quality names for its destinations.",
        written="name, material, tonnes, max_loaders, grades",
        validator=not_empty,
    )
    loaders: Sequence[Loader] = _table(
        headings.LOADERS,
        500,
        "Max utilization is the share of a period that a loader may spend filling trucks.",
        "Starts at is its face when the shift begins; empty is anywhere.",
        "Each move to another face takes the move time, and has the move cost.",
        written="name, at, rate, max_utilization, move_minutes, move_cost",
        validator=not_empty,
    )
    trucks: Sequence[Truck] = _table(
        headings.TRUCKS,
        200,
        "A row for each model. Loaders lists those that can fill it; empty is all of them.",
        "Cost is paid for each truck that the shift needs.",
        written="name, count, capacity, max_utilization, cost, loaders",
        validator=not_empty,
    )
    destinations: Sequence[Destination] = _table(
        "destination, destinos, destino",
        200,
        "Min and max are hard limits in each period. The goal and the max may be empty.",
        "The weights are the cost of each tonne under or over the goal.",
        "Max tipping is how many trucks can tip at once. Only the simulation uses it.",
        written="name, materials, goal, min, max, weight_under, weight_over, max_tipping, "
        "tip_minutes",
        validator=not_empty,
    )
    routes: Sequence[Route] = _table(
        "route, rotas, rota",
        20_000,
        "The minutes to drive to the destination, tip and drive back, without loading or queues.",
        "An empty cell is no route. Add a row for a new face, and a column for a new destination.",
        grid=True,
    )
    outages: Sequence[Outage] = _table(
        "outage, downtime, paradas, parada, indisponibilidades",
        2000,
        "To take a loader or some trucks out, write the name of the loader or the truck model.",
        "Periods are counted from 1. An empty last period is the end of the shift.",
        "Trucks out is for a truck model; empty is all its trucks.",
        unique=False,
        default=(),
    )
    locks: Sequence[Lock] = _table(
        "lock, travas, alocações fixas, frentes fixas",
        2000,
        "To keep a loader at a face, write their names.",
        "Periods are counted from 1. An empty last period is the end of the shift.",
        default=(),
    )

    def __attrs_post_init__(self) -> None:
        for name in (each.name for each in fields(Mine)):
            value = without_numpy(getattr(self, name))
            object.__setattr__(self, name, tuple(value) if isinstance(value, list) else value)
        self._check_size()
        check_tables(self)
        for name, unit in self.grades.items():
            if not (name.strip() and f"{name}{unit}".isprintable() and len(name + unit) <= 200):
                raise InputError("give each grade a short, printable name and unit", "grades")
        self._unify_spellings()
        errors = Errors()
        for cause, place in (*self._route_faults(), *self._outage_faults(), *self._lock_faults()):
            errors.add(InputError(cause, place))
        errors.check()
        order = {each.name: n for n, each in enumerate(self.destinations)}
        faces = {each.name: n for n, each in enumerate(self.faces)}
        routes = sorted(self.routes, key=lambda each: (faces[each.face], order[each.destination]))
        object.__setattr__(self, "routes", tuple(routes))

    def clock(self, period: int) -> str:
        """Return the time at which a period begins, such as `12:00`, or `+6:00` with no start.

        Args:
            period: The period, counted from 0 here.
        """
        minutes = round(60 * (self.start_hour or 0) + period * self.period_minutes)
        hours, minutes = divmod(minutes, 60)
        return (
            f"+{hours}:{minutes:02}" if self.start_hour is None else f"{hours % 24:02}:{minutes:02}"
        )

    def _check_size(self) -> None:
        sizes = {"periods": self.periods} | {
            name: len(getattr(self, name))
            for name in ("faces", "loaders", "destinations", "trucks", "grades")
        }
        hauls = "periods", "loaders", "destinations"
        blends = "periods", "destinations", "grades"
        for names in (*hauls, "trucks"), blends, ("periods", "faces"):
            if math.prod(sizes[name] for name in names) > MAX_CELLS:
                product = " x ".join(f"{sizes[name]:,} {name}" for name in names)
                raise InputError(f"{product} is over the limit of {MAX_CELLS:,}", "periods")
        n, truck = min(enumerate(self.trucks), key=lambda each: each[1].capacity)
        loader = max(self.loaders, key=lambda each: each.rate)
        if (loads := loader.rate * self.period_minutes / 60 / truck.capacity) > MAX_LOADS:
            found = f"{loader.name} could fill {loads:,.0f} loads of {truck.name} in a period"
            cause = f"{found}, and the limit is {MAX_LOADS:,}; check the rate and the capacity"
            raise InputError(cause, f"trucks[{n}].capacity")

    def _unify_spellings(self) -> None:
        """Spell each material as its first face does, and equipment as its own table does."""
        spellings: dict[str, str] = {}

        def usual(word: str) -> str:
            return spellings.setdefault(" ".join(word.casefold().split()), word.strip())

        names = Names("", (each.name for part in (self.loaders, self.trucks) for each in part))
        changes: dict[str, Any] = {
            "faces": (evolve(each, material=usual(each.material)) for each in self.faces),
            "destinations": (
                evolve(each, materials=tuple(map(usual, each.materials)))
                for each in self.destinations
            ),
            "outages": (evolve(x, name=names.find(x.name) or x.name) for x in self.outages),
        }
        for name, items in changes.items():
            object.__setattr__(self, name, tuple(items))
        if self.start_hour is not None:  # A sheet holds whole minutes.
            hours, minutes = divmod(round(60 * self.start_hour), 60)
            object.__setattr__(self, "start_hour", hours % 24 + minutes / 60)

    def _route_faults(self) -> Iterator[tuple[str, str]]:
        faces = {face.name: (n, face) for n, face in enumerate(self.faces)}
        targets, seen = {each.name: each for each in self.destinations}, Counter[Any]()
        for n, route in enumerate(self.routes):
            (row, face), target = faces[route.face], targets[route.destination]
            seen[face.name, target.name] += 1
            if seen[face.name, target.name] > 1:
                cause = f"the route from {face.name!r} to {target.name!r} is given twice"
                yield f"{cause}; keep only one", f"routes[{n}].minutes"
            for grade in target.quality if face.material in target.materials else ():
                if grade not in face.grades and not seen[row, grade]:
                    seen[row, grade] = 1
                    cause = f"{face.name!r} needs its {grade} grade, to go to {target.name!r}"
                    yield cause, f"faces[{row}].grades.{grade}"

    def _outage_faults(self) -> Iterator[tuple[str, str]]:
        loaders, trucks = ([each.name for each in part] for part in (self.loaders, self.trucks))
        for n, outage in enumerate(self.outages):
            name, place = outage.name, f"outages[{n}]"
            yield from self._period_faults(outage, place)
            if name in loaders and name in trucks:
                yield f"{name!r} is both a loader and a truck model; rename one", f"{place}.name"
            elif name not in loaders and name not in trucks:
                yield unknown("loader or truck model", name, loaders + trucks), f"{place}.name"
            elif name in loaders and outage.count not in (None, 1):
                yield f"{name!r} is one loader; a count is for trucks", f"{place}.count"

    def _lock_faults(self) -> Iterator[tuple[str, str]]:
        loaders, held = {each.name: each for each in self.loaders}, dict[Any, str]()
        for n, lock in enumerate(self.locks):
            loader, place = loaders[lock.loader], f"locks[{n}]"
            yield from self._period_faults(lock, place)
            for period in range(1, self.periods + 1)[lock.first_period - 1 : lock.last_period]:
                if (other := held.setdefault((loader.name, period), lock.face)) != lock.face:
                    cause = f"{loader.name!r} is locked to {other!r} in period {period} already"
                    yield cause, f"{place}.face"
                    break
            is_fixed = loader.move_minutes > self.period_minutes
            if is_fixed and held.setdefault(loader.name, loader.at or lock.face) != lock.face:
                cause = f"{loader.name!r} cannot get there, as its move takes more than a period"
                yield cause, f"{place}.face"

    def _period_faults(self, rule: Outage | Lock, place: str) -> Iterator[tuple[str, str]]:
        for name in "first_period", "last_period":
            if (getattr(rule, name) or 0) > self.periods:
                cause = f"the shift has periods 1 to {self.periods}, not {getattr(rule, name)}"
                yield cause, f"{place}.{name}"
        if rule.last_period is not None and rule.last_period < rule.first_period:
            yield f"is before the first period, {rule.first_period}", f"{place}.last_period"
