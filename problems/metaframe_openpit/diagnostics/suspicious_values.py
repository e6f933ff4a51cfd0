"""Warn about values that are valid but probably typing errors. The values are not changed."""

import re
from collections.abc import Iterator
from functools import partial

import numpy as np

from metaframe_mining.wording import some
from metaframe_openpit.diagnostics.wording import grade_text, percent
from metaframe_openpit.model.data import ORE, MineData
from metaframe_openpit.model.goals import reference_grade
from metaframe_openpit.model.grade_units import PER_MILLION
from metaframe_openpit.model.mine import Mine

FACTOR = 50
"""A grade this many times from its goal is suspicious. A percentage for a fraction gives 100."""
FAR_OFF = 0.05
"""A blend that is off its goal by this share of the goal should cost something."""
LONGEST_CYCLE = 120
"""A real haul may take over an hour, but more minutes than this are probably seconds."""
UNIT_IN_NAME = re.compile(r"\b(g/t|ppm)\b")


def suspicious_values(mine: Mine, data: MineData) -> Iterator[str]:
    """Yield a warning for each such grade, weight, cycle time, utilisation and loader."""
    yield from _grades(mine)
    yield from _light_goals(mine, data)
    yield from _cycles(mine, data)
    yield from _utilizations(mine)
    yield from _unused_loaders(mine)


def _grades(mine: Mine) -> Iterator[str]:
    """Warn of a face whose grade is far from the goal, or if all are far from it."""
    for name, quality in mine.quality.items():
        goal, ore = reference_grade(quality), (f for f in mine.faces if f.material == "ore")
        if quality.unit == "fraction" and (unit := UNIT_IN_NAME.search(name)):
            yield f'{name} is read as a fraction, so 0.5 means 50%; add unit = "{unit[0]}"'
        shown = partial(grade_text, unit=quality.unit)
        aim = f"the {'limit' if quality.goal is None else 'goal'} is {shown(goal)}"
        grades = {face.name: face.grades[name] for face in ore if face.grades[name]}
        odd = [face for face, grade in grades.items() if not goal / FACTOR < grade < goal * FACTOR]
        if usual := [grades[face] for face in grades.keys() - odd]:
            for face in odd if quality.goal is not None else ():  # A limit may be far off.
                found = f"face {face} has {shown(grades[face])} {name}"
                others = f"other faces have about {shown(sum(usual) / len(usual))}"
                yield f"{found}, but {aim} and {others}; check its unit"
        elif odd and goal and (quality.unit in PER_MILLION or quality.goal is None):
            found = f"face {odd[0]} has {shown(grades[odd[0]])}"
            yield f"for {name}, {aim}, but {found}; check that both have the right unit"


def _light_goals(mine: Mine, data: MineData) -> Iterator[str]:
    """Warn of a grade's goal that a plan would give up altogether, to save a single truck."""
    deviation, truck = data.deviation[data.material == ORE], data.truck_weight.min()
    costs = np.maximum(deviation * data.grade_over, -deviation * data.grade_under)
    worst = costs.max(axis=0, initial=0) * max(mine.ore.goal, mine.ore.min)
    for (name, grade), off, cost in zip(mine.quality.items(), deviation.T, worst, strict=True):
        if grade.goal is not None and 0 < cost < truck and np.ptp(off) > FAR_OFF * grade.goal:
            found = f"even the worst blend costs {cost:.2g}, and one truck costs {truck:g}"
            remedy = "raise its weights" + ", or give it in g/t or ppm" * (grade.unit == "fraction")
            yield f"the {name} goal weighs next to nothing: {found}; {remedy}"


def _cycles(mine: Mine, data: MineData) -> Iterator[str]:
    for face, cycles in zip(mine.faces, data.cycle_minutes, strict=True):
        if not 1 <= (minutes := cycles.min()) <= LONGEST_CYCLE:
            is_own = minutes != cycles.max()
            whose = f" for truck {mine.trucks[cycles.argmin()].name}" if is_own else ""
            unit = "hours" if minutes < 1 else "seconds"
            yield f"face {face.name} has a cycle of {minutes:g} minutes{whose}; is that in {unit}?"


def _utilizations(mine: Mine) -> Iterator[str]:
    for share in sorted({t.max_utilization for t in mine.trucks if 0 < t.max_utilization <= 0.01}):
        trucks = some("truck", [t.name for t in mine.trucks if t.max_utilization == share])
        meant = percent(100 * share)
        yield f"{trucks} may work only {percent(share)} of the hour; did you mean {meant}?"


def _unused_loaders(mine: Mine) -> Iterator[str]:
    """Warn of a loader that is in no truck's list, as happens when one is added to the mine."""
    if all(truck.loaders is not None for truck in mine.trucks):
        fitted = {name for truck in mine.trucks for name in truck.loaders or ()}
        if names := [m.name for m in mine.loaders if m.available and m.name not in fitted]:
            yield f"{some('loader', names)} cannot work, as no truck fits; see the trucks' loaders"
