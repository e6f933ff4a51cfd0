"""Check a problem's optional methods, and look for one whose name is misspelt."""

import difflib
import inspect
import math
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from numbers import Real
from typing import Any

import numpy as np

from metaframe.config.job import Job
from metaframe.core.optional import (
    components,
    implements,
    methods_of,
    or_default,
    problems,
    readers,
)
from metaframe.core.problem import Advice, Breakdown, Move, Solution, Table, evaluate, sign
from metaframe.core.result import Result
from metaframe.core.rounding import proof_gap
from metaframe.core.stop import Stop
from metaframe.plugins.kinds import BUILT_IN_KINDS
from metaframe.solving.single import SingleSearch
from metaframe.solving.task import Monitor, Task
from metaframe.testing.failures import CheckError, failing_as

SECONDS = 1.0
"""The time for the bound, for advice, and for the search that tries to beat the bound."""


def check_spelling(
    problem: object, reader: type, moves: Mapping[str, Move]
) -> Iterator[CheckError]:
    """Yield a failure for each method that nothing calls, and that is much like an optional one."""
    of_moves = (
        components.SupportsDelta,
        components.SupportsAttribute,
        components.SupportsRandomCandidate,
        components.PreparesForProblem,
    )
    of_readers = readers.SupportsFiles, readers.SupportsRecognise, readers.SupportsConvert
    subjects: list[tuple[str, type, Sequence[type]]] = [
        ("problem", type(problem), [problems.BaseProblem]),
        ("reader", reader, of_readers),
        *((name, type(move), of_moves) for name, move in moves.items()),
    ]
    required = {name for kind in BUILT_IN_KINDS for name in methods_of(kind)}
    for subject, kind, interfaces in subjects:
        known = {name: each for one in interfaces for name, each in methods_of(one).items()}
        absent = [name for name in known if getattr(kind, name, known[name]) is known[name]]
        for name, method in inspect.getmembers(kind, inspect.isfunction):
            if name in known or name in required or name.startswith("_"):
                continue
            alike = [each for each in absent if _has_same_form(name, method, each, known[each])]
            meant = difflib.get_close_matches(name.lower(), alike, n=1, cutoff=0.75)
            if meant and not _is_used(name, method):
                cause = f"it is never called; did you mean `{meant[0]}`?"
                yield CheckError(f"{subject}.{name}", f"{cause} If not, begin its name with `_`.")


def check_optional_methods(
    job: Job, result: Result | None, solutions: Sequence[Solution], seed: int
) -> Iterator[tuple[str, CheckError | None]]:
    """Call each optional method that the problem has. Yield its name, with its failure if any."""
    problem: Any = job.problem
    first, best = solutions[0], solutions[-1]
    checks: dict[type, Callable[[], object]] = {
        problems.SupportsShow: lambda: _check_tables(problem.show(first), problem.show(best)),
        problems.SupportsDescribe: lambda: _check_tables(problem.describe()),
        problems.SupportsExplain: lambda: _check_type(problem.explain(best), Breakdown),
        problems.SupportsWarnings: lambda: _check_items(problem.warnings(), str),
        problems.SupportsTypicalChange: lambda: _check_type(problem.typical_change() or 0, Real),
        problems.SupportsAdopt: lambda: problem.adopt(problem.copy(best)),
        problems.SupportsMakeWorkable: lambda: problem.make_workable(problem.copy(first)),
        problems.SupportsReweighted: lambda: evaluate(problem.reweighted({}) or problem, best),
        problems.SupportsAdvise: lambda: _check_advice(job, first),
        problems.SupportsBound: lambda: _check_bound(job, solutions, seed),
        problems.SupportsSubproblem: lambda: _check_subproblem(problem, best, seed),
        problems.SupportsSolutionWriters: lambda: _check_writers(job, result) if result else None,
    }
    for interface, check in checks.items():
        if implements(problem, interface):
            (name,) = methods_of(interface)
            try:
                with failing_as(partial(CheckError, name), "it"):
                    check()
            except CheckError as failure:
                yield name, failure
            else:
                yield name, None


