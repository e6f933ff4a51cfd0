"""The faces and the equipment of a mine, with their checks and the columns of their tables."""

from collections.abc import Mapping, Sequence
from typing import Literal

from attrs import field, frozen

from metaframe import InputError, unknown, within
from metaframe.tables import column
from metaframe_mining import headings
from metaframe_mining.checks import amount, check_order, fraction, name_column
from metaframe_openpit.model.goals import check_grade
from metaframe_openpit.model.headings import CYCLE, FACE_LIMIT, MATERIALS, available_column

duration = within(0.01, 1e9)


@frozen
class Face:
    """A place in the pit where a loader can dig ore or waste.

    Args:
        name: Its name, which no other face has.
        material: `"ore"` or `"waste"`.
        max_rate: The most that it can give, in t/h (Qu in the paper), or None for no limit.
        cycle_minutes: The minutes of a truck's round trip, or None if every truck has its own.
        grades: Its grades as fractions, by name. An ore face needs one for each quality goal.
        available: Whether a plan may use it.

    Raises:
        InputError: A value is out of range, or the name or the material is not valid.
    """

    name: str = name_column(headings.FACE, headings.FACE_LABELS)
    material: Literal["ore", "waste"] = column(synonyms=headings.MATERIAL, translations=MATERIALS)
    max_rate: float | None = column(
        synonyms=headings.MAX_RATE,
        fallbacks=FACE_LIMIT,
        unit="t/h",
        holds="maximum",
        default=None,
        validator=within(0),
    )
    cycle_minutes: float | None = column(
        "Cycle time",
        "cycle, ciclo, tempo de ciclo",
        fallbacks=CYCLE,
        unit="min",
        default=None,
        validator=duration,
    )
    grades: Mapping[str, float] = column(
        "{name}",
        headings.GRADE_OF_FACE,
        unit="concentration",
        refers_to="quality",
        factory=dict,
    )
    available: bool = available_column()

    def __attrs_post_init__(self) -> None:
        if self.material not in ("ore", "waste"):
            raise InputError(unknown("material", self.material, ["ore", "waste"]), "material")
        for name, grade in self.grades.items():
            check_grade(grade, f"grades.{name}")


@frozen
class Loader:
    """A shovel or a wheel loader, which fills trucks at one face.

    Args:
        name: Its name, which no other loader has.
        max_rate: The most that it can load, in t/h (Cu in the paper).
        min_rate: The least that it loads if it works at all, in t/h (Cl).
        available: Whether a plan may use it.
        locked_to: The name of a face, or None. It then works nowhere else, and no other loader
            works there.

    Raises:
        InputError: A value is out of range, or `min_rate` is above `max_rate`.
    """

    name: str = name_column(headings.LOADER, headings.LOADER_LABELS)
    max_rate: float = column(
        synonyms=headings.MAX_RATE,
        fallbacks=headings.RATE,
        unit="t/h",
        holds="maximum",
        validator=amount,
    )
    min_rate: float = column(
        synonyms=headings.MIN_RATE, unit="t/h", holds="minimum", default=0.0, validator=amount
    )
    available: bool = available_column()
    locked_to: str | None = column(
        synonyms="locked, locked to face, frente fixa, fixa em, travada em",
        refers_to="faces",
        default=None,
    )

    def __attrs_post_init__(self) -> None:
        check_order(self.min_rate, self.max_rate, "min_rate")


@frozen
class Truck:
    """One truck, which makes trips from the faces to the crusher or the dump.

    Args:
        name: Its name, which no other truck has.
        capacity: The load of one trip, in tonnes.
        loaders: The names of the loaders that can load it, or None for all of them.
        weight: The cost of using it at all.
        max_utilization: The fraction of the hour that it may work, from 0 to 1.
        cycle_minutes: The minutes of its round trip, by face. They override the faces' own.
        available: Whether a plan may use it.

    Raises:
        InputError: A value is out of range, or the name is not valid.
    """

    name: str = name_column(headings.TRUCK, headings.TRUCK_LABELS)
    capacity: float = column(
        synonyms=headings.CAPACITY,
        fallbacks=headings.LOAD,
        unit="t",
        validator=within(0.001, 1e6),
    )
    loaders: Sequence[str] | None = column(
        synonyms=headings.FITTING_LOADERS,
        fallbacks=headings.FITTING,
        refers_to="loaders",
        default=None,
    )
    weight: float = column(synonyms="cost, peso, custo", default=1.0, validator=amount)
    max_utilization: float = column(
        synonyms=headings.UTILIZATION,
        fallbacks=headings.UF,
        unit="fraction",
        holds="maximum",
        default=1.0,
        validator=fraction,
    )
    cycle_minutes: Mapping[str, float] = field(factory=dict)
    available: bool = available_column()

    def __attrs_post_init__(self) -> None:
        for face, minutes in self.cycle_minutes.items():
            if not 0.01 <= minutes <= 1e9:
                cause = f"must be from 0.01 to 1,000,000,000 minutes, not {minutes}"
                raise InputError(cause, f"cycle_minutes.{face}")
