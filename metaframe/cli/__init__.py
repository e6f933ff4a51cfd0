"""The `metaframe` command. All printing happens here."""

from metaframe.cli.main import main

__all__ = ["main"]
