"""The content that every file of a plan shows, whatever its format."""

import numpy as np
from attrs import frozen

from metaframe_mining.plans.summary import Summary
from metaframe_openpit.model.mine import Mine
from metaframe_openpit.model.plan import NOWHERE, Plan


@frozen
class Trips:
    """One truck's work at one face, in the hour."""

    truck: str
    face: str
    material: str
    loader: str
    count: int
    tonnes: float
    minutes: float


@frozen
class Report(Summary):
    """The summary of a plan for one hour, with the plan and its mine."""

    mine: Mine
    plan: Plan
    span = "one hour"
    proof = "proven optimal for whole trips in one hour"

    @property
    def trips(self) -> list[Trips]:
        """The trips of each truck to each face, in the order of the trucks."""
        return [self._trips(face, truck) for truck, face in np.argwhere(self.plan.trips.T)]

    def _trips(self, site: int, number: int) -> Trips:
        face, truck, at = self.mine.faces[site], self.mine.trucks[number], self.plan.loader_at[site]
        loader = "" if at == NOWHERE else self.mine.loaders[at].name
        count = int(self.plan.trips[site, number])
        cycle = truck.cycle_minutes.get(face.name, face.cycle_minutes or 0.0)
        work = count * truck.capacity, count * cycle
        return Trips(truck.name, face.name, face.material, loader, count, *work)
