"""Write a schedule or a pit as one offline page, with views, charts and tables."""

from base64 import b64encode
from collections.abc import Iterator, Mapping
from hashlib import sha256
from pathlib import Path
from typing import Any

import numpy as np
from attrs import evolve

from metaframe import render_page
from metaframe.compiled import Ints
from metaframe_blocks.diagnostics.columns import PAGE
from metaframe_blocks.diagnostics.production import (
    Production,
    Series,
    best_destinations,
    classify,
    production_of,
    weights_of,
)
from metaframe_blocks.diagnostics.schedule_tables import schedule_tables
from metaframe_blocks.model.deposit import Deposit
from metaframe_blocks.model.graph import Mask
from metaframe_blocks.model.schedule import Schedule
from metaframe_blocks.pages import colours
from metaframe_blocks.pages.charts import Chart, Drawing
from metaframe_blocks.pages.views import Colouring, Z, views_of
from metaframe_mining.pages import TEMPLATES

FOLDER = Path(__file__).with_name("templates")
MOST_COLOURS = 40
MOST_CHARTS = 24


def page(deposit: Deposit, schedule: Schedule, result: Mapping[str, Any]) -> str:
    period, destination, model = schedule.period, schedule.destination, deposit.model
    production, is_mined = production_of(deposit, period, destination), period < deposit.periods
    colourings = [] if deposit.is_pit else [_by_period(period, is_mined)]
    colourings.append(_by_destination(deposit, destination, is_mined))
    views = []
    if deposit.positions is not None:
        views = [*views_of(deposit.positions, model.size if model else None, is_mined, colourings)]
    charts = (
        _bench_charts(deposit, destination, is_mined) if deposit.is_pit else _charts(production)
    )
    script = (FOLDER / "sliders.js").read_text(encoding="utf-8")
    return render_page(
        FOLDER / "schedule.html",
        TEMPLATES,
        deposit=deposit,
        result=result,
        tables=schedule_tables(deposit, period, production, PAGE),
        colourings=colourings,
        views=views,
        drawings=[Drawing(chart) for chart in list(charts)[:MOST_CHARTS]],
        script=script,
        script_hash=b64encode(sha256(script.encode()).digest()).decode(),
    )


def _by_period(period: Ints, is_mined: Mask) -> Colouring:
    """If there are too many periods to tell apart, neighbouring ones share a colour."""
    count = int(period[is_mined].max(initial=0)) + 1
    step = -(-count // MOST_COLOURS)
    ends = [(first + 1, min(first + step, count)) for first in range(0, count, step)]
    names = [f"{first}" if first == last else f"{first}-{last}" for first, last in ends]
    palette = [*colours.period_colours(len(names)), colours.UNMINED]
    legend = list(zip([*names, "not mined"], palette, strict=True))
    return Colouring("Period", np.where(is_mined, period // step, len(names)), palette, legend)


def _by_destination(deposit: Deposit, destination: Ints, is_mined: Mask) -> Colouring:
    kinds, kind = classify(deposit, destination)
    is_ore = np.array([*kinds.values()])[classify(deposit, best_destinations(deposit))[1]]
    palette = [colours.UNMINED, colours.UNMINED_ORE, *colours.destination_colours(kinds.values())]
    legend = list(zip(["waste not mined", "ore not mined", *kinds], palette, strict=True))
    title = "Destination" if deposit.destinations else "Material"
    return Colouring(title, np.where(is_mined, kind + 2, is_ore), palette, legend[2:] + legend[:2])


def _charts(production: Production) -> Iterator[Chart]:
    mined, deliveries = production.mined, production.deliveries
    shades = colours.destination_colours(each.is_ore for each in deliveries)
    bars = [(each.amount, shade) for each, shade in zip(deliveries, shades, strict=True)]
    chart = Chart("Mined", "Period", [str(n + 1) for n in range(len(mined.values))])
    yield evolve(chart, bars=bars[::-1], limits=mined.limits)
    cash_flow, discounted = (
        (production.cash_flow, colours.GREEN),
        (production.discounted, colours.DARK),
    )
    yield evolve(chart, title="Cash flow", bars=[cash_flow], lines=[discounted])
    for each, bar in zip(deliveries, bars, strict=True):
        if each.amount.limits:
            yield evolve(chart, title=f"Sent to {each.name}", bars=[bar], limits=each.amount.limits)
        for mean, *cut_off in each.grades:
            lines = [(evolve(mean, name="mean"), bar[1])]
            lines += [(evolve(line, name="cut-off"), colours.DARK) for line in cut_off]
            title = f"{mean.name} at {each.name}"
            yield evolve(chart, title=title, lines=lines, limits=mean.limits)
    for used in production.resources:
        bar = evolve(used, name="used"), colours.BLUE
        yield evolve(chart, title=used.name, bars=[bar], limits=used.limits)


def _bench_charts(deposit: Deposit, destination: Ints, is_mined: Mask) -> Iterator[Chart]:
    """A pit has no periods, so its rock is shown by bench, from the top."""
    if deposit.positions is None or not is_mined.any():
        return
    depths, bench = np.unique(-deposit.positions[is_mined, Z], return_inverse=True)
    (kinds, kind), (weight, unit) = classify(deposit, destination), weights_of(deposit)
    shades, bars = colours.destination_colours(kinds.values()), []
    for number, name in enumerate(kinds):
        sums = np.bincount(bench, (weight * (kind == number))[is_mined])
        bars.append((Series(name, unit, sums.astype(float)), shades[number]))
    if len(depths) <= 1000:
        yield Chart("Mined on each bench", "z", [f"{0 - z:.10g}" for z in depths], bars[::-1])
