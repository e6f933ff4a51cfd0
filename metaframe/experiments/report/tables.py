"""The report's tables as plain text, for the page, Markdown, LaTeX and the terminal to lay out."""

from collections.abc import Sequence

from attrs import frozen

from metaframe.core.problem import Table
from metaframe.core.wording import printable
from metaframe.experiments.report.analysis import Analysis
from metaframe.experiments.report.comparisons import Comparison
from metaframe.experiments.report.descriptive_statistics import Instance, Sample
from metaframe.experiments.report.formatting import MAX_DECIMALS, decimals_for, fixed, two_digits

SUMMARY_COLUMNS = (
    *("Config", "Feasible", "Best", "Mean", "Median", "SD", "Hits", "To best (s)"),
    *("Best gap", "Best gap %", "Mean gap", "Mean gap %"),
)
PARTIAL = "*"
PARTIAL_NOTE = f"{PARTIAL} Only the feasible runs count here. The rest were infeasible or failed."


@frozen
class Summary:
    """One instance's table.

    Args:
        instance: The instance's name.
        reference: The value from which gaps are measured, in words.
        rows: A row for each config, under `SUMMARY_COLUMNS`.
        leaders: For each row, whether its config ranks first.
        is_partial: Whether some mean leaves out runs that were not feasible.
    """

    instance: str
    reference: str
    rows: Sequence[Sequence[str]]
    leaders: Sequence[bool]
    is_partial: bool


def summaries(analysis: Analysis) -> list[Summary]:
    """The summary of each instance."""
    return [_summary(each, analysis.by_instance[each.name]) for each in analysis.instances]


def _summary(instance: Instance, comparison: Comparison) -> Summary:
    decimals, samples = decimals_of(instance), instance.samples.values()
    ranks = [comparison.mean_ranks[sample.config] for sample in samples]
    known = {rank for rank in ranks if rank is not None}
    return Summary(
        printable(instance.name),
        reference_text(instance) + _sense_text(instance),
        [_summary_row(sample, decimals) for sample in samples],
        [len(known) > 1 and rank == min(known) for rank in ranks],
        any(map(_is_partial, samples)),
    )


def _sense_text(instance: Instance) -> str:
    if instance.reference_point:
        return f", the hypervolume from {point_text(instance)}"
    return ", maximised" if instance.sense < 0 else ""


def point_text(instance: Instance) -> str:
    """The reference point of the hypervolumes, as in "trucks = 31, rest = 250.5"."""
    return printable(", ".join(f"{k} = {value:.12g}" for k, value in instance.reference_point))


def decimals_of(instance: Instance) -> int:
    """How many decimals suit the objective's size, and tell the configs' means apart."""
    if not instance.reference:
        return 2
    gaps = [s.figures.mean_gap or 0 for s in instance.samples.values() if s.feasible] or [0]
    spread = round(max(gaps) - min(gaps), MAX_DECIMALS - 2)
    for_size = decimals_for(instance.reference.objective, 4)
    return max(for_size, min(decimals_for(spread, 2), for_size + 2))


def reference_text(instance: Instance) -> str:
    """The reference in words, as in "best found 227.12"."""
    if not (reference := instance.reference):
        return "no feasible run"
    source = "reference" if reference.is_given else "best found"
    return f"{source} {fixed(reference.objective, decimals_of(instance))}"


def ranking(analysis: Analysis) -> Table:
    """The configs over all the instances, best first."""
    rows = []
    for config, rank in analysis.overall.mean_ranks.items():
        samples = analysis.samples_of(config)
        runs = sum(len(sample.runs) for sample in samples)
        hits = sum(sample.figures.hits for sample in samples)
        feasible = sum(sample.feasible for sample in samples)
        counts = f"{hits}/{runs}", f"{feasible}/{runs}", str(sum(each.failed for each in samples))
        beats = len(analysis.overall.beaten_by(config))
        rows.append([printable(config), fixed(rank, 2), str(beats), *counts])
    return Table("Ranking", ["Config", "Mean rank", "Beats", "Hits", "Feasible", "Failed"], rows)


def pairwise(comparison: Comparison) -> Table:
    """The tests of each two configs."""
    columns = ["Config", "Against", "Better", "Tied", "Worse", "Effect", "p", "Holm's p"]
    rows = []
    for pair in comparison.pairs:
        test, names = pair.test, map(printable, (pair.first, pair.second))
        counts = map(str, (test.wins, test.ties, test.losses))
        p_values = ("< 0.001" if p < 0.001 else f"{p:.3f}" for p in (test.p, pair.adjusted_p))
        verdict = ("better" if test.effect > 0 else "worse") if pair.is_significant else "no"
        rows.append([*names, *counts, fixed(test.effect, 2), *p_values, verdict])
    return Table("Pairwise tests", [*columns, "Significant"], rows)


def moves(analysis: Analysis) -> Table:
    """Each config's totals for each move."""
    rows = []
    for config, totals in analysis.moves.items():
        for move, stats in totals.items():
            figures = f"{stats.tries:,}", f"{stats.improvements:,}", two_digits(stats.seconds)
            rows.append([printable(config), printable(move), *figures])
    columns = ["Config", "Move", "Tries", "Improvements", "Seconds"]
    return Table("Totals of each move", columns, rows)


def failures(analysis: Analysis) -> Table:
    """The runs that ended without a feasible solution."""
    rows = []
    for run in analysis.outcomes.runs:
        if run.status != "missing" and not run.feasible:
            cause = run.error if run.status == "failed" else "infeasible"
            rows.append([*map(printable, (run.instance, run.config, cause)), str(run.seed)])
    columns = ["Instance", "Config", "What happened", "Seed"]
    return Table("Failed and infeasible runs", columns, rows)


def _is_partial(sample: Sample) -> bool:
    return 0 < sample.feasible < len(sample.runs)


def _summary_row(sample: Sample, decimals: int) -> list[str]:
    figures, mark = sample.figures, PARTIAL if _is_partial(sample) else ""
    return [
        printable(sample.config),
        f"{sample.feasible}/{len(sample.runs)}",
        fixed(figures.best, decimals),
        fixed(figures.mean, decimals) + mark,
        fixed(figures.median, decimals),
        fixed(figures.deviation, decimals),
        str(figures.hits),
        two_digits(figures.seconds_to_best),
        fixed(figures.best_gap, decimals),
        two_digits(figures.best_gap_percent),
        fixed(figures.mean_gap, decimals) + mark,
        two_digits(figures.mean_gap_percent) + mark,
    ]
