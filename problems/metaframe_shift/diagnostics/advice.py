"""Tell a planner which limits are to blame when the search has found no feasible plan."""

import math
from collections.abc import Iterator
from contextlib import suppress
from itertools import takewhile
from time import perf_counter
from typing import Any

import numpy as np
from attrs import evolve

from metaframe import Advice, InputError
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
    outcomes = [solve("same sites", 0.25, ease_grades=True)]
    if outcomes[0].cost <= NOISE:
        least = outcomes[0]
    elif (least := solve(form, 0.5)).bound <= PROVEN:
        outcomes.append(least := solve(form := "exact", 0.6))
    if is_proven := least.bound > PROVEN:
        outcomes.append(solve("exact", 0.4, ease_grades=True))
    best = min(outcomes, key=lambda each: each.cost)
    changes = {} if best.sent is None else dict(_limit_changes(mine, best.sent, past))
    if best.sent is not None and not changes:
        return Advice("A feasible plan exists, but this search missed it. Search for longer.")

    # A limit is to blame if lifting it gains on the bound. With no bound, it must allow a plan.
    form, goal = (form, least.bound - PROVEN) if is_proven else ("same sites", NOISE)
    blamed = []
    for name, lifted in takewhile(lambda _: perf_counter() < deadline, _lifted_limits(mine)):
        with suppress(InputError):  # The change may take the mine over a size limit.
            if solve(form, 0.5, evolve(mine, **lifted)).cost < goal:
                blamed.append(name)
    summary = ["No feasible plan exists." if is_proven else "A longer search may find a plan."]
    if blamed:
        summary.append(f"The minimum rates are held back by {listed(blamed)}.")
    if changes:
        summary.append(
            "Together, these would allow a plan, though smaller or fewer changes may do:"
            if len(changes) > 1
            else "This would allow a plan, though a smaller change may do:"
        )
    details = {"relaxation": list(changes.values()), "to_blame": blamed}
    return Advice(" ".join(summary), list(changes), is_proven, details)


def _lifted_limits(mine: Mine) -> Iterator[tuple[str, dict[str, Any]]]:
    """Yield each limit that may be to blame, with the changes to the mine that lift it."""

    def each_with(part: str, only: Any = None, **values: Any) -> dict[str, Any]:
        items = getattr(mine, part)
        return {part: [evolve(x, **values) if only in (None, x) else x for x in items]}

    for part in "outages", "locks":
        for rule in getattr(mine, part):
            yield rule_text(mine, rule), {part: [x for x in getattr(mine, part) if x is not rule]}
    for target in (each for each in mine.destinations if each.min):
        for name in (n for n, goal in target.quality.items() if goal.min or goal.max is not None):
            others = {other: goal for other, goal in target.quality.items() if other != name}
            changes = each_with("destinations", target, quality=others)
            yield f"the {name} limits of {target.name}", changes
    yield "the number of trucks", each_with("trucks", count=10_000)
    yield "the tonnes left at the faces", each_with("faces", tonnes=None)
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
            yield f"{sentence} (needed in {periods_text(broken + past)})", change
