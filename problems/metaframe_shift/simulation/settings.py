"""The settings of a simulation. A config has them in its table [simulation]."""

from collections.abc import Mapping
from typing import Any

from attrs import field, frozen

from metaframe import InputError, implements, parse, unknown, within, without_numpy
from metaframe_shift.simulation.dispatch import RULES, DispatchRule, LookAhead

MOST_TRUCKS = 2_000


def _whole(_: object, setting: Any, value: Any) -> None:
    if value is not None:
        parse(int, without_numpy(value), setting.name)


def _counts(settings: object, setting: Any, trucks: Any) -> None:
    for count in trucks.values() if isinstance(trucks, Mapping) else [trucks]:
        _whole(settings, setting, count)
        within(0, MOST_TRUCKS)(settings, setting, count)


def _rule(rule: Any) -> Any:
    if isinstance(rule, str) and rule in RULES:
        return RULES[rule]()
    if isinstance(rule, type) or not implements(rule, DispatchRule):
        cause = f"expected an object with the method `dispatch`, not {rule!r:.60}"
        raise InputError(
            unknown("rule", rule, RULES) if isinstance(rule, str) else cause, "dispatch"
        )
    return rule


@frozen(kw_only=True)
class Settings:
    """How `metaframe simulate` plays a plan."""

    variation: float = field(default=0.2, validator=within(0, 3))
    replications: int = field(default=20, validator=[within(1, 10_000), _whole])
    seed: int = field(default=1, validator=[_whole, within(0, 2**64)])
    hours: int | None = field(default=None, validator=[within(1, 10_000), _whole])
    dispatch: DispatchRule = field(factory=LookAhead, converter=_rule)
    trucks: int | Mapping[str, int] | None = field(default=None, validator=_counts)
