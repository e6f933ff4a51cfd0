"""Drive the compiled walk: run it in batches, and offer what it finds."""

import math
from collections.abc import Sequence
from numbers import Real
from time import perf_counter
from typing import Any

import numpy as np

from metaframe.compiled.struct import with_zeros
from metaframe.core.errors import InputError
from metaframe.core.move_stats import MoveStats, totals
from metaframe.core.optional import implements
from metaframe.core.optional.components import PreparesForProblem
from metaframe.core.problem import Move
from metaframe.core.run import Run
from metaframe.model.engine.workspace import Workspace
from metaframe.model.generation.state import State
from metaframe.model.moves.generic import ModelMove
from metaframe.model.moves.trial import MoveData
from metaframe.model.search.shares import Shares, candidate_counts, is_by_position
from metaframe.model.search.walk import QUANTILES, Walk, try_move, walk_rounds
from metaframe.model.search.weights import LIGHTEST, Weights
from metaframe.model.tracing.expressions import changing_reads

BATCH_SECONDS = 0.0005, 0.002
"""A timed batch takes a 2,000th of the time limit, but stays between these."""
BATCH_DRAWS, PYTHON_BATCH_DRAWS = 20_000, 200
UPKEEP_SHARE = 0.02
"""The most of the time that goes to offering solutions, and to computing everything anew."""
OWN_MOVE_SHARE, OWN_MOVE_TRIES = 0.1, 100
"""A user's own moves run in Python, so they get this part of the time."""
MOST_REMEMBERED = 2**18


