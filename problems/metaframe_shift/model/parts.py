"""The parts of a mine for one shift, with their checks and the columns of their tables."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from attrs import converters, frozen

from metaframe import InputError, within
from metaframe.tables import Cell, column
from metaframe_mining import headings
from metaframe_mining.checks import amount, check_order, name_column

DESTINATION = "destination, destino, to, para, local de descarga"
WHO = "name, loader, truck, loader or truck, equipamento, nome, carregadeira, caminhão, modelo"
count = within(0, 10_000)


def _limit(holds: Any, unit: str, default: float | None) -> Any:
    words = headings.MIN_RATE if holds == "minimum" else headings.MAX_RATE
    words = [*words, *(headings.MIN if holds == "minimum" else headings.MAX).split(",")]
    return column(synonyms=words, unit=unit, holds=holds, default=default, validator=amount)


def _goal(unit: str, **options: Any) -> Any:
    return column("Goal", headings.GOAL, fallbacks=headings.PLANNED, unit=unit, **options)


def _cost(synonyms: str, default: float = 0.0) -> Any:
    return column(synonyms=synonyms, default=default, validator=amount)


def _utilization(least: float) -> Any:
    options: Any = {"unit": "fraction", "holds": "maximum", "validator": within(least, 1)}
    return column(synonyms=headings.UTILIZATION, fallbacks=headings.UF, default=1.0, **options)


def _read_period(cell: Cell) -> int:
    with suppress(InputError):
        if (number := cell.number(usually="large")).is_integer() and abs(number) < 1e15:
            return int(number)
    wanted = "the number of a period (the shift's first period is 1, whatever the time)"
    raise InputError(f"write {wanted}, not {cell.text[:40]!r}")


def _period(synonyms: str, default: int | None) -> Any:
    return column(synonyms=synonyms, read=_read_period, default=default, validator=within(1))


FIRST = "from, from period, start, primeiro período, período inicial, do período, início"
LAST = "to, to period, until, end, último período, período final, até, até o período, fim"


@frozen
class Face:
    """A place where a loader can dig. A stockpile to reclaim is a face too.

    Args:
        name: Its name, which no other face has.
        material: Any word, such as `"oxide"`. Letter case and extra spaces do not matter.
        grades: Its grades by name, each in the unit that the mine gives for it.
        tonnes: What is left at the face, or None for no limit.
        max_loaders: How many loaders can work there at once.
    """

    name: str = name_column(headings.FACE, headings.FACE_LABELS)
    material: str = column(synonyms=headings.MATERIAL)
    grades: Mapping[str, float] = column(
        synonyms=headings.GRADE_OF_FACE, refers_to="grades", unit="{unit}", factory=dict
    )
    tonnes: float | None = column(
        synonyms="tonnes left, tons, tonnage, toneladas, tonelagem, massa, saldo",
        fallbacks="left, remaining, reserve, stock, inventory, reserva, estoque, massa disponível",
        unit="t",
        holds="maximum",
        default=None,
        validator=within(0, 1e12),
    )
    max_loaders: int = column(
        synonyms="maximum loaders, máximo de carregadeiras, máx carregadeiras",
        default=1,
        validator=count,
    )

    def __attrs_post_init__(self) -> None:
        if not self.material.strip() or not self.material.isprintable():
            raise InputError(f"write a word such as ore, not {self.material[:40]!r}", "material")
        for name, grade in self.grades.items():
            if not 0 <= grade <= 1e9:
                raise InputError(f"must be from 0 to 1,000,000,000, not {grade}", f"grades.{name}")


@frozen
class Loader:
    """A shovel or a wheel loader.

    Args:
        name: Its name, which no other loader has.
        rate: How fast it fills a truck, in t/h.
        max_utilization: The fraction of a period that it may spend filling trucks.
        at: The face where it stands when the shift begins, or None if it may start anywhere.
        move_minutes: The time that it loses when it moves to another face.
        move_cost: The cost of each such move.
    """

    name: str = name_column(headings.LOADER, headings.LOADER_LABELS)
    rate: float = column(
        synonyms=headings.RATE,
        fallbacks=headings.MAX_RATE,
        unit="t/h",
        validator=within(0.001, 1e9),
    )
    max_utilization: float = _utilization(0)
    at: str | None = column(
        "Starts at",
        "start, start face, face, location, frente, frente inicial, frente atual, posição",
        refers_to="faces",
        default=None,
    )
    move_minutes: float = column(
        "Move time",
        "move, tempo de deslocamento, deslocamento, tempo de mudança",
        unit="min",
        default=0.0,
        validator=amount,
    )
    move_cost: float = _cost("custo de deslocamento, custo de mudança")


@frozen
class Truck:
    """All the trucks of one model.

    Args:
        name: The model's name, which no other model has.
        count: How many trucks there are.
        capacity: The tonnes of one load.
        loaders: The names of the loaders that can fill it, or None for all of them.
        max_utilization: The fraction of a period that a truck may work.
        cost: The cost of each truck that the shift needs.
    """

    name: str = name_column(headings.TRUCK, headings.TRUCK_LABELS)
    count: int = column(
        synonyms="quantity, qty, number, number of trucks, quantidade, qtd, qtde", validator=count
    )
    capacity: float = column(
        synonyms=headings.CAPACITY, fallbacks=headings.LOAD, unit="t", validator=within(0.001, 1e6)
    )
    loaders: Sequence[str] | None = column(
        synonyms=headings.FITTING_LOADERS,
        fallbacks=headings.FITTING,
        refers_to="loaders",
        default=None,
        converter=converters.optional(tuple),
    )
    max_utilization: float = _utilization(0.001)
    cost: float = _cost("weight, cost per truck, custo, peso, custo por caminhão")


@frozen
class GradeGoal:
    """The goal and the limits for one grade at a destination, in each period.

    Args:
        goal: The mean grade to aim for, in the grade's unit, or None.
        min: The lowest mean grade allowed.
        max: The highest mean grade allowed, or None for no limit.
        weight_under: The cost of a tonne, times the share of the goal by which its grade is under.
        weight_over: The same, for a grade over the goal.
    """

    goal: float | None = _goal("{unit}", default=None, validator=amount)
    min: float = _limit("minimum", "{unit}", 0.0)
    max: float | None = _limit("maximum", "{unit}", None)
    weight_under: float = _cost(headings.UNDER, 1.0)
    weight_over: float = _cost(headings.OVER, 1.0)

    def __attrs_post_init__(self) -> None:
        if self.goal is not None and self.goal < 1e-9:
            raise InputError("a grade's goal must be above 0; to keep it low, give a max", "goal")
        check_order(self.min, self.max, "min")


@frozen
class Destination:
    """A crusher, a leach pad, a stockpile or a dump. Its goals and limits hold in each period.

    Args:
        name: Its name, which no other destination has.
        materials: The materials that it takes.
        goal: The rate to aim for, in t/h, or None.
        min: The lowest rate allowed, in t/h.
        max: The highest rate allowed, in t/h, or None for no limit.
        weight_under: The cost of each tonne under the goal.
        weight_over: The cost of each tonne over the goal.
        quality: The goal and the limits for its blend, by the grade's name.
        max_tipping: How many trucks can tip at once, or None. Only the simulation uses it.
        tip_minutes: The part of a route's minutes for which a truck holds one of those places.
    """

    name: str = name_column("destination, destino, local de descarga")
    materials: Sequence[str] = column(
        synonyms="material, takes, accepts, materiais, recebe, aceita", converter=tuple[str, ...]
    )
    goal: float | None = _goal("t/h", default=None, validator=amount)
    min: float = _limit("minimum", "t/h", 0.0)
    max: float | None = _limit("maximum", "t/h", None)
    weight_under: float = _cost(headings.UNDER, 1.0)
    weight_over: float = _cost(headings.OVER, 1.0)
    quality: Mapping[str, GradeGoal] = column("{name}", refers_to="grades", factory=dict)
    max_tipping: int | None = column(
        synonyms="tipping places, pontos de descarga, descargas simultâneas",
        default=None,
        validator=within(1, 10_000),
    )
    tip_minutes: float = column(
        "Tip time",
        "tipping time, dump time, tempo de descarga, tempo de basculamento",
        unit="min",
        default=1.0,
        validator=amount,
    )

    def __attrs_post_init__(self) -> None:
        check_order(self.min, self.max, "min")


@frozen
class Route:
    """The way from a face to a destination.

    Args:
        face: The face's name.
        destination: The destination's name.
        minutes: The time to drive there, tip and drive back, without loading or queues.
    """

    face: str = column(synonyms=f"{headings.FACE}, from, origin, origem", refers_to="faces")
    destination: str = column(synonyms=DESTINATION, refers_to="destinations")
    minutes: float = column(
        "Time",
        "round trip, travel time, tempo, minutos, tempo de viagem, ida e volta",
        unit="min",
        validator=amount,
    )


@frozen
class Outage:
    """A loader, or some trucks, out of service. A loader that is out stays where it is.

    Args:
        name: The name of the loader, or of the truck model.
        first_period: The first period that it is out, counted from 1.
        last_period: The last one, or None for the rest of the shift.
        count: How many of the model's trucks are out, or None for all of them.
    """

    name: str = column("Equipment", WHO)
    first_period: int = _period(FIRST, 1)
    last_period: int | None = _period(LAST, None)
    count: int | None = column(
        "Trucks out", "quantidade, caminhões parados", holds="count", default=None, validator=count
    )


@frozen
class Lock:
    """A loader that must stand at a face.

    Args:
        loader: The loader's name.
        face: The face's name.
        first_period: The first period that it stands there, counted from 1.
        last_period: The last one, or None for the rest of the shift.
    """

    loader: str = column(synonyms=f"{headings.LOADER}, equipamento", refers_to="loaders")
    face: str = column(synonyms=f"{headings.FACE}, locked to, frente fixa", refers_to="faces")
    first_period: int = _period(FIRST, 1)
    last_period: int | None = _period(LAST, None)
