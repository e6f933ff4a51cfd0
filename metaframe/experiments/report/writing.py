"""Write all the files of an experiment's report."""

import logging
import re
from collections.abc import Mapping
from pathlib import Path

from metaframe.core.errors import InputError
from metaframe.experiments.outcomes import Outcomes
from metaframe.experiments.report import csv_tables, markdown_latex, tables
from metaframe.experiments.report.analysis import Analysis
from metaframe.io.backups import save_file
from metaframe.io.csv_text import csv_text
from metaframe.io.files import check_writable, make_folder
from metaframe.io.written import is_ours

PLOT_FILE = re.compile(
    r"(\d\d-[\w-]*-(convergence|boxes|fronts|time-to-target)|(time|gap)-profile|moves)\.(svg|pdf)"
)


def write_report(outcomes: Outcomes, folder: Path) -> Analysis:
    """Write the report into a folder, and return the analysis that it shows.

    Each file is written whole or not at all. The tables come before the plots, which are slower.
    """
    from metaframe.experiments.report.html_page import page
    from metaframe.experiments.report.plots import draw_all

    def write(name: str, text: str) -> None:
        save_file(folder / name, text)

    make_folder(folder)
    write("runs.csv", csv_text(csv_tables.runs(outcomes)))
    analysis = Analysis(outcomes)
    write("summary.csv", csv_text(csv_tables.summary(analysis)))
    write("ranks.csv", csv_text(csv_tables.ranks(analysis)))
    write("comparisons.csv", csv_text(csv_tables.comparisons(analysis)))
    write("moves.csv", csv_text(csv_tables.moves(analysis)))
    summaries = tables.summaries(analysis)
    write("summary.md", markdown_latex.markdown(summaries))
    write("summary.tex", markdown_latex.latex(summaries))
    plots = draw_all(analysis)
    _replace_plots(folder / "plots", plots.files())
    write("report.html", page(analysis, summaries, plots))
    return analysis


def warn_of_open_tables(folder: Path) -> None:
    """Name the tables that Excel holds. That is no error yet, as the runs may take hours."""
    for name in "runs", "summary", "ranks", "comparisons", "moves":
        try:
            check_writable(folder / f"{name}.csv")
        except InputError as error:
            logging.getLogger("metaframe").warning("%s", error)


def _replace_plots(folder: Path, files: Mapping[str, bytes]) -> None:
    """Write the plots, and remove those of an earlier report. The user's files stay."""
    make_folder(folder)
    for name, content in files.items():
        save_file(folder / name, content)
    for path in folder.iterdir():
        if path.name not in files and PLOT_FILE.fullmatch(path.name) and is_ours(path):
            path.unlink()
