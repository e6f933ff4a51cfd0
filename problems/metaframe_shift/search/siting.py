"""Place the loaders by annealing, with a linear program for the cost of each placement."""

from operator import itemgetter
from typing import TYPE_CHECKING, Any

import numpy as np
from attrs import field, frozen

from metaframe import BaseSearch, Run, Search, greedy, search_from, within
from metaframe_shift.model.data import MineData
from metaframe_shift.model.plan import Solution
from metaframe_shift.model.workable import placed
from metaframe_shift.search.construction import RoundedLoads, first_faces, relaxation_of, with_past

if TYPE_CHECKING:
    from metaframe_shift.search.relaxation import Relaxation

HEAT, COOLING = 0.6, 0.1
"""The first temperature, as a part of the cost for each loader, and the part left at the end."""
DRAWS = 8
"""An iteration draws this many placements, and solves the program of the most promising."""
AMPLE = 10
"""With this many iterations for each period, loader and face, more do not pay."""


@frozen
class Siting(BaseSearch):
    """Place the loaders as if loads could be split, and then let another search settle the loads.

    An iteration solves one linear program.

    Args:
        then: The search that goes on from the rounded loads.
        share: The part of the time and of the iterations that goes to placing the loaders.
    """

    then: Search
    share: float = field(default=0.6, validator=within(0, 1))

    prepare = RoundedLoads.prepare

    def search(self, run: Run, start: Solution | None) -> None:
        shift: Any = run.problem
        if start:
            run.offer(start)
        site = start["site"] if start else first_faces(shift, run, greedy)
        with relaxation_of(shift, run) as relaxation:
            site = _annealed(relaxation, site[shift.past :], run.share(self.share))
            solution = with_past(shift, site, relaxation.whole_loads(site))
        search_from(solution, self.then, run.share(1))


def _annealed(relaxation: "Relaxation", site: Any, run: Run) -> Any:
    """Return the best faces that were found, by period and loader."""
    mine, rng = relaxation.mine, run.rng
    best = current = placed(mine, site, mine.locked_to)
    if not relaxation.accept_under(best, np.inf):
        return best
    record, ample = relaxation.cost, AMPLE * best.size * len(mine.grade)
    run.offer(with_past(run.problem, best, relaxation.loads))
    for iteration in run.loop(ample):
        progress = max(run.progress, iteration / ample, 1e-9)
        # Heat pays only where there is time to undo its damage.
        heat = HEAT * np.sqrt(iteration / progress / ample) * COOLING**progress
        ceiling = relaxation.cost * (1 + heat / best.shape[1] * rng.exponential())
        sites = (placed(mine, _neighbour(mine, current, rng), mine.locked_to) for _ in range(DRAWS))
        bounds = [(relaxation.bound(each), each) for each in sites if (each != current).any()]
        bound, site = min(bounds, key=itemgetter(0), default=(np.inf, best))
        if bound < ceiling and relaxation.accept_under(site, ceiling):
            current = site
            if relaxation.cost < record:
                best, record, run.stall = site, relaxation.cost, 0
                run.offer(with_past(run.problem, best, relaxation.loads))
    return best


def _neighbour(mine: MineData, site: Any, rng: np.random.Generator) -> Any:
    """Change the face of a loader, or of two, for some periods in a row."""
    (periods, loaders), changed = site.shape, site.copy()
    sizes = periods, periods + 1, loaders, loaders, len(mine.grade), 7, 7
    period, source, loader, other, face, reach, kind = (rng.random(len(sizes)) * sizes).astype(int)
    elsewhere = np.flatnonzero(site[:, loader] != site[period, loader])
    arrives = elsewhere[elsewhere < period].max(initial=-1) + 1
    leaves = elsewhere[elsewhere > period].min(initial=periods)
    stay = arrives, leaves
    spans = stay, stay, stay, (arrives, periods), (arrives, period + 1), *[(period, leaves)] * 2
    span = slice(*spans[reach])
    if kind < 4:
        changed[span, loader] = face
    elif kind == 4:  # A face where it is at another time, which may save a move.
        changed[span, loader] = np.append(site[:, loader], max(mine.start[loader], 0))[source]
    else:
        changed[span, loader] = site[span, other]
        changed[span, other] = site[span, loader] if kind == 5 else face
    return changed
