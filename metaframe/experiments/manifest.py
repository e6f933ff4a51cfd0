"""The file `experiment.json`, which lists and labels the runs of a folder's latest plan."""

import json
from pathlib import Path
from typing import Any

from attrs import asdict, field, frozen
from attrs.validators import matches_re

from metaframe.core.errors import InputError, in_file
from metaframe.core.validators import check_format, within
from metaframe.io.files import read_json
from metaframe.io.parsing import parse

MANIFEST = "experiment.json"
MANIFEST_FORMAT = 1


@frozen
class Cell:
    """One instance with one config. The names of its run files begin with `key`."""

    instance: str
    config: str
    key: str = field(validator=matches_re(r"[0-9a-f]+-[0-9a-f]+"))
    seeds: int = field(validator=within(1))
    """It runs with this many of the experiment's seeds."""


@frozen(kw_only=True)
class Manifest:
    format: int = MANIFEST_FORMAT
    title: str
    environment: dict[str, str]
    seeds: list[int]
    paths: dict[str, str]
    maximize: dict[str, bool]
    references: dict[str, float]
    configs: dict[str, Any]
    cells: list[Cell]
    terms: list[str] = field(factory=list)
    reference_points: dict[str, list[float]] = field(factory=dict)

    def to_json(self) -> str:
        """Only an experiment on fronts has the last two keys, which older releases refuse."""
        unused = () if self.terms else ("terms", "reference_points")
        data = {key: value for key, value in asdict(self).items() if key not in unused}
        return json.dumps(data, indent=1) + "\n"


def read_manifest(folder: Path) -> Manifest:
    path = folder / MANIFEST
    if not path.is_file():
        cause = f"holds no experiment (no {MANIFEST}); name the --out of `metaframe experiment`"
        raise InputError(cause, file=folder)
    data = read_json(path, limit=2**30)
    with in_file(path):
        check_format(parse(dict[str, Any], data).get("format"), MANIFEST_FORMAT)
        return parse(Manifest, data)
