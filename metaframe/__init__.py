"""Pluggable metaheuristics. The public names are listed in `api`, and in `metaframe.compiled`."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from metaframe.api import *  # noqa: F403
else:
    # Loaded on first use, so that `metaframe --help` answers at once.
    def __getattr__(name):
        return getattr(import_module("metaframe.api"), name)

    def __dir__():
        return __getattr__("__all__")
