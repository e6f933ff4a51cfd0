"""Which config is better: pair by pair, and by its ranks across the instances."""

from collections.abc import Mapping, Sequence
from itertools import combinations

import numpy as np
from attrs import frozen

from metaframe.core.loops import tolerance
from metaframe.experiments.report.samples import Instance, Sample
from metaframe.experiments.report.statistics import (
    ALPHA,
    Floats,
    Friedman,
    PairedTest,
    friedman,
    holm,
    paired_test,
    ranks,
)


@frozen
class Pair:
    first: str
    second: str
    test: PairedTest
    adjusted_p: float

    @property
    def is_shown(self) -> bool:
        return self.adjusted_p < ALPHA

    @property
    def winner_and_loser(self) -> tuple[str, str]:
        return (self.first, self.second) if self.test.effect >= 0 else (self.second, self.first)


@frozen
class Comparison:
    """`mean_ranks` has the best config first, and is over the `blocks` instances that all ran."""

    mean_ranks: Mapping[str, float | None]
    blocks: int
    friedman: Friedman | None
    pairs: Sequence[Pair]

    @property
    def configs(self) -> list[str]:
        return list(self.mean_ranks)

    def beaten_by(self, config: str) -> list[str]:
        shown = (pair.winner_and_loser for pair in self.pairs if pair.is_shown)
        return [loser for winner, loser in shown if winner == config]


def compare(instances: Sequence[Instance]) -> Comparison:
    configs = list(dict.fromkeys(config for each in instances for config in each.samples))
    begun = [c for c in configs if any(_has_runs(each, c) for each in instances)]
    blocks = [
        _standings([each.samples[config] for config in begun])
        for each in instances
        if begun and all(_has_runs(each, config) for config in begun)
    ]
    means = dict(zip(begun, np.mean(blocks, axis=0).tolist(), strict=True)) if blocks else {}
    configs.sort(key=lambda config: means.get(config, np.inf))
    return Comparison(
        {config: means.get(config) for config in configs},
        len(blocks),
        friedman(blocks) if len(blocks) > 1 and len(begun) > 1 else None,
        _pairs(instances, configs),
    )


def _has_runs(instance: Instance, config: str) -> bool:
    return config in instance.samples and bool(instance.samples[config].runs)


def _standings(samples: Sequence[Sample]) -> Floats:
    """Ranks by the share of runs that are feasible, and among equals by the mean of those."""
    shares = np.array([sample.feasible / len(sample.runs) for sample in samples])
    means = np.array([_mean_cost(sample) for sample in samples])
    by_mean = ranks(means, tolerance(np.abs(means).max()))
    return ranks(ranks(-shares) * 2 * len(samples) + by_mean)


def _mean_cost(sample: Sample) -> float:
    return sum(filter(np.isfinite, sample.costs.values())) / max(sample.feasible, 1)


def _pairs(instances: Sequence[Instance], configs: Sequence[str]) -> list[Pair]:
    tests = {
        (first, second): paired_test(
            _by_seed(each.samples[first], each.samples[second])
            for each in instances
            if first in each.samples and second in each.samples
        )
        for first, second in combinations(configs, 2)
    }
    tests = {names: test for names, test in tests.items() if test.pairs}
    adjusted = holm([test.p for test in tests.values()])
    return [Pair(*names, test, p) for (names, test), p in zip(tests.items(), adjusted, strict=True)]


def _by_seed(first: Sample, second: Sample) -> tuple[list[float], list[float]]:
    seeds = [seed for seed in first.costs if seed in second.costs]
    return [first.costs[seed] for seed in seeds], [second.costs[seed] for seed in seeds]
