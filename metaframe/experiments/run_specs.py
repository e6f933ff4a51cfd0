"""What identifies a run: its instance and plugin files, the resolved config and the seed."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from attrs import field, frozen

from metaframe.config.job import Job
from metaframe.plugins.plugin_file import PluginFile

DIGITS = 12


def config_key(config: Mapping[str, Any]) -> str:
    return hashlib.sha256(json.dumps(config, sort_keys=True).encode()).hexdigest()[:DIGITS]


def case_key(instance_hash: str, config: Mapping[str, Any], plugin_hashes: Sequence[str]) -> str:
    if plugin_hashes:
        instance_hash = config_key({"instance": instance_hash, "plugins": plugin_hashes})
    return f"{instance_hash[:DIGITS]}-{config_key(config)}"


def run_name(key: str, seed: int) -> str:
    """Name a run by hashes and a number, so that no user's label becomes a path."""
    return f"{key}-{seed}"


@frozen
class Case:
    """An instance with a resolved config. It is plain data, so it can travel to a worker."""

    instance: Path
    instance_hash: str
    files: Sequence[Path]
    config: Mapping[str, Any]
    plugins: tuple[PluginFile, ...] = ()
    key: str = field(init=False)

    @key.default
    def _key(self) -> str:
        return case_key(self.instance_hash, self.config, self.plugin_hashes)

    @classmethod
    def of(cls, job: Job) -> "Case":
        files = [file.absolute() for file in job.instance_files]
        plugins = tuple(job.registry.files.values())
        return cls(job.instance.absolute(), job.instance_hash, files, job.config, plugins)

    @property
    def plugin_hashes(self) -> list[str]:
        return sorted(each.digest for each in self.plugins)

    @property
    def terms(self) -> tuple[str, ...]:
        """The terms of the trade-off, if its runs find fronts."""
        return tuple(self.config.get("tradeoff", {}).get("terms", ()))

    @property
    def time_limit(self) -> float | None:
        limit: float | None = self.config["stop"].get("time_limit")
        return limit


@frozen
class RunSpec:
    """One run: a case with a seed."""

    case: Case
    seed: int

    @property
    def name(self) -> str:
        return run_name(self.case.key, self.seed)


@frozen
class Failure:
    """Why a run has no result."""

    error: str
    traceback: str = ""


RunOutput = str | Failure
"""How a run ended: the text of its result file, or a failure."""
