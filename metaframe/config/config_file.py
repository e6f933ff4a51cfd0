"""Read a config file, and check its version and its top level."""

from pathlib import Path
from typing import Any

from metaframe.core.errors import InputError, in_file, unknown
from metaframe.core.validators import check_format
from metaframe.io.files import read_toml
from metaframe.io.parsing import parse
from metaframe.plugins.entries import CONFIG_KEYS
from metaframe.plugins.registry import Registry

CONFIG_FORMAT = 1


def config_keys(registry: Registry) -> list[str]:
    return [*CONFIG_KEYS, *registry.tables]


def read_config(path: Path, registry: Registry) -> dict[str, Any]:
    with in_file(path):
        return check_config(read_toml(path), registry)


def check_config(config: dict[str, Any], registry: Registry) -> dict[str, Any]:
    """Return the config, with `problem = "name"` written as a table."""
    check_format(config.get("format", CONFIG_FORMAT), CONFIG_FORMAT)
    for key in config:
        if key not in (keys := config_keys(registry)):
            raise InputError(unknown("key", key, keys), key)
    if isinstance(config.get("problem"), str):
        config = config | {"problem": {"type": config["problem"]}}
    table = parse(dict[str, Any], config.get("problem", {}), "problem")
    for key in table.keys() & {"type", "instance"}:
        parse(str, table[key], f"problem.{key}")
    return config
