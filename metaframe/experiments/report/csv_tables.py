"""The rows of the report's CSV files, with every figure unrounded. The first row is the heading."""

from collections.abc import Iterator, Sequence

import attrs

from metaframe.experiments.outcomes import Outcomes
from metaframe.experiments.report.analysis import Analysis
from metaframe.experiments.report.descriptive_statistics import Figures
from metaframe.experiments.report.tables import point_text

Rows = Iterator[Sequence[object]]

MEASURED = ("bound", "seconds", "seconds_to_best", "iterations", "evaluations")


def runs(outcomes: Outcomes) -> Rows:
    """One row for each planned run."""
    columns = ["instance", "config", "seed", "objective", "feasible", *MEASURED]
    columns += ["status", "error", "file"]
    yield columns
    for run in outcomes.runs:
        unknown = () if run.status == "done" else MEASURED
        yield [None if column in unknown else getattr(run, column) for column in columns]


def summary(analysis: Analysis) -> Rows:
    """One row for each instance and config."""
    counts = "feasible", "infeasible", "failed", "missing"
    figures = attrs.fields_dict(Figures)
    point = ["reference_point"] * bool(analysis.outcomes.reference_points)
    last = "reference", "reference_given", "rank", *point
    yield "instance", "config", "runs", *counts, *figures, *last
    for instance in analysis.instances:
        reference, ranks = instance.reference, analysis.by_instance[instance.name].mean_ranks
        for config, sample in instance.samples.items():
            yield (
                *(instance.name, config, len(sample.runs)),
                *(getattr(sample, count) for count in counts),
                *attrs.astuple(sample.figures),
                *((reference.objective, reference.is_given) if reference else (None, False)),
                ranks[config],
                *[point_text(instance)] * len(point),
            )


def ranks(analysis: Analysis) -> Rows:
    """One row for each config, with its mean rank and Friedman's test."""
    yield "config", "mean_rank", "instances", "friedman_statistic", "friedman_p"
    test = attrs.astuple(analysis.overall.friedman) if analysis.overall.friedman else (None, None)
    for config, rank in analysis.overall.mean_ranks.items():
        yield config, rank, analysis.overall.instance_count, *test


def comparisons(analysis: Analysis) -> Rows:
    """One row for each pairwise test. Those over all instances come first, and name no instance."""
    yield "instance", "config", "against", "wins", "ties", "losses", "p", "effect", "holm_p"
    for name, comparison in [("", analysis.overall), *analysis.by_instance.items()]:
        for pair in comparison.pairs:
            yield name, pair.first, pair.second, *attrs.astuple(pair.test), pair.adjusted_p


def moves(analysis: Analysis) -> Rows:
    """One row for each config and move."""
    yield "config", "move", "tries", "improvements", "seconds"
    for config, totals in analysis.moves.items():
        for move, stats in totals.items():
            yield config, move, stats.tries, stats.improvements, stats.seconds
