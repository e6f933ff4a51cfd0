"""`tradeoff`: check the arguments, and find a front in one process or several."""

from collections.abc import Callable, Mapping, Sequence
from threading import Event
from typing import TYPE_CHECKING, Any

from metaframe.core.components import Constructor, LocalSearch, Search
from metaframe.core.errors import InputError
from metaframe.core.fronts.methods import MAX_POINTS, TradeoffMethod, TradeoffSettings
from metaframe.core.fronts.points import Front, Point
from metaframe.core.nesting import check_fit
from metaframe.core.problem import Move, Problem, Solution, check_members
from metaframe.core.stop import DEFAULT_TIME_LIMIT, Stop
from metaframe.plugins.registry import installed_registry
from metaframe.solving.arguments import SearchBuilder
from metaframe.solving.fronts.single import SingleFront
from metaframe.solving.fronts.task import FrontTask, front_task
from metaframe.solving.signals import exit_if_terminated
from metaframe.solving.solve import carrying_result
from metaframe.solving.task import Monitor, Task

if TYPE_CHECKING:
    from metaframe.solving.fronts.parallel import ParallelFront


def tradeoff(
    problem: Problem,
    term: str | Sequence[str],
    search: Search | LocalSearch | str | Mapping[str, Any] | None = None,
    stop: Stop | None = None,
    *,
    method: TradeoffMethod | str | Mapping[str, Any] | None = None,
    max_points: int = MAX_POINTS,
    seed: int = 1,
    start: Solution | None = None,
    workers: int = 1,
    moves: Sequence[Move | str] | None = None,
    constructor: Constructor | str | None = None,
    stop_event: Event | None = None,
) -> Front:
    """Find the best solutions for each value of a term of the objective, against the rest of it.

    Ctrl-C ends the search with the front so far. An exception from a component passes through
    unchanged, but gets an attribute `result`: the front so far, or None.

    Args:
        problem: The problem. It needs what `solve` needs, and `explain`.
        term: The name of a term, as `explain` gives it, or a list of names.
        search: The search for the method to run, given as for `solve`.
        stop: The stop rules for the whole front. By default, 10 seconds.
        method: A method, its name, or a dict with its `type` and settings. By default it is
            "epsilon_constraint", or "nsga2" if there are more than two criteria.
        max_points: The most points. Beyond that, the most crowded ones are dropped.
        seed: The random seed. A seed and a limit on iterations always give the same front.
        start: A solution to start from. It is not changed.
        workers: How many processes search, as for `solve`. Their fronts are merged.
        moves: The moves to use wherever the search or the method leaves them out.
        constructor: The constructor to use in the same way.
        stop_event: Set this from any thread to stop the search.

    Returns:
        The front. It has no points if no feasible solution was found.

    Raises:
        InputError: If an argument is wrong, or the problem has no such term or no other.

    Examples:
        >>> for point in tradeoff(mine, "trucks", stop=Stop(time_limit=60)).points:
        ...     print(point.term, point.rest)
    """
    monitor, registry = Monitor(None, stop_event or Event()), installed_registry()
    with carrying_result(lambda: None):
        check_members(problem, ("maximize", "evaluate", "copy"), InputError)
        builder = SearchBuilder(registry, registry.problem_of(problem), start)
        check_fit(problem, built := builder.build(search, moves, constructor))
        stop = Stop(DEFAULT_TIME_LIMIT) if stop is None else stop
        task = Task(problem, built, stop, seed, start, workers)
        given = front_task(task, term, method, TradeoffSettings(max_points=max_points), builder)
    return find_front(given, monitor)


def find_front(
    given: FrontTask, monitor: Monitor, watch: Callable[[Sequence[Point]], object] | None = None
) -> Front:
    """Run a task that has been prepared. `watch` is called with the points when they change."""
    if given.task.workers == 1:
        finder: SingleFront | ParallelFront = SingleFront(given, monitor)
    else:
        from metaframe.solving.fronts import parallel

        finder = parallel.ParallelFront(given, monitor)
    if watch:
        finder.archive.observers.append(lambda _: watch(finder.archive.points))
    with carrying_result(finder.partial_front):
        exit_if_terminated()
        return finder.find()
