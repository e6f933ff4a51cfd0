"""Runs a search on a problem."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import attrs

from metaframe.core.components import Search
from metaframe.core.interrupts import on_interrupt
from metaframe.core.neighbourhood import MoveStats
from metaframe.core.problem import Problem, ask
from metaframe.core.result import Result
from metaframe.core.run import Best, Run, Session
from metaframe.core.stop import Stop


def solve(
    problem: Problem[Any],
    search: Search,
    stop: Stop,
    *,
    seed: int = 1,
    start: Any | None = None,
    on_best: Callable[[Best], object] | None = None,
) -> Result:
    """Search until `stop` or Ctrl-C, calling `on_best` with each new best solution."""
    from numpy.random import default_rng

    prepare(problem, search)
    session = Session(default_rng(seed))
    run = Run(problem, stop, session)
    trace: list[tuple[float, float]] = []

    def observe(best: Best) -> None:
        if best.evaluation.feasible:
            trace.append((best.seconds, float(best.evaluation.objective)))
        if on_best:
            on_best(attrs.evolve(best, solution=problem.copy(best.solution)))

    def interrupt() -> None:
        session.interrupted = True

    run.observers.append(observe)
    with suppress(KeyboardInterrupt), on_interrupt(interrupt):
        if start is not None:
            start = problem.copy(start)
            ask(problem, "adopt", start)
            run.offer(start)
        search.search(run, start)
    if session.interrupted and run.best is None:
        raise KeyboardInterrupt
    return _result(run, session, seed, trace)


def prepare(problem: Problem[Any], search: Search) -> None:
    """Let the problem and every component with a `prepare` method compile what it needs."""
    ask(problem, "prepare")
    pending: list[object] = [search]
    while pending:
        part = pending.pop()
        if hasattr(part, "prepare"):
            part.prepare(problem)
        if isinstance(part, list | tuple):
            pending.extend(part)
        elif attrs.has(type(part)):
            pending.extend(attrs.astuple(part, recurse=False))  # type: ignore[arg-type]


def _result(run: Run, session: Session, seed: int, trace: list[tuple[float, float]]) -> Result:
    solution = run.copy_of_best()
    assert run.best
    moves: dict[str, MoveStats] = {}
    for neighbourhood in session.neighbourhoods.values():
        for name, stats in neighbourhood.stats():
            moves[name] = moves.get(name, MoveStats()) + stats
    evaluation = run.problem.evaluate(solution)
    return Result(
        solution=solution,
        objective=float(evaluation.objective),
        penalty=float(evaluation.penalty),
        feasible=bool(evaluation.feasible),
        seed=seed,
        seconds=run.seconds,
        seconds_to_best=run.best.seconds,
        iterations=run.iterations,
        stop_reason=run.stop_reason or "finished",
        trace=trace,
        moves=moves,
    )
