"""List the installed plugins without importing them."""

from __future__ import annotations

import re
import sys
from contextlib import suppress
from importlib.machinery import PathFinder
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

DISTRIBUTION = "metaframe-opt"


def installed_plugins() -> list[EntryPoint]:
    """Return the entry points. The built-in ones come first, so that they keep their names."""
    from importlib.metadata import entry_points

    points = entry_points(group="metaframe")
    # Each look at a distribution's name parses its whole description.
    own = {each for each in {p.dist for p in points} if each and each.name == DISTRIBUTION}
    return sorted(points, key=lambda p: (p.dist not in own, p.name))


def plugins_with_commands() -> list[tuple[str, str]]:
    """Return the name and the target of each plugin whose source mentions the hook.

    `--help` imports no others. The files are read directly, since `importlib.metadata` is slow to
    import. The built-in plugins come first.
    """
    own, found = DISTRIBUTION.replace("-", "_") + "-", set()
    for folder in sys.path:
        with suppress(OSError):
            for file in Path(folder).glob("*-info/entry_points.txt"):
                text = file.read_text("utf-8", "replace")
                group = text.partition("[metaframe]")[2].partition("\n[")[0]
                for name, target in re.findall(r"^\s*([^#=\n]+?)\s*=\s*([\w.:]+)", group, re.M):
                    if _may_add_commands(target.partition(":")[0]):
                        found.add((not file.parent.name.startswith(own), name, target))
    return [(name, target) for _, name, target in sorted(found)]


def _may_add_commands(module: str) -> bool:
    package, *submodules = module.split(".")
    with suppress(ImportError, OSError, ValueError):
        spec = find_spec(package)
        for name in submodules:
            spec = spec and PathFinder.find_spec(name, spec.submodule_search_locations)
        if spec and spec.origin:
            source = Path(spec.origin).read_bytes()
            return b"register_commands" in source or b"import *" in source
    return True
