"""Score the fronts of an experiment by hypervolume, from one reference point for each instance."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
from attrs import evolve

from metaframe.experiments.manifest import Manifest
from metaframe.experiments.outcomes import Outcome, Outcomes

MARGIN = 0.1
"""The reference point lies this part of the range beyond the worst value of any front."""


def with_hypervolumes(outcomes: Outcomes, manifest: Manifest) -> Outcomes:
    """Make each front's hypervolume the objective of its run, which is then maximised."""
    import moocore

    fronts = defaultdict(list)
    for run in outcomes.runs:
        if run.feasible:
            fronts[run.instance].append(run.front)
    points = {
        name: manifest.reference_points.get(name) or _beyond(each, manifest.maximize[name])
        for name, each in fronts.items()
    }

    def scored(run: Outcome) -> Outcome:
        if not run.feasible:
            return run
        point, maximize = points[run.instance], manifest.maximize[run.instance]
        values = np.array(run.front)[:, : len(point)]
        volume = moocore.hypervolume(values, ref=point, maximise=maximize)
        return evolve(run, objective=float(volume))

    names = [*manifest.terms, "rest"]
    return evolve(
        outcomes,
        runs=list(map(scored, outcomes.runs)),
        maximize=dict.fromkeys(outcomes.maximize, True),
        reference_points={k: list(zip(names, each, strict=False)) for k, each in points.items()},
    )


def _beyond(fronts: Sequence[Any], maximize: bool) -> list[float]:
    values = np.concatenate(fronts)
    if values.shape[1] > 2 and not values[:, -1].any():  # The terms leave no rest.
        values = values[:, :-1]
    widths = np.ptp(values, axis=0)
    margins = np.where(widths > 0, MARGIN * widths, 1.0)
    point = values.min(axis=0) - margins if maximize else values.max(axis=0) + margins
    return [float(f"{each:.12g}") for each in point]
