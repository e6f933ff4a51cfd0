"""Format grades, which a `Mine` holds as fractions, for a planner to read."""

from metaframe_mining.wording import significant
from metaframe_openpit.model.grade_units import PER_MILLION, in_unit


def percent(fraction: float) -> str:
    """Format a fraction as a percentage with four significant digits, so that traces show too."""
    return grade_text(fraction, "fraction")


def grade_text(fraction: float | None, unit: str) -> str:
    """Format a grade in its unit with four significant digits, or as "-" if there is none."""
    if fraction is None:
        return "-"
    value, symbol = shown_grade(round(fraction, 14) + 0.0, unit)
    return significant(value) + symbol


def shown_grade(fraction: float, unit: str) -> tuple[float, str]:
    """A grade's number in its own unit or in percent, and what follows the number."""
    if unit in PER_MILLION:
        return in_unit(fraction, unit), f" {unit}"
    return 100 * fraction, "%"
