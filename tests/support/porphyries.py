"""Synthetic block models, and a plain evaluation that works out their cones and values anew."""

import math
from itertools import pairwise

import numpy as np
from scipy.ndimage import gaussian_filter

from metaframe_blocks.model.block_model import BlockModel, Destination, Mining, Product


def porphyry(seed, shape=(61, 60, 17), periods=20, mill=20e6, **limits):
    """A core of copper and gold under a slope. The mine moves three times what the mill takes."""
    rng, indices = np.random.default_rng(seed), np.indices(shape).reshape(3, -1).T
    place = indices / np.array(shape)

    def field(smoothness):
        noise = gaussian_filter(rng.normal(size=shape), smoothness).ravel()
        return noise / noise.std()

    centre = rng.uniform([0.45, 0.45, 0.5], [0.55, 0.55, 0.7])
    core = np.exp(-(((place - centre) / [0.15, 0.18, 0.5]) ** 2).sum(axis=1))
    grades = {
        "CU": 0.95 * core * np.exp(0.3 * field(2) + 0.15 * field(0.6)),
        "AU": 0.9 * core * np.exp(0.45 * field(3) + 0.15 * field(0.6)),
    }
    is_rock = place[:, 2] < 0.92 + 0.06 * np.sin(3 * place[:, 0] + 2 * place[:, 1])
    return BlockModel(
        name=f"synthetic {seed}",
        indices=indices[is_rock],
        origin=np.zeros(3),
        size=np.full(3, 30.0),
        tonnes=(27000 * (2.2 + 0.5 * core + 0.05 * field(1)))[is_rock].round(),
        grades={name: grade[is_rock] for name, grade in grades.items()},
        angles={0: 45},
        benches=8,
        periods=periods,
        discount_rate=0.1,
        mining=Mining(max=3 * mill, cost=0.9),
        products={"CU": Product("%", 2100, 700), "AU": Product("g/t", 12, 0.2)},
        destinations={
            "waste": Destination(),
            "mill": Destination(max=mill, cost=4, recovery={"CU": 0.88, "AU": 0.6}, **limits),
        },
    )


def slope_at(angles, azimuth):
    """Go round the compass, from the last azimuth to the first again."""
    known = sorted((key + turn, angle) for key, angle in angles.items() for turn in (-360, 0, 360))
    (left, first), (right, second) = next(
        (a, b) for a, b in pairwise(known) if a[0] <= azimuth <= b[0]
    )
    return first + (second - first) * (azimuth - left) / (right - left)


def whole_cones(indices, size, angles, benches):
    """Yield, for each offset in the cone, the blocks that have one there, and those blocks."""
    extent = indices.max(axis=0) + 1
    block_at = np.full(extent, -1)
    block_at[*indices.T] = np.arange(len(indices))
    for x, y, z in np.ndindex(2 * extent[0] - 1, 2 * extent[1] - 1, min(benches, extent[2] - 1)):
        offset = np.array([x - extent[0] + 1, y - extent[1] + 1, z + 1])
        east, north, up = offset * size
        slope = slope_at(angles, math.degrees(math.atan2(east, north)) % 360)
        if math.degrees(math.atan2(up, math.hypot(east, north))) >= slope - 1e-7:
            ends = indices + offset
            blocks = np.flatnonzero(((ends >= 0) & (ends < extent)).all(axis=1))
            above = block_at[*ends[blocks].T]
            yield blocks[above >= 0], above[above >= 0]


def keeps_slopes(model, periods):
    when = np.array([math.inf if period is None else period for period in periods])
    cones = whole_cones(model.indices, model.size, model.angles, model.benches)
    return all((when[above] <= when[blocks]).all() for blocks, above in cones)


def plain_model_value(model, periods, destinations):
    """The net present value from the prices, or None if a slope or a limit is broken."""
    total, is_feasible = 0.0, keeps_slopes(model, periods)
    periods, destinations = np.array(periods), np.array(destinations)

    def is_within(figure, span):
        return (span.min or 0) - 1e-6 <= figure <= (span.max or math.inf) + 1e-6

    for period in range(model.periods):
        is_feasible &= is_within(model.tonnes[periods == period].sum(), model.mining)
        for name, place in model.destinations.items():
            sent = (periods == period) & (destinations == name)
            tonnes = model.tonnes[sent].sum()
            metal = {key: model.tonnes[sent] @ grade[sent] for key, grade in model.grades.items()}
            is_feasible &= is_within(tonnes, place)
            for key, span in place.quality.items() if tonnes else ():
                is_feasible &= is_within(metal[key] / tonnes, span)
            cash = -tonnes * (place.cost + model.mining.cost)
            for key, recovery in place.recovery.items():
                product = model.products[key]
                content = metal[key] / (100 if product.unit == "%" else 1)
                cash += content * recovery * (product.price - product.selling_cost)
            total += cash / (1 + model.discount_rate) ** period
    return total if is_feasible else None
