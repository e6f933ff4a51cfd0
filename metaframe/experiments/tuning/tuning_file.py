"""Read and check the TOML file that defines a tuning."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from attrs import evolve, field, frozen

from metaframe.config.loading import JobSetup, set_up
from metaframe.config.overrides import parts_of
from metaframe.core.errors import InputError, in_file
from metaframe.core.validators import check_format, not_empty, within
from metaframe.experiments.experiment_file import ConfigEntry, ExperimentFile
from metaframe.experiments.named_files import find_config, find_instances
from metaframe.experiments.run_specs import Case
from metaframe.experiments.tuning.space import dimensions
from metaframe.io.files import read_toml
from metaframe.io.parsing import parse
from metaframe.plugins.registry import Registry

TUNING_FORMAT = 1

Settings = Mapping[str, Any]
"""Values by dotted key. With none, it stands for the config that tuning begins with."""


@frozen(kw_only=True)
class TuningFile:
    format: int = TUNING_FORMAT
    problem: str | None = None
    instances: list[str] = field(validator=not_empty)
    held_out: list[str] = field(factory=list)
    config: str | None = None
    trials: int = field(default=30, validator=within(1, 2000))
    seeds: int = field(default=3, validator=within(1, 10_000))
    held_out_seeds: int = field(default=10, validator=within(1, 10_000))
    stop: dict[str, Any] = field(factory=dict)
    set: dict[str, Any] = field(factory=dict)
    space: dict[str, Any] = field(validator=not_empty)


@frozen
class InstanceSet:
    """Instances, each read once, with the seeds to run on them."""

    cases: list[Case]
    maximize: list[bool]
    seeds: range


class Tuning:
    """A tuning file, with every instance and every end of its space checked."""

    def __init__(self, path: Path, registry: Registry) -> None:
        data = read_toml(path)
        with in_file(path):
            check_format(data.get("format", TUNING_FORMAT), TUNING_FORMAT)
            self.file = file = parse(TuningFile, data)
            self.space = dimensions(file.space)
            self.config, self._registry = find_config(file.config, path), registry
            seen = list(find_instances(file.instances, path, registry).values())
            unseen = list(find_instances(file.held_out, path, registry).values())
        try:
            self.training = self._instance_set(seen, range(1, file.seeds + 1))
            later = range(file.seeds + 1, file.seeds + file.held_out_seeds + 1)
            self.held_out = self._instance_set(unseen or seen, later)
            self._check()
        except InputError as error:
            source = path if error.file in ("", "--set") else error.file
            raise InputError(error.cause, error.place, source) from None

    def cases(self, instances: InstanceSet, settings: Settings) -> list[Case]:
        config = self._trial_setup(instances.cases[0].instance, settings).config
        return [evolve(case, config=config) for case in instances.cases]

    def tuned_config(self, settings: Settings) -> Mapping[str, Any]:
        """Return the search with these settings, and the first config's problem and stop rules."""
        instance = self.training.cases[0].instance
        own = {key: value for key, value in settings.items() if parts_of(key)[0] == "problem"}
        first = self._setup(instance, own).config
        return {**first, "search": self._trial_setup(instance, settings).config["search"]}

    def _check(self) -> None:
        cases = self.training.cases + self.held_out.cases
        if len({case.config["problem"]["type"] for case in cases}) > 1:
            raise InputError("they must all belong to one problem", "instances")
        if any(case.terms for case in cases):
            raise InputError("a trade-off cannot be tuned; remove this key", "tradeoff.terms")
        seen = {case.instance_hash for case in self.training.cases}
        for case in self.held_out.cases if self.file.held_out else ():
            if case.instance_hash in seen:
                raise InputError(f"{case.instance.name} is among the instances too", "held_out")
        for key, dimension in self.space.items():
            if parts_of(key)[0] == "stop":
                raise InputError(
                    "stop rules cannot be tuned: more time always wins", f"space.{key}"
                )
            for value in dimension.samples():
                self.cases(self.training, {key: value})

    def _instance_set(self, instances: list[str | Path], seeds: range) -> InstanceSet:
        jobs = [self._trial_setup(instance, {}).read() for instance in instances]
        senses = [bool(job.problem.maximize) for job in jobs]
        return InstanceSet(list(map(Case.of, jobs)), senses, seeds)

    def _trial_setup(self, instance: str | Path, settings: Settings) -> JobSetup:
        shared = ExperimentFile(
            instances=self.file.instances, stop=self.file.stop, set=self.file.set
        )
        return self._setup(instance, shared.overrides(ConfigEntry(), settings))

    def _setup(self, instance: str | Path, overrides: Settings) -> JobSetup:
        return set_up(instance, self.config, self.file.problem, overrides, self._registry)
