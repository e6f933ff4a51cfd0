"""Read a `.cpit`, `.pcpsp` or `.upit` file, which has keys and then sections in any order."""

import math
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from metaframe import InputError, unknown
from metaframe.compiled import FloatMatrix, Floats
from metaframe_blocks.formats.lines import CUT_OFF, Line, LineIndex, is_end, lines_of

VALUES, AMOUNTS = "OBJECTIVE_FUNCTION", "RESOURCE_CONSTRAINT_COEFFICIENTS"
LIMITS = "RESOURCE_CONSTRAINT_LIMITS"
SIZES = {"NBLOCKS": 5_000_000, "NPERIODS": 1000, "NRESOURCE_SIDE_CONSTRAINTS": 100}
SIZES |= {"NDESTINATIONS": 100}
GENERAL = "NGENERAL_SIDE_CONSTRAINTS"
KEYS = ("NAME", "TYPE", *SIZES, GENERAL, "DISCOUNT_RATE")
TYPES = "CPIT", "PCPSP", "UPIT"
MAX_CELLS = 20_000_000


class ModelFile:
    """Reads the header when it is created. Its methods read and check one section each."""

    def __init__(self, path: Path) -> None:
        self._keys: dict[str, Line] = {}
        self._sections: dict[str, list[Line]] = {}
        section: str | None = None
        for line in lines_of(path):
            if not line.fields[0][0].isalpha():
                if section is None:
                    raise line.error(f"these numbers are in no section, such as {VALUES}")
                self._sections[section].append(line)
            else:
                section = None if is_end(line) else self._heading(line)
        # Missing amounts count as 0, so only `EOF` can show that their section is whole.
        self.may_be_cut_off = section == AMOUNTS
        kind = self._key("TYPE").fields[0].upper()
        self.is_pit, self.has_destinations = kind == "UPIT", kind == "PCPSP"
        self.name = " ".join(self._keys["NAME"].fields) if "NAME" in self._keys else path.stem
        self.blocks = self._size("NBLOCKS", 1)
        self.periods = 1 if self.is_pit else self._size("NPERIODS", 1)
        self.resources = 0 if self.is_pit else self._size("NRESOURCE_SIDE_CONSTRAINTS", 0)
        self.destinations = self._size("NDESTINATIONS", 1) if self.has_destinations else 1
        if "NDESTINATIONS" in self._keys and not self.has_destinations:
            raise self._keys["NDESTINATIONS"].error("only a PCPSP file has destinations")
        if self.blocks * self.destinations * max(self.resources, 1) > MAX_CELLS:
            sizes = "blocks x destinations" if self.has_destinations else "blocks"
            raise InputError(f"{sizes} x resources is over the limit of {MAX_CELLS:,}")
        if self.is_pit and (stray := {AMOUNTS, LIMITS} & self._sections.keys()):
            raise InputError("a UPIT file has no resources; is its TYPE CPIT?", min(stray))

    def discount_rate(self) -> float:
        if self.is_pit:
            return 0.0
        if (rate := (line := self._key("DISCOUNT_RATE")).real(0)) < 0:
            raise line.error("the discount rate must be at least 0")
        return rate

    def values(self) -> Floats | FloatMatrix:
        """By block, and in a PCPSP file by destination too."""
        values, seen = np.zeros((self.blocks, self.destinations)), LineIndex(self.blocks)
        form = "block" + " value" * self.destinations
        for line in self._section(VALUES):
            line.expect(1 + self.destinations, form)
            values[seen.add_block(line)] = [line.real(n) for n in range(1, len(line.fields))]
        seen.check_blocks("value", VALUES)
        return values if self.has_destinations else values[:, 0]

    def amounts(self) -> FloatMatrix:
        """By block, then by destination in a PCPSP file, and then by resource."""
        sizes = {"block": self.blocks, "destination": self.destinations, "resource": self.resources}
        if not self.has_destinations:
            del sizes["destination"]
        amounts, form = np.zeros(math.prod(sizes.values())), f"{' '.join(sizes)} amount"
        seen = LineIndex(len(amounts))
        for line in self._section(AMOUNTS) if self.resources else self._sections.get(AMOUNTS, ()):
            line.expect(len(sizes) + 1, form)
            cell = 0
            for position, (what, size) in enumerate(sizes.items()):
                cell = cell * size + line.index(position, what, size)
            seen.add(cell, line, "this amount")
            amounts[cell] = line.real(-1)
        return amounts.reshape(*sizes.values())

    def limits(self) -> tuple[FloatMatrix, FloatMatrix]:
        """The minimums and the maximums, each by period and resource."""
        limits = np.zeros((2, self.periods, self.resources))
        seen = LineIndex(self.periods * self.resources)
        for line in self._section(LIMITS) if self.resources else self._sections.get(LIMITS, ()):
            span = _span(line)
            resource = line.index(0, "resource", self.resources)
            period = line.index(1, "period", self.periods)
            seen.add(resource * self.periods + period, line, "this limit")
            limits[:, period, resource] = span
        if (missing := seen.first_missing()) is not None:
            resource, period = divmod(missing, self.periods)
            raise InputError(
                f"resource {resource} has no limit in period {period}; {CUT_OFF}", LIMITS
            )
        return limits[0], limits[1]

    def _heading(self, line: Line) -> str | None:
        """Record a key or a section, and return a section's name. Spaces may stand for `_`."""
        for words in range(1, 4):
            if (key := "_".join(line.fields[:words]).upper()) in (*KEYS, VALUES, AMOUNTS, LIMITS):
                break
        else:
            raise line.error(unknown("key", line.fields[0], (*KEYS, VALUES, AMOUNTS, LIMITS)))
        if key in self._keys:
            raise line.error(f"{key} is already on line {self._keys[key].number}")
        self._keys[key], line.fields = line, line.fields[words:]
        if key != "NAME":
            line.expect(int(key in KEYS), f"{key}: value" if key in KEYS else f"{key}:")
        if key == "TYPE" and line.fields[0].upper() not in TYPES:
            raise line.error(unknown("type", line.fields[0][:40], TYPES))
        if key == GENERAL and line.real(0):
            raise line.error("general side constraints are not supported")
        if key in KEYS:
            return None
        self._sections[key] = []
        return key

    def _key(self, key: str) -> Line:
        if key not in self._keys:
            raise InputError("this key is required", key)
        return self._keys[key]

    def _size(self, key: str, least: int) -> int:
        size = (line := self._key(key)).real(0)
        if not (size.is_integer() and least <= size <= SIZES[key]):
            raise line.error(f"{key} must be a whole number from {least} to {SIZES[key]:,}")
        return int(size)

    def _section(self, key: str) -> Sequence[Line]:
        if not self._sections.get(key):
            raise InputError(f"this section is missing or empty; {CUT_OFF}", key)
        return self._sections[key]


def _span(line: Line) -> tuple[float, float]:
    """The minimum and the maximum on a line of the limits."""
    kind = line.fields[2].upper() if len(line.fields) > 2 else ""
    if kind not in ("L", "G", "I"):
        raise line.error("expected `resource period L max`, `.. G min` or `.. I min max`")
    form = {"L": "max", "G": "min", "I": "min max"}[kind]
    line.expect(3 + len(form.split()), f"resource period {kind} {form}")
    low = -np.inf if kind == "L" else line.real(3, infinite=True)
    high = np.inf if kind == "G" else line.real(-1, infinite=True)
    if low == np.inf or high == -np.inf:
        raise line.error("no use of a resource can meet this limit")
    if low > high:
        raise line.error(f"the minimum, {low:g}, is above the maximum, {high:g}")
    return low, high
