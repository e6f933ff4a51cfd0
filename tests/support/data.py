"""The public instances, which are not part of the project."""

import os
from pathlib import Path

ROOT = Path(__file__).parents[2]

# The best known objective by mine and utilisation; docs/benchmarks.md gives the sources.
BEST = {
    ("opm1", 85): 227.12,
    ("opm2", 85): 252.414,
    ("opm3", 85): 164022.79,
    ("opm4", 85): 164054.04,
    ("opm1", 75): 227.12,
    ("opm2", 75): 255.872,
    ("opm3", 75): 164025.79,
    ("opm4", 75): 164056.68,
    ("opm5", 75): 226.04,
    ("opm6", 75): 236.004,
    ("opm7", 75): 164017.14,
    ("opm8", 75): 164018.22,
}


def data_folder():
    name = os.environ.get("METAFRAME_DATA")
    return Path(name).resolve() if name else None
