"""Run every check on an installed problem, with all the moves that it can use."""

import inspect
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, Literal, Protocol

from attrs import frozen

from metaframe.config.full_config import settings_config_of
from metaframe.config.job import Job
from metaframe.config.loading import load
from metaframe.core.components import Crossover, Distance
from metaframe.core.errors import InputError
from metaframe.core.nesting import components_of
from metaframe.core.optional import implements, methods_of
from metaframe.core.optional.components import SupportsDelta
from metaframe.core.problem import Move, Solution
from metaframe.plugins.composer import Composer
from metaframe.plugins.entries import ComponentEntry
from metaframe.plugins.kinds import BUILT_IN_KINDS
from metaframe.plugins.plugin_file import read_plugin_files
from metaframe.plugins.registry import Registry
from metaframe.testing.failures import CheckError, failing_as
from metaframe.testing.moves import RandomWalk, by_name
from metaframe.testing.optional_methods import check_optional_methods, check_spelling
from metaframe.testing.recombination import PairChecker
from metaframe.testing.searches import ITERATIONS, ShortSearch
from metaframe.testing.solutions import check_solution

SEARCH_SECONDS = 5.0


class FitsSomeInstances(Protocol):
    """A model has all the generic moves, but most fit only some kinds of decision."""

    def is_for(self, problem: Any, /) -> bool: ...


@frozen
class CheckResult:
    subject: str
    verdict: Literal["passed", "FAILED", "not checked"]
    note: str = ""
    failure: CheckError | None = None


def check_plugin(
    instance: str | Path,
    config: str | Path | None = None,
    *,
    problem: str | None = None,
    overrides: Mapping[str, Any] | None = None,
    seed: int = 1,
    plugins: Sequence[str | Path] = (),
) -> None:
    """Run every check, as `metaframe check-plugin` does.

    Args:
        instance: A file, a folder or the name of a sample.
        config: The config whose search is checked, as for `load`.
        problem: The problem's name, if the instance's suffix does not tell it.
        overrides: New values for the config, by dotted key.
        seed: The random seed.
        plugins: Python files to load beside the installed plugins, as with `--plugin`.

    Raises:
        CheckError: The first failure, with any others as its notes.
        InputError: If the instance or the config is wrong.
    """
    results = run_checks(instance, config, problem, overrides, seed, plugins)
    if failures := [each.failure for each in results if each.failure]:
        for other in failures[1:]:
            failures[0].add_note(str(other))
        raise failures[0]


def run_checks(
    instance: str | Path,
    config: str | Path | None,
    problem: str | None,
    overrides: Mapping[str, Any] | None,
    seed: int,
    plugins: Sequence[str | Path],
) -> Iterator[CheckResult]:
    """Yield the result of each check. A fault in the problem itself ends the checks."""
    registry = Registry.discover(files=read_plugin_files(plugins))
    yield from (_failed(CheckError("plugins", message)) for message in registry.failures)
    try:
        with failing_as(partial(CheckError, "loading"), "it"):
            job = load(instance, config, problem=problem, overrides=overrides, registry=registry)
    except CheckError as failure:
        # Bad input is no failed check, unless a plugin that did not load may be behind it.
        if isinstance(failure.__cause__, InputError) and not registry.failures:
            raise failure.__cause__ from None
        yield _failed(failure)
        return
    try:
        with failing_as(partial(CheckError, "problem"), "it"):
            yield from _check_job(job, job.registry, seed)
    except CheckError as failure:
        yield _failed(failure)


