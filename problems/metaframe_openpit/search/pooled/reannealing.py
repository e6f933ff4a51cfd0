"""The default search for mines: simulated annealing with restarts."""

from collections.abc import Sequence
from typing import Literal

from attrs import Factory, field, frozen

from metaframe import Constructor, InputError, LocalSearch, Move, Run, within
from metaframe_openpit.model.plan import Plan
from metaframe_openpit.problem import mine_of
from metaframe_openpit.search.moves import MOVES
from metaframe_openpit.search.pooled.annealer import Annealer
from metaframe_openpit.search.pooled.convergence import Convergence
from metaframe_openpit.search.pooled.packing import pack
from metaframe_openpit.search.pooled.penalty_manager import adapt_penalties
from metaframe_openpit.search.pooled.pooled_trucks import PooledTrucks
from metaframe_openpit.search.pooled.shortlist import Shortlist
from metaframe_openpit.search.pooled.single_trucks import SingleTrucks

_SHARED = "move_loader swap_loaders change_trips transfer_trip exchange_trips"
USUAL_MOVES = {
    "pools": f"{_SHARED} trade_trips trade_trips hand_over resite_loaders exchange_loads",
    "trucks": f"{_SHARED} exchange_trips trade_trips reassign_trip redirect_trip free_truck",
}
"""A move that is listed twice is tried twice as often."""
MOST_PAIRS = 5000
INTERVAL = 8
"""The rounds from one local search to the next."""


def _moves_of(level: str) -> Sequence[Move]:
    return tuple(MOVES[name] for name in USUAL_MOVES[level].split())


@frozen(kw_only=True)
class Reannealing:
    """Many rounds of annealing, most of them short, on pools of identical trucks or on each truck.

    The lengths of the rounds follow Luby's sequence, and each round draws its own temperatures and
    penalties.

    Args:
        start: Builds the fresh plans, with random choices.
        level: "pools" treats identical trucks as one pool of time. "trucks" anneals the real plan.
        moves: The moves to try. One that is listed twice is tried twice as often. The default
            depends on `level`.
        fresh: The probability that a round starts from a fresh plan, and not from the best one.
        attempts: The moves that the shortest round tries for each pair of a loader and a face,
            counting up to 5,000 pairs.
        local_search: If given, it improves one plan after every eighth round: the best plan if that
            is new, or else the cheapest end of a round whose faces have not had a turn.
        polish: A second local search, which goes on from the first. Only with one does the search
            report that it has converged.
        iterations: The most rounds. By default, only the run's limits apply.
    """

    start: Constructor
    level: Literal["pools", "trucks"] = "pools"
    moves: Sequence[Move] = Factory(lambda self: _moves_of(self.level), takes_self=True)
    fresh: float = field(default=0.5, validator=within(0, 1))
    attempts: int = field(default=200, validator=within(1, 1e6))
    local_search: LocalSearch | None = None
    polish: LocalSearch | None = None
    iterations: int | None = field(default=None, validator=within(1))

    def __attrs_post_init__(self) -> None:
        if not self.moves:
            raise InputError("must not be empty", "moves")

    def prepare(self, problem: object) -> None:
        adapt_penalties.compile()
        pack.compile()

    def search(self, run: Run, start: Plan | None) -> None:
        mine = mine_of(run)
        form = PooledTrucks(run) if self.level == "pools" else SingleTrucks(run)
        annealers = [Annealer(run, form, self.moves)]
        if self.level == "pools" and mine.has_route_rules:  # A pool hides its trucks' routes.
            annealers.append(Annealer(run, SingleTrucks(run), _moves_of("trucks")))
        shortest = self.attempts * min(mine.faces * mine.loaders, MOST_PAIRS)
        shortlist, convergence = Shortlist(run), Convergence(run)
        if start is not None:
            run.offer(start)
        for done in run.loop(self.iterations):
            number = done + 1
            is_fresh = run.best is None or (done > 0 and run.rng.random() < self.fresh)
            plan = self._random_plan(run) if is_fresh else run.copy_of_best()
            annealer = annealers[run.rng.integers(len(annealers))]
            plan = annealer.anneal(plan, shortest * luby(number), is_fresh)
            shortlist.add(plan, run.offer(plan))
            if is_fresh:
                convergence.visit(plan)
            if number % INTERVAL == 0 and (chosen := shortlist.take()) is not None:
                self._improve(chosen, run, convergence)
            if self.polish and convergence.is_reached():
                run.report_convergence()

    def _improve(self, plan: Plan, run: Run, convergence: Convergence) -> None:
        if self.local_search:
            faces = convergence.faces(plan)
            run.offer(plan := self.local_search.improve(plan, run))
            if convergence.faces(plan) != faces:
                convergence.visit(plan)
        if self.polish:
            run.offer(self.polish.improve(plan, run))

    def _random_plan(self, run: Run) -> Plan:
        plan: Plan = self.start.construct(run, lambda scores: int(run.rng.integers(len(scores))))
        run.offer(plan)
        return plan


def luby(position: int) -> int:
    """A term, counted from 1, of the sequence 1, 1, 2, 1, 1, 2, 4, ... (Luby et al. 1993)."""
    half = 1 << (position.bit_length() - 1)
    return half if position == 2 * half - 1 else luby(position - half + 1)
