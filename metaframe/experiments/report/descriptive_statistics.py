"""Group the runs by instance and config, and compute the figures that describe each group."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal

import numpy as np
from attrs import evolve, frozen

from metaframe.core.rounding import result_tolerance
from metaframe.experiments.outcomes import Outcome, Outcomes
from metaframe.experiments.report.statistics import Floats, cost_of, quantile


@frozen
class Reference:
    """The objective from which gaps are measured.

    Args:
        objective: The value that the experiment gives, or else the best that a run found.
        is_given: Whether the experiment gives it.
        sense: 1 if the problem minimises, and -1 if it maximises.
    """

    objective: float
    is_given: bool
    sense: int

    def gap(self, objective: float) -> float:
        """How much worse an objective is than the reference. It is negative if it is better."""
        gap = self.sense * (objective - self.objective)
        return gap if abs(gap) > result_tolerance(self.objective) else 0.0

    def percent(self, objective: float) -> float | None:
        return 100 * self.gap(objective) / abs(self.objective) if self.objective else None

    @property
    def slack(self) -> float:
        """The largest gap that counts as a hit. It allows for the rounding of a given value."""
        written = -int(Decimal(str(self.objective)).as_tuple().exponent)
        rounding = min(0.5 * 10.0 ** -max(2, written), 1e-4 * abs(self.objective))
        return result_tolerance(self.objective) + (rounding if self.is_given else 0.0)


@frozen(kw_only=True)
class Figures:
    """The figures of a sample's feasible runs. Only the median counts the others, as the worst."""

    best: float | None = None
    mean: float | None = None
    median: float | None = None
    deviation: float | None = None
    hits: int = 0
    seconds_to_best: float | None = None
    best_gap: float | None = None
    best_gap_percent: float | None = None
    mean_gap: float | None = None
    mean_gap_percent: float | None = None


@frozen
class Sample:
    """The runs of one config on one instance.

    Args:
        config: The config's name.
        runs: The runs that have ended, including those that failed.
        missing: How many runs have not ended.
        costs: Each run's cost, by its seed. It is infinite without a feasible solution.
        figures: The best, the mean and so on.
    """

    config: str
    runs: Sequence[Outcome]
    missing: int
    costs: Mapping[int, float]
    figures: Figures

    @property
    def feasible(self) -> int:
        return sum(map(math.isfinite, self.costs.values()))

    @property
    def failed(self) -> int:
        return sum(run.status == "failed" for run in self.runs)

    @property
    def infeasible(self) -> int:
        return len(self.runs) - self.feasible - self.failed


@frozen
class Instance:
    """The runs on one instance.

    Args:
        name: The instance's name.
        sense: 1 if the problem minimises, and -1 if it maximises.
        reference: None if the experiment gives none and no run is feasible.
        samples: The runs of each config.
        reference_point: If the objective is a hypervolume, each criterion's name and value.
    """

    name: str
    sense: int
    reference: Reference | None
    samples: Mapping[str, Sample]
    reference_point: Sequence[tuple[str, float]] = ()

    @property
    def is_solved(self) -> bool:
        return any(sample.feasible for sample in self.samples.values())

    def gaps(self, config: str) -> Floats:
        """Each ended run's final gap, which is infinite without a feasible solution."""
        costs = np.array(list(self.samples[config].costs.values()), float)
        if not self.reference:
            return costs
        return np.array([self.reference.gap(self.sense * cost) for cost in costs], float)


def group_runs(outcomes: Outcomes) -> list[Instance]:
    grouped: dict[str, dict[str, list[Outcome]]] = defaultdict(lambda: defaultdict(list))
    for run in outcomes.runs:
        grouped[run.instance][run.config].append(run)
    instances = (
        _instance(name, runs, outcomes.maximize.get(name, False), outcomes.references.get(name))
        for name, runs in grouped.items()
    )
    points = outcomes.reference_points
    return [evolve(each, reference_point=points.get(each.name, ())) for each in instances]


def _instance(
    name: str, runs: Mapping[str, list[Outcome]], maximize: bool, given: float | None
) -> Instance:
    sense = -1 if maximize else 1
    lowest = min(cost_of(run, maximize) for each in runs.values() for run in each)
    objective = sense * lowest if given is None else given
    reference = Reference(objective, given is not None, sense) if math.isfinite(objective) else None
    samples = {}
    for config, planned in runs.items():
        ended = [run for run in planned if run.status != "missing"]
        costs = {run.seed: cost_of(run, maximize) for run in ended}
        figures = _figures(ended, reference) if reference else Figures()
        samples[config] = Sample(config, ended, len(planned) - len(ended), costs, figures)
    return Instance(name, sense, reference, samples)


def _figures(runs: Sequence[Outcome], reference: Reference) -> Figures:
    costs = np.array([cost_of(run, reference.sense < 0) for run in runs])
    feasible = np.isfinite(costs)
    if not feasible.any():
        return Figures()
    objectives = reference.sense * costs[feasible]
    best, mean = reference.sense * float(costs.min()), float(objectives.mean())
    median = reference.sense * float(quantile(costs, 0.5))
    seconds = np.array([run.seconds_to_best for run in runs])
    return Figures(
        best=best,
        mean=mean,
        median=median if math.isfinite(median) else None,
        deviation=float(objectives.std(ddof=1)) if len(objectives) > 1 else None,
        hits=int((reference.sense * (objectives - reference.objective) <= reference.slack).sum()),
        seconds_to_best=float(np.median(seconds[feasible])),
        best_gap=reference.gap(best),
        best_gap_percent=reference.percent(best),
        mean_gap=reference.gap(mean),
        mean_gap_percent=reference.percent(mean),
    )
