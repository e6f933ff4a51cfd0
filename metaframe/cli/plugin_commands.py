"""Collect the commands that plugins add through the hook `register_commands`."""

from collections.abc import Container
from functools import partial
from pkgutil import resolve_name

import click

from metaframe.plugins.entry_points import installed_plugins, plugins_with_commands
from metaframe.plugins.manager import PluginManager


def plugin_commands(built_in: Container[str], quickly: bool) -> dict[str, click.Command]:
    """With `quickly`, import only the plugins whose source mentions the hook."""
    manager, found = PluginManager(), dict[str, click.Command]()
    if quickly:
        for name, target in plugins_with_commands():
            manager.load(name, partial(resolve_name, target))
    else:
        for point in installed_plugins():
            manager.load(point.name, point.load)

    def register(command: click.Command) -> None:
        if not (isinstance(command, click.Command) and command.name):
            raise TypeError(f"`register` takes a click command, not {command!r:.60}")
        if command.name in built_in or command.name in found:
            raise ValueError(f"there is already a command called {command.name!r}")
        found[command.name] = command

    for name in reversed(manager.implementers("register_commands")):  # Built-in plugins first.
        manager.call(name, "register_commands", register=register)
    return found
