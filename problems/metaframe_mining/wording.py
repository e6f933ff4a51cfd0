"""Format numbers and lists for a planner to read."""

from collections.abc import Callable, Sequence

import numpy as np

MOST_NAMES = 5


def listed(words: Sequence[str]) -> str:
    """Join words as in "a, b and c"."""
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def some(what: str, names: Sequence[str]) -> str:
    """Name the first few items, and count the rest."""
    rest = [f"{len(names) - MOST_NAMES} more"] if len(names) > MOST_NAMES else []
    return f"{what}{'s' * (len(names) > 1)} {listed([*names[:MOST_NAMES], *rest])}"


def tonnes(value: float | None) -> str:
    """Format a weight or a rate with up to two decimals, or as "-" if there is none."""
    return "-" if value is None else f"{round(value, 2) + 0.0:,.2f}".rstrip("0").rstrip(".")


def significant(value: float) -> str:
    """Format a number with four significant digits, or with all those before its point."""
    digits = max(4, len(f"{value:.0f}"))
    return np.format_float_positional(value, digits, fractional=False, trim="-")


def precise(value: float, limit: float) -> str:
    """Format a value with enough digits to tell it from the limit that it breaks."""
    digits = next((n for n in range(6, 17) if f"{value:.{n}g}" != f"{limit:.{n}g}"), 17)
    return f"{value:,.{digits}g}"


def span(values: Sequence[float], shown: Callable[[float], str] = "{:g}".format) -> str:
    """Format the range of the values, as in "9 to 12", or as one value if its ends look alike."""
    return " to ".join(dict.fromkeys(map(shown, (min(values), max(values)))))
