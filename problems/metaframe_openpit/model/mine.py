"""A mine as its planner describes it, with the checks that concern several of its parts."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import partial

from attrs import field, frozen

from metaframe import Errors, InputError, unknown, without_numpy
from metaframe_mining.checks import valid_name
from metaframe_openpit.model.goals import NO_GOAL, GradeGoal, ProductionGoal
from metaframe_openpit.model.parts import Face, Loader, Truck

MAX_CELLS = 1_000_000
"""The limit on faces x trucks, loaders x trucks and faces x grades."""
MAX_ITEMS = 10_000
"""The limit on faces, loaders, trucks and grades, each."""
PARTS = "faces", "loaders", "trucks"


@frozen
class Mine:
    """An open-pit mine for one hour of work: its faces, its equipment and its goals.

    Args:
        faces: The faces. There must be at least one.
        loaders: The loaders. There must be at least one.
        trucks: The trucks. There must be at least one.
        ore: The goal for ore. By default, any rate is allowed and costs nothing.
        waste: The goal for waste, with the same default.
        quality: The goal for each grade of the blend, by the grade's name.
        groups: The loaders or the trucks that each name with a `count` stood for in the mine's
            file. Settings may use these names. They are not written to files.

    Raises:
        InputError: A name is repeated or unknown, an ore face lacks a grade, a truck lacks a
            cycle time, two loaders are locked to one face, or the mine is over a size limit.
    """

    faces: tuple[Face, ...] = field(converter=tuple[Face, ...])
    loaders: tuple[Loader, ...] = field(converter=tuple[Loader, ...])
    trucks: tuple[Truck, ...] = field(converter=tuple[Truck, ...])
    ore: ProductionGoal = NO_GOAL
    waste: ProductionGoal = NO_GOAL
    quality: Mapping[str, GradeGoal] = field(factory=dict)
    groups: Mapping[str, Sequence[str]] = field(factory=dict, eq=False, repr=False, kw_only=True)

    def __attrs_post_init__(self) -> None:
        check_size(len(self.faces), len(self.loaders), len(self.trucks), len(self.quality))
        for name in (*PARTS, "ore", "waste", "quality"):
            object.__setattr__(self, name, without_numpy(getattr(self, name)))
        faces, loaders = set(names_of(self.faces)), set(names_of(self.loaders))
        for name in self.quality:
            valid_name(None, None, name)
        checks = [partial(check_names, names_of(getattr(self, part)), part) for part in PARTS]
        checks += [partial(self._check_grades, face) for face in self.faces]
        checks += [partial(self._check_locks, faces)]
        for truck in self.trucks:
            place, fits = f"truck {truck.name!r}", truck.loaders or ()
            checks += [
                partial(check_known, fits, loaders, "loader", f"{place}, loaders"),
                partial(check_known, truck.cycle_minutes, faces, "face", f"{place}, cycle_minutes"),
            ]
        checks += [partial(self._check_cycle, f.name) for f in self.faces if not f.cycle_minutes]
        # Trucks or faces that share a mistake get one error, which names the first of them.
        errors, causes = Errors(), set()
        for check in checks:
            try:
                check()
            except InputError as error:
                if error.cause not in causes or error.place in PARTS:
                    errors.add(error)
                causes.add(error.cause)
        errors.check()

    def _check_cycle(self, face: str) -> None:
        for truck in (each for each in self.trucks if face not in each.cycle_minutes):
            raise InputError(f"has no cycle_minutes for the face {face!r}", f"truck {truck.name!r}")

    def _check_locks(self, faces: set[str]) -> None:
        holders: dict[str, str] = {}
        for loader in self.loaders:
            if (face := loader.locked_to) is not None:
                place = f"loader {loader.name!r}, locked_to"
                check_known([face], faces, "face", place)
                if loader.available and holders.setdefault(face, loader.name) != loader.name:
                    raise InputError(f"{holders[face]!r} is locked to {face!r} already", place)

    def _check_grades(self, face: Face) -> None:
        place = f"face {face.name!r}, grades"
        check_known(face.grades, self.quality.keys(), "quality goal", place)
        for name in self.quality:
            if face.material == "ore" and name not in face.grades:
                raise InputError(f"an ore face needs a grade for {name!r}", place)


def ore_grades(mine: Mine, name: str) -> list[float]:
    """One grade at each of the ore faces."""
    return [face.grades[name] for face in mine.faces if face.material == "ore"]


def names_of(items: Iterable[Face | Loader | Truck]) -> list[str]:
    return [item.name for item in items]


def check_size(faces: int, loaders: int, trucks: int, grades: int) -> None:
    """Refuse a mine that is too large. Readers call this before they build its parts."""
    sizes = {"faces": faces, "loaders": loaders, "trucks": trucks, "grades": grades}
    for place, size in sizes.items():
        if size > MAX_ITEMS:
            raise InputError(f"{size:,} is over the limit of {MAX_ITEMS:,}", place)
    for rows, columns in ("faces", "trucks"), ("loaders", "trucks"), ("faces", "grades"):
        if sizes[rows] * sizes[columns] > MAX_CELLS:
            product = f"{sizes[rows]:,} {rows} x {sizes[columns]:,} {columns}"
            raise InputError(f"{product} is over the limit of {MAX_CELLS:,}")


def check_names(names: Sequence[str], place: str) -> None:
    if not names:
        raise InputError("a mine needs at least one", place)
    name, count = Counter(names).most_common(1)[0]
    if count > 1:
        raise InputError(f"the name {name!r} is repeated", place)


def check_known(names: Iterable[str], known: Iterable[str], what: str, place: str) -> None:
    for name in names:
        if name not in known:
            raise InputError(unknown(what, name, sorted(known)), place)
