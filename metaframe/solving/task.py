"""What one solve is asked to do, and how its caller watches it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from os import PathLike
from threading import Event
from typing import TYPE_CHECKING

from attrs import define, field, frozen

from metaframe.core.components import Search
from metaframe.core.errors import InputError
from metaframe.core.move_stats import name_of
from metaframe.core.nesting import prepare_parts
from metaframe.core.optional import or_default
from metaframe.core.optional.problems import SupportsPrepare
from metaframe.core.problem import Problem, Solution
from metaframe.core.result import Best, Result
from metaframe.core.stop import Stop
from metaframe.core.validators import check_whole, expect

if TYPE_CHECKING:
    from numpy.random import Generator


MAX_WORKERS = 256


@frozen
class Task:
    """The arguments of a solve. `names` pairs components with their registered names."""

    problem: Problem
    search: Search
    stop: Stop
    seed: int = 1
    start: Solution | None = None
    workers: int = 1
    names: Sequence[tuple[object, str]] = ()

    def __attrs_post_init__(self) -> None:
        expect(self.stop, Stop, "stop rules, such as Stop(time_limit=5)", "stop")
        check_whole(self.workers, "workers", 1, MAX_WORKERS)
        if isinstance(self.start, Result):
            raise InputError("expected a solution; pass the result's `solution`", "start")
        if isinstance(self.start, str | PathLike):
            raise InputError("expected a solution, not a path; see Job.starting_from", "start")
        if isinstance(self.seed, str) or not isinstance(self.seed, Iterable | None):
            check_whole(self.seed, "seed", 0)

    def prepare(self) -> None:
        """Let the problem and the components compile what they need, before the clock starts."""
        or_default(self.problem, SupportsPrepare).prepare()
        prepare_parts(self.problem, self.search)

    def generator(self, worker: int = 0) -> Generator:
        """Give each worker its own random stream. The first has that of a single process."""
        from numpy.random import SeedSequence, default_rng

        return default_rng(SeedSequence(self.seed, spawn_key=(worker,) if worker else ()))

    def name_of(self, move: object) -> str:
        return next((name for part, name in self.names if part is move), name_of(move))


@define
class Monitor:
    """The caller's link to a running solve. The solve sets `progress`, for any thread to call."""

    on_best: Callable[[Best], object] | None = None
    stop_event: Event = field(factory=Event)
    progress: Callable[[], float] = lambda: 0.0

    def __attrs_post_init__(self) -> None:
        expect(self.stop_event, Event, "a threading.Event", "stop_event")
        if not (self.on_best is None or callable(self.on_best)):
            raise InputError(f"expected a function, not {self.on_best!r:.60}", "on_best")
