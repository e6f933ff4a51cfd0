"""Say which limits a plan breaks, by the mine's own names."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from metaframe_mining.wording import precise, tonnes
from metaframe_shift.diagnostics.wording import with_unit
from metaframe_shift.model.data import ANYWHERE, MineData
from metaframe_shift.model.formulation import SLACK
from metaframe_shift.model.mine import Mine
from metaframe_shift.model.replanning import Past

OF_LOADERS = "site", "loads", "overtime", "dug", "moved", "misplaced"
BY_PERIOD = *OF_LOADERS, "tonnes", "content", "blend", "busy"


def violations(mine: Mine, data: MineData, kept: Past, values: Mapping[str, Any]) -> Iterator[str]:
    """Yield a sentence for each broken limit, from the values of the model's functions."""
    for p in range(mine.periods):
        of_period = {name: value[p] for name, value in values.items() if name in BY_PERIOD}
        found = [*_misplaced(mine, kept.site[p], of_period)]
        if p >= kept.periods:
            found += [
                *_at_destinations(mine, data, of_period),
                *_of_equipment(mine, data, p, of_period),
            ]
        clock = "" if mine.start_hour is None else f" ({mine.clock(p)})"
        yield from (f"period {p + 1}{clock}: {each}" for each in found)
    for f in np.flatnonzero(
        values["mined"] > np.maximum(data.face_tonnes, kept.mined) + SLACK
    ).tolist():
        face = mine.faces[f]
        yield f"{face.name} gives {tonnes(values['mined'][f])} t, but has {tonnes(face.tonnes)} t"


def _misplaced(mine: Mine, settled: Any, values: Mapping[str, Any]) -> Iterator[str]:
    for k in np.flatnonzero(values["misplaced"]).tolist():
        name, face = mine.loaders[k].name, mine.faces[values["site"][k]].name
        if settled[k] == ANYWHERE:
            yield f"{name} moves to {face}, but is out of service"
        else:
            yield f"{name} is at {face}, but must be at {mine.faces[settled[k]].name}"


def _at_destinations(mine: Mine, data: MineData, values: Mapping[str, Any]) -> Iterator[str]:
    for d, (target, sent) in enumerate(zip(mine.destinations, values["tonnes"], strict=True)):
        if not data.least[d] - SLACK <= sent <= data.most[d] + SLACK:
            rate = round(60 * sent / mine.period_minutes, 6)
            yield f"{target.name} gets {_outside(rate, target, 't/h')}"
        for g, (name, unit) in enumerate(mine.grades.items()):
            if values["blend"][d, g] > SLACK:
                grade = values["content"][d, g] / sent
                yield f"{name} at {target.name} is {_outside(grade, target.quality[name], unit)}"


def _outside(value: float, limits: Any, unit: str) -> str:
    word, limit = ("minimum", limits.min) if value < limits.min else ("maximum", limits.max)
    found, allowed = with_unit(precise(value, limit), unit), with_unit(f"{limit:,.10g}", unit)
    return f"{found}, but its {word} is {allowed}"


def _of_equipment(mine: Mine, data: MineData, p: int, values: Mapping[str, Any]) -> Iterator[str]:
    site = values["site"]
    for k in np.flatnonzero(values["overtime"] > SLACK).tolist():
        minutes = f"needs {values['overtime'][k]:,.3g} minutes more than it has"
        if values["moved"][k] and data.move_minutes[k]:
            face = mine.faces[site[k]].name
            minutes += f"; its move to {face} takes {data.move_minutes[k]:,g} minutes"
        cause = minutes if data.is_available[p, k] else "has loads, but is out of service"
        yield f"{mine.loaders[k].name} {cause}"
    for t in np.flatnonzero(values["busy"] > data.trucks_available[p] + SLACK).tolist():
        needed = f"{np.ceil(values['busy'][t] - SLACK):,.0f} {mine.trucks[t].name} trucks"
        yield f"the loads need {needed}, but {data.trucks_available[p, t]:,} are in service"
    crews = np.bincount(site, values["dug"] > SLACK, len(mine.faces))
    for f in np.flatnonzero(crews > data.max_loaders).tolist():
        face = mine.faces[f]
        yield f"{crews[f]:.0f} loaders work at {face.name}, which has room for {face.max_loaders}"
    for k, d, t in np.argwhere(values["loads"] * ~data.allowed(site)):
        loader, face, target = mine.loaders[k], mine.faces[site[k]], mine.destinations[d]
        if not data.fits[k, t]:
            yield f"{mine.trucks[t].name} does not fit {loader.name}"
        else:
            is_taken = face.material in target.materials
            cause = f"has no route from {face.name}" if is_taken else f"takes no {face.material}"
            yield f"{loader.name} sends {mine.trucks[t].name} to {target.name}, which {cause}"
