"""The optional methods of readers."""

from collections.abc import Iterable, Set
from pathlib import Path
from typing import Protocol

from metaframe.core.problem import Problem


class SupportsFiles(Protocol):
    """A reader whose instances have several files, which are hashed and sent to remote workers."""

    def files(self, path: Path) -> Iterable[Path]:
        """Name the files of an instance. Without this, a folder's are those directly in it.

        Args:
            path: The path that `read` is given.

        Returns:
            Every file that `read` opens.
        """


class SupportsRecognise(Protocol):
    """A reader that shares its suffixes with other problems, and knows its files at a glance."""

    def recognises(self, tables: Set[str]) -> bool:
        """Tell whether a file that does not name this problem may be one of its instances.

        Args:
            tables: The names of the file's sheets, of the folder's CSV files, or of the top-level
                keys in TOML. They are in lower case, without accents, spaces and underscores.

        Returns:
            False to leave the file, and the wording of its errors, to the other problems.
        """


class SupportsConvert(Protocol):
    """A reader that makes instances from those of another problem, for `convert --problem`."""

    def convert(self, problem: Problem) -> Problem | None:
        """Convert an instance. Log a warning for whatever does not carry over.

        Args:
            problem: An instance of another problem.

        Returns:
            An instance of this problem, or None if that kind of problem cannot be converted.
        """
