"""Write the pit-by-pit table and its chart as one offline page."""

from collections.abc import Sequence
from pathlib import Path

from metaframe import render_page
from metaframe_blocks.diagnostics.columns import PAGE
from metaframe_blocks.pages import colours
from metaframe_blocks.pages.charts import Chart, Drawing
from metaframe_blocks.shells.pit_by_pit import PitShells
from metaframe_blocks.shells.tables import best_pit, pit_tables, series_of, summary
from metaframe_mining.pages import TEMPLATES

TEMPLATE = Path(__file__).parents[1] / "pages" / "templates" / "shells.html"
LINES = {"value": colours.DARK, "best_case": colours.GREEN, "worst_case": colours.BLUE}


def page(shells: PitShells, warnings: Sequence[str]) -> str:
    series = series_of(shells)
    bars = [(series["ore"], colours.PALE_ORE), (series["waste"], colours.PALE_WASTE)]
    lines = [(series[key], colour) for key, colour in LINES.items() if key in series]
    labels = [f"{pit.factor:g}" for pit in shells.pits]
    return render_page(
        TEMPLATE,
        TEMPLATES,
        name=shells.deposit.name,
        summary=summary(shells),
        warnings=warnings,
        drawing=Drawing(Chart("Rock and value of each pit", "Price factor", labels, bars, lines)),
        tables=pit_tables(shells, PAGE),
        marked=str(best_pit(shells, "value")),
    )
