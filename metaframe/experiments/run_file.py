"""Read a stored run, and notice if it is damaged."""

import json
import math
from array import array
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from attrs import frozen

from metaframe.core.errors import InputError
from metaframe.core.move_stats import MoveStats
from metaframe.core.validators import check_format
from metaframe.experiments.run_specs import case_key, run_name
from metaframe.io.fronts.files import FRONT_FORMAT
from metaframe.io.parsing import parse
from metaframe.io.result_file import RESULT_FORMAT

FIGURES = {
    "objective": float,
    "feasible": bool,
    "seconds": float,
    "seconds_to_best": float,
    "iterations": int,
    "evaluations": int,
}


@frozen
class Trace(Sequence[Sequence[float]]):
    """Pairs of seconds and objective, at 16 bytes each rather than the 130 of nested lists."""

    seconds: Sequence[float]
    objectives: Sequence[float]

    def __len__(self) -> int:
        return len(self.seconds)

    def __iter__(self) -> Iterator[tuple[float, float]]:
        return zip(self.seconds, self.objectives, strict=True)

    def __getitem__(self, index: Any) -> Any:
        pair = self.seconds[index], self.objectives[index]
        return Trace(*pair) if isinstance(index, slice) else pair


@frozen
class StoredRun:
    """`figures` has the values for the fields of an `Outcome`."""

    figures: dict[str, Any]
    environment: dict[str, str]


def read_run(path: Path) -> StoredRun:
    """Raise InputError unless the file is the whole result of the run that its name stands for."""
    try:
        record = json.loads(path.read_bytes())
        is_front = "front" in record
        check_format(record["format"], FRONT_FORMAT if is_front else RESULT_FORMAT)
        key = case_key(record["instance_hash"], record["config"], record.get("plugin_hashes", ()))
        if run_name(key, record["seed"]) != path.stem:
            raise InputError("it holds another run")
        if not all("solution" in each for each in record.get("front", [record])):
            raise KeyError("solution")
        environment = parse(dict[str, str], record.get("environment", {}), "environment")
        return StoredRun(_front_figures(record) if is_front else _figures(record), environment)
    except KeyError as error:
        raise InputError(f"it lacks {error}") from None
    except InputError:
        raise
    except (OSError, ValueError, TypeError, AttributeError, OverflowError, RecursionError) as error:
        raise InputError(f"it is not a whole result ({error})") from None


def _front_figures(record: dict[str, Any]) -> dict[str, Any]:
    """The objective comes later, since a hypervolume depends on the other runs."""
    terms = record["config"]["tradeoff"]["terms"]
    rows = [[*(each["terms"][name] for name in terms), each["rest"]] for each in record["front"]]
    front = [array("d", row) for row in rows]
    if not math.isfinite(sum(map(sum, front))):
        raise InputError("must have finite numbers", "front")
    keys = "seconds", "seconds_to_best", "iterations"
    figures: dict[str, Any] = {key: parse(FIGURES[key], record[key], key) for key in keys}
    return figures | {"front": front, "feasible": bool(front)}


def _figures(record: dict[str, Any]) -> dict[str, Any]:
    figures: dict[str, Any] = {key: parse(kind, record[key], key) for key, kind in FIGURES.items()}
    seconds = array("d", [second for second, _ in record["trace"]])
    objectives = array("d", [objective for _, objective in record["trace"]])
    if not math.isfinite(sum(seconds) + sum(objectives)):
        raise InputError("must have finite numbers", "trace")
    return figures | {
        "bound": None if record["bound"] is None else parse(float, record["bound"], "bound"),
        "trace": Trace(seconds, objectives),
        "moves": {
            name: MoveStats(int(each["tries"]), int(each["improvements"]), float(each["seconds"]))
            for name, each in record["moves"].items()
        },
    }
