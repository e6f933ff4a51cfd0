"""A mine for one shift, as its planner describes it."""

from collections.abc import Mapping, Sequence

from attrs import field, frozen

from metaframe.tables import column, table


@frozen
class Face:
    name: str
    material: str
    grades: Mapping[str, float] = column(refers_to="grades", unit="{unit}", factory=dict)
    tonnes: float | None = None
    max_loaders: int = 1


@frozen
class Loader:
    name: str
    rate: float
    max_utilization: float = 1.0
    at: str | None = column(refers_to="faces", default=None)
    move_minutes: float = 0.0
    move_cost: float = 0.0


@frozen
class Truck:
    name: str
    count: int
    capacity: float
    loaders: Sequence[str] | None = column(refers_to="loaders", default=None)
    max_utilization: float = 1.0
    cost: float = 0.0


@frozen
class GradeGoal:
    goal: float | None = None
    min: float = 0.0
    max: float | None = None
    weight_under: float = 1.0
    weight_over: float = 1.0


@frozen
class Destination:
    name: str
    materials: Sequence[str]
    goal: float | None = None
    min: float = 0.0
    max: float | None = None
    weight_under: float = 1.0
    weight_over: float = 1.0
    quality: Mapping[str, GradeGoal] = column("{name}", refers_to="grades", factory=dict)
    max_tipping: int | None = None
    """How many trucks can tip at once. Only the simulation uses it."""
    tip_minutes: float = 1.0
    """The part of a route's minutes for which a truck holds one of those places."""


@frozen
class Route:
    face: str = column(refers_to="faces")
    destination: str = column(refers_to="destinations")
    minutes: float = field()


@frozen
class Outage:
    """A loader, or `count` trucks of a model (None is all), out for some periods, from 1."""

    name: str
    first_period: int = 1
    last_period: int | None = None
    count: int | None = None


@frozen
class Lock:
    loader: str = column(refers_to="loaders")
    face: str = column(refers_to="faces")
    first_period: int = 1
    last_period: int | None = None


@frozen(kw_only=True)
class Mine:
    periods: int
    period_minutes: float
    start_hour: float | None = None
    faces: Sequence[Face]
    loaders: Sequence[Loader]
    trucks: Sequence[Truck]
    destinations: Sequence[Destination]
    routes: Sequence[Route]
    grades: Mapping[str, str] = table(key=column("Grade"), value=column("Unit"), factory=dict)
    outages: Sequence[Outage] = ()
    locks: Sequence[Lock] = ()

    def clock(self, period: int) -> str:
        """Return the time at which a period begins. Periods are counted from 0 here."""
        minutes = round(60 * (self.start_hour or 0) + period * self.period_minutes)
        hours, minutes = divmod(minutes, 60)
        return (
            f"+{hours}:{minutes:02}" if self.start_hour is None else f"{hours % 24:02}:{minutes:02}"
        )
