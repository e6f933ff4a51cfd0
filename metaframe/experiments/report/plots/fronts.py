"""Plot the front of each config's median run."""

import numpy as np
from matplotlib.figure import Figure

from metaframe.experiments.report.descriptive_statistics import Instance
from metaframe.experiments.report.plots.canvas import Palette, line_chart, titled
from metaframe.experiments.report.short_names import short_names

NAME_WIDTH = 32


def fronts(instance: Instance, palette: Palette) -> Figure:
    """With more than two criteria, it shows the first and the last."""
    names = [name for name, _ in instance.reference_point]
    short = short_names(names, NAME_WIDTH)
    title = titled("Median fronts", instance.name)
    figure, axes = line_chart(title, short[names[0]], short[names[-1]], palette)
    for config, sample in instance.samples.items():
        runs = sorted((r for r in sample.runs if r.feasible), key=lambda r: r.objective or 0)
        if runs:
            values = np.array(runs[(len(runs) - 1) // 2].front)[:, [0, len(names) - 1]]
            look = palette.line(config)
            look["linewidth"] = 0.8 if len(names) == 2 else 0
            axes.plot(*values.T, marker="o", markersize=2.5, markeredgewidth=0, **look)
    axes.ticklabel_format(scilimits=(-3, 5), useOffset=False)
    return figure
