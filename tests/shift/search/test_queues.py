"""A plan that allows for queues is delivered, in a simulation with another seed."""

import pytest
from attrs import evolve

from metaframe_shift import Destination, Face, Loader, Mine, Route, Shift, Truck, simulate
from tests.support.shift_mines import score

pytestmark = pytest.mark.slow

# Five trucks match the loader, and can just fill the goal if they never wait. The parts that cannot
# work give the mine the shape of the other tests' mines, so that it shares their compiled code.
NONE = Truck("None", 0, 100)
MINE = Mine(
    periods=2,
    period_minutes=240,
    grades={"Cu": "%", "Au": "g/t"},
    faces=[Face("Pit", "ore"), Face("Cap", "waste")],
    loaders=[Loader("EX", 1500), Loader("Parked", 100, max_utilization=0)],
    trucks=[Truck("T", 8, 100, cost=50), NONE],
    destinations=[Destination("Mill", ["ore"], goal=1500), Destination("Dump", ["waste"])],
    routes=[Route("Pit", "Mill", 16)],
)


def with_mill(**changes):
    return {"destinations": [evolve(MINE.destinations[0], **changes), MINE.destinations[1]]}


def solved(mine, config):
    shift, changes = Shift(mine), {"search.variation": 0.4} if config == "queues" else {}
    result = shift.solve(config=config, overrides=changes, max_iterations=200)
    data = shift.encode(result.solution)
    assert score(mine, data) == (pytest.approx(result.objective), [])
    played = simulate(shift, shift.decode(data), variation=0.4, seed=99)
    return data, played.delivered.mean[0], played.planned[0]


def test_more_trucks_are_put_to_work_and_more_is_delivered():
    _, before, promised = solved(MINE, "default")
    assert promised == 12_000 and before < 0.93 * promised
    plan, delivered, planned = solved(MINE, "queues")
    assert delivered > max(0.98 * planned, before * 0.97)
    assert plan["trucks"]["T"] > planned / 12_000 * 5


@pytest.mark.parametrize(
    "changes",
    [
        {"trucks": [Truck("T", 4, 100), NONE]},
        with_mill(max_tipping=1, tip_minutes=6),
    ],
    ids=["few trucks", "one place to tip"],
)
def test_less_is_promised_where_more_trucks_cannot_help(changes):
    _, delivered, planned = solved(evolve(MINE, **changes), "queues")
    assert 6_500 < 0.98 * planned < delivered


def test_a_minimum_that_queues_put_out_of_reach_gets_a_warning(caplog):
    mine = evolve(MINE, **with_mill(min=1500), trucks=[Truck("T", 5, 100), NONE])
    assert solved(mine, "queues")[2] == 12_000
    assert "with queues, a destination gets only" in caplog.text
