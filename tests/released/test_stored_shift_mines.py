"""A shift mine that a user stored in version 1 of each format opens whole."""

from pathlib import Path

import pytest

from metaframe import load
from metaframe_shift import Destination, Face, GradeGoal, Loader, Lock, Mine, Outage, Route, Truck

FOLDER = Path(__file__).with_name("version_1") / "shift_mine"
QUALITY = {"Cu": GradeGoal(0.8, 0.6, 1.1, 3, 0.5), "Au": GradeGoal(max=1)}
MINE = Mine(
    start_hour=18.5,
    periods=3,
    period_minutes=90,
    grades={"Cu": "%", "Au": "g/t"},
    faces=[
        Face("Rich", "ore", {"Cu": 1.2, "Au": 0.5}, tonnes=9000),
        Face("Poor", "ore", {"Cu": 0.4, "Au": 1.25}, max_loaders=2),
        Face("Cut", "waste"),
    ],
    loaders=[Loader("EX", 1200, 0.85, "Rich", 30, 100), Loader("WL", 600)],
    trucks=[Truck("Big", 8, 100, ["EX"], 0.9, 50), Truck("Small", 6, 50)],
    destinations=[
        Destination("Mill", ["ore"], 1200, 900, 1500, 4, 2, QUALITY, 2, 1.5),
        Destination("Dump", ["waste", "ore"]),
    ],
    routes=[Route("Rich", "Mill", 15), Route("Poor", "Mill", 12.5), Route("Cut", "Dump", 10)],
    outages=[Outage("Big", 2, 2, 3), Outage("WL", 3)],
    locks=[Lock("EX", "Rich", 1, 2)],
)


@pytest.mark.parametrize("name", ["mine.toml", "mine.xlsx", "tables"])
def test_a_shift_mine_reads_the_same_in_each_form(name):
    assert load(FOLDER / name).problem.mine == MINE