class Walker:
    """Walks in batches, each at one temperature.

    Unless time is the only budget, a batch has a fixed number of draws and the clock is not used.
    So a seed repeats the search.

    Attributes:
        has_moves: Whether any move can change the solution.
        has_only_orders: Whether no move changes cells.
        has_guide: Whether the model has a guide across its plateaus.
        budget: The number of batches that the run has room for, which may be infinite.
        size: The number of items or cells of the largest decision.
        limit_entries: The number of entries of all limits.
        step: The model's typical change in cost.
        is_timed: Whether time is the only budget.
        weights: The penalty weights.
    """

    def __init__(self, run: Run, moves: Sequence[Move], least_weight: float | None = None) -> None:
        model: Any = run.problem
        self._run, self._should_stop, self.step = run, run.should_stop, model.typical_change()
        self._workspace = workspace = Workspace(model._program, model._weights)
        self._state = workspace.state
        generic = [move for move in moves if isinstance(move, ModelMove)]
        self._own_moves = [move for move in moves if not isinstance(move, ModelMove)]
        pairs = [(move, each) for move in generic for each in move.varieties(model)]
        self._moves, self._varieties = [move for move, _ in pairs], [each for _, each in pairs]
        self.has_only_orders = all(each.places for each in self._varieties)
        self.has_guide = bool(changing_reads(model._program.guide.total))
        self.has_moves = bool(pairs or self._own_moves)
        if not model._definition.terms:
            run.prove(0.0)  # Any feasible solution is as good as another.
        is_counted = run.iterations_left < math.inf
        self.size = max((each.first for each in self._varieties), default=1)
        self.limit_entries, self._batches = len(workspace.all_limits), 0
        self.is_timed = run.seconds_left < math.inf and not (is_counted or run.max_stall)
        self._seconds = float(np.clip(run.seconds_left / 2000, *BATCH_SECONDS))
        self.budget = run.iterations_left if is_counted else run.seconds_left / self._seconds
        fixed = PYTHON_BATCH_DRAWS if model._program.graph.has_python else BATCH_DRAWS
        self._draws: float = len(pairs) if self.is_timed else fixed
        self._shares = Shares(self._varieties, self.is_timed)
        self._walk = with_zeros(
            Walk,
            len(pairs),
            **self._shares.counts,
            seed=run.rng.integers(2**63),
            exponentials=-np.log((np.arange(QUANTILES) + 0.5) / QUANTILES),
            count=len(pairs),
            moves=[each._address for each in self._varieties],
            try_kernel=compile_walk(),
            clock_callback=id(perf_counter),
            stop_callback=id(self._should_stop),
        )
        first = {name: self.step / step for name, step in model._samples.limit_steps.items()}
        self.weights = Weights(workspace, first, least_weight or LIGHTEST, self._walk)
        self._next_upkeep = self._next_own_moves = 0.0
        self._workspace.load(run.copy_of_best(), run.record)

    def skip_bad_candidates(self) -> None:
        """Skip candidates that were far too dear just before. It pays where a try takes long."""
        if is_by_position(self._varieties):
            sizes = candidate_counts(self._varieties)
            sizes[sizes > MOST_REMEMBERED] = 0
            self._walk.tables = np.where(sizes, 1 + sizes.cumsum() - sizes, 0)
            self._walk.last_changes = np.zeros(1 + sizes.sum())

    def move_to(self, run: Run) -> None:
        """Begin a cooling in another run on the same model, from its best solution."""
        self._run, self._should_stop = run, run.should_stop
        self._walk.stop_callback = id(self._should_stop)
        self._walk.last_changes[:] = 0
        self._load_best(guidance=1.0)

    def start_from_best(self, guidance: float) -> None:
        """Begin a new cooling. `guidance` is the weight of the guide."""
        self.offer()
        self._load_best(guidance)

    def batch(self, temperature: float) -> float:
        """Walk for a moment, and return the activity."""
        walk, started = self._walk, perf_counter()
        rounds = max(round(self._draws / self.weights.round_draws), 1)
        walk.draws[:], walk.temperature = self._shares.draws() * self._draws / rounds, temperature
        walk_rounds(walk, self._state, rounds)
        self._batches += 1
        activity, now = self._shares.end_batch(temperature), perf_counter()
        if self.is_timed and self._moves:
            self._draws = max(self._draws * min(self._seconds / max(now - started, 1e-6), 4), 1)
        if self._own_moves and (now >= self._next_own_moves or not self.is_timed):
            rises = self._walk_own_moves(temperature)
            activity = activity if self._moves else rises / OWN_MOVE_TRIES
            self._next_own_moves = now + (perf_counter() - now) / OWN_MOVE_SHARE * bool(self._moves)
        elif now >= self._next_upkeep or not self.is_timed:
            self.offer()
            self._refresh()
            self._next_upkeep = now + (perf_counter() - now) / UPKEEP_SHARE
        return activity

    def offer(self) -> None:
        """Offer the walk's best solution, or its present one while the run has no feasible one."""
        run, state = self._run, self._state
        if state.record < run.record:
            run.offer(self._workspace.best_solution())
        elif run.record == math.inf:
            run.offer(self._workspace.solution())
        state.record, state.is_at_best = run.record, False

    def tries_in_a_batch(self) -> float:
        """Return the mean so far."""
        return float(self._shares.total("tries").sum() / max(self._batches, 1))

    def finish(self) -> None:
        """Offer the best solution, and hand the moves' statistics over to the solve."""
        self.offer()
        session = self._run._session
        columns = map(self._shares.total, ("tries", "improvements", "seconds"))
        stats = [
            (session.name_of(move), MoveStats(int(tries), int(improvements), float(seconds)))
            for move, tries, improvements, seconds in zip(self._moves, *columns, strict=True)
        ]
        session.other_moves = totals([*session.other_moves.items(), *stats])
        self._shares.clear_totals()

    def _load_best(self, guidance: float) -> None:
        self.weights.relax()
        self._state.guidance = guidance if self.has_guide else 0.0
        self._workspace.load(self._run.copy_of_best(), self._run.record)
        self._refresh()

    def _walk_own_moves(self, temperature: float) -> int:
        self.offer()
        run, solution = self._run, self._workspace.solution()
        rises = run.neighbourhood(self._own_moves).walk(solution, run, OWN_MOVE_TRIES, temperature)
        self._workspace.load(solution, run.record)
        self._refresh()
        return rises

    def _refresh(self) -> None:
        self.weights.keep_together()
        self._workspace.set_guide(self.step)
        self._workspace.refresh()


def prepare_walk(model: Any, moves: Sequence[Move]) -> None:
    """Compile what a walk needs, which is none of the other searches' loops."""
    if not (isinstance(step := model.typical_change(), Real) and 0 < float(step) < math.inf):
        raise InputError(f"it must return a number above 0, not {step!r}", "typical_change")
    compile_walk()
    for move in moves:
        if isinstance(move, ModelMove):
            move.varieties(model)
        elif implements(move, PreparesForProblem):
            move.prepare(model)


def compile_walk() -> int:
    walk_rounds.compile()
    return try_move._native.address((MoveData, State, Walk, int, int), "none")
