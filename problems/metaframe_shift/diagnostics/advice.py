"""Tell a planner which limits are to blame when the search has found no feasible plan."""

import math
from collections.abc import Iterator
from time import perf_counter
from typing import Any

import numpy as np
from attrs import evolve

from metaframe import Advice
from metaframe_mining.wording import listed, tonnes
from metaframe_shift.diagnostics.elastic import Form, Outcome, solve_elastic
from metaframe_shift.diagnostics.wording import grade_text, periods_text, rule_text
from metaframe_shift.model.data import MineData
from metaframe_shift.model.figures import Figures
from metaframe_shift.model.mine import Mine

NOISE = 1e-6
PROVEN = 1e-3
"""A cost above this many percent is no rounding error."""


def advise(mine: Mine, found: Figures, past: int, seconds: float) -> Advice | None:
    """Name what holds the minimums back, and changes to the limits that allow a plan.

    The changes are read from a plan that the equipment can carry out, so they are enough.
    """
    if past >= mine.periods:
        return None
    deadline = perf_counter() + seconds

    def solve(form: Form, share: float, other: Mine = mine, **options: bool) -> Outcome:
        left = share * (deadline - perf_counter())
        return solve_elastic(MineData(other), found, past, form, left, **options)

    form: Form = "relaxed"
    outcomes = [solve("same sites", 0.15, ease_grades=True)]
    if (least := solve(form, 0.4)).bound <= PROVEN and outcomes[0].cost > NOISE:
        outcomes.append(least := solve(form := "exact", 0.4))
    is_proven, blamed = least.bound > PROVEN, []
    if is_proven:
        outcomes.append(solve("exact", 0.4, ease_grades=True))
        for name, changes in _eased(mine):
            if solve(form, 0.25, evolve(mine, **changes)).cost < least.bound - PROVEN:
                blamed.append(name)

    if (best := min(outcomes, key=lambda each: each.cost)).sent is None:
        changes, remedy = {}, ""
    elif changes := dict(_limit_changes(mine, best.sent, past)):
        remedy = f" {'These changes together' if len(changes) > 1 else 'This'} would allow one:"
    else:
        return Advice("A feasible plan exists, but this search missed it. Search for longer.")
    verdict = (
        "No feasible plan exists." if is_proven else "A longer search may find a feasible plan."
    )
    blame = f" The minimum rates are held back by {listed(blamed)}." if blamed else ""
    details = {"relaxation": list(changes.values()), "to_blame": blamed}
    return Advice(verdict + blame + remedy, list(changes), is_proven, details)


def _eased(mine: Mine) -> Iterator[tuple[str, dict[str, Any]]]:
    """Yield each limit that may be to blame, with the changes to the mine that lift it."""

    def each_with(part: str, only: Any = None, **values: Any) -> dict[str, Any]:
        items = getattr(mine, part)
        return {part: [evolve(x, **values) if only in (None, x) else x for x in items]}

    for part in "outages", "locks":
        for rule in getattr(mine, part):
            yield rule_text(mine, rule), {part: [x for x in getattr(mine, part) if x is not rule]}
    yield "the number of trucks", each_with("trucks", count=10_000)
    yield "the tonnes left at the faces", each_with("faces", tonnes=None)
    for target in (each for each in mine.destinations if each.min):
        for name in (n for n, goal in target.quality.items() if goal.min or goal.max is not None):
            others = {other: goal for other, goal in target.quality.items() if other != name}
            changes = each_with("destinations", target, quality=others)
            yield f"the {name} limits of {target.name}", changes
    yield "the loaders' rates", {"loaders": [evolve(k, rate=1.5 * k.rate) for k in mine.loaders]}
    yield "the time that loaders take to move", each_with("loaders", move_minutes=0)
    yield "the number of loaders allowed at a face", each_with("faces", max_loaders=10_000)
    yield "the maximum rates", each_with("destinations", max=None)


def _limit_changes(mine: Mine, sent: Any, past: int) -> Iterator[tuple[str, dict[str, Any]]]:
    """Yield a sentence and data for each limit that these tonnes break, rounded so as to work."""
    for d, target in enumerate(mine.destinations):
        totals = sent[:, :, d].sum(axis=1)
        checks: list[tuple[str | None, str, float, Any]] = []
        checks += [(None, "min", target.min, totals * 60 / mine.period_minutes)]
        for name, goal in target.quality.items():
            content = sent[:, :, d] @ [face.grades.get(name, 0) for face in mine.faces]
            means = content / np.where(totals, totals, np.nan)
            highest = math.inf if goal.max is None else goal.max
            checks += [(name, "min", goal.min, means), (name, "max", highest, means)]
        for grade, limit, old, values in checks:
            sign = 1 if limit == "max" else -1
            if not (broken := np.flatnonzero(sign * (values - old) > NOISE)).size:
                continue
            worst = float((sign * values[broken]).max())
            digits = 3 - math.floor(math.log10(abs(worst))) if grade and worst else 0
            new = round(sign * math.ceil(round(worst * 10**digits, 8)) / 10**digits, digits)
            unit = mine.grades[grade] if grade else ""
            was, now = (grade_text(x, unit) if grade else f"{tonnes(x)} t/h" for x in (old, new))
            what = (
                f"{'raise' if sign > 0 else 'lower'} the {f'{grade} ' if grade else ''}{limit}imum"
            )
            sentence = f"{what} of {target.name} from {was} to {now}"
            change: dict[str, Any] = {"destination": target.name, "grade": grade, "limit": limit}
            change |= {"old": old, "new": new, "periods": (broken + past + 1).tolist()}
            yield f"{sentence}, for {periods_text(broken + past)}", change
