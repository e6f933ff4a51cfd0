"""A problem's package imports nothing until one of its names is used."""

import subprocess
import sys

import pytest


@pytest.mark.parametrize(
    "module",
    ["metaframe_mining.exact.highs", "metaframe_openpit", "metaframe_blocks", "metaframe_shift"],
)
def test_importing_one_module_imports_at_most_the_frameworks_errors(module):
    script = f"import sys, {module}; print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    imported = {name for name in done.stdout.split() if name.startswith("metaframe.")}
    assert module in done.stdout.split(), done.stderr
    assert imported <= {"metaframe.core", "metaframe.core.errors"}
