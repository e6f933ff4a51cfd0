"""A shift plan that a user stored in version 1 of each format opens whole."""

from pathlib import Path

import pytest

from metaframe import load

FOLDER = Path(__file__).with_name("version_1") / "shift_plan"
PERIODS = [
    ({"EX": "Rich", "WL": "Poor"}, [("EX", "Mill", "Big", 10), ("WL", "Mill", "Small", 10)]),
    ({"EX": "Rich", "WL": "Cut"}, [("EX", "Mill", "Big", 8), ("EX", "Mill", "Small", 2)]),
    ({"EX": "Poor", "WL": "Cut"}, [("WL", "Dump", "Small", 12)]),
]
KEYS = "loader", "destination", "truck", "loads"


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_a_shift_plan_has_its_faces_hauls_and_trucks(suffix):
    job, path = load(FOLDER / "mine.toml"), FOLDER / f"plan{suffix}"
    periods = [
        {"loaders": faces, "hauls": [dict(zip(KEYS, haul, strict=True)) for haul in hauls]}
        for faces, hauls in PERIODS
    ]
    plan = job.problem.solution_readers()[suffix](path)
    assert plan == {"periods": periods, "trucks": {"Big": 4, "Small": 3}}
    # 1,800 t off the goal, 900 t that are 25% over in Cu, and 3 trucks at 10.
    assert job.evaluate(path)["objective"] == pytest.approx(1800 + 225 + 30)
