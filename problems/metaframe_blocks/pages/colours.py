"""The colours of periods, of ore and of waste."""

from collections.abc import Iterable
from itertools import cycle

import numpy as np

ORE = "#d9541e", "#1f6fb5", "#2f9461", "#8b4fb0", "#c9a400", "#c2407e"
WASTE = "#8a8f98", "#5f564c"
UNMINED, UNMINED_ORE = "#ebedf0", "#f8d9c4"
PALE_ORE, PALE_WASTE = "#f0a07a", "#c9cdd3"
DARK, BLUE, GREEN = "#1c2430", "#1f6fb5", "#2f9461"


def destination_colours(takes_ore: Iterable[bool]) -> list[str]:
    ore, waste = cycle(ORE), cycle(WASTE)
    return [next(ore if is_ore else waste) for is_ore in takes_ore]


def period_colours(count: int) -> list[str]:
    from matplotlib import colormaps
    from matplotlib.colors import to_hex

    return [to_hex(colour) for colour in colormaps["turbo"](np.linspace(0.08, 0.95, count))]
