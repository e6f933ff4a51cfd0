"""Write the JSON result file, and read the solution of any saved file."""

import json
import logging
import math
from collections.abc import Iterator, Mapping, Set
from pathlib import Path
from typing import Any, Protocol

import attrs

from metaframe.core.errors import InputError, MetaframeError, in_file
from metaframe.core.optional import or_default
from metaframe.core.optional.problems import (
    SupportsExplain,
    SupportsSolutionReaders,
    SupportsSolutionWriters,
)
from metaframe.core.problem import (
    Advice,
    Breakdown,
    Evaluation,
    Problem,
    Solution,
    cost_of,
    evaluate,
)
from metaframe.core.result import Result
from metaframe.core.rounding import result_tolerance
from metaframe.core.validators import check_format
from metaframe.core.version import __version__
from metaframe.core.wording import readable
from metaframe.io.files import read_json
from metaframe.io.shell import set_option

RESULT_FORMAT = 1

Record = dict[str, Any]
"""The content of a result file, as JSON data."""


class LoadedInstance(Protocol):
    """The part of a `Job` that a result file records."""

    @property
    def problem(self) -> Problem: ...
    @property
    def config(self) -> Mapping[str, Any]: ...
    @property
    def instance(self) -> Path: ...
    @property
    def instance_hash(self) -> str: ...


def solution_record(job: LoadedInstance, solution: Solution) -> Record:
    """Describe a solution and its score."""
    return _record(job, solution, *_score(job.problem, solution))


def _score(problem: Problem, solution: Solution) -> tuple[Evaluation, Breakdown]:
    return evaluate(problem, solution), or_default(problem, SupportsExplain).explain(solution)


def _record(
    job: LoadedInstance, solution: Solution, evaluation: Evaluation, breakdown: Breakdown
) -> Record:
    return {
        "format": RESULT_FORMAT,
        "problem": job.config["problem"]["type"],
        "objective": rounded(evaluation.objective),
        "feasible": bool(evaluation.feasible),
        "penalty": rounded(evaluation.penalty),
        "breakdown": {name: rounded(value) for name, value in breakdown.terms.items()},
        "penalties": {name: rounded(value) for name, value in breakdown.penalties.items()},
        "violations": list(breakdown.violations),
        **origin_of(job),
        "solution": encoded(job.problem, solution),
    }


def origin_of(job: LoadedInstance) -> Record:
    name = readable(_name_of(job.instance))
    return {"instance": name, "instance_hash": job.instance_hash, "version": __version__}


def _name_of(path: Path) -> str:
    """The file's name, or for "." and ".." the name of that folder."""
    return path.resolve().name if path.name in ("", "..") else path.name


def result_record(job: LoadedInstance, result: Result) -> Record:
    """Describe the best solution of a search, and how the search went."""
    bound = None if result.proven == "infeasible" else result.bound  # JSON has no infinity.
    try:
        score = _score(job.problem, result.solution)
        if not math.isfinite(cost_of(job.problem, score[0])):
            raise MetaframeError(f"it now scores {score[0]}")
    except (Exception, SystemExit) as error:  # It may be the very error that ended the search.
        warning = "the result lacks its terms and its broken limits, as the problem raised %r"
        logging.getLogger("metaframe").warning(warning, error)
        score = Evaluation(result.objective, result.penalty, result.feasible), Breakdown()
    return _record(job, result.solution, *score) | {
        "bound": None if bound is None else rounded(bound),
        "proven": result.proven,
        "seed": _as_json(result.seed),
        "workers": int(result.workers),
        "seconds": round(result.seconds, 6),
        "seconds_to_best": round(result.seconds_to_best, 6),
        "iterations": result.iterations,
        "evaluations": result.evaluations,
        "stop_reason": result.stop_reason,
        "trace": [[round(seconds, 6), rounded(objective)] for seconds, objective in result.trace],
        "moves": {name: attrs.asdict(stats) for name, stats in result.moves.items()},
        "config": job.config,
    }


def advice_record(advice: Advice | None) -> Record:
    """Return the keys that advice adds to a result."""
    if advice is None:
        return {}
    told = {"summary": advice.summary, "changes": list(advice.changes), "details": advice.details}
    proof = {"bound": None, "proven": "infeasible"} if advice.proves_infeasible else {}
    return {"advice": told, **proof}


def to_json(record: Mapping[str, Any]) -> str:
    """Write one line for each key, so that the file stays short enough to read."""
    pairs = _as_json(record).items()
    lines = [f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in pairs]
    return "{\n" + ",\n".join(lines) + "\n}\n"


def read_record(path: Path, problem: Problem) -> Record:
    """Read a result file. A file in one of the problem's own formats gives only a `solution`."""
    suffix = path.suffix.lower()
    readers = or_default(problem, SupportsSolutionReaders).solution_readers()
    with in_file(path):
        if suffix in readers:
            return {"solution": readers[suffix](path)}
        if suffix in or_default(problem, SupportsSolutionWriters).solution_writers():
            readable = ", ".join([".json", *readers])
            raise InputError(f"a {suffix} file cannot be read back; use one of {readable}")
        record = read_json(path)
        if isinstance(record, dict) and "front" in record and "solution" not in record:
            advice = "take one with `metaframe evaluate INSTANCE FILE --point N --out NEW.json`"
            raise InputError(f"this is a front, which has several solutions; {advice}")
        if not isinstance(record, dict) or "solution" not in record:
            raise InputError("this key is required", "solution")
        check_format(record.get("format", RESULT_FORMAT), RESULT_FORMAT)
        return record


def differences(record: Record, job: LoadedInstance) -> Iterator[str]:
    """Say how the job differs from the one that a saved result was made for."""
    if record.get("instance_hash", job.instance_hash) != job.instance_hash:
        yield f"was made for another instance, or before {job.instance.name} was edited"
    config = record.get("config")
    if isinstance(config, dict) and isinstance(config.get("problem"), dict):
        then, now = (dict(_leaves(each["problem"], "problem")) for each in (config, job.config))
        for key in sorted(then.keys() | now.keys()):
            if key not in then:
                if not any(other.startswith(f"{key}.") for other in then):
                    yield f"was made without {key}, which is set here"
            elif then[key] != now.get(key):
                option = set_option(key, then[key])
                yield f"was made with other settings; to score it alike, add {option}"


def _leaves(table: Mapping[str, Any], place: str) -> Iterator[tuple[str, Any]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _leaves(value, f"{place}.{key}")
        else:
            yield f"{place}.{key}", value


def encoded(problem: Any, solution: Solution) -> Any:
    """Return a solution as data for JSON. The problem's `encode` may give numpy's values."""
    return _as_json(problem.encode(solution))


def _as_json(value: Any) -> Any:
    """Turn numpy's numbers and arrays into Python's own, at any depth, and sets into lists.

    Unlike a setting's, a solution's 32-bit floats must keep their exact values.
    """
    if value is None or type(value) in (int, float, str, bool):
        return value
    if hasattr(value, "tolist"):
        plain = value.tolist()  # Only a long double stays what it is.
        return float(plain) if type(plain) is type(value) else _as_json(plain)
    if isinstance(value, Mapping):
        return {_as_json(key): _as_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range | Set):
        return (tuple if isinstance(value, tuple) else list)(map(_as_json, value))
    return value


def rounded(value: float) -> float:
    """Drop rounding errors, such as the tail of 227.12000000000003."""
    short = float(f"{value:.13g}")
    return short if abs(short - value) <= result_tolerance(value) else float(value)
