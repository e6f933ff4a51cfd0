"""A config as the user gave it, with its overrides, and the components that it describes."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from metaframe.config.config_file import CONFIG_FORMAT, check_config, config_keys
from metaframe.config.full_config import config_of, settings_config_of
from metaframe.config.lookup import is_path, named_config, read_users_config
from metaframe.config.overrides import override, parts_of
from metaframe.config.suggestions import full_keys
from metaframe.config.type_changes import override_with_types
from metaframe.core.components import Search
from metaframe.core.errors import InputError, UnknownKeyError, nearest
from metaframe.core.problem import Reader
from metaframe.core.settings import settings_of
from metaframe.core.stop import DEFAULT_TIME_LIMIT, Stop
from metaframe.plugins.composer import Composer
from metaframe.plugins.entries import ProblemEntry
from metaframe.plugins.registry import Registry

DEFAULT_STOP = {"time_limit": DEFAULT_TIME_LIMIT}


class GivenConfig:
    """A file, a name, data or nothing. A name is looked up only once the problem is known."""

    def __init__(
        self,
        config: str | Path | Mapping[str, Any] | None,
        overrides: Mapping[str, Any],
        registry: Registry,
    ) -> None:
        data, name = (dict(config), None) if isinstance(config, Mapping) else ({}, config)
        self._name, self._registry = name, registry
        keys = config_keys(registry)
        self._partial_keys = [k for k in overrides if not nearest(parts_of(k)[0], keys)]
        self._overrides = {k: v for k, v in overrides.items() if k not in self._partial_keys}
        file = Path(name) if name is not None and is_path(name) else None
        self._folder = file.parent if file else Path()
        self._written = read_users_config(file, registry) if file else data or None
        own = {k: v for k, v in self._overrides.items() if parts_of(k)[0] == "problem"}
        with self._naming_the_source():
            checked = check_config(override(self._written or {}, own), registry)
        self._table = checked.get("problem", {})

    def problem(self) -> ProblemEntry | None:
        """Return the problem that it names, if any."""
        name = self._table.get("type")
        with self._naming_the_source():
            return self._registry.problem(name, "problem.type") if name else None

    def check_problem(self, name: str) -> None:
        """Raise InputError if it names another problem than this one."""
        if (named := self.problem()) and named.name != name:
            with self._naming_the_source():
                raise InputError(f"the problem is {name}, not {named.name}", "problem.type")

    def instance(self) -> str | Path | None:
        """Return the instance that it names, if any."""
        if (name := self._table.get("instance")) is None:
            return None
        path: Path = (Path() if "problem.instance" in self._overrides else self._folder) / name
        return path if path.exists() or is_path(name) else str(name)

    def build(
        self, entry: ProblemEntry, registry: Registry, may_end_early: bool = False
    ) -> tuple[Reader, Search, Stop, dict[str, Any], dict[str, Any]]:
        """Return the reader, the search, the stop rules, the full config, and plugins' tables.

        With `may_end_early`, a search that is given no stop rule also ends once it has converged.
        """
        written = self._written
        default = named_config(entry.default_config, entry, registry)
        if written is None:
            written = named_config(str(self._name), entry, registry) if self._name else default
        composer = Composer(registry, entry, self._folder)
        with self._naming_the_source(entry.default_config):
            data = {"search": default["search"], "stop": DEFAULT_STOP} | written
            given = [*written, *(parts_of(key)[0] for key in self._overrides)]
            if may_end_early and "stop" not in given:
                data["stop"] = DEFAULT_STOP | {"converged": True}
            data = check_config(
                override_with_types(data, self._overrides, entry, registry), registry
            )
            table = data.get("problem", {})
            settings = {k: v for k, v in table.items() if k not in ("type", "instance")}
            reader = composer.settings(entry.reader, settings, "problem")
            search = composer.value(Search, data["search"], "search")
            stop = composer.value(Stop, data["stop"] or DEFAULT_STOP, "stop")
            tables = {
                name: composer.value(each.settings, data.get(name, {}), name)
                for name, each in registry.tables.items()
            }

        in_full = {
            "format": CONFIG_FORMAT,
            "problem": {"type": entry.name, **settings_config_of(reader, registry, entry.name)},
            "search": config_of(search, registry, entry.name),
            "stop": config_of(stop, registry, entry.name),
        }
        in_full |= {k: config_of(v, registry, entry.name) for k, v in tables.items() if k in data}
        if self._partial_keys:
            unset = {"problem": reader, "stop": stop, **tables}
            raise _partial_key_error(self._partial_keys[0], in_full, unset)
        return reader, search, stop, in_full, tables

    @contextmanager
    def _naming_the_source(self, default: str = "") -> Iterator[None]:
        """Name the config in an error, or `--set` if the wrong key came from there."""
        try:
            yield
        except InputError as error:
            place, cause, config = parts_of(error.place), error.cause, self._name or default
            is_set = any(all(map(str.__eq__, parts_of(key), place)) for key in self._overrides)
            source = "" if error.place.startswith("--") else "--set" if is_set else config
            if isinstance(error, UnknownKeyError) and (
                owner := self._registry.entry_of(error.owner, None)
            ):
                cause += f"\n  {owner.name} has no such setting"
            raise InputError(cause, error.place, error.file or source) from None


def _partial_key_error(key: str, config: dict[str, Any], tables: dict[str, Any]) -> InputError:
    """Suggest the whole key, where only its end was given."""
    unset = {name: settings_of(type(table)) for name, table in tables.items()}
    meant = " or ".join(full_keys(key, config | unset)[:3])
    advice = f"did you mean {meant}?" if meant else "a key begins with problem., search. or stop."
    return InputError(f"unknown key {key!r}; {advice}", key, "--set")
