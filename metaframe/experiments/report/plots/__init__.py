"""Draw the report's plots with matplotlib, as SVG and PDF."""

import re
from collections.abc import Mapping, Sequence

from attrs import frozen

from metaframe.experiments.report.analysis import Analysis
from metaframe.experiments.report.descriptive_statistics import Instance
from metaframe.experiments.report.plots.boxes import boxes
from metaframe.experiments.report.plots.canvas import Palette, Plot, plot_style, saved
from metaframe.experiments.report.plots.convergence import convergence
from metaframe.experiments.report.plots.cumulative import gap_profile, time_profile, time_to_target
from metaframe.experiments.report.plots.fronts import fronts
from metaframe.experiments.report.plots.moves import move_shares

MAX_INSTANCES = 12
"""Only this many instances get their own plots, since each takes about a second."""


@frozen
class Plots:
    """All the plots of a report, by the section of the page that shows them."""

    profiles: Sequence[Plot]
    moves: Sequence[Plot]
    by_instance: Mapping[str, Sequence[Plot]]

    def files(self) -> dict[str, bytes]:
        """The content of every plot's files, by their names."""
        own = [plot for plots in self.by_instance.values() for plot in plots]
        plots = [*self.profiles, *self.moves, *own]
        return {f"{plot.name}.{kind}": data for plot in plots for kind, data in plot.files.items()}


def draw_all(analysis: Analysis) -> Plots:
    palette = Palette(analysis.configs, analysis.overall.configs)
    solved = [instance for instance in analysis.instances if instance.is_solved][:MAX_INSTANCES]
    with plot_style():
        is_traced = not analysis.outcomes.reference_points
        profiles = {
            "time-profile": time_profile(analysis.instances, palette) if is_traced else None,
            "gap-profile": gap_profile(analysis.instances, palette),
        }
        overall = [saved(name, figure) for name, figure in profiles.items() if figure]
        moves = [saved("moves", move_shares(analysis.moves, palette))] if analysis.moves else []
        own = {each.name: _own_plots(n, each, palette) for n, each in enumerate(solved, 1)}
        return Plots(overall, moves, own)


def _own_plots(number: int, instance: Instance, palette: Palette) -> list[Plot]:
    """Draw one instance's plots. The number keeps the files of similar names apart."""
    stem = f"{number:02}-{re.sub(r'[^A-Za-z0-9_-]+', '_', instance.name)[:40]}"
    kinds = {"convergence": convergence, "time-to-target": time_to_target, "boxes": boxes}
    if instance.reference_point:  # A front's progress is not recorded.
        kinds = {"fronts": fronts, "boxes": boxes}
    return [saved(f"{stem}-{kind}", draw(instance, palette)) for kind, draw in kinds.items()]
