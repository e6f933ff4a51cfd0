"""Write a mine as AMPL data, in the plain forms that the public files use."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from metaframe_openpit.formats import dat
from metaframe_openpit.model.goals import GradeGoal
from metaframe_openpit.model.grade_units import in_unit
from metaframe_openpit.model.mine import Mine, names_of

KEYWORDS = ("data", "default", "end", "param", "set", "Infinity")


def mine_dat(mine: Mine) -> bytes:
    return "\n".join(["# An open-pit mine.", *_statements(mine), ""]).encode()


def _statements(mine: Mine) -> Iterator[str]:
    goals = {"esteril": mine.waste, "minerio": mine.ore}
    faces, loaders, trucks = mine.faces, names_of(mine.loaders), mine.trucks
    yield _set(dat.MATERIALS, goals)
    yield _table("param parEstMin", [], {"esteril": [0], "minerio": [1]})
    yield _settings(dat.PRODUCTION, goals)

    yield _set(dat.GRADES, mine.quality)
    for name, unit in dat.UNITS.items():
        if members := [grade for grade, goal in mine.quality.items() if goal.unit == unit]:
            yield _set(name, members)
    if mine.quality:
        rows = {name: _quality_row(goal) for name, goal in mine.quality.items()}
        yield _table("param:", list(dat.QUALITY.values()), rows)

    yield _set(dat.FACES, names_of(faces))
    rates = {face.name: [_limit(face.max_rate), int(face.material == "ore")] for face in faces}
    yield _table("param:", ["qu", "estMin"], rates)
    quality = mine.quality.items()
    grades = {f.name: [_grade(f.grades.get(n), g) for n, g in quality] for f in faces if f.grades}
    if grades:
        yield _table("param teor:", list(mine.quality), grades)

    yield _set(dat.LOADERS, loaders)
    yield _settings(dat.LOADER, {loader.name: loader for loader in mine.loaders})

    yield _set(dat.TRUCKS, names_of(trucks))
    yield f"param txUtilCam := {_word(trucks[0].max_utilization)};"
    yield _table("param capacidade", [], {truck.name: [truck.capacity] for truck in trucks})
    fits = {t.name: [int(t.loaders is None or m in t.loaders) for m in loaders] for t in trucks}
    yield _table("param comp:", loaders, fits)
    if any(truck.cycle_minutes for truck in trucks):
        times = {
            f.name: [t.cycle_minutes.get(f.name, f.cycle_minutes) for t in trucks] for f in faces
        }
        yield _table("param tempo:", names_of(trucks), times)
    else:
        yield _table("param tempo", [], {face.name: [face.cycle_minutes] for face in faces})


def _quality_row(goal: GradeGoal) -> list[float | None]:
    weights = (0, 0) if goal.goal is None else (goal.weight_under, goal.weight_over)
    return [*(_grade(each, goal) for each in (goal.goal, goal.min, goal.max)), *weights]


def _grade(fraction: float | None, goal: GradeGoal) -> float | None:
    return None if fraction is None else in_unit(fraction, goal.unit)


def _set(name: str, members: Iterable[str]) -> str:
    return f"\nset {name} := {' '.join(map(_word, members))};"


def _settings(parameters: Mapping[str, str], items: Mapping[str, Any]) -> str:
    rows = {
        name: [_limit(getattr(item, key)) for key in parameters] for name, item in items.items()
    }
    return _table("param:", list(parameters.values()), rows)


def _table(opening: str, columns: Sequence[str], rows: Mapping[str, Sequence[float | None]]) -> str:
    heading = " ".join([opening, *map(_word, columns), ":="])
    lines = (" ".join([_word(name), *map(_word, values)]) for name, values in rows.items())
    return "\n".join([heading, *lines]) + ";"


def _limit(value: float | None) -> float:
    return dat.NO_LIMIT if value is None else value


def _word(value: str | float | None) -> str:
    if not isinstance(value, str):
        return "." if value is None else str(value).removesuffix(".0")
    is_plain = re.fullmatch(r"[A-Za-z_][A-Za-z0-9_.+-]*", value) and value not in KEYWORDS
    return value if is_plain else "'" + value.replace("'", "''") + "'"