def _check_job(job: Job, registry: Registry, seed: int) -> Iterator[CheckResult]:
    short_search = ShortSearch(job.problem, job.search, seed, SEARCH_SECONDS)
    if not short_search.solutions:
        short_search.verify()
    moves, unbuilt = _build(job, Move)
    reader = registry.problem(job.config["problem"]["type"]).reader
    yield from map(_failed, check_spelling(job.problem, reader, moves))
    for solution in short_search.solutions:
        check_solution(job.problem, solution, list(moves.values()))
    walk = RandomWalk(job.problem, moves, seed)
    walk.explore(short_search.solutions)
    methods = dict(check_optional_methods(job, short_search.result, short_search.solutions, seed))
    sound = ", ".join(name for name, failure in methods.items() if not failure)
    also = f"; also {sound}" if sound else ""
    yield CheckResult("solutions", "passed", f"scored, copied, saved and pickled{also}")
    yield from (_failed(failure) for failure in methods.values() if failure)
    for name, count in walk.checked.items():
        if name in walk.failures:
            yield _failed(walk.failures[name])
        elif count:
            kind = (
                "deltas"
                if implements(moves[name], SupportsDelta)
                else "candidates; it has no delta"
            )
            yield CheckResult(name, "passed", f"{count:,} {kind}")
        else:
            yield CheckResult(name, "not checked", "it had no candidate")
    yield from unbuilt
    yield from _check_pairs(job, walk, short_search.solutions, list(moves.values()), seed)
    if walk.failures:
        yield CheckResult("search", "not checked", "mend the moves first")
    elif short_search.verify():
        yield CheckResult("search", "passed", f"a seed repeats {ITERATIONS} iterations")
    else:
        yield CheckResult("search", "not checked", "too slow to repeat; try a smaller instance")


def _check_pairs(
    job: Job, walk: RandomWalk, found: list[Solution], moves: Sequence[Move], seed: int
) -> Iterator[CheckResult]:
    """Check the crossovers and the distances, on a search's solutions and on others near them."""
    checker = None
    for kind in Crossover, Distance:
        components, unbuilt = _build(job, kind, partial(_is_to_check, job.registry, kind))
        for name, component in components.items():
            if walk.failures:
                yield CheckResult(name, "not checked", "mend the moves first")
                continue
            if not checker:
                others = walk.scatter(found[-1]) or _of_another_seed(job, seed) or found
                checker = PairChecker(job.problem, found + others, moves, seed)
            try:
                yield CheckResult(name, "passed", f"{checker.check(name, component, kind)} pairs")
            except CheckError as failure:
                yield _failed(failure)
            except InputError as error:
                yield CheckResult(name, "not checked", str(error))
        yield from unbuilt


def _of_another_seed(job: Job, seed: int) -> list[Solution]:
    return ShortSearch(job.problem, job.search, seed + 1, SEARCH_SECONDS).solutions


def _is_to_check(registry: Registry, kind: type, entry: ComponentEntry) -> bool:
    """Leave out what is built in, and a plugin's own kind whose method only has the same name."""
    is_own_kind = any(entry.is_a(each) for each in registry.kinds if each not in BUILT_IN_KINDS)
    (method,) = (getattr(entry.component, name) for name in methods_of(kind))
    is_other_method = is_own_kind and "run" not in inspect.signature(method).parameters
    return entry.plugin != "algorithms" and not is_other_method


def _build(
    job: Job, kind: type, is_wanted: Callable[[ComponentEntry], bool] | None = None
) -> tuple[dict[str, Any], list[CheckResult]]:
    """Build each component of a kind with the config's settings for it, or else its defaults."""
    registry = job.registry
    problem = registry.problem(job.config["problem"]["type"])
    composer, parts = Composer(registry, problem), list(components_of(job.search))
    found: list[tuple[str, Any]] = []
    unbuilt = []
    for entry in filter(is_wanted, registry.available(kind, problem.name)):
        used = [part for part in parts if entry.component is type(part)]
        variants = {repr(settings_config_of(each, registry, problem.name)): each for each in used}
        try:
            with failing_as(partial(CheckError, entry.name), "building it"):
                built = list(variants.values()) or [composer.value(kind, entry.name, entry.name)]
            found += [(entry.name, each) for each in built if _is_for(each, job.problem)]
        except CheckError as failure:
            lacks_settings = isinstance(failure.__cause__, InputError)
            unchecked = CheckResult(entry.name, "not checked", "give it its settings in a config")
            unbuilt.append(unchecked if lacks_settings else _failed(failure))
    return by_name(found), unbuilt


def _is_for(move: object, problem: object) -> bool:
    return not implements(move, FitsSomeInstances) or move.is_for(problem)


def _failed(failure: CheckError) -> CheckResult:
    return CheckResult(failure.subject, "FAILED", failure=failure)
