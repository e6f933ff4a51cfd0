"""Read the TOML file that defines an experiment."""

from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from attrs import field, frozen

from metaframe.config.overrides import in_order, parts_of
from metaframe.core.errors import InputError, in_file
from metaframe.core.validators import check_format, not_empty, within
from metaframe.io.files import read_toml
from metaframe.io.parsing import join, parse

EXPERIMENT_FORMAT = 1
MAX_RUNS = 1_000_000


@frozen(kw_only=True)
class ConfigEntry:
    """An item of `configs` in its long form. Without a `config`, it is the problem's default."""

    name: str | None = None
    config: str | None = None
    seeds: int | None = field(default=None, validator=within(1))
    stop: dict[str, Any] = field(factory=dict)
    set: dict[str, Any] = field(factory=dict)


@frozen(kw_only=True)
class ExperimentFile:
    """The keys of the file."""

    format: int = EXPERIMENT_FORMAT
    problem: str | None = None
    instances: list[str] = field(validator=not_empty)
    configs: list[str | ConfigEntry] = field(factory=lambda: [ConfigEntry()], validator=not_empty)
    seeds: int | list[int] = field(default=1)
    stop: dict[str, Any] = field(factory=dict)
    set: dict[str, Any] = field(factory=dict)
    grid: dict[str, Any] = field(factory=dict)
    reference: dict[str, float] = field(factory=dict)
    terms: list[str] = field(factory=list)
    reference_point: dict[str, list[float]] = field(factory=dict)

    @seeds.validator
    def _check_seeds(self, _: object, seeds: int | list[int]) -> None:
        if not 1 <= (seeds if isinstance(seeds, int) else len(seeds)) <= MAX_RUNS:
            raise InputError(f"must be a count from 1 to {MAX_RUNS:,}, or a list of seeds", "seeds")
        seed, times = Counter(self.seed_list).most_common(1)[0]
        if times > 1:
            raise InputError(f"{seed} is there twice", "seeds")
        if min(self.seed_list) < 0:
            raise InputError("a seed must be at least 0", "seeds")

    @property
    def seed_list(self) -> list[int]:
        return list(range(1, self.seeds + 1)) if isinstance(self.seeds, int) else self.seeds

    @property
    def entries(self) -> list[ConfigEntry]:
        return [ConfigEntry(config=e) if isinstance(e, str) else e for e in self.configs]

    @property
    def axes(self) -> dict[str, list[Any]]:
        """The grid's values, by dotted key."""
        axes = {}
        for key, values in _dotted(self.grid):
            axes[key] = parse(list[Any], values, join("grid", key))
            if not values:
                raise InputError("must not be empty", join("grid", key))
        return axes

    def overrides(self, entry: ConfigEntry, point: Mapping[str, Any]) -> dict[str, Any]:
        """All changes to a config, in order: the file's, the entry's, then a point of the grid."""
        changes = [*_changes(self.stop, self.set), *_changes(entry.stop, entry.set), *point.items()]
        changes += [("tradeoff.terms", self.terms)] * bool(self.terms)
        for key, _ in changes:
            if parts_of(key) == ["problem", "instance"]:
                raise InputError("name the instances in `instances`", key)
        return in_order(changes)


def read_experiment_file(path: Path) -> ExperimentFile:
    data = read_toml(path)
    with in_file(path):
        check_format(data.get("format", EXPERIMENT_FORMAT), EXPERIMENT_FORMAT)
        if "search" in data and "instances" not in data:
            raise InputError("this is a config, not an experiment; list it in one's `configs`")
        return parse(ExperimentFile, data)


def _changes(stop: Mapping[str, Any], settings: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    """As on the command line, limits replace a config's stop rules, and a target adds to them."""
    if stop.keys() - {"target"}:
        yield "stop", {}
    yield from ((f"stop.{key}", value) for key, value in stop.items())
    yield from _dotted(settings)


def _dotted(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Flatten tables into dotted keys. An unquoted `a.b = 1` sets that key, not all of `a`."""
    for key, value in table.items():
        is_quoted = len(parts_of(key)) > 1
        is_component = isinstance(value, dict) and isinstance(value.get("type"), str)
        if value and isinstance(value, dict) and not (is_quoted or is_component):
            yield from _dotted(value, f"{prefix}{key}.")
        else:
            yield prefix + (f'"{key}"' if prefix and is_quoted else key), value
