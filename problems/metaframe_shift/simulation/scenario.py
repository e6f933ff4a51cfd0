"""A shift plan or an hourly plan with its mine, in the one form that the simulator reads."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from attrs import frozen

from metaframe import InputError
from metaframe_openpit import NOWHERE, OpenPit
from metaframe_shift.problem import Shift

DEFAULT_HOURS = 8


@frozen(kw_only=True, eq=False)
class Scenario:
    """The names and the arrays of a plan. The axes are those of `MineData` and `Figures`."""

    period_minutes: float
    clocks: Sequence[str]
    """When each period begins."""
    loaders: Sequence[str]
    destinations: Sequence[str]
    models: Sequence[str]
    units: Mapping[str, str]
    """The unit of each grade, by its name."""

    site: Any
    loads: Any
    fleet: Any
    lists: Any = None
    """By model, the loads of each of its trucks by loader, if the plan names single trucks."""
    tonnes: Any
    content: Any
    """The planned tonnes times their grade, by period, destination and grade."""

    grade: Any
    face_tonnes: Any
    route_minutes: Any
    """By face, destination and model."""
    fill_minutes: Any
    move_minutes: Any
    """By period and loader. It is 0 if the loader stays."""
    is_available: Any
    capacity: Any
    count: Any
    trucks_available: Any
    most: Any
    tipping: Sequence[tuple[int, float] | None]
    """By destination, how many trucks can tip at once and for how long, if that is limited."""

    def in_service(self, fleet: Any) -> Any:
        """Return the trucks at work by period and model. A fleet may be larger than the mine's."""
        is_out = (self.trucks_available == 0) & (self.count > 0)
        extra = np.maximum(fleet - self.count, 0) * ~is_out
        return np.minimum(fleet, self.trucks_available + extra)


def scenario_of(problem: object, solution: Any, hours: int | None) -> Scenario:
    if isinstance(problem, OpenPit):
        return _of_hour(problem, solution, hours or DEFAULT_HOURS)
    if not isinstance(problem, Shift):
        raise InputError("only a mine can be simulated, with a plan for a shift or for an hour")
    if hours is not None:
        raise InputError("this is only for an hourly plan; a shift has its own length", "hours")
    return _of_shift(problem, solution)


def _of_shift(problem: Shift, solution: Any) -> Scenario:
    mine, data, plan = problem.mine, problem.data, problem.figures(solution)
    count = np.array([each.count for each in mine.trucks])
    return Scenario(
        period_minutes=data.period_minutes,
        clocks=[mine.clock(period) for period in range(mine.periods)],
        loaders=[each.name for each in mine.loaders],
        destinations=[each.name for each in mine.destinations],
        models=[each.name for each in mine.trucks],
        units=mine.grades,
        site=plan.site,
        loads=(plan.loads * data.fits[:, None]).astype(int),
        fleet=np.minimum(plan.fleet, count).astype(int),
        tonnes=plan.tonnes,
        content=np.nan_to_num(plan.grades) * plan.tonnes[..., None],
        grade=data.grade,
        face_tonnes=data.face_tonnes,
        route_minutes=np.repeat(data.route_minutes[..., None], len(count), axis=2),
        fill_minutes=data.fill_minutes,
        move_minutes=plan.moved * data.move_minutes,
        is_available=data.is_available,
        capacity=data.capacity,
        count=count,
        trucks_available=data.trucks_available,
        most=data.most,
        tipping=[
            (each.max_tipping, each.tip_minutes) if each.max_tipping else None
            for each in mine.destinations
        ],
    )


def _of_hour(problem: OpenPit, plan: Any, hours: int) -> Scenario:
    """Only the faces that have a loader are kept, so that a face has the number of its loader."""
    mine, data = problem.mine, problem.data
    problem.evaluate(plan)
    faces = np.flatnonzero(plan.loader_at != NOWHERE)
    faces = faces[np.argsort(plan.loader_at[faces])]
    loaders, models = plan.loader_at[faces], _models(problem)
    first = [trucks[0] for trucks in models.values()]
    trips = plan.trips[faces] * data.fits[loaders]
    lists = [trips.T[[t for t in trucks if plan.trips[:, t].any()]] for trucks in models.values()]
    goes_to = np.stack([data.material == 1, data.material == 0], axis=1)
    loads = goes_to[faces, :, None] * np.transpose([each.sum(axis=0) for each in lists])[:, None]
    fill = 60 * data.capacity[first] / np.maximum(data.loader_max[loaders, None], 1e-9)
    route = np.maximum(data.cycle_minutes[faces][:, first] - fill, 0)
    units = {name: "%" if g.unit == "fraction" else g.unit for name, g in mine.quality.items()}
    scale = [100 if unit == "%" else 1e6 for unit in units.values()]
    grade = np.array([[face.grades.get(g, 0.0) for g in units] for face in mine.faces]) * scale
    grade, sent = grade * goes_to[:, :1], goes_to.T * plan.rate
    count = np.array([sum(mine.trucks[t].available for t in each) for each in models.values()])

    def every_hour(values: Any) -> Any:
        return np.broadcast_to(values, (hours, *np.shape(values)))

    return Scenario(
        period_minutes=60.0,
        clocks=[f"+{hour}:00" for hour in range(hours)],
        loaders=[mine.loaders[each].name for each in loaders],
        destinations=["ore", "waste"],
        models=list(models),
        units=units,
        site=every_hour(np.arange(len(faces))),
        loads=every_hour(loads),
        fleet=np.minimum([len(each) for each in lists], count),
        lists=lists,
        tonnes=every_hour(sent.sum(axis=1)),
        content=every_hour(sent @ grade),
        grade=grade[faces],
        face_tonnes=hours * data.face_max[faces],
        route_minutes=np.repeat(route[:, None], 2, axis=1),
        fill_minutes=fill,
        move_minutes=every_hour(np.zeros(len(faces))),
        is_available=every_hour(np.ones(len(faces), bool)),
        capacity=data.capacity[first],
        count=count,
        trucks_available=every_hour(count),
        most=data.production_max[::-1],
        tipping=[None, None],
    )


def _models(problem: OpenPit) -> dict[str, list[int]]:
    """Group the trucks that are alike, and name each group for its capacity."""
    data, alike = problem.data, dict[object, list[int]]()
    for t, capacity in enumerate(data.capacity):
        key = capacity, data.fits[:, t].tobytes(), data.cycle_minutes[:, t].tobytes()
        alike.setdefault(key, []).append(t)
    names = {trucks[0]: f"{data.capacity[trucks[0]]:g} t" for trucks in alike.values()}
    uses = Counter(names.values())
    return {
        name if uses[name] == 1 else f"{name} like {problem.mine.trucks[t].name}": trucks
        for (t, name), trucks in zip(names.items(), alike.values(), strict=True)
    }
