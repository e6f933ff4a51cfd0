"""Turn an experiment file into its runs, and check every combination."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import product
from pathlib import Path
from typing import Any

from attrs import evolve, frozen

from metaframe.config.job import Job, prepare_front
from metaframe.config.loading import set_up
from metaframe.core.errors import InputError, in_file, unknown
from metaframe.core.wording import readable
from metaframe.experiments.environment import environment
from metaframe.experiments.experiment_file import MAX_RUNS, ExperimentFile, read_experiment_file
from metaframe.experiments.labels import file_labels, grid_label
from metaframe.experiments.manifest import Cell, Manifest
from metaframe.experiments.named_files import find_config, find_instances
from metaframe.experiments.run_specs import Case, RunSpec, config_key
from metaframe.io.parsing import join
from metaframe.plugins.registry import Registry

MAX_TERMS = 5


@frozen
class Variant:
    """A config of the experiment, at one point of the grid."""

    config: str | Path | None
    overrides: Mapping[str, Any]
    seeds: int


@frozen
class Plan:
    """All the runs of an experiment. `cases` has them by the labels of instance and config."""

    cases: Mapping[tuple[str, str], Case]
    manifest: Manifest

    @property
    def specs(self) -> list[RunSpec]:
        """The runs, seed by seed, so that an experiment that is cut short has some of each."""
        return [
            RunSpec(self.cases[cell.instance, cell.config], seed)
            for position, seed in enumerate(self.manifest.seeds)
            for cell in self.manifest.cells
            if position < cell.seeds
        ]


def make_plan(file: Path, registry: Registry) -> Plan:
    experiment = read_experiment_file(file)
    with in_file(file):
        if experiment.problem is not None:
            registry.problem(experiment.problem, "problem")
        instances = find_instances(experiment.instances, file, registry)
        _check(experiment, list(instances))
        variants = _variants(experiment, file)
    cases, maximize = {}, {}
    for instance, source in instances.items():
        for label, case, sense in _cases(source, variants, experiment.problem, file, registry):
            cases[instance, label], maximize[instance] = case, sense
    with in_file(file):
        terms = _terms(experiment, cases)
    if terms:
        _check_term_names(cases, file, registry)
    manifest = Manifest(
        title=readable(file.stem),
        environment=environment(registry),
        seeds=experiment.seed_list,
        paths={instance: str(case.instance) for (instance, _), case in cases.items()},
        maximize=maximize,
        references=experiment.reference,
        configs=_configs(cases),
        cells=[
            Cell(instance, label, case.key, variants[label].seeds)
            for (instance, label), case in cases.items()
        ],
        terms=terms,
        reference_points=experiment.reference_point,
    )
    return Plan(cases, manifest)


def _check(experiment: ExperimentFile, instances: list[str]) -> None:
    for table in "reference", "reference_point":
        for name in getattr(experiment, table):
            if name not in instances:
                raise InputError(unknown("instance", name, instances), join(table, name))
    points = math.prod(map(len, experiment.axes.values()))
    count = len(instances) * len(experiment.configs) * points * len(experiment.seed_list)
    if count > MAX_RUNS:
        raise InputError(f"this makes {count:,} runs, and the most is {MAX_RUNS:,}")


def _terms(experiment: ExperimentFile, cases: Mapping[tuple[str, str], Case]) -> list[str]:
    """Return the terms that all the runs trade against the rest, if any."""
    terms, *others = {case.terms for case in cases.values()}
    if others:
        raise InputError("the configs differ in `tradeoff.terms`; give them all here", "terms")
    if len(terms) > MAX_TERMS:
        raise InputError(f"a hypervolume takes too long with more than {MAX_TERMS} terms", "terms")
    for name, point in experiment.reference_point.items():
        place = join("reference_point", name)
        if not terms:
            raise InputError("this is for comparing fronts, which needs `terms`", place)
        if not max(len(terms), 2) <= len(point) <= len(terms) + 1:
            raise InputError(f"give a value for {', '.join(terms)} and the rest", place)
    for name in experiment.reference.keys() - experiment.reference_point.keys() if terms else ():
        raise InputError("a known hypervolume needs its `reference_point`", join("reference", name))
    return list(terms)


def _check_term_names(
    cases: Mapping[tuple[str, str], Case], file: Path, registry: Registry
) -> None:
    """Only a solution tells which terms there are, so one run on each instance is prepared."""
    for label, case in {name: (label, case) for (name, label), case in cases.items()}.values():
        with _naming_the_file(file, label):
            job = set_up(case.instance, case.config, None, {}, registry).read()
            prepare_front(job, None, None, seed=0)


def _variants(experiment: ExperimentFile, file: Path) -> dict[str, Variant]:
    entries, axes = experiment.entries, experiment.axes
    labels = iter(file_labels([each.config or "default" for each in entries if not each.name]))
    variants = {}
    for position, entry in enumerate(entries):
        name, config = entry.name or next(labels), find_config(entry.config, file)
        if (seeds := entry.seeds or len(experiment.seed_list)) > len(experiment.seed_list):
            cause = f"the experiment has only {len(experiment.seed_list)} seeds"
            raise InputError(cause, join(join("configs", position), "seeds"))
        for values in product(*axes.values()):
            point = dict(zip(axes, values, strict=True))
            if (label := grid_label(name, point)) in variants:
                cause = f"{label!r} is there twice; remove one, or give it a `name`"
                raise InputError(cause, join("configs", position))
            variants[label] = Variant(config, experiment.overrides(entry, point), seeds)
    return variants


def _cases(
    instance: str | Path,
    variants: Mapping[str, Variant],
    problem: str | None,
    file: Path,
    registry: Registry,
) -> Iterator[tuple[str, Case, bool]]:
    """Yield each variant's label, its case, and whether it maximises. Reading is shared."""
    read: dict[str, Job] = {}
    for label, variant in variants.items():
        with _naming_the_file(file, label):
            setup = set_up(instance, variant.config, problem, variant.overrides, registry)
            if (key := config_key(setup.config["problem"])) in read:
                job = evolve(read[key], search=setup.search, config=setup.config)
            else:
                job = read[key] = setup.read()
        yield label, Case.of(job), bool(job.problem.maximize)


def _configs(cases: Mapping[tuple[str, str], Case]) -> dict[str, Any]:
    """Return each config in full by its label, and by its problem if there are several."""
    configs = {(k, case.config["problem"]["type"]): case.config for (_, k), case in cases.items()}
    is_mixed = len({problem for _, problem in configs}) > 1
    return {f"{k} for {problem}" if is_mixed else k: each for (k, problem), each in configs.items()}


@contextmanager
def _naming_the_file(file: Path, label: str) -> Iterator[None]:
    """Name the experiment file in an error that would otherwise name an option of `solve`."""
    try:
        yield
    except InputError as error:
        if error.file not in ("", "--set"):
            raise
        place = "" if error.place.startswith("--") else error.place
        raise InputError(error.cause, f"config {label!r}: {place}".strip(": "), file) from None