def _has_same_form(name: str, method: Any, other_name: str, other: Any) -> bool:
    """A misspelt method still has the first letter and the arguments of the right one."""
    counts = {len(inspect.signature(each).parameters) for each in (method, other)}
    return name[0].lower() == other_name[0] and len(counts) == 1


def _is_used(name: str, method: Callable[..., object]) -> bool:
    """A method that its own package calls is a helper."""
    package = method.__module__.partition(".")[0]
    for module in [
        each for key, each in sys.modules.copy().items() if key.split(".")[0] == package
    ]:
        with suppress(OSError, TypeError):
            if re.search(rf"(?<!log)(?<!logger)(?<!logging)\.{name}\b", inspect.getsource(module)):
                return True
    return False


def _check_type(value: object, kind: type) -> None:
    if not isinstance(value, kind):
        raise TypeError(f"expected {kind.__name__}, not {value!r:.60}")


def _check_items(values: Any, kind: type) -> list[Any]:
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise TypeError(f"expected a list of {kind.__name__}, not {values!r:.60}")
    for each in (items := list(values)):
        _check_type(each, kind)
    return items


def _check_tables(*returned: object) -> None:
    for table in (each for tables in returned for each in _check_items(tables or (), Table)):
        for row in table.columns, *table.rows:
            _check_items(row, str)


def _check_advice(job: Job, solution: Solution) -> None:
    advise = or_default(job.problem, problems.SupportsAdvise).advise
    if not evaluate(job.problem, solution).feasible and (advice := advise(solution, SECONDS)):
        _check_type(advice, Advice)


def _check_bound(job: Job, solutions: Sequence[Solution], seed: int) -> None:
    """Search for a moment without the bound. No feasible solution may beat it."""
    problem = job.problem
    bound = or_default(problem, problems.SupportsBound).bound(SECONDS)
    if bound is None or math.isnan(bound):
        return
    found = SingleSearch(Task(problem, job.search, Stop(SECONDS), seed), Monitor()).search()
    for score in (evaluate(problem, each) for each in [found.solution, *solutions]):
        gap = proof_gap(score.objective, abs(score.objective) or 1.0)
        if score.feasible and sign(problem) * (bound - score.objective) > gap:
            cause = f"it is {bound:.12g}, but a feasible solution has {score.objective:.12g}"
            raise CheckError("bound", cause)


def _check_subproblem(problem: Any, solution: Solution, seed: int) -> None:
    """Each term must get its weight. A model is left out, as it would compile for each term."""
    if getattr(problem, "_compiles_subproblems", False):
        return
    terms = or_default(problem, problems.SupportsExplain).explain(solution).terms
    objective, rng = evaluate(problem, solution).objective, np.random.default_rng(seed)
    for term, value in terms.items():
        weighted = problem.subproblem(term, (0.25, 0.5), None, solution, rng)
        if weighted is None:
            continue
        or_default(weighted, problems.SupportsAdopt).adopt(copy := weighted.copy(solution))
        found, right = evaluate(weighted, copy).objective, 0.25 * value + 0.5 * (objective - value)
        if abs(found - right) > proof_gap(right, sum(map(abs, terms.values())) or 1.0):
            weights = f"with weights of 0.25 on {term!r} and 0.5 on the rest"
            cause = f"{weights}, a solution should score {right:.12g}, not {found:.12g}"
            raise CheckError("subproblem", cause)


def _check_writers(job: Job, result: Result) -> None:
    record, solution = job.record(result), result.solution
    writers = or_default(job.problem, problems.SupportsSolutionWriters).solution_writers()
    for write in writers.values():
        if not isinstance(content := write(solution, record), str | bytes):
            raise TypeError(f"a writer must return text or bytes, not {content!r:.60}")
