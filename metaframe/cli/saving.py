"""Save a result where the user asked for it or, failing that, wherever it can be saved."""

import pickle
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from metaframe.cli.output import tell
from metaframe.config.job import Job
from metaframe.config.saving import result_content
from metaframe.core.errors import InputError
from metaframe.core.problem import Solution
from metaframe.core.result import Result
from metaframe.io.backups import claim_name, save_file
from metaframe.io.result_file import Record, result_record, to_json


def save(job: Job, solution: Solution, record: Record, path: Path) -> Path | None:
    return save_content(lambda: result_content(job, solution, record, path), path)


def save_content(write: Callable[[], str | bytes], path: Path) -> Path | None:
    """Return the file that was written. Raise nothing, so that the other outputs are not lost."""
    content = None
    try:
        content = write()
        save_file(path, content)
    except BaseException as error:  # A plugin's writer may exit, or be stuck until Ctrl-C.
        cause = error if isinstance(error, InputError) else f"{path}: cannot be written: {error!r}"
        tell(str(cause), "Error")
        return None if content is None else save_elsewhere(content, path.name, [path])
    tell(f"Saved {path}")
    return path


def rescue(job: Job, result: Result, outs: Sequence[Path]) -> None:
    """Save a result that would be lost. If the problem cannot encode it, pickle the solution."""
    content: str | bytes
    try:
        content, suffix = to_json(result_record(job, result)), ".json"
    except BaseException:
        content, suffix = pickle.dumps(result.solution), ".pickle"
    save_elsewhere(content, (outs[0].stem if outs else "result") + suffix, outs)


def save_elsewhere(content: str | bytes, name: str, outs: Sequence[Path]) -> Path | None:
    for folder in _folders(outs):
        with suppress(OSError):
            path = claim_name((folder / name).with_stem(f"{Path(name).stem}.rescued"))
            try:
                save_file(path, content)
            except InputError:
                path.unlink()
                continue
            tell(f"the result is saved as {path}, so that it is not lost", "Warning")
            return path
    return None


def _folders(outs: Sequence[Path]) -> Iterator[Path]:
    """With no --out, as in `metaframe solve | head`, nothing is put into the user's folders."""
    if outs:
        yield from (outs[0].parent, Path())
    with suppress(OSError):
        yield Path(tempfile.mkdtemp(prefix="metaframe-"))
