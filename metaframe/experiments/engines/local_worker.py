"""A child process that does one run of an experiment after another."""

import logging
import os
import traceback
from functools import lru_cache

from attrs import frozen

from metaframe.config.job import prepare_front, prepare_task
from metaframe.config.loading import set_up
from metaframe.core.errors import MetaframeError
from metaframe.experiments.environment import environment
from metaframe.experiments.run_specs import Case, Failure
from metaframe.io.fronts.files import front_record
from metaframe.io.result_file import Record, result_record, to_json
from metaframe.plugins.plugin_file import PluginFile
from metaframe.plugins.registry import Registry
from metaframe.solving.fronts.tradeoff import find_front
from metaframe.solving.processes.child import Parent
from metaframe.solving.signals import exit_if_terminated
from metaframe.solving.solve import solve_task
from metaframe.solving.task import Monitor, Task

THREAD_LIMITS = "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS"


@frozen
class Started:
    """Reading and compiling are over, and the run's clock is going."""


def serve(parent: Parent) -> None:
    """Answer each case and seed with the text of a result file, or with a Failure."""
    os.environ.update(dict.fromkeys(THREAD_LIMITS, "1"))
    while True:
        case, seed = parent.receive()
        try:
            registry, facts = _load_plugins(case.plugins)
            parent.send(to_json(_run(case, seed, registry, parent) | facts))
        except (Exception, KeyboardInterrupt) as error:
            kind = "" if isinstance(error, MetaframeError) else f"{type(error).__name__}: "
            parent.send(Failure(f"{kind}{error}", traceback.format_exc()))


@lru_cache(maxsize=1)
def _load_plugins(files: tuple[PluginFile, ...]) -> tuple[Registry, Record]:
    """Return the registry, and what each run records about the versions."""
    logger = logging.getLogger("metaframe")
    logger.setLevel(logging.CRITICAL)  # The parent has named the broken plugins already.
    registry = Registry.discover(files=files)
    logger.setLevel(logging.INFO)
    return registry, {"environment": environment(registry)}


def _run(case: Case, seed: int | None, registry: Registry, parent: Parent) -> Record:
    """With no seed, only compile what the case needs."""
    # Read the instance anew, so that no run gains from what an earlier one left in the problem.
    job = set_up(case.instance, case.config, None, {}, registry).read()
    if job.instance_hash != case.instance_hash:
        raise MetaframeError(f"{case.instance.name} was changed while the experiment ran")
    task = prepare_front(job, None, None, seed or 0) if case.terms else prepare_task(job, seed or 0)
    if seed is None:
        return {}
    parent.send(Started())
    if isinstance(task, Task):
        record = result_record(job, solve_task(task, Monitor(), registry))
    else:
        record = front_record(job, find_front(task, Monitor()))
    exit_if_terminated()
    if record["stop_reason"] == "interrupted":
        raise MetaframeError("it was interrupted")
    plugins = {"plugin_hashes": case.plugin_hashes} if case.plugins else {}
    return record | {"config": case.config} | plugins
