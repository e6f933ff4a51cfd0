"""Save a job's result or its instance, in the format of the file's suffix."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Protocol

from metaframe.config.lookup import is_instance, without_warnings
from metaframe.core.errors import InputError, in_file, unknown
from metaframe.core.optional import or_default
from metaframe.core.optional.problems import (
    SupportsInstanceWriters,
    SupportsSolutionReaders,
    SupportsSolutionWriters,
)
from metaframe.core.problem import Solution
from metaframe.io.backups import save_file
from metaframe.io.files import check_writable, is_same_file, write_folder
from metaframe.io.result_file import LoadedInstance, Record, read_record, to_json
from metaframe.plugins.registry import Registry


class LoadedJob(LoadedInstance, Protocol):
    """The part of a `Job` that saving needs."""

    @property
    def instance_files(self) -> Sequence[Path]: ...
    @property
    def registry(self) -> Registry: ...


def check_output(job: LoadedJob, path: Path, suffixes: Iterable[str] = ()) -> None:
    """Refuse a path for a result if it cannot be written, or if writing it would do harm."""
    suffix, own_suffixes = path.suffix.lower(), {each.suffix.lower() for each in job.instance_files}
    if any(is_same_file(path, file) for file in (job.instance, *job.instance_files)):
        raise InputError("this is the instance; choose another name for the result", file=path)
    if suffix not in (writers := list(suffixes or _result_writers(job))):
        raise InputError(unknown("file type", path.suffix, writers), file=path)
    if suffix in own_suffixes and is_same_file(path.resolve().parent, job.instance):
        cause = "this would become a part of the instance; save it outside that folder"
        raise InputError(cause, file=path)
    check_writable(path)
    if path.exists() and (is_instance(path, job.registry) or _is_part_of_instance(job, path)):
        raise InputError("this is an instance; choose another name for the result", file=path)


def result_content(job: LoadedJob, solution: Solution, record: Record, path: Path) -> str | bytes:
    with in_file(path):
        return _result_writers(job)[path.suffix.lower()](solution, record)


def write_instance(job: LoadedJob, path: Path) -> None:
    writers = or_default(job.problem, SupportsInstanceWriters).instance_writers()
    if not writers:
        cause = f"cannot be converted: {job.config['problem']['type']} writes no instance files"
        raise InputError(cause, file=job.instance)
    if any(is_same_file(each, job.instance) for each in (path, path.resolve().parent)):
        raise InputError("this would change the instance; choose another name", file=path)
    suffix = "" if path.is_dir() and path.suffix.lower() not in writers else path.suffix.lower()
    if suffix not in writers:
        cause = unknown("file type", suffix, [each or "none (a folder)" for each in writers])
        if "" in writers:
            cause += f". For a file for each table, name a folder, such as {path.stem}"
        raise InputError(cause, file=path)
    if suffix:
        check_writable(path)
    with in_file(path):
        content = writers[suffix]()
    if not isinstance(content, Mapping):
        save_file(path, content, source=str(job.instance.resolve()))
    elif suffix in content:
        _write_side_by_side(job, path, content)
    else:
        write_folder(path, content)


def _write_side_by_side(job: LoadedJob, path: Path, contents: Mapping[str, bytes]) -> None:
    """Write files that differ only in their suffixes. The instance's own stay, and are shared."""
    files = {path.with_suffix(key): each for key, each in contents.items()}
    files[path] = files.pop(path.with_suffix(path.suffix.lower()))  # It comes last.
    new = [file for file in files if not any(is_same_file(file, x) for x in job.instance_files)]
    if path not in new:
        raise InputError("this would change the instance; choose another name", file=path)
    for file in new:
        check_writable(file)
    for file in new:
        save_file(file, files[file], source=str(job.instance.resolve()))


def _is_part_of_instance(job: LoadedJob, path: Path) -> bool:
    """Tell whether a file that is no solution lies in a folder that is an instance."""
    if path.suffix.lower() in or_default(job.problem, SupportsSolutionReaders).solution_readers():
        try:
            with without_warnings():
                read_record(path, job.problem)
        except Exception:  # A plugin's reader may raise anything at a file that is not its own.
            return is_instance(path.parent, job.registry)
    return False


def _result_writers(job: LoadedJob) -> dict[str, Callable[[Solution, Record], str | bytes]]:
    own = or_default(job.problem, SupportsSolutionWriters).solution_writers()
    return {**own, ".json": lambda _, record: to_json(record)}
