"""Find a block model's columns by their headings."""

import re
import unicodedata
from collections.abc import Mapping, Sequence

from metaframe import InputError, unknown

AXES = "x", "y", "z"
SIZES = "dx", "dy", "dz"
CENTRES = "{0} {0}c {0}cen {0}cent {0}centre {0}center {0}centroid {0}centro {0}coord {0}world "
CENTRES += "centre{0} center{0} centroid{0} centro{0} centroide{0} coord{0} mid{0} {0}mid "
LENGTHS = "d{0} {0}inc {0}size size{0} {0}dim dim{0} {0}length"
USUAL = {
    "x": CENTRES.format("x") + "east easting este leste",
    "y": CENTRES.format("y") + "north northing norte",
    "z": CENTRES.format("z") + "rl elev elevation cota elevacao elevacion",
    "tonnes": "tonnes tonne tons ton tonnage mass toneladas tonelagem tonelaje massa masa",
    "density": "density dens sg bulkdensity specificgravity densidade densidad",
    **{size: LENGTHS.format(size[1]) for size in SIZES},
}
UNITS = {"%": "%", "pct": "%", "percent": "%", "g/t": "g/t", "gpt": "g/t", "ppm": "g/t"}
UNITS |= {unit: unit for unit in ("ppb", "oz/t", "opt", "kt", "mt", "kg", "lb")}
UNIT = re.compile(rf"\s*[(\[](.*)[)\]]$|[\s_]*(%)$|[\s_]+({'|'.join(UNITS)})$", re.IGNORECASE)


def simple(heading: str) -> str:
    """A heading without case, accents, spaces and signs."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", heading[:200]).casefold()))


def unit_of(heading: str) -> str | None:
    """The unit at the end of a heading, if it is a known one."""
    found = UNIT.search(heading[:200])
    return UNITS.get("".join(found.groups("")).strip().lower()) if found else None


def matches(headings: Sequence[str], key: str, names: Mapping[str, str]) -> list[int]:
    """The positions of the headings that fit a key best. `names` has those that the user gave."""
    if key in names and names[key] in headings:
        return [n for n, heading in enumerate(headings) if heading == names[key]]
    wanted = {simple(names[key])} - {""} if key in names else USUAL[key].split()
    whole = [n for n, heading in enumerate(headings) if simple(heading) in wanted]
    bare = (simple(UNIT.sub("", heading[:200])) for heading in headings)
    without_unit = [n for n, heading in enumerate(bare) if heading in wanted]
    return sorted({*whole, *without_unit})


def axes_among(names: Mapping[str, str], headings: Sequence[str]) -> int:
    """How many of x, y and z have a heading here."""
    return sum(bool(matches(headings, axis, names)) for axis in AXES)


def find(headings: Sequence[str], key: str, names: Mapping[str, str], place: str) -> int | None:
    """The position of a key's column. It may be missing only if the user gave it no name."""
    found = matches(headings, key, names)
    if len(found) > 1:
        both = " and ".join(repr(headings[n][:40]) for n in found[:2])
        raise InputError(f"both {both} may be {key}; name one under [columns]", place)
    if not found and key in names:
        raise InputError(f"for {key}: {unknown('column', names[key], headings)}", place)
    return found[0] if found else None
