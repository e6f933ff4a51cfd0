"""Read a mine from the AMPL data files of Costa (2005) and Souza et al. (2010)."""

import math
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from metaframe import Errors, InputError, read_text, unknown
from metaframe_openpit.formats.ampl import Data, Token, is_number
from metaframe_openpit.model.goals import NO_GOAL, GradeGoal, ProductionGoal
from metaframe_openpit.model.grade_units import GradeUnit, to_fraction
from metaframe_openpit.model.mine import Mine, check_size
from metaframe_openpit.model.parts import Face, Loader, Truck

T = TypeVar("T")

MATERIALS, GRADES = "EM", "Parametros"
FACES, LOADERS, TRUCKS = "Frentes", "Carregadeiras", "Caminhoes"
PRODUCTION = {"goal": "pr", "min": "pl", "max": "pu", "weight_under": "wnp", "weight_over": "wpp"}
QUALITY = {"goal": "tr", "min": "tl", "max": "tu", "weight_under": "wnm", "weight_over": "wpm"}
LOADER = {"min_rate": "cMin", "max_rate": "cMax"}
UNITS: dict[str, GradeUnit] = {"gpt": "g/t", "ppm": "ppm"}
"""The optional sets of the grades that are given in each unit. Other grades are fractions."""
NO_LIMIT = 1e30
"""Stands for no limit in `qu` and `pu`, as does `Infinity`."""

INDEXED_BY: dict[str, list[tuple[str, ...]]] = {
    **{name: [(MATERIALS,)] for name in [*PRODUCTION.values(), "parEstMin"]},
    **{name: [(GRADES,)] for name in QUALITY.values()},
    **{name: [(LOADERS,)] for name in LOADER.values()},
    "qu": [(FACES,)],
    "estMin": [(FACES,)],
    "teor": [(FACES, GRADES)],
    "tempo": [(FACES,), (FACES, TRUCKS)],
    "capacidade": [(TRUCKS,)],
    "comp": [(TRUCKS, LOADERS)],
    "txUtilCam": [()],
}


def read_dat(path: Path) -> Mine:
    file = DatFile(read_text(path))
    materials = file.each(MATERIALS, lambda name: file.material("parEstMin", name))
    goals = file.each(MATERIALS, file.production)
    if len(set(materials)) < len(materials):
        file.errors.add(InputError("two materials have the same code", "parEstMin"))
    quality = file.each(GRADES, file.grade)
    faces, loaders = file.each(FACES, file.face), file.each(LOADERS, file.loader)
    trucks = file.each(TRUCKS, file.truck)
    file.errors.check()
    goal_of = dict(zip(materials, goals, strict=True))
    ore, waste = goal_of.get("ore", NO_GOAL), goal_of.get("waste", NO_GOAL)
    return Mine(faces, loaders, trucks, ore, waste, dict(zip(file[GRADES], quality, strict=True)))


