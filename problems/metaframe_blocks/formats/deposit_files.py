"""Read a deposit in whichever format its file has."""

from pathlib import Path

from metaframe import InputError, in_file
from metaframe_blocks.formats.block_model.reading import read_block_model
from metaframe_blocks.formats.block_model.settings import read_settings
from metaframe_blocks.formats.minelib import companion_file, read_minelib
from metaframe_blocks.model.conversion import to_deposit
from metaframe_blocks.model.deposit import Deposit


def read_deposit(path: str | Path) -> Deposit:
    """Read a deposit from a block model, or from MineLib's files.

    Args:
        path: A block model's `.toml` file, which names its CSV file, or else a `.cpit`, `.pcpsp` or
            `.upit` file. Those need the `.prec` file of the same name beside them. A `.blocks` file
            there is optional, and gives the blocks' positions.

    Returns:
        The checked deposit.

    Raises:
        InputError: If a file is missing, too large or faulty. It names the file and the place.
    """
    path = Path(path)
    if path.suffix.lower() == ".csv":
        cause = "name the TOML file that gives this model's prices and slopes"
        raise InputError(
            f"{cause}; `metaframe init --problem blocks` writes one to edit", file=path
        )
    if path.suffix.lower() != ".toml":
        return read_minelib(path)
    with in_file(path):
        return to_deposit(read_block_model(path))


def files_of(path: Path) -> list[Path]:
    if path.suffix.lower() == ".toml":
        with in_file(path):
            return [path, read_settings(path).csv_path(path)]
    companions = [companion_file(path, suffix) for suffix in (".prec", ".blocks")]
    return [path, *filter(Path.exists, companions)]
