"""The Job: a problem, a search and stop rules, with all that the commands can do with them."""

import logging
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from threading import Event
from typing import TYPE_CHECKING, Any

from attrs import evolve, field, frozen

from metaframe.config.saving import check_output, result_content, write_instance
from metaframe.core.components import Search
from metaframe.core.errors import InputError, in_file
from metaframe.core.fronts.methods import TradeoffMethod, TradeoffSettings
from metaframe.core.fronts.points import Front, Point
from metaframe.core.nesting import check_fit
from metaframe.core.optional import or_default
from metaframe.core.optional.problems import SupportsResume, SupportsWarnings
from metaframe.core.problem import Advice, Problem, Solution
from metaframe.core.result import Best, Result
from metaframe.core.stop import Stop
from metaframe.core.validators import as_path, expect
from metaframe.io import result_file
from metaframe.io.backups import save_file
from metaframe.io.fronts.files import WRITERS, front_record, read_point
from metaframe.plugins.registry import Registry, installed_registry
from metaframe.solving.arguments import SearchBuilder, registered_names
from metaframe.solving.solve import carrying_result, solve_task
from metaframe.solving.task import Monitor, Task

if TYPE_CHECKING:
    from metaframe.solving.fronts.task import FrontTask


@frozen
class Job:
    """An instance and a config that have been read and checked. `load` makes it.

    Args:
        problem: The problem that was read.
        search: The search that the config describes.
        stop: The stop rules.
        config: The config as data, with every default filled in.
        instance: The instance's file or folder.
        instance_hash: The SHA-256 of its content.
        instance_files: All its files.
        registry: The plugins that the job was loaded with.
        settings: The settings of each table that a plugin adds to configs, by the table's name.

    Raises:
        InputError: If a part of the search cannot work on the problem.
    """

    problem: Problem
    search: Search
    stop: Stop
    config: Mapping[str, Any]
    instance: Path
    instance_hash: str
    instance_files: Sequence[Path] = ()
    registry: Registry = field(factory=installed_registry, eq=False, repr=False)
    settings: Mapping[str, Any] = field(factory=dict, repr=False)

    def __attrs_post_init__(self) -> None:
        check_fit(self.problem, self.search)

    def solve(
        self,
        *,
        seed: int = 1,
        start: Solution | None = None,
        on_best: Callable[[Best], object] | None = None,
        workers: int = 1,
        stop_event: Event | None = None,
    ) -> Result:
        """Run the search, as `metaframe.solve` does.

        Args:
            seed: The random seed.
            start: A solution to start from. For a saved one, see `starting_from`.
            on_best: Is called with a copy of each new best solution.
            workers: How many processes search.
            stop_event: Set this from any thread, or from `on_best`, to stop the search.

        Returns:
            The best solution, and how the search went.

        Raises:
            InputError: If an argument is wrong.
        """
        with carrying_result(lambda: None):
            monitor = Monitor(on_best, stop_event or Event())
            task = prepare_task(self, seed, start, workers)
        return solve_task(task, monitor, self.registry)

    def tradeoff(
        self,
        term: str | Sequence[str] | None = None,
        *,
        method: TradeoffMethod | str | Mapping[str, Any] | None = None,
        seed: int = 1,
        start: Solution | None = None,
        workers: int = 1,
        stop_event: Event | None = None,
    ) -> Front:
        """Find the front of a term against the rest of the objective, as `metaframe.tradeoff` does.

        Args:
            term: The name of a term, or a list of names. By default, the config's `tradeoff.terms`.
            method: A method, its name, or a dict with its `type` and settings. By default, the
                config's `tradeoff.method`.
            seed: The random seed.
            start: A solution to start from. For a saved one, see `starting_from`.
            workers: How many processes search.
            stop_event: Set this from any thread to stop the search.

        Returns:
            The front. `save` takes it, and each of its points.

        Raises:
            InputError: If an argument is wrong, or the problem has no such term or no other.
        """
        from metaframe.solving.fronts.tradeoff import find_front

        with carrying_result(lambda: None):
            monitor = Monitor(None, stop_event or Event())
            task = prepare_front(self, term, method, seed, start, workers)
        return find_front(task, monitor)

    def starting_from(self, path: str | Path) -> tuple["Job", Solution]:
        """Read a saved solution to search from, as `--start` does.

        Args:
            path: A result file, or a file in a format that the problem reads back.

        Returns:
            The job to use from here on, and the solution to pass as `start`. The job is a new
            one because a problem may depend on the old solution, as a mine's change costs do.

        Raises:
            InputError: If the file holds no solution that fits the instance.
        """
        data = result_file.read_record(as_path(path, "path"), self.problem)["solution"]
        with in_file(path):
            resumed = or_default(self.problem, SupportsResume).resume(data)
            problem, start = resumed or (self.problem, self.problem.decode(data))
        return evolve(self, problem=problem), start

    def evaluate(self, path: str | Path, point: int | None = None) -> dict[str, Any]:
        """Score a saved solution, as `metaframe evaluate` does.

        A warning is logged if it was made for another instance, or with other settings.

        Args:
            path: A result file, or a file in a format that the problem reads back.
            point: If the file is a front, the number of one of its points, counted from 1.

        Returns:
            The data of a result file, with the objective by term and the broken limits.

        Raises:
            InputError: If the file holds no solution that fits the instance.
        """
        file = as_path(path, "path")
        if point is None:
            saved = result_file.read_record(file, self.problem)
        else:
            saved = read_point(file, point)
        with in_file(path):
            solution = self.problem.decode(saved["solution"])
        for difference in result_file.differences(saved, self):
            logging.getLogger("metaframe").warning("%s %s", path, difference)
        return result_file.solution_record(self, solution) | {"warnings": self.warnings()}

    def warnings(self) -> list[str]:
        """Return the problem's warnings about the instance, as `metaframe validate` shows them."""
        return list(or_default(self.problem, SupportsWarnings).warnings())

    def record(self, result: Result | Front, advice: Advice | None = None) -> dict[str, Any]:
        """Describe a result in full, as `--json` does.

        Args:
            result: What `solve` or `tradeoff` returned.
            advice: What the problem's `advise` returned, to include it.

        Returns:
            The data of a result file, or of a front's file.

        Raises:
            InputError: If an argument has the wrong type.
        """
        if isinstance(result, Front):
            return front_record(self, result) | {"warnings": self.warnings()}
        expect(result, Result, "the Result of a solve", "result")
        expect(advice, Advice | None, "an Advice", "advice")
        record = result_file.result_record(self, result) | {"warnings": self.warnings()}
        return record | result_file.advice_record(advice)

    def save(self, result: Result | Front | Point | dict[str, Any], path: str | Path) -> None:
        """Write a result to a file, as `--out` does. An instance is never replaced.

        A file of that name that the user made or edited is kept beside the new one, as a backup.

        Args:
            result: What `solve`, `tradeoff`, `evaluate` or `record` returned, or a front's point.
            path: The file. Its suffix gives the format: .json, or one of the problem's own. A
                front takes .json, .csv and .html.

        Raises:
            InputError: If the format is unknown, or the file cannot or may not be written. Its
                attribute `result` has the `Result`.
        """
        with carrying_result(lambda: result if isinstance(result, Result | Front) else None):
            if isinstance(result, Front):
                check_output(self, path := as_path(path, "path"), WRITERS)
                save_file(path, WRITERS[path.suffix.lower()](result, self.record(result)))
                return
            check_output(self, path := as_path(path, "path"))
            if isinstance(result, Result):
                solution, record = result.solution, self.record(result)
            elif isinstance(result, Point):
                solution = result.solution
                record = result_file.solution_record(self, solution) | {"warnings": self.warnings()}
            elif isinstance(result, dict) and {"format", "solution"} <= result.keys():
                solution, record = self.problem.decode(result["solution"]), result
            else:
                raise InputError(f"expected the Result of a solve, not {result!r:.60}", "result")
            save_file(path, result_content(self, solution, record, path))

    def convert(self, path: str | Path) -> None:
        """Write the instance in another format, as `metaframe convert` does.

        Args:
            path: The new file, whose suffix gives the format. Without a suffix it is a folder.

        Raises:
            InputError: If the problem cannot write that format, or the path is the instance's.
        """
        write_instance(self, as_path(path, "path"))


def prepare_task(job: Job, seed: int, start: Solution | None = None, workers: int = 1) -> Task:
    """Check the arguments of a solve, and compile what it needs."""
    names = registered_names(job.search, job.registry, job.config.get("problem", {}).get("type"))
    task = Task(job.problem, job.search, job.stop, seed, start, workers, names)
    task.prepare()
    return task


def prepare_front(
    job: Job, term: object, method: object, seed: int, start: Solution = None, workers: int = 1
) -> "FrontTask":
    """Check the arguments of a trade-off, and compile what it needs."""
    from metaframe.solving.fronts.task import front_task

    entry = job.registry.problems.get(job.config.get("problem", {}).get("type"))
    task = Task(job.problem, job.search, job.stop, seed, start, workers)
    settings = job.settings.get("tradeoff", TradeoffSettings())
    return front_task(task, term, method, settings, SearchBuilder(job.registry, entry, start))
