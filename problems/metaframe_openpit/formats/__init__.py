"""The files that a mine comes in."""

from pathlib import Path

from metaframe import InputError, in_file, unknown
from metaframe_openpit.formats.dat import read_dat
from metaframe_openpit.formats.toml import read_mine_toml
from metaframe_openpit.mine import Mine

READERS = {".toml": read_mine_toml, ".dat": read_dat}


def read_mine(path: str | Path) -> Mine:
    """Read a mine in the format of its extension."""
    path = Path(path)
    with in_file(path):
        if (suffix := path.suffix.lower()) not in READERS:
            raise InputError(unknown("file type", suffix, READERS))
        return READERS[suffix](path)
