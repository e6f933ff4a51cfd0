"""The record of a simulation as tables and sentences, and as CSV."""

from collections.abc import Iterator
from typing import Any

from metaframe import Table, csv_text
from metaframe_mining.wording import listed, significant
from metaframe_shift.simulation.record import Record

MOST_PERIODS = 48
"""With more periods than this, only the JSON and the CSV list them."""
ENOUGH = 0.98
"""The share of the plan that a fleet must deliver to count as large enough."""


def whole(value: float | None) -> str:
    return "-" if value is None else f"{value:,.0f}"


def percent(value: float | None) -> str:
    return "-" if value is None else f"{value:.1%}"


def share(item: Record) -> float | None:
    return item["delivered"]["mean"] / item["planned"] if item["planned"] else None


def compared(item: Record, shown: Any = whole) -> list[str]:
    """Return the planned value, the delivered one, and its interval."""
    planned, mean, low, high = (
        "-" if x is None else shown(x) for x in (item["planned"], *item["delivered"].values())
    )
    return [planned, mean, low if low == high else f"{low} to {high}"]


def in_use(result: Record) -> dict[str, Record]:
    return {name: each for name, each in result["destinations"].items() if each["planned"]}


def is_met(result: Record) -> bool:
    return all((share(each) or 0) >= ENOUGH for each in in_use(result).values())


def queues(result: Record) -> dict[str, Record]:
    """Return the loaders, and the destinations at which trucks queue."""
    tips = {f"Tip at {n}": x for n, x in in_use(result).items() if x["queue_minutes"]["mean"]}
    return {**result["loaders"], **tips}


def terminal_tables(result: Record) -> Iterator[Table]:
    places, figures = in_use(result), ["Planned", "Delivered", "95% interval"]
    rows = [
        [name, *compared(each), percent(share(each)), whole(each["queue_minutes"]["mean"])]
        for name, each in places.items()
    ]
    yield Table("Tonnes", ["Destination", *figures, "Share", "Queue (min)"], rows)
    yield grade_table(result)
    if 1 < len(result["periods"]) <= MOST_PERIODS:
        rows = [
            [clock, *(percent(share(each["periods"][p])) for each in places.values())]
            for p, clock in enumerate(result["periods"])
        ]
        yield Table("Delivered, as a share of each period's plan", ["Period", *places], rows)
    rows = [
        [name, percent(each["utilization"]["mean"]), *_minutes(each, "waiting", "queue")]
        for name, each in result["loaders"].items()
    ]
    yield Table("Loaders", ["Loader", "Filling", "No truck (min)", "Trucks queue (min)"], rows)
    yield truck_table(result)
    yield curve_table(result)


def grade_table(result: Record) -> Table:
    rows = [
        [name, f"{grade} ({result['grades'][grade]})", *compared(item, significant)]
        for name, each in in_use(result).items()
        for grade, item in each["grades"].items()
    ]
    return Table("Grades", ["Destination", "Grade", "Planned", "Delivered", "95% interval"], rows)


def truck_table(result: Record) -> Table:
    rows = [
        [name, str(each["count"]), percent(each["utilization"]["mean"]), *_minutes(each, "queue")]
        for name, each in result["trucks"].items()
        if each["count"]
    ]
    return Table("Trucks", ["Model", "Trucks", "Hauling", "Queue (min)"], rows)


def curve_table(result: Record) -> Table:
    points = result.get("curve", [])
    models = [name for name in result["trucks"] if points and points[0]["models"][name]["planned"]]
    models = models if 1 < len(models) <= 4 else []
    rows = [
        [str(point["trucks"]), *compared(point)[1:], percent(share(point))]
        + [f"{each['count']}: {share(each):.0%}" for each in map(point["models"].get, models)]
        for point in points
    ]
    return Table(
        "How many trucks?", ["Trucks", "Delivered", "95% interval", "Share", *models], rows
    )


def summary(result: Record) -> list[str]:
    """Return the verdict, what was simulated, and what the curve shows."""
    total, count, rule = result["total"], result["replications"], result["dispatch"]
    planned, mean, interval = compared(total)
    verdict = f"The plan delivers {mean} t of {planned} t"
    verdict += f" ({percent(share(total))})." if total["planned"] else "."
    if shares := {name: share(each) or 0 for name, each in in_use(result).items()}:
        worst = min(shares, key=shares.__getitem__)
        if len(shares) > 1 and shares[worst] < ENOUGH:
            verdict += f" {worst} gets the least: {percent(shares[worst])}."
    runs = f"{count} replications" if count > 1 else "One replication, which gives no interval"
    hours = len(result["periods"]) * result["period_minutes"] / 60
    method = (
        f"{runs}: {significant(hours)} h at a variation of {result['variation']:g}, with the rule "
        f"{rule['type'] if isinstance(rule, dict) else rule} and the seed {result['seed']}."
    )
    if interval != mean:
        method += f" The 95% interval of the mean is {interval} t."
    return [verdict, method, *([_enough(result)] if "curve" in result else [])]


def _enough(result: Record) -> str:
    point = next((each for each in result["curve"] if (share(each) or 0) >= ENOUGH), None)
    if point is None:
        return f"No fleet that was tried delivers {ENOUGH:.0%} of the plan."
    counts = {name: each["count"] for name, each in point["models"].items() if each["count"]}
    mix = f" ({listed([f'{n} of {name}' for name, n in counts.items()])})" * (len(counts) > 1)
    is_more = any(n > result["trucks"][name]["owned"] for name, n in counts.items())
    return (
        f"Of the fleets that were tried, the smallest that delivers {ENOUGH:.0%} of the plan is "
        f"{point['trucks']}{mix}.{' The mine has too few trucks for it.' * is_more}"
    )


def _minutes(item: Record, *kinds: str) -> list[str]:
    return [whole(item[f"{kind}_minutes"]["mean"]) for kind in kinds]


def csv_file(result: Record) -> bytes:
    """One row for the tonnes and for each grade, by destination and period."""
    rows: list[list[object]] = [
        ["Destination", "Period", "Figure", "Unit", "Planned", "Delivered", "Low", "High"]
    ]
    for name, each in result["destinations"].items():
        for period, item in [("All", each), *enumerate(each["periods"], 1)]:
            grades = [(g, result["grades"][g], values) for g, values in item["grades"].items()]
            for figure, unit, x in [("Tonnes", "t", item), *grades]:
                rows.append([name, period, figure, unit, x["planned"], *x["delivered"].values()])
    return csv_text(rows).encode("utf-8-sig")
