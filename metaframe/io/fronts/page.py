"""A front as a page that needs no other file: a plot for each term, and the table."""

from collections.abc import Sequence
from pathlib import Path

from attrs import frozen

from metaframe.core.fronts.points import Front, table_of
from metaframe.io.pages import render_page
from metaframe.io.result_file import Record


@frozen
class Axis:
    """Places are from 0 to 1. `ticks` has the place and the text of each."""

    name: str
    places: Sequence[float]
    ticks: Sequence[tuple[float, str]]


def page(front: Front, record: Record) -> str:
    columns = [(name, [point.terms[name] for point in front.points]) for name in front.terms]
    columns.append(("the rest", [point.rest for point in front.points]))
    dimensions = len(front.points[0].costs) if front.points else 0
    axes = [_axis(*column) for column in columns[:dimensions]]
    objectives = [point.objective for point in front.points]
    best = (max if front.maximize else min)(objectives, default=None)
    return render_page(
        Path(__file__).with_name("page.html"),
        record=record,
        table=table_of(front),
        plots=[(axis, axes[-1]) for axis in axes[:-1]],
        best=None if best is None else objectives.index(best),
    )


def _axis(name: str, values: Sequence[float]) -> Axis:
    from matplotlib.ticker import MaxNLocator

    low, high = min(values), max(values)
    margin = 0.04 * (high - low) or 0.1 * abs(high) or 1
    low, high = low - margin, high + margin
    locator = MaxNLocator(8, integer=all(each.is_integer() for each in values), steps=[1, 2, 5, 10])
    ticks = [round(each, 15) + 0.0 for each in locator.tick_values(low, high) if low < each < high]
    return Axis(
        name,
        [(each - low) / (high - low) for each in values],
        [((each - low) / (high - low), f"{each:,.11g}") for each in ticks],
    )
