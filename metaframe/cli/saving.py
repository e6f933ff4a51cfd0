"""Saves a solution in the format of each output's suffix."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from metaframe.cli.output import tell
from metaframe.config.job import Job
from metaframe.config.records import to_json
from metaframe.core.errors import InputError, in_file, unknown
from metaframe.core.files import check_writable, is_same_file, write_atomically
from metaframe.core.problem import ask


def check_outputs(job: Job, outs: Sequence[str]) -> None:
    writers, own_suffixes = _writers(job), {file.suffix.lower() for file in job.instance_files}
    for path in map(Path, outs):
        if any(is_same_file(path, file) for file in (job.instance, *job.instance_files)):
            raise InputError("this is the instance; choose another name for the result", file=path)
        if (suffix := path.suffix.lower()) not in writers:
            raise InputError(unknown("file type", path.suffix, writers), file=path)
        if suffix in own_suffixes and is_same_file(path.resolve().parent, job.instance):
            cause = "this would become a part of the instance; save it outside that folder"
            raise InputError(cause, file=path)
        check_writable(path)


def save(job: Job, solution: Any, record: dict[str, Any], path: Path) -> bool:
    """Tell how it went, and raise nothing: a writer's failure must not lose the other outputs."""
    try:
        with in_file(path):
            write_atomically(path, _writers(job)[path.suffix.lower()](solution, record))
    except InputError as error:
        tell(str(error), "Error")
    except Exception as error:
        tell(f"{path}: cannot be written: {error!r}", "Error")
    else:
        tell(f"Saved {path}")
        return True
    return False


def _writers(job: Job) -> dict[str, Any]:
    return {**ask(job.problem, "solution_writers"), ".json": lambda _, record: to_json(record)}
