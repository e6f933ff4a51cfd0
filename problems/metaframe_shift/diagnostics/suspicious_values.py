"""Warn about parts that cannot work, and about values that are probably in the wrong unit."""

from collections.abc import Iterator
from statistics import median

from metaframe_mining.wording import some, tonnes
from metaframe_shift.diagnostics.wording import grade_text, rule_text
from metaframe_shift.model.data import MineData
from metaframe_shift.model.mine import Loader, Mine, Truck

FACTOR = 50
"""A grade this many times from the others is suspicious. A percentage for a fraction gives 100."""


def unusable_parts(mine: Mine, data: MineData) -> Iterator[str]:
    """Name faces with nowhere to go, destinations that nothing reaches, and idle equipment."""
    takes = {each.name: each.materials for each in mine.destinations}
    material = {each.name: each.material for each in mine.faces}
    stranded = [f for f, ways in zip(mine.faces, data.has_route, strict=True) if not ways.any()]
    for word in dict.fromkeys(face.material for face in stranded):
        names = [face.name for face in stranded if face.material == word]
        is_taken = any(word in each for each in takes.values())
        why = "no route leads to a destination that" if is_taken else "no destination"
        verb = "have" if names[1:] else "has"
        yield f"{some('face', names)} {verb} nowhere to go, as {why} takes {word!r}"
    for target, ways in zip(mine.destinations, data.has_route.T, strict=True):
        name, words = target.name, " or ".join(map(repr, target.materials)) or "its material"
        if not ways.any():
            yield f"nothing can reach {name}, as no face of {words} has a route to it"
        routes = (each for each in mine.routes if each.destination == name)
        if faces := [each.face for each in routes if material[each.face] not in takes[name]]:
            yield f"{name} takes only {words}, so no truck goes there from {some('face', faces)}"
    fits = (data.fits & [each.count > 0 for each in mine.trucks]).any(axis=1)
    if idle := [each.name for each, fit in zip(mine.loaders, fits, strict=True) if not fit]:
        yield f"{some('loader', idle)} cannot work, as no truck fits; see the trucks' loaders"
    for lock in (each for each in mine.locks if each.face in {face.name for face in stranded}):
        yield f"{rule_text(mine, lock)} leaves it idle, as that face has nowhere to go"


def suspicious_values(mine: Mine, data: MineData) -> Iterator[str]:
    """Yield a warning for each likely slip. The values are not changed."""
    span, load = mine.period_minutes, data.capacity.min()
    fills = list(zip(mine.loaders, data.fill_minutes.min(axis=1), strict=True))
    routes = [(f"from {each.face} to {each.destination}", each.minutes) for each in mine.routes]
    machines: list[Loader | Truck] = [*mine.loaders, *mine.trucks]
    doubts = {
        "under a minute for {}; is that in hours? If there is no route, leave it out": (
            "route",
            [name for name, minutes in routes if minutes < 1],
        ),
        "over 4 hours for {}; is that in seconds?": ("route", [n for n, m in routes if m > 240]),
        "less than one load is left at {}; is that in tonnes?": (
            "face",
            [each.name for each in mine.faces if 0 < (each.tonnes or 0) < load],
        ),
        "{} would fill a truck in under 15 seconds, or in over 30 minutes; check the units": (
            "loader",
            [each.name for each, minutes in fills if not 0.25 <= minutes <= 30],
        ),
        "{} can never move, as a move takes more than a period": (
            "loader",
            [each.name for each in mine.loaders if each.move_minutes > span],
        ),
        "{} may work only 1% of the time or less; did you write a fraction for a percentage?": (
            "machine",
            [each.name for each in machines if 0 < each.max_utilization <= 0.01],
        ),
    }
    yield from (doubt.format(some(*found)) for doubt, found in doubts.items() if found[1])
    if span <= 12:
        yield f"a period lasts only {tonnes(span)} minutes; is that in hours?"
    if mine.periods > 1 and mine.faces[1:] and not (data.move_minutes + data.move_cost).any():
        yield "no loader has a move time or a move cost, so the plan may move them in every period"
    for name, unit in mine.grades.items():
        grades = {face.name: face.grades[name] for face in mine.faces if face.grades.get(name)}
        usual = median(grades.values()) if grades else 0
        # A face far below the others may be waste, so it counts only where the grade matters.
        blended = [target for target in mine.destinations if name in target.quality]
        for face in (each for each in mine.faces if each.name in grades):
            grade, matters = grades[face.name], any(face.material in d.materials for d in blended)
            if (matters and not 1 / FACTOR < grade / usual < FACTOR) or (
                unit == "%" and grade > 100
            ):
                found = f"face {face.name} has {grade_text(grade, unit)} {name}"
                yield f"{found}, and most have about {grade_text(usual, unit)}; check its unit"
