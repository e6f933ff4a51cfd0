"""Compare two plans, and mix them face by face.

Trucks of one model are interchangeable, and so are loaders of one model. So a face is described by
the model of its loader, and by its trips for each model of truck.
"""

import numpy as np
from attrs import frozen
from numpy.random import Generator

from metaframe import Run
from metaframe.compiled import IntMatrix, Ints
from metaframe_openpit.model import replanning
from metaframe_openpit.model.data import NOISE, MineData
from metaframe_openpit.model.groups import group_identical
from metaframe_openpit.model.plan import NOWHERE, Plan, place_spares
from metaframe_openpit.problem import mine_of


@frozen
class FaceCrossover:
    """Work about half of the faces as one parent does, and the others as the other does.

    There are no settings.
    """

    def cross(self, first: Plan, second: Plan, run: Run) -> Plan:
        child = first.copy()
        TripDistance().approach(child, second, 0.5, run)
        replanning.repair(mine_of(run), child)
        run.evaluate(child)
        return child


@frozen
class TripDistance:
    """Count the trips and the loaders that differ. Those of one model count as the same.

    There are no settings.
    """

    def between(self, first: Plan, second: Plan, run: Run) -> float:
        return float(_fleet_of(run).gaps(first, second).sum())

    def approach(self, plan: Plan, guide: Plan, share: float, run: Run) -> None:
        fleet = _fleet_of(run)
        gaps = fleet.gaps(plan, guide)
        if share > 0 and gaps.any():
            chain = fleet.chains(plan, guide, run.rng)
            order = run.rng.permutation(np.unique(chain[gaps > 0]))
            covered = np.cumsum(np.bincount(chain, gaps)[order])
            taken = order[: 1 + np.abs(covered - share * covered[-1]).argmin()]
            fleet.copy_faces(plan, guide, np.flatnonzero(np.isin(chain, taken)))
        run.evaluate(plan)


class Fleet:
    """A mine's trucks and loaders by model. A lock or a cost of change sets one of them apart."""

    def __init__(self, mine: MineData) -> None:
        self._mine = mine
        old_routes = mine.change_cost * np.vstack([mine.old_trips, mine.old_stops])
        traits = mine.capacity, mine.truck_weight, mine.max_minutes, mine.change_cost
        self._trucks = group_identical(*traits, *mine.fits, *mine.cycle_minutes, *old_routes)
        self._by_model = np.concatenate(self._trucks)
        self._model_starts = np.cumsum([0, *map(len, self._trucks[:-1])])
        traits = mine.loader_min, mine.loader_max, mine.move_cost, mine.move_cost * mine.old_face
        self._loader_model = np.full(mine.loaders + 1, NOWHERE)
        for model, loaders in enumerate(group_identical(*traits, mine.loader_lock, *mine.fits.T)):
            self._loader_model[loaders[loaders < mine.loaders]] = model

    def gaps(self, plan: Plan, other: Plan) -> Ints:
        """By face, the number of trips that differ, plus 1 if the loader does."""
        trips = np.abs(self._pooled(plan.trips - other.trips)).sum(axis=1)
        return np.asarray(trips + (self._working(plan) != self._working(other)))

    def chains(self, plan: Plan, guide: Plan, rng: Generator) -> Ints:
        """Label the faces, so that one that needs a loader has the label of one that frees it."""
        own, wanted = self._working(plan), self._working(guide)
        faces = np.lexsort((rng.random(len(own)), self._mine.material))
        faces, chain = faces[own[faces] != wanted[faces]], np.arange(len(own))
        for model in set(own[faces].tolist()) - {NOWHERE}:
            pairs = zip(faces[own[faces] == model], faces[wanted[faces] == model], strict=False)
            for origin, target in pairs:
                chain[chain == chain[origin]] = chain[target]
        return chain

    def copy_faces(self, plan: Plan, guide: Plan, faces: Ints) -> None:
        """Work these faces as the guide does, with the plan's free loaders and trucks."""
        plan.loader_at[faces], plan.trips[faces] = NOWHERE, 0
        pooled, models = self._pooled(guide.trips), self._loader_model
        faces = faces[guide.trips[faces].any(axis=1)]
        # As in bin packing, the longest trips go first.
        for face in faces[np.argsort(-self._mine.cycle_minutes[faces].max(axis=1), kind="stable")]:
            loader, busy = guide.loader_at[face], plan.loader_at[plan.trips.any(axis=1)]
            alike = np.flatnonzero(models[:-1] == models[loader])
            loader = next((each for each in (loader, *alike) if each not in busy), loader)
            plan.loader_at[plan.loader_at == loader] = NOWHERE
            plan.loader_at[face] = loader
            for model in np.flatnonzero(pooled[face]):
                self._pack(plan, face, self._trucks[model], pooled[face, model])
        place_spares(self._mine, plan)

    def _pack(self, plan: Plan, face: int, trucks: Ints, trips: int) -> None:
        """Fill the busiest trucks first, so that few are used. What is left becomes overtime."""
        mine = self._mine
        minutes = (plan.trips[:, trucks] * mine.cycle_minutes[:, trucks]).sum(axis=0)
        order = np.argsort(-minutes, kind="stable")
        trucks, minutes = trucks[order], minutes[order]
        room = (mine.max_minutes[trucks] - minutes + NOISE) // mine.cycle_minutes[face, trucks]
        room = np.where(mine.is_static & (minutes > 0), 0, room.clip(0, trips)).astype(int)
        given = np.diff(np.cumsum(room).clip(max=trips), prepend=0)
        rounds, rest = divmod(trips - given.sum(), len(trucks))
        plan.trips[face, trucks] = given + rounds + (np.arange(len(trucks))[::-1] < rest)

    def _pooled(self, trips: IntMatrix) -> IntMatrix:
        """Add up the trips by face and model of truck."""
        return np.add.reduceat(trips[:, self._by_model], self._model_starts, axis=1)

    def _working(self, plan: Plan) -> Ints:
        """By face, the model of its loader, or NOWHERE if it has no trips."""
        return np.where(plan.trips.any(axis=1), self._loader_model[plan.loader_at], NOWHERE)


def _fleet_of(run: Run) -> Fleet:
    mine = mine_of(run)
    return run.memory(mine, lambda: Fleet(mine))
