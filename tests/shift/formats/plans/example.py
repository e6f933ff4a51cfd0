"""A small mine and a plan for it, whose figures can be worked out by hand."""

from attrs import asdict, evolve

from metaframe_shift import Shift
from metaframe_shift.formats.plans.overview import Overview
from metaframe_shift.model.mine import Destination, Face, GradeGoal, Loader, Mine, Route, Truck
from metaframe_shift.model.plan import Haul, Period, Plan

MINE = Mine(
    periods=3,
    period_minutes=120,
    start_hour=22,
    grades={"Cu": "%", "Au": "g/t"},
    faces=(
        Face("Rich", "ore", {"Cu": 1.0, "Au": 0.5}, tonnes=5000),
        Face("Poor", "ore", {"Cu": 0.4, "Au": 0.2}),
        Face("Cut", "waste", tonnes=900),
    ),
    loaders=(Loader("EX", 1200, at="Rich", move_minutes=30), Loader("WL", 600, at="Poor")),
    trucks=(Truck("Big", 4, 100, ("EX",), cost=10), Truck("Small", 5, 50)),
    destinations=(
        Destination("Mill", ("ore",), 600, max=800, quality={"Cu": GradeGoal(0.8, 0.5, 1.1)}),
        Destination("Dump", ("waste", "ore")),
    ),
    routes=(Route("Rich", "Mill", 20), Route("Poor", "Mill", 10), Route("Cut", "Dump", 15)),
)
PLAN = Plan(
    [
        Period(
            {"EX": "Rich", "WL": "Poor"},
            [Haul("EX", "Mill", "Big", 10), Haul("WL", "Mill", "Small", 10)],
        ),
        Period(
            {"EX": "Rich", "WL": "Cut"},
            [Haul("EX", "Mill", "Big", 8), Haul("EX", "Mill", "Small", 2)],
        ),
        Period({"EX": "Poor", "WL": "Cut"}, [Haul("WL", "Dump", "Small", 12)]),
    ]
)
RESULT = {
    "instance": "mine.toml",
    "version": "1",
    "objective": 1234.5,
    "feasible": True,
    "breakdown": {"production": 1200.0, "moves": 34.5},
    "violations": [],
}


def as_data(plan):
    """The plan as a result file holds it."""
    return asdict(plan, filter=lambda _, value: value != {})


def overview(mine=MINE, plan=PLAN, past=0, previous=None):
    problem = Shift(mine)
    figures = problem.figures(problem.decode(as_data(plan)))
    return Overview(mine, problem.data, figures, plan, past, previous)


def renamed(new):
    """The mine and the plan, with `new(name)` in the place of each name."""

    def each(items, *fields):
        return tuple(evolve(x, **{f: new(getattr(x, f)) for f in fields}) for x in items)

    mine = evolve(
        MINE,
        faces=each(MINE.faces, "name"),
        loaders=each(MINE.loaders, "name", "at"),
        trucks=each([evolve(truck, loaders=None) for truck in MINE.trucks], "name"),
        destinations=each(MINE.destinations, "name"),
        routes=each(MINE.routes, "face", "destination"),
    )
    periods = [
        Period(
            {new(loader): new(face) for loader, face in period.loaders.items()},
            list(each(period.hauls, "loader", "destination", "truck")),
        )
        for period in PLAN.periods
    ]
    return mine, Plan(periods)
