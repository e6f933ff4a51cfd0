"""Write a front as JSON or as CSV, and take one point from its JSON file."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from metaframe.core.errors import InputError, in_file
from metaframe.core.fronts.points import Front, Point
from metaframe.core.validators import check_format, check_whole
from metaframe.io.csv_text import csv_text
from metaframe.io.files import read_json
from metaframe.io.fronts.page import page
from metaframe.io.parsing import join, parse
from metaframe.io.result_file import LoadedInstance, Record, encoded, origin_of, rounded, to_json

FRONT_FORMAT = 1
MOST_BYTES = 2**30
"""A front holds up to a thousand solutions, so its file may be larger than other inputs."""


def front_record(job: LoadedInstance, front: Front) -> Record:
    """Describe a front, and how its search went."""

    def described(point: Point) -> Record:
        return {
            "term": rounded(point.term),
            "rest": rounded(point.rest),
            "objective": rounded(point.objective),
            "terms": {name: rounded(value) for name, value in point.terms.items()},
            "solution": encoded(job.problem, point.solution),
        }

    return {
        "format": FRONT_FORMAT,
        "term": front.terms[0],
        "terms": list(front.terms),
        "maximize": front.maximize,
        "problem": job.config["problem"]["type"],
        **origin_of(job),
        "seed": front.seed,
        "workers": int(front.workers),
        "seconds": round(front.seconds, 6),
        "seconds_to_best": round(front.seconds_to_best, 6),
        "iterations": front.iterations,
        "stop_reason": front.stop_reason,
        "config": job.config,
        "front": list(map(described, front.points)),
    }


def read_point(path: Path, point: int) -> Record:
    """Read one point, counted from 1, in the form that `read_record` gives."""
    record = read_json(path, limit=MOST_BYTES)
    with in_file(path):
        if not isinstance(record, dict) or "front" not in record:
            raise InputError("only a front, as `metaframe tradeoff` saves it, has points")
        check_format(record.get("format", FRONT_FORMAT), FRONT_FORMAT)
        if not (points := parse(list[Any], record["front"], "front")):
            raise InputError("it has no points, as no feasible solution was found", "front")
        check_whole(point, "point", 1, len(points))
        if not isinstance(chosen := points[point - 1], dict) or "solution" not in chosen:
            raise InputError("this key is required", join(join("front", point - 1), "solution"))
        return record | {"solution": chosen["solution"]}


def _csv(_: Front, record: Record) -> str:
    rows = [
        [number, *point["terms"].values(), point["rest"], point["objective"]]
        for number, point in enumerate(record["front"], 1)
    ]
    first, *last = own = "point", "rest", "objective"
    terms = [f"{name} (term)" if name.lower() in own else name for name in record["terms"]]
    return csv_text([[first, *terms, *last], *rows])


WRITERS: dict[str, Callable[[Front, Record], str]] = {
    ".json": lambda _, record: to_json(record),
    ".csv": _csv,
    ".html": page,
}
