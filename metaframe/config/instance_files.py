"""The files that make up an instance, and the hash of their content."""

import hashlib
import os
from collections.abc import Sequence
from pathlib import Path

from metaframe.core.errors import InputError
from metaframe.core.optional import implements
from metaframe.core.optional.readers import SupportsFiles
from metaframe.core.problem import Reader


def files_of(reader: Reader, path: Path) -> list[Path]:
    """Return the files that the reader names, or else the file itself or those in the folder."""
    if implements(reader, SupportsFiles):
        files = list(reader.files(path))
    else:
        files = [each for each in path.glob("*") if not each.name.startswith(".")]
    return sorted({file for file in (path, *files) if file.is_file()})


def hash_of(path: Path, files: Sequence[Path]) -> str:
    """Return the SHA-256 of an instance. Renaming the instance does not change it."""
    if list(files) == [path]:
        return _sha256(path)
    folder, stem = (path, "") if path.is_dir() else (path.parent, path.stem)
    roles = {Path(os.path.relpath(file, folder)).as_posix(): file for file in files}
    parts = sorted(f"{role.removeprefix(stem)}:{_sha256(file)}" for role, file in roles.items())
    return hashlib.sha256("\n".join(parts).encode(errors="replace")).hexdigest()


def _sha256(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", file=path) from None
