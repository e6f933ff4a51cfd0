"""Build a mine from its tables, with the rules that their declarations cannot state."""

from collections.abc import Iterable, Iterator

from attrs import evolve

from metaframe.tables import Names, Row, TableReader
from metaframe_openpit.formats.counts import families, member_names
from metaframe_openpit.formats.tabular.grade_units import LEVELS, settle_unit
from metaframe_openpit.formats.tabular.grids import Members, cycle_times, fitting_loaders
from metaframe_openpit.model.goals import NO_GOAL, GradeGoal, ProductionGoal
from metaframe_openpit.model.mine import MAX_ITEMS, Mine, check_size
from metaframe_openpit.model.parts import Face, Loader, Truck


class MineBuilder:
    """Reads every table, and reports all their errors together."""

    def __init__(self, file: TableReader) -> None:
        self.file, self.errors = file, file.errors
        self.faces, self.loaders, self.trucks = Members("face"), Members("loader"), Members("truck")

    def build(self) -> Mine:
        goals = dict(self._goals())
        check_size(0, 0, 0, len(self.file.rows("quality")))
        face_rows = [row for row, _ in self._rows("faces", self.faces)]
        quality = dict(self._quality(face_rows))
        faces = [*self._faces(face_rows, [*quality])]
        loaders, trucks = [*self._loaders()], [*self._trucks()]
        if all(sizes := [len(each.rows) for each in (self.faces, self.loaders, self.trucks)]):
            check_size(sizes[0], sizes[1], sizes[2], len(quality))
            trucks = self._with_cycle_times(self._with_compatibility(trucks), faces)
        self.errors.check()
        if not goals:
            self.file.sheets["goals"].warn("it has no rows, so nothing needs to be mined")
        ore, waste = (goals.get(name) or NO_GOAL for name in ("ore", "waste"))
        grades = {name: goal for name, goal in quality.items() if goal}
        named = self.trucks.groups | self.loaders.groups
        groups = {name: members for name, members in named.items() if members != [name]}
        return Mine(faces, loaders, trucks, ore, waste, grades, groups=groups)

    def _goals(self) -> Iterator[tuple[str, ProductionGoal | None]]:
        for row in self.file.rows("goals"):
            row.value("unit")  # Reading it checks it.
            yield row.value("name"), row.build(ProductionGoal)

    def _quality(self, faces: list[Row]) -> Iterator[tuple[str, GradeGoal | None]]:
        for row in self.file.rows("quality"):
            if row.is_valid and row.cells.keys().isdisjoint(LEVELS):
                row.is_valid = False
                self.errors.add(self.file.sheets["quality"].error("needs the heading 'Goal (%)'"))
            yield row.value("name"), row.build(GradeGoal, unit=settle_unit(row, faces))

    def _faces(self, rows: list[Row], grades: list[str]) -> Iterator[Face]:
        for row in rows:
            for grade in grades if row.value("material") == "ore" else ():
                if (cell := row.cells.get(name := f"grades.{grade}")) and cell.is_empty:
                    row.refuse(name, f"is empty; an ore face needs its {grade} grade")
                elif cell and not row.given(name):
                    row.refuse(name, f"write a number here, not {cell.text!r}")
            if face := row.build(Face):
                yield face

    def _loaders(self) -> Iterator[Loader]:
        holders: dict[str, str] = {}
        for row, names in self._rows("loaders", self.loaders):
            if loader := row.build(Loader):
                for name in names:
                    face = loader.locked_to
                    if face and loader.available and holders.setdefault(face, name) != name:
                        row.refuse("locked_to", f"{holders[face]!r} is locked to {face!r} already")
                    yield evolve(loader, name=name)

    def _trucks(self) -> Iterator[Truck]:
        """A truck's list of loaders may name groups and families."""
        groups = families(self.loaders.rows) | self.loaders.groups
        self._set_names("loaders", self.loaders, groups)
        for row, names in self._rows("trucks", self.trucks):
            fits = None
            if row.given("loaders") and (grid := self.file.sheets.get("compatibility")):
                row.refuse("loaders", f"{grid.place} says this too; keep only one")
            elif (listed := row.value("loaders")) is not None:
                fits = tuple(
                    dict.fromkeys(each for name in listed for each in groups.get(name, ()))
                )
            if truck := row.build(Truck, loaders=fits):
                yield from (evolve(truck, name=name) for name in names)
        self._set_names("loaders", self.loaders, self.loaders.groups)

    def _rows(self, table: str, members: Members) -> list[tuple[Row, list[str]]]:
        """Return each row, with the names that it stands for."""
        before, found = len(self.errors), []
        rows, named = self.file.rows(table), len(self.errors)
        for row in rows:
            name, count = row.value("name"), row.value("count") if "count" in row.cells else 1
            if members.add(row, name, names := member_names(name, count if count != 1 else None)):
                found.append((row, names))
            if len(members.rows) > MAX_ITEMS:
                row.refuse("name", f"this is over the limit of {MAX_ITEMS:,} {table}")
                self.errors.check()
        members.is_complete = bool(members.rows) and len(self.errors) == named
        members.is_complete &= table in self.file.names and self.file.names[table].is_complete
        self._set_names(table, members, members.groups)
        if not members.rows and table in self.file.sheets and len(self.errors) == before:
            self.errors.add(
                self.file.sheets[table].error(f"a mine needs at least one {members.noun}")
            )
        return found

    def _set_names(self, table: str, members: Members, names: Iterable[str]) -> None:
        self.file.names[table] = Names(members.noun, names, is_complete=members.is_complete)

    def _with_compatibility(self, trucks: list[Truck]) -> list[Truck]:
        if "compatibility" in self.file.sheets:
            with self.errors.collect():
                fits = fitting_loaders(self.file, self.trucks, self.loaders)
                return [evolve(truck, loaders=fits.get(truck.name)) for truck in trucks]
        return trucks

    def _with_cycle_times(self, trucks: list[Truck], faces: list[Face]) -> list[Truck]:
        times: dict[str, dict[str, float]] = {}
        before = len(self.errors)
        if "cycle_times" in self.file.sheets:
            with self.errors.collect():
                times = cycle_times(self.file, self.faces, self.trucks)
        for face in faces if len(self.errors) == before else ():
            untimed = (t.name for t in trucks if face.name not in times.get(t.name, ()))
            if face.cycle_minutes is None and (truck := next(untimed, None)):
                whose = f" for {truck!r}" if times else ""
                cause = f"{face.name!r} has no cycle time{whose}"
                if "cycle_minutes" in (row := self.faces.rows[face.name]).cells:
                    row.refuse("cycle_minutes", f"{cause}; fill it in")
                elif not self.errors:  # The heading may have had its error.
                    row.refuse("name", f"{cause}; add the column 'Cycle time (min)'")
        return [evolve(truck, cycle_minutes=times.get(truck.name, {})) for truck in trucks]