class DatFile:
    """Checks the names in a parsed file, and builds the mine's parts from it."""

    def __init__(self, text: str) -> None:
        sets = [MATERIALS, GRADES, FACES, LOADERS, TRUCKS]
        indices = {name: [len(form) for form in forms] for name, forms in INDEXED_BY.items()}
        self.data = Data(text, [*sets, *UNITS], indices)
        self.errors = Errors()
        self._unknown: dict[tuple[str, str], InputError] = {}
        self.members = {name: self._members(name) for name in sets}
        if {*sets} - {GRADES, *self.data.sets}:
            self.errors.check()
        check_size(len(self[FACES]), len(self[LOADERS]), len(self[TRUCKS]), len(self[GRADES]))
        for name, parameter in self.data.parameters.items():
            forms = {len(form): form for form in INDEXED_BY[name]}
            for key, value in parameter.values.items():
                if len(key) not in forms:
                    counts = " or ".join(map(str, forms))
                    self.errors.add(value.error(f"{name} needs {counts} indices"))
                    break
                for member, domain in zip(key, forms[len(key)], strict=True):
                    if member not in self[domain] and (domain, member) not in self._unknown:
                        cause = unknown(f"member of {domain}", member, self[domain])
                        error = self._unknown[domain, member] = value.error(f"{name}: {cause}")
                        self.errors.add(error)
        self.units: dict[str, GradeUnit] = {}
        for name, unit in UNITS.items():
            for token in self.data.sets.get(name, ()):
                if token.text not in self[GRADES]:
                    cause = unknown(f"member of {GRADES}", token.text, self[GRADES])
                    self.errors.add(token.error(f"{name}: {cause}"))
                elif self.units.setdefault(token.text, unit) != unit:
                    self.errors.add(token.error(f"{token.text!r} has two units"))
        cycles = self.data.parameters.get("tempo")
        self.has_truck_times = bool(cycles and any(len(key) == 2 for key in cycles.values))

    def __getitem__(self, name: str) -> dict[str, Token]:
        return self.members[name]

    def each(self, name: str, build: Callable[[str], T]) -> list[T]:
        """Build the members of a set, and collect the faults of those that fail."""
        built = []
        for member in self[name]:
            with self.errors.collect():
                built.append(build(member))
        return built

    def production(self, name: str) -> ProductionGoal:
        return self._build(ProductionGoal, PRODUCTION, name)

    def grade(self, name: str) -> GradeGoal:
        """A grade may lack its goal only if its weights are 0, so that none is lost by mistake."""
        has_goal = self._given("tr", name) or self.number("wnm", name) or self.number("wpm", name)
        sources = QUALITY if has_goal else {key: QUALITY[key] for key in ("min", "max")}
        return self._build(GradeGoal, sources, name, unit=self.units.get(name, "fraction"))

    def loader(self, name: str) -> Loader:
        return self._build(Loader, LOADER, name, name=name)

    def face(self, name: str) -> Face:
        material = self.material("estMin", name)
        grades = {
            grade: self.number("teor", name, grade)
            for grade in self[GRADES]
            if material == "ore" or self._given("teor", name, grade)
        }
        sources = {"max_rate": "qu"} | ({} if self.has_truck_times else {"cycle_minutes": "tempo"})
        return self._build(Face, sources, name, name=name, material=material, grades=grades)

    def truck(self, name: str) -> Truck:
        faces = self[FACES] if self.has_truck_times else ()
        return self._build(
            Truck,
            {"capacity": "capacidade"},
            name,
            name=name,
            loaders=tuple(loader for loader in self[LOADERS] if self.flag("comp", name, loader)),
            max_utilization=self.number("txUtilCam"),
            cycle_minutes={face: self.number("tempo", face, name) for face in faces},
        )

    def material(self, parameter: str, member: str) -> str:
        return "ore" if self.flag(parameter, member) else "waste"

    def flag(self, parameter: str, *key: str) -> bool:
        value = self.number(parameter, *key)
        if value not in (0, 1):
            raise self._error(f"must be 0 or 1, not {value:g}", parameter, *key)
        return value == 1

    def number(self, parameter: str, *key: str) -> float:
        token = self._given(parameter, *key)
        if token is None:
            # A misspelt member leaves the right one with no value, and has had its error.
            domains = INDEXED_BY[parameter][-1]
            told = (error for (domain, _), error in self._unknown.items() if domain in domains)
            raise next(told, self._error("has no value", parameter, *key))
        if token.means("Infinity") and parameter in ("qu", "pu"):
            return NO_LIMIT
        value = float(token.text.lower().replace("d", "e")) if is_number(token) else math.nan
        if not math.isfinite(value):
            raise self._error(f"must be a finite number, not {token.text[:40]!r}", parameter, *key)
        if parameter in ("tr", "tl", "tu", "teor") and (unit := self.units.get(key[-1])):
            if not 0 <= value <= 1e6:
                raise self._error(f"must be from 0 to 1,000,000 {unit}", parameter, *key)
            return to_fraction(value, unit)
        return value

    def _given(self, name: str, *key: str) -> Token | None:
        parameter = self.data.parameters.get(name)
        return parameter.values.get(key, parameter.default) if parameter else None

    def _error(self, cause: str, name: str, *key: str) -> InputError:
        if name not in self.data.parameters:
            return InputError(f"the parameter {name} is missing")
        token = self._given(name, *key) or self.data.parameters[name].name
        return token.error(f"{name}[{', '.join(key)}]: {cause}" if key else f"{name}: {cause}")

    def _members(self, name: str) -> dict[str, Token]:
        if name not in self.data.sets and name != GRADES:
            self.errors.add(InputError(f"the set {name} is missing"))
        members: dict[str, Token] = {}
        for token in self.data.sets.get(name, ()):
            if members.setdefault(token.text, token) is not token:
                self.errors.add(token.error(f"the name {token.text!r} is repeated in {name}"))
        return members

    def _build(
        self, kind: Callable[..., T], sources: dict[str, str], member: str, /, **known: Any
    ) -> T:
        """Read the settings in `sources`, and trace a refused value back to its line."""
        values: dict[str, float | None] = {}
        errors = Errors()
        for setting, name in sources.items():
            with errors.collect():
                value = self.number(name, member)
                values[setting] = None if name in ("qu", "pu") and value >= NO_LIMIT else value
        errors.check()
        try:
            return kind(**values, **known)
        except InputError as error:
            setting, _, part = error.place.partition(".")
            origins = {setting: (name, member) for setting, name in sources.items()}
            origin = {
                "grades": ("teor", member, part),
                "cycle_minutes": ("tempo", part, member),
                "max_utilization": ("txUtilCam",),
                **origins,
            }.get(setting)
            raise (self._error(error.cause, *origin) if origin else error) from None
