"""Store an experiment's runs in its folder. A finished run is never changed."""

import json
import logging
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import tomli_w
from attrs import asdict
from filelock import FileLock, Timeout

from metaframe.core.errors import InputError, MetaframeError
from metaframe.experiments.manifest import MANIFEST, Manifest, read_manifest
from metaframe.experiments.outcomes import Outcome, Outcomes
from metaframe.experiments.run_file import StoredRun, read_run
from metaframe.experiments.run_specs import Failure, RunOutput, RunSpec, config_key, run_name
from metaframe.io.backups import move_aside, save_file
from metaframe.io.files import read_json, remove_leftovers, write_atomically

RUNS, FAILED, CONFIGS = "runs", "failed", "configs"
FAILURE_FORMAT = 1

logger = logging.getLogger("metaframe")


class Store:
    """Reads and writes the folder. To write, get it from `open_store`, which takes the lock."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.environments: dict[str, set[str]] = {}
        """Each version and machine that is named in the runs read so far."""

    def pending(self, specs: Iterable[RunSpec]) -> list[RunSpec]:
        """Return the runs that are missing, failed or damaged. Equal runs count once."""
        distinct = {spec.name: spec for spec in specs}
        return [spec for name, spec in distinct.items() if not self._read(name)]

    def outcome(self, name: str, instance: str = "", config: str = "") -> Outcome:
        """Read the run of that name, and give it these labels."""
        seed = int(name.rpartition("-")[2])
        if run := self._read(name):
            file = f"{RUNS}/{name}.json"
            return Outcome(instance=instance, config=config, seed=seed, file=file, **run.figures)
        if not self._path(FAILED, name).exists():
            return Outcome(instance=instance, config=config, seed=seed, status="missing")
        error, file = self._error(name), f"{FAILED}/{name}.json"
        return Outcome(
            instance=instance, config=config, seed=seed, status="failed", error=error, file=file
        )

    def save(self, spec: RunSpec, output: RunOutput) -> None:
        path, failure = self._path(RUNS, spec.name), self._path(FAILED, spec.name)
        with _writing(path):
            if isinstance(output, Failure):
                about = {"format": FAILURE_FORMAT, "instance": spec.case.instance.name}
                _write(failure, json.dumps(about | asdict(output), indent=1) + "\n")
                return
            if path.exists():
                move_aside(path, path.with_suffix(".damaged"))
            _write(path, output)
            failure.unlink(missing_ok=True)

    def save_configs(self, specs: Iterable[RunSpec]) -> None:
        for case in {spec.case.key: spec.case for spec in specs}.values():
            path = self.folder / CONFIGS / f"{config_key(case.config)}.toml"
            with _writing(path):
                if not path.exists():
                    _write(path, tomli_w.dumps(case.config))

    def save_manifest(self, manifest: Manifest) -> None:
        with _writing(self.folder / MANIFEST):
            save_file(self.folder / MANIFEST, manifest.to_json())

    def _path(self, kind: str, name: str) -> Path:
        return self.folder / kind / f"{name}.json"

    def _read(self, name: str) -> StoredRun | None:
        path = self._path(RUNS, name)
        if not path.exists():
            return None
        try:
            run = read_run(path)
        except InputError as error:
            logger.warning("%s is damaged, and counts as not run: %s", path, error)
            return None
        for key, value in run.environment.items():
            self.environments.setdefault(key, set()).add(value)
        return run

    def _error(self, name: str) -> str:
        with suppress(InputError, KeyError, TypeError):
            return str(read_json(self._path(FAILED, name))["error"])
        return "the record of its failure is damaged"


@contextmanager
def open_store(folder: Path) -> Iterator[Store]:
    """Make the folder if need be, and keep other commands out. The lock dies with the process."""
    lock = FileLock(folder / ".lock", blocking=False)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except Timeout:
        cause = "is in use by another command; wait for it to end, or name another folder"
        raise InputError(cause, file=folder) from None
    except OSError as error:
        raise InputError(f"cannot be used as a folder: {error.strerror}", file=folder) from None
    try:
        for kind in RUNS, FAILED:
            remove_leftovers(folder / kind)
        yield Store(folder)
    finally:
        lock.release()


def read_outcomes(folder: Path) -> Outcomes:
    """The runs of the folder's latest plan, with those that failed or are missing."""
    manifest, store = read_manifest(folder), Store(folder)
    runs = [
        store.outcome(run_name(cell.key, seed), cell.instance, cell.config)
        for cell in manifest.cells
        for seed in manifest.seeds[: cell.seeds]
    ]
    about = {key: "; ".join(sorted(values)) for key, values in store.environments.items()}
    outcomes = Outcomes(
        title=manifest.title,
        runs=runs,
        maximize=manifest.maximize,
        references=manifest.references,
        configs=manifest.configs,
        about=about or manifest.environment,
    )
    if not manifest.terms:
        return outcomes
    from metaframe.experiments.hypervolumes import with_hypervolumes

    return with_hypervolumes(outcomes, manifest)


def _write(path: Path, text: str) -> None:
    path.parent.mkdir(exist_ok=True)
    write_atomically(path, text)


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    """Report a failure to write, such as a full disk, as a failed run rather than as bad input."""
    advice = "The runs saved so far are safe, and the same command resumes."
    try:
        yield
    except InputError as error:
        raise MetaframeError(f"{error}. {advice}") from None
    except OSError as error:
        raise MetaframeError(f"{path}: cannot be written: {error.strerror}. {advice}") from None
