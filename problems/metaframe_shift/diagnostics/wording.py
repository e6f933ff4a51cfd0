"""Word grades and periods for a planner to read."""

from collections.abc import Iterable
from itertools import groupby

from metaframe_mining.wording import listed, significant
from metaframe_shift.model.mine import Lock, Mine, Outage


def grade_text(value: float | None, unit: str) -> str:
    return "-" if value is None else with_unit(significant(value), unit)


def with_unit(number: str, unit: str) -> str:
    return f"{number}{' ' * (unit != '%')}{unit}".rstrip()


def periods_text(periods: Iterable[int]) -> str:
    """Name periods that are counted from 0, as in "periods 1 and 4 to 6"."""
    numbers = [period + 1 for period in periods]
    runs = [[n for _, n in run] for _, run in groupby(enumerate(numbers), lambda x: x[1] - x[0])]
    words = [f"{run[0]} to {run[-1]}" if run[1:] else str(run[0]) for run in runs]
    return f"period{'s' * (len(numbers) > 1)} {listed(words)}"


def rule_text(mine: Mine, rule: Outage | Lock) -> str:
    """Name an outage or a lock, with its periods."""
    when = periods_text(range(mine.periods)[rule.first_period - 1 : rule.last_period])
    if isinstance(rule, Lock):
        return f"the lock of {rule.loader} to {rule.face} in {when}"
    is_part = rule.count is not None and any(rule.name == each.name for each in mine.trucks)
    return f"the outage of {f'{rule.count} ' * is_part}{rule.name} in {when}"
