"""Do runs on a Dask cluster, whose workers need not share a folder with this machine."""

import logging
import pickle
import warnings
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any, Self
from uuid import uuid4

from attrs import frozen
from distributed import Client, KilledWorker

from metaframe.core.errors import InputError, MetaframeError
from metaframe.experiments.engines.base import POLL_SECONDS, Batches
from metaframe.experiments.engines.dask_worker import (
    VersionMismatchError,
    ZippedInstance,
    check_software,
    installed,
    run_remotely,
    software,
)
from metaframe.experiments.run_specs import Failure, RunOutput, RunSpec
from metaframe.plugins.registry import Registry

CONNECT_SECONDS = 10
QUEUED = 8
"""How many runs are sent ahead, beyond two a core. Each carries its instance, so not all are."""


@frozen
class RemoteCall:
    """A run that is done when this object is unpickled.

    A Dask worker crashes on a task whose function it cannot import. So the task is `pickle.loads`,
    and a missing metaframe becomes an ordinary error. It holds no `Path`, since Linux cannot
    unpickle one from Windows.
    """

    spec: RunSpec
    archive: ZippedInstance
    needed: Mapping[str, str]

    def __reduce__(self) -> tuple[Any, ...]:
        case, seed = self.spec.case, self.spec.seed
        return run_remotely, (self.archive, case.config, seed, self.needed, case.plugins)


class ClusterEngine:
    def __init__(self, address: str, registry: Registry) -> None:
        self._address, self._registry = address, registry
        # It logs a traceback for a lost scheduler, which is told here in plain words.
        logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
        try:
            self._client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            cause = f"no Dask scheduler answers at {address!r}: {error}"
            raise InputError(cause, "--scheduler") from None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._client.close()

    @property
    def workers(self) -> int:
        """How many runs the cluster can do at once, just now."""
        with suppress(OSError):
            if self._client.scheduler:
                return sum(self._client.nthreads().values())
        raise self._lost()

    def run(self, specs: Sequence[RunSpec]) -> Batches:
        needed = _software_needed(specs, self._registry)
        self._check_workers(needed)
        cases = {spec.case.instance: spec.case for spec in specs}
        archives = {instance: ZippedInstance.of(case) for instance, case in cases.items()}
        waiting = deque(specs)
        sent: dict[Any, RunSpec] = {}
        ended: SimpleQueue[Any] = SimpleQueue()
        try:
            while waiting or sent:
                room = 2 * self.workers + QUEUED - len(sent)
                for spec in [waiting.popleft() for _ in range(min(room, len(waiting)))]:
                    future = self._submit(spec, archives[spec.case.instance], needed)
                    future.add_done_callback(ended.put)
                    sent[future] = spec
                yield []
                for future in _arrivals(ended):
                    yield [(sent.pop(future), self._output(future, needed))]
                    future.release()
        finally:
            for future in sent:
                future.release()

    def _check_workers(self, needed: Mapping[str, str]) -> None:
        """Check the versions on the present workers. Those that join later check their own."""
        if not self.workers:
            logging.getLogger("metaframe").info("Waiting for workers to join the scheduler.")
            return
        for address, found in self._client.run(installed, on_error="return").items():
            check_software(address, found if isinstance(found, dict) else {}, needed)

    def _submit(self, spec: RunSpec, archive: ZippedInstance, needed: Mapping[str, str]) -> Any:
        call = pickle.dumps(RemoteCall(spec, archive, needed))
        with warnings.catch_warnings():
            # Dask would have large data scattered, but scattered data dies with its worker.
            warnings.filterwarnings("ignore", "Sending large graph")
            return self._client.submit(pickle.loads, call, key=f"metaframe-{uuid4().hex}")

    def _output(self, future: Any, needed: Mapping[str, str]) -> RunOutput:
        if future.cancelled():
            raise self._lost()
        try:
            output: RunOutput = future.result()
        except KilledWorker:
            return Failure("each Dask worker that took it died")
        except VersionMismatchError:
            raise
        except (
            Exception
        ) as error:  # A run's own errors come as a Failure, so this is the cluster's.
            self._check_workers(needed)
            raise MetaframeError(f"a Dask worker cannot do runs: {error!r}") from None
        return output

    def _lost(self) -> MetaframeError:
        return MetaframeError(f"lost the scheduler at {self._address}; the same command resumes")


def _arrivals(queue: SimpleQueue[Any]) -> Iterator[Any]:
    with suppress(Empty):
        yield queue.get(timeout=POLL_SECONDS)
        while True:
            yield queue.get_nowait()


def _software_needed(specs: Sequence[RunSpec], registry: Registry) -> dict[str, str]:
    """Return the versions of the plugins that these runs use. A worker needs no others."""
    plugins = set()
    for case in {spec.case.key: spec.case for spec in specs}.values():
        problem, words = case.config["problem"]["type"], set(_texts_in(case.config))
        plugins |= {entry.plugin for entry in registry.lineage(problem)}
        plugins |= {e.plugin for e in registry.components_for(problem) if e.name in words}
    return software(registry, plugins - registry.files.keys())  # Files are sent with each run.


def _texts_in(data: Any) -> Iterator[str]:
    if isinstance(data, str):
        yield data
    elif isinstance(data, dict | list):
        for each in data.values() if isinstance(data, dict) else data:
            yield from _texts_in(each)
