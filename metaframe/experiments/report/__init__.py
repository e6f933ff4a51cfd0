"""Tables, tests and plots of an experiment's outcomes."""

from metaframe.experiments.report.folder import write_report
from metaframe.experiments.report.terminal import terminal_summary

__all__ = ["terminal_summary", "write_report"]
