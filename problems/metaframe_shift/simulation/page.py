"""Write the record of a simulation as one HTML page."""

from pathlib import Path

from metaframe_mining.pages import filled
from metaframe_shift.simulation import tables
from metaframe_shift.simulation.record import Record

TEMPLATE = Path(__file__).with_name("page.html")


def page(result: Record) -> bytes:
    return filled(TEMPLATE, result=result, show=tables)
