"""The table of trips: the one part of a plan's file that is edited and read back."""

from collections import defaultdict
from pathlib import Path
from typing import Any

from attrs import frozen

from metaframe import Errors, InputError
from metaframe.tables import Cell, Names, SheetTable, column, read_sheet
from metaframe_mining.plans.reading import (
    EditedPlan,
    check_order,
    check_stamp,
    name_in,
    note_unknown,
    whole_number,
)
from metaframe_openpit.model.encoding import MAX_TRIPS
from metaframe_openpit.model.mine import Mine, names_of

PLAN_FORMAT = 1
STAMP = f"metaframe plan format {PLAN_FORMAT}"
HEADINGS = "Truck", "Face", "Loader", "Trips"


@frozen
class TripsRow:
    truck: str = column(synonyms="caminhão")
    face: str = column(synonyms="frente")
    loader: str = column(synonyms="carregadeira")
    trips: int = column(synonyms="viagens")


def read_plan(mine: Mine, path: Path) -> dict[str, Any]:
    """Return what `decode` takes. Unknown names are allowed, as equipment may have gone since."""
    sheet = read_sheet(path, ["Trips", "Viagens"], "plan")
    check_stamp(sheet, "plan", PLAN_FORMAT)
    errors = Errors()
    table = SheetTable(sheet, TripsRow, errors)
    errors.check()
    check_order(sheet, table, ["truck", "face", "trips"], "these trips are")
    plan = _PlanBuilder(mine)
    for cells in (row.cells for row in table.rows()):
        if not (cells["face"].is_empty and cells["truck"].starts_total_row()):
            with errors.collect():
                plan.add(**cells)
    for error in plan.unknown_names if errors else ():
        errors.add(error)
    errors.check()
    edited = EditedPlan(loaders=plan.loaders, trips=dict(plan.trips))
    edited.misfits = plan.unknown_names
    return edited


class _PlanBuilder:
    def __init__(self, mine: Mine) -> None:
        self.loaders: dict[str, str] = {}
        self.trips: dict[str, dict[str, int]] = defaultdict(dict)
        self.unknown_names: list[InputError] = []
        self._first: dict[object, Cell] = {}
        self._trucks = Names("truck", names_of(mine.trucks))
        self._faces = Names("face", names_of(mine.faces))
        self._loaders = Names("loader", names_of(mine.loaders))

    def add(self, truck: Cell, face: Cell, loader: Cell, trips: Cell) -> None:
        if trips.text != "0":
            names = {truck: self._trucks, face: self._faces, loader: self._loaders}
            note_unknown(names, self.unknown_names)
        name, site = name_in(truck, self._trucks), name_in(face, self._faces)
        count = whole_number(trips, "trips are", 0, MAX_TRIPS)
        if (first := self._first.setdefault((name, site), truck)) is not truck:
            raise truck.error(f"{name} goes to {site} in {first.address} already; keep one row")
        if not count:
            return
        self.trips[site][name] = count
        if not loader.is_empty:
            placed, first = name_in(loader, self._loaders), self._first.setdefault(site, loader)
            if (other := self.loaders.setdefault(site, placed)) != placed:
                cause = f"a face has one loader, and {first.address} puts {other} at {site}"
                raise loader.error(f"{cause}; make them agree")
