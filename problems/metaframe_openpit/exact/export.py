"""Write the paper's model as a file for other solvers."""

import tempfile
from pathlib import Path

from metaframe_mining.exact import highs
from metaframe_openpit.exact.model import Model
from metaframe_openpit.model.data import MineData

SUFFIXES = (".lp", ".mps")


def model_file(mine: MineData, suffix: str) -> bytes:
    """The content of an `.lp` or an `.mps` file."""
    program = Model.whole(mine).program
    names = list(program.columns.names()), list(program.rows.names())
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model").with_suffix(suffix)
        solver = highs.load({**program.arrays(), "names": names})
        highs.check(solver.writeModel(str(path)), "write the model")
        return path.read_bytes()
