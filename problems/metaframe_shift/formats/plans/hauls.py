"""The table of hauls: the one part of a plan's file that is edited and read back."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from attrs import frozen

from metaframe import Errors, InputError
from metaframe.tables import Cell, Names, OutputSheet, SheetTable, column, read_sheet
from metaframe_mining.plans.reading import (
    EditedPlan,
    check_order,
    check_stamp,
    name_in,
    note_unknown,
    whole_number,
)
from metaframe_shift.model.data import numbers_of
from metaframe_shift.model.mine import Mine
from metaframe_shift.model.plan import MOST_LOADS, Plan

PLAN_FORMAT = 1
STAMP = f"metaframe shift plan format {PLAN_FORMAT}"
MOST_PERIODS = 1000
HEADINGS = "Period", "Loader", "Face", "Destination", "Truck", "Loads"
KINDS = "loader", "face", "destination", "truck"


@frozen
class HaulRow:
    """Any cell may be empty, so that the row of an idle loader is never taken for a total."""

    period: int | None = column(synonyms="período", default=None)
    loader: str | None = column(synonyms="shovel, carregadeira, escavadeira", default=None)
    face: str | None = column(synonyms="frente", default=None)
    destination: str | None = column(synonyms="destino", default=None)
    truck: str | None = column(synonyms="truck model, caminhão", default=None)
    loads: int | None = column(synonyms="trips, viagens, cargas", default=None)
    fleet: int | None = column("Trucks to use", "caminhões a usar", default=None)


def haul_sheet(mine: Mine, plan: Plan) -> OutputSheet:
    """An idle loader has a row with only its face. So has each of `plan.trucks`, at the end."""
    rows: list[tuple[Any, ...]] = []
    for number, period in enumerate(plan.periods, 1):
        for loader, face in period.loaders.items():
            hauls = [(h.destination, h.truck, h.loads) for h in period.hauls if h.loader == loader]
            rows += [(number, loader, face, *haul) for haul in hauls]
            rows += [] if hauls else [(number, loader, face, None, None, None)]
    headings = [*HEADINGS]
    if plan.trucks:
        headings, rows = [*headings, "Trucks to use"], [(*row, None) for row in rows]
        rows += [(None, None, None, None, name, None, n) for name, n in plan.trucks.items()]
    notes = (
        "Change, add or delete rows: only this table is read back.",
        f"Period 1 begins at {mine.clock(0)}, and each lasts {mine.period_minutes:g} minutes.",
        "Then run: metaframe evaluate MINE THIS_FILE",
        STAMP,
    )
    return OutputSheet("Hauls", headings, rows, notes)


def read_plan(mine: Mine, path: Path) -> EditedPlan:
    """Return what `decode` takes. What does not fit the mine is kept, as the mine may be newer."""
    sheet = read_sheet(path, ["Hauls", "Viagens"], "shift plan")
    check_stamp(sheet, "shift plan", PLAN_FORMAT)
    table = SheetTable(sheet, HaulRow, errors := Errors())
    for heading in (each for each in HEADINGS if each.lower() not in table.headings):
        errors.add(sheet.error(f"row {table.header} needs the heading {heading!r}"))
    errors.check()
    check_order(sheet, table, ["loader", "face", "period"], "this row is")
    plan = _PlanBuilder(mine)
    for cells in (row.cells for row in table.rows()):
        period, others = cells["period"], sum(not cell.is_empty for cell in cells.values()) - 1
        if not others and len(period.text.split()) > 1:
            sheet.warn(f"row {period.row} is left out as a note")
        elif not period.starts_total_row():
            with errors.collect():
                plan.add(cells)
    plan.check_faces(errors)
    if not (plan.last or errors):
        raise sheet.error("has no rows below its headings")
    for error in plan.misfits if errors else ():
        errors.add(error)
    errors.check()
    if plan.last < mine.periods:
        cause = f"the mine has {mine.periods} periods, but the last one here is {plan.last}"
        plan.misfits.append(sheet.error(f"{cause}; add a row for period {mine.periods}"))
    return plan.build()


class _PlanBuilder:
    def __init__(self, mine: Mine) -> None:
        self.mine, self.last = mine, 0
        self.misfits: list[InputError] = []
        self._names = {kind: Names(kind, numbers_of(getattr(mine, f"{kind}s"))) for kind in KINDS}
        self._first: dict[object, Cell] = {}
        self._faces: dict[tuple[int, str], str] = {}
        self._hauls: dict[tuple[int, str, str, str], tuple[int, Cell]] = {}
        self._trucks: dict[str, int] = {}

    def add(self, cells: Mapping[str, Cell]) -> None:
        kinds = KINDS[:2] if (is_dropped := cells["loads"].text == "0") else KINDS
        note_unknown({cells[kind]: self._names[kind] for kind in kinds}, self.misfits)
        if "fleet" in cells and not cells["fleet"].is_empty:
            return self._add_trucks(cells)
        period = whole_number(cells["period"], "a period is", 1, MOST_PERIODS)
        if period > max(self.last, self.mine.periods):
            self.misfits.append(cells["period"].error(f"the mine has {self.mine.periods} periods"))
        self.last, loader = max(self.last, period), self._name(cells, "loader")
        if not cells["face"].is_empty:
            face = self._name(cells, "face")
            first = self._first.setdefault((period, loader), cells["face"])
            if (other := self._faces.setdefault((period, loader), face)) != face:
                cause = f"a loader has one face in a period, and {first.address} puts {loader} at"
                raise cells["face"].error(f"{cause} {other}; make them agree")
        if not (is_dropped or all(cells[name].is_empty for name in (*KINDS[2:], "loads"))):
            haul = period, loader, self._name(cells, "destination"), self._name(cells, "truck")
            self._refuse_repeat(haul, cells["loader"], "this haul")
            loads = whole_number(cells["loads"], "loads are", 0, MOST_LOADS)
            self._hauls[haul] = loads, cells["face"]
        return None

    def check_faces(self, errors: Errors) -> None:
        """Each haul needs a face, which any row of its loader and period may give."""
        for haul, (_, face) in self._hauls.items():
            if haul[:2] not in self._faces:
                errors.add(face.error("name the face here"))

    def build(self) -> EditedPlan:
        """A loader with no face in a period stays where it was, or waits where it first works."""
        places = {each.name: each.at for each in self.mine.loaders if each.at}
        for (_, loader), face in sorted(self._faces.items()):
            places.setdefault(loader, face)
        places = {each.name: self.mine.faces[0].name for each in self.mine.loaders} | places
        periods: list[dict[str, Any]] = []
        for period in range(1, self.last + 1):
            places = {name: self._faces.get((period, name), at) for name, at in places.items()}
            periods.append({"loaders": places, "hauls": []})
        for (period, loader, destination, truck), (loads, _) in self._hauls.items():
            haul = {"loader": loader, "destination": destination, "truck": truck, "loads": loads}
            periods[period - 1]["hauls"].append(haul)
        plan = EditedPlan(periods=periods, **({"trucks": self._trucks} if self._trucks else {}))
        plan.misfits = self.misfits
        return plan

    def _add_trucks(self, cells: Mapping[str, Cell]) -> None:
        if any(cell.text for name, cell in cells.items() if name not in ("truck", "fleet")):
            raise cells["fleet"].error(
                "this is for the whole shift; give it a row with only a truck"
            )
        self._refuse_repeat(name := self._name(cells, "truck"), cells["truck"], "this truck")
        self._trucks[name] = whole_number(cells["fleet"], "trucks are", 0, MOST_LOADS)

    def _name(self, cells: Mapping[str, Cell], kind: str) -> str:
        return name_in(cells[kind], self._names[kind])

    def _refuse_repeat(self, key: object, cell: Cell, what: str) -> None:
        if (first := self._first.setdefault(key, cell)) is not cell:
            raise cell.error(f"{what} is in row {first.row} already; keep one row")
