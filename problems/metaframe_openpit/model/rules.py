"""The planner's own rules: outages, locks, static allocation and the costs of change."""

from collections.abc import Collection, Mapping, Sequence
from typing import Literal

from attrs import evolve, field, frozen

from metaframe import InputError, unknown
from metaframe_mining.checks import amount
from metaframe_openpit.model.mine import Mine, check_known, names_of


@frozen
class ChangeCosts:
    """What it costs to depart from the old plan, in the units of the objective.

    Args:
        loader: For each loader that works at another face than before.
        truck: For each truck whose trips differ from before.
    """

    loader: float = field(default=0.0, validator=amount)
    truck: float = field(default=0.0, validator=amount)


@frozen
class PreviousPlan:
    """The plan that is to be replaced. It may have names that the mine no longer has.

    Args:
        face_of: The face of each working loader.
        routes: Each truck's trips, by face.
    """

    face_of: Mapping[str, str]
    routes: Mapping[str, Mapping[str, int]]


@frozen
class Rules:
    """The rules for a plan that are not part of the mine itself.

    Args:
        allocation: "dynamic" lets a truck serve several faces, and "static" keeps it to one.
        change_costs: What it costs to depart from `previous`.
        stay: The loaders that `OpenPit.resume` locks to the faces where the old plan has them.
        previous: The old plan, if there is one. `OpenPit.resume` sets it.
    """

    allocation: Literal["dynamic", "static"] = "dynamic"
    change_costs: ChangeCosts = field(factory=ChangeCosts)
    stay: Sequence[str] = ()
    previous: PreviousPlan | None = None


def without(mine: Mine, names: Collection[str]) -> Mine:
    """Return the mine with the named faces, loaders and trucks marked unavailable."""
    known = {part: set(names_of(getattr(mine, part))) for part in ("faces", "loaders", "trucks")}
    for name in names:
        owners = [part for part in known if name in known[part]]
        if not owners:
            every = sorted(set().union(*known.values()))
            raise InputError(unknown("face, loader or truck", name, every), "problem.unavailable")
        if len(owners) > 1:
            cause = f"{name!r} is among both the {' and the '.join(owners)}; rename one"
            raise InputError(cause, "problem.unavailable")
    return evolve(
        mine,
        faces=[evolve(f, available=False) if f.name in names else f for f in mine.faces],
        loaders=[evolve(m, available=False) if m.name in names else m for m in mine.loaders],
        trucks=[evolve(t, available=False) if t.name in names else t for t in mine.trucks],
    )


def with_locks(mine: Mine, face_of: Mapping[str, str]) -> Mine:
    """Return the mine with each named loader locked to its face."""
    check_known(face_of, set(names_of(mine.loaders)), "loader", "problem.locked")
    check_known(face_of.values(), set(names_of(mine.faces)), "face", "problem.locked")
    loaders = [evolve(m, locked_to=face_of.get(m.name, m.locked_to)) for m in mine.loaders]
    return evolve(mine, loaders=loaders)
