"""`solve`: check the arguments, search in one process or several, and tell the plugins."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from threading import Event
from typing import TYPE_CHECKING, Any

from attrs import evolve

from metaframe.core.components import Constructor, LocalSearch, Search
from metaframe.core.errors import InputError
from metaframe.core.nesting import check_fit
from metaframe.core.problem import Move, Problem, Solution, check_members
from metaframe.core.result import Best, Result
from metaframe.core.stop import DEFAULT_TIME_LIMIT, Stop
from metaframe.plugins.events import SolveEvents
from metaframe.plugins.registry import Registry, installed_registry
from metaframe.solving.arguments import SearchBuilder, registered_names
from metaframe.solving.signals import exit_if_terminated, on_interrupt
from metaframe.solving.single import SingleSearch
from metaframe.solving.task import Monitor, Task
from metaframe.solving.workable import workable_result

if TYPE_CHECKING:
    from metaframe.solving.parallel import ParallelSearch


def solve(
    problem: Problem,
    search: Search | LocalSearch | str | Mapping[str, Any] | None = None,
    stop: Stop | None = None,
    *,
    seed: int = 1,
    start: Solution | None = None,
    on_best: Callable[[Best], object] | None = None,
    workers: int = 1,
    moves: Sequence[Move | str] | None = None,
    constructor: Constructor | str | None = None,
    stop_event: Event | None = None,
) -> Result:
    """Search for a good solution until a stop rule is met, or the bound, or Ctrl-C is pressed.

    SIGTERM and similar signals end the search as Ctrl-C does. The program can then save the
    result, but its next solve raises SystemExit.

    An exception from a component, even SystemExit, passes through unchanged, but gets an attribute
    `result`: the best result so far, or None. With several workers, it only ends its own worker,
    with a warning, and that worker's best solution still counts.

    Args:
        problem: The problem. It needs `maximize`, `evaluate` and `copy`.
        search: A search object, the name of a search or of a shipped config, or a dict like a
            config's `[search]` table. Its parts may be given by name too. By default, the
            problem's own default runs, or else "ils".
        stop: The stop rules. By default, 10 seconds, or less if the search converges.
        seed: The random seed. A seed and a limit on iterations always give the same solution.
        start: A solution to start from. It is not changed.
        on_best: Is called with a copy of each new best solution. It may stop the search by
            raising KeyboardInterrupt.
        workers: How many processes search, each with its own random stream. For more than one,
            cloudpickle must be able to copy the problem and the search, and a script needs
            `if __name__ == "__main__"`. A notebook needs nothing.
        moves: The moves to use wherever the search leaves them out, and in a shipped config.
        constructor: The constructor to use in the same way.
        stop_event: Set this from any thread, or from `on_best`, to stop the search.

    Returns:
        The best solution, and how the search went.

    Raises:
        InputError: If an argument is wrong.
        MetaframeError: If the search finds no solution at all.

    Examples:
        >>> solve(problem, "vns", Stop(time_limit=5), moves=[Swap()], constructor=Shuffle())
    """
    monitor, registry = Monitor(on_best, stop_event or Event()), installed_registry()
    with carrying_result(lambda: None):
        check_members(problem, ("maximize", "evaluate", "copy"), InputError)
        entry = registry.problem_of(problem)
        built = SearchBuilder(registry, entry, start).build(search, moves, constructor)
        check_fit(problem, built)
        names = registered_names(built, registry, entry.name if entry else None)
        stop = Stop(DEFAULT_TIME_LIMIT, converged=True) if stop is None else stop
        task = Task(problem, built, stop, seed, start, workers, names)
        task.prepare()
    return solve_task(task, monitor, registry)


def solve_task(task: Task, monitor: Monitor, registry: Registry) -> Result:
    """Solve a task that has been prepared, and call the event hooks."""
    events, on_best = SolveEvents(registry.manager), monitor.on_best

    def tell_all(best: Best) -> None:
        events.send("best_found", best=evolve(best, solution=task.problem.copy(best.solution)))
        if on_best:
            on_best(best)

    if events.listeners["best_found"]:
        monitor.on_best = tell_all
    if task.workers == 1:
        search: SingleSearch | ParallelSearch = SingleSearch(task, monitor)
    else:
        from metaframe.solving import parallel

        search = parallel.ParallelSearch(task, monitor)
    result: Result | None = None
    with carrying_result(lambda: result):
        exit_if_terminated()
        events.send("solve_started", problem=task.problem, search=task.search)
        try:
            result = search.solve()
        finally:
            if result := result or search.partial_result():
                with on_interrupt(lambda: None):
                    result = workable_result(task.problem, result)
                    events.send("solve_finished", result=result)
    assert result
    return result


@contextmanager
def carrying_result(get_result: Callable[[], object]) -> Iterator[None]:
    """Let an exception pass, with the best result so far as its attribute `result`."""
    try:
        yield
    except BaseException as error:
        vars(error)["result"] = get_result()
        raise
