"""Lay out a chart of stacked bars, lines and limits, for the macro in `charts.html`."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np
from attrs import field, frozen

from metaframe.compiled import Floats
from metaframe_blocks.diagnostics.columns import in_round_units
from metaframe_blocks.diagnostics.production import Series
from metaframe_blocks.diagnostics.wording import figure
from metaframe_blocks.pages.axes import Axis, round_step

WIDTH, HEIGHT, TOP, BOTTOM = 440, 230, 24, 190
LETTER, TICK_ROOM = 7, 24
Coloured = tuple[Series, str]


@frozen
class Chart:
    """The bars share the axis on the left. So do the lines, unless they have another unit.

    Args:
        title: The line above the chart.
        across: What the labels stand for.
        labels: The label below each bar.
        bars: The series to stack, each with its colour.
        lines: The series to draw as lines, each with its colour.
        limits: Under "min" and "max", the limit at each label, on the left axis.
    """

    title: str
    across: str
    labels: Sequence[str]
    bars: Sequence[Coloured] = ()
    lines: Sequence[Coloured] = ()
    limits: Mapping[str, Floats] = field(factory=dict)


class Drawing:
    """A chart in the coordinates of its picture."""

    width, height, bottom, tick_room = WIDTH, HEIGHT, BOTTOM, TICK_ROOM

    def __init__(self, chart: Chart) -> None:
        given, colours = zip(*chart.bars, *chart.lines, strict=True)
        ends = [Series(side, given[0].unit, end) for side, end in chart.limits.items()]
        series = in_round_units([*given, *ends])
        drawn, self.limits = list(zip(series, colours, strict=False)), series[len(given) :]
        self.chart, self.unit, self.right_unit = chart, series[0].unit, drawn[-1][0].unit
        self.bars, self.lines = drawn[: len(chart.bars)], drawn[len(chart.bars) :]
        self.has_two_axes = given[0].unit != given[-1].unit
        self._tops = np.cumsum([0 * series[0].values, *(bar.values for bar, _ in self.bars)], 0)
        stacked = [*self._tops, *(each.values for each in self.limits)]
        lines = [line.values for line, _ in self.lines]
        self.y = _axis(stacked if self.has_two_axes else stacked + lines)
        self.line_y = _axis(lines) if self.has_two_axes else self.y
        self.left = _margin(self.y)
        self.right = WIDTH - (_margin(self.line_y) if self.has_two_axes else 10)
        self.x = Axis(0, len(chart.labels), self.left, self.right)

    def labels(self) -> list[tuple[float, str]]:
        """As many labels as there is room for, each with its place."""
        labels = self.chart.labels
        room = LETTER * max(map(len, labels)) + 6
        step = int(round_step(max(room * len(labels) / (self.right - self.left), 1)))
        return [(self.x.at(n + 0.5), labels[n]) for n in range(step - 1, len(labels), step)]

    def rectangles(self) -> Iterator[tuple[str, str, str]]:
        """Yield the path, the colour and the tooltip of each bar."""
        for (bar, colour), bases, tops in zip(self.bars, self._tops, self._tops[1:], strict=False):
            for n in np.flatnonzero(bar.values).tolist():
                left, right = self.x.at(n + 0.12), self.x.at(n + 0.88)
                path = f"M{left} {self.y.at(bases[n])}H{right}V{self.y.at(tops[n])}H{left}z"
                yield path, colour, self._tooltip(bar, n)

    def points(self, line: Series) -> list[tuple[float, float, str]]:
        """The place and the tooltip of each value that a line has."""
        known = np.flatnonzero(np.isfinite(line.values)).tolist()
        at = self.line_y.at
        return [(self.x.at(n + 0.5), at(line.values[n]), self._tooltip(line, n)) for n in known]

    def path(self, line: Series) -> str:
        """A line is broken where it has no value."""
        is_known = np.isfinite(line.values)
        follows = np.append(False, is_known[:-1])[is_known]
        steps = zip(follows, self.points(line), strict=True)
        return "".join(f"{'L' if joins else 'M'}{x} {y}" for joins, (x, y, _) in steps)

    def steps(self, limit: Series) -> str:
        """The path of a limit, with one stroke for each run of equal values."""
        values = limit.values
        starts = [0, *(np.flatnonzero(values[1:] != values[:-1]) + 1).tolist(), len(values)]
        runs = (run for run in pairwise(starts) if np.isfinite(values[run[0]]))
        return "".join(f"M{self.x.at(a)} {self.y.at(values[a])}H{self.x.at(b)}" for a, b in runs)

    def _tooltip(self, series: Series, number: int) -> str:
        where = f"{self.chart.across} {self.chart.labels[number]}"
        stated = f"{where}: {series.name} {figure(series.values[number], series.decimals)}"
        return " ".join(f"{stated} {series.unit}".split())


def _margin(axis: Axis) -> int:
    """The room for an axis's labels."""
    return 12 + LETTER * max(5, *(len(label) for _, label in axis.ticks(TICK_ROOM)))


def _axis(values: Sequence[Floats]) -> Axis:
    """An axis that takes in 0 and all the values."""
    known = np.concatenate(values)
    known = known[np.isfinite(known)]
    low, high = known.min(initial=0), known.max(initial=0)
    margin = 0.06 * (high - low)
    return Axis(low - margin * (low < 0), high + margin if margin else 1, BOTTOM, TOP)
