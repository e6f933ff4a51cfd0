"""Find the unit in a heading, and check it. Only shares are converted between units."""

import re

from metaframe.core.errors import InputError

FRACTION = "fraction"
"""The unit of a share from 0 to 1, which a sheet shows as a percentage."""
CONCENTRATION = "concentration"
"""The unit of a fraction that a sheet may also give in one of the units `PER_MILLION`."""
SHARES = FRACTION, CONCENTRATION
PER_MILLION = "g/t", "ppm"
CLOCK = "hh:mm"
"""The unit of a time of day, which is held as hours since midnight."""
OF_NAME = "{unit}"
"""Stands for the unit that another table gives for a name."""
TONNES = {
    "t",
    "ton",
    "tons",
    "tonne",
    "tonnes",
    "tonelada",
    "toneladas",
    "wmt",
    "metrictons",
    "metrictonnes",
}
PER, HOURS = ("/", "per", "por"), ("h", "hr", "hour", "hora")
SPELLINGS = {
    "t/h": {"tph", *(f"{mass}{per}{hour}" for mass in TONNES for per in PER for hour in HOURS)},
    "t": {*TONNES, "t/trip", "t/load", "t/viagem"},
    "min": {"min", "mins", "minute", "minutes", "minuto", "minutos"},
    "%": {"%", "percent", "pct", "wt%", "porcento"},
    FRACTION: {"fraction", "fração", "fracao", "0-1"},
    "g/t": {"g/t", "gpt", "gr/t", "gt-1", "g/ton", "g/tonne", "g/tonelada"},
    "ppm": {"ppm", "mg/kg"},
}
COMMON_UNITS = {"s", "h"}.union(*SPELLINGS.values())
WITH_UNIT = [
    re.compile(r"(?P<name>.*)[(\[](?:em |in )?(?P<unit>[^()\[\]]*)[)\]]", re.IGNORECASE),
    re.compile(r"(?P<name>.*?)(?:,| em| in)? ?(?P<unit>%)", re.IGNORECASE),
    re.compile(r"(?P<unit>%)(?P<name>.*)"),
    re.compile(
        r"(?P<name>.*?)(?:,| em| in)?[ _]"
        r"(?P<unit>\S+/\S+|tph|t|tons?|tonnes|toneladas|min|minutes|minutos|pct|ppm)",
        re.IGNORECASE,
    ),
]


def split_unit(heading: str) -> tuple[str, str]:
    """Split a heading into its name and its unit: `Fe (%)` and `% Fe` give `Fe` and `%`."""
    heading = re.sub(r"(?<=[)\]%]) ?[*:¹²³]+$", "", " ".join(heading[:300].split()))
    found = next(filter(None, (pattern.fullmatch(heading) for pattern in WITH_UNIT)), None)
    return (found["name"].strip(), found["unit"].strip()) if found else (heading, "")


def shown_unit(unit: str) -> str:
    return "%" if unit in SHARES else "" if unit == OF_NAME else unit


def standard_unit(written: str) -> str:
    spelling = "".join(written.lower().split()).removesuffix(".")
    return next((unit for unit in SPELLINGS if spelling in SPELLINGS[unit]), spelling)


def checked_unit(written: str, wanted: str) -> str:
    """Return the standard spelling of a unit, or raise if it is not the one wanted."""
    if not (written and wanted):
        return ""
    unit, shown = standard_unit(written), shown_unit(wanted)
    allowed = [wanted, standard_unit(shown)]
    if wanted == CONCENTRATION:
        allowed, shown = [FRACTION, "%", *PER_MILLION], "%, g/t or ppm"
    if unit not in allowed and wanted != OF_NAME:
        raise InputError(f"the unit must be {shown}, not {written[:40]!r}; convert the values")
    return unit
