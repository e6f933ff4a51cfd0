"""Find the regular grid that the centres of a model's blocks lie on."""

from collections.abc import Sequence

import numpy as np
from attrs import frozen

from metaframe import InputError
from metaframe.compiled import Floats, IntMatrix, Ints
from metaframe_blocks.model.slopes import MAX_CELLS

TOLERANCE = 0.06
"""How far a centre may be from its place on the grid, as a fraction of a block."""
NOISE = 0.45, 0.045, 0.0045
"""Coordinates that are closer than this are on one level. The later figures are for tiny blocks."""
FEW = 8
"""So few blocks have no usual gap."""
DENOMINATORS = 2, 4, 5, 10, 3, 8, 6, 20, 100, 1000, 10**4, 10**6
SUB_BLOCKS = "sub-blocks are not supported, so regularise the model to one block size"


@frozen(eq=False)
class Grid:
    """Each block's indices, the centre of cell 0, and the size, which is NaN if unknown."""

    indices: IntMatrix
    origin: Floats
    size: Floats


def find_grid(centres: Sequence[Floats], rows: Ints, given: Sequence[float | None]) -> Grid:
    """Fit a grid to the centres, which are by axis. `given` has the sizes that are known."""
    levels = _levels(centres) if None in given else []
    indices, origin, size = np.zeros((len(rows), 3), np.int64), np.zeros(3), np.full(3, np.nan)
    try:
        # The longest axis tells its size best, and the others may share it.
        for axis in np.argsort([-np.ptp(each) for each in centres]):
            along, step = centres[axis], given[axis]
            if step is None and not levels[axis].any():
                origin[axis] = np.median(along)
                continue
            step = step or _spacing(centres, levels, axis, rows)
            indices[:, axis] = index = _indices(along, step, "xyz"[axis], rows)
            is_right = given[axis] and _fits(along, index, step)
            size[axis] = step if is_right else _roundest_size(along, index, size[size > 0], step)
            if given[axis] and abs(size[axis] - step) > 0.002 * step:  # It is not just rounded.
                cause = f"the blocks are {size[axis]:g} apart along {'xyz'[axis]}"
                raise InputError(f"{cause}, but their size is given as {step:g}")
            origin[axis] = _roundest_origin(along - index * size[axis])
        _refuse_repeats(indices, rows)
    except InputError:
        _refuse_rotation(centres, rows)
        raise
    return Grid(indices, origin, size)


def cells_of(indices: Sequence[Ints]) -> Ints:
    """One number for each set of indices, in which the last runs fastest."""
    cells = np.zeros(len(indices[0]), np.int64)
    for index in indices:
        cells = cells * (index.max() + 1) + index
    return cells


def _levels(centres: Sequence[Floats]) -> list[Ints]:
    """By axis and block, the number of its level. Empty levels are not counted."""
    distinct = [np.unique(along) for along in centres]

    def levels_at(noise: float) -> list[Ints]:
        starts = (each[1:][np.diff(each) > noise] for each in distinct)
        return [np.searchsorted(*pair, "right") for pair in zip(starts, centres, strict=True)]

    for noise in NOISE:
        levels = levels_at(noise)
        if (np.diff(np.sort(cells_of(levels))) == 0).sum() < len(levels[0]) / 4:
            return levels
    return levels_at(NOISE[0])


def _spacing(centres: Sequence[Floats], levels: Sequence[Ints], axis: int, rows: Ints) -> float:
    """The usual distance from a block to the next one in its line."""
    along, level = centres[axis], levels[axis]
    line = cells_of([levels[other] for other in range(3) if other != axis])
    order = np.argsort(cells_of([line, level]), kind="stable")
    is_pair = (np.diff(line[order]) == 0) & (np.diff(level[order]) > 0)
    counts = np.bincount(level)
    places = np.bincount(level, along) / counts
    gaps, least = np.diff(places[level[order]]), float(np.diff(places).min())
    if is_pair.sum() <= len(rows) // 100:
        _refuse_rotation(centres, rows)
        return least
    step = _mean_near(gaps[is_pair], np.quantile(gaps[is_pair], 0.5, method="lower"))
    # Air can make a wide gap the usual one. Sub-blocks and stray blocks differ from that: they
    # have levels that are nearly empty, or that are nearer than any two blocks in a line.
    nearest = gaps[is_pair] < 1.2 * least
    is_even = counts.min() >= counts.max() / 4 and nearest.any()
    is_common = nearest.sum() > max(2, len(nearest) / 5)
    if least < 0.75 * step and (is_even or is_common or len(rows) <= FEW):
        finer = _mean_near(np.diff(places), least)
        step = finer if _offsets(places, finer).max() <= TOLERANCE else step
    # A block that is split in three has the centres of its parts on a finer grid.
    steps = np.where(is_pair, np.rint(gaps / step), 0)
    alone = np.where(steps[1:] == steps[:-1], steps[1:], 0)
    wide = np.flatnonzero((alone > 2) & (alone % 2 == 1))
    if len(wide) > 3 + 3 * (alone == 2).sum() + len(rows) / 1000:
        cause = f"the blocks here are {alone[wide[0]]:g} times as far apart along {'xyz'[axis]}"
        cause += f" as others; {SUB_BLOCKS}. If there is air between them, give `size`"
        raise InputError(cause, f"row {rows[order[wide[0] + 1]]}")
    return step


def _mean_near(gaps: Floats, gap: float) -> float:
    return float(gaps[np.abs(gaps - gap) <= 2.5 * TOLERANCE * gap].mean())


def _offsets(along: Floats, step: float) -> Floats:
    """How far each coordinate is from the grid that most of them are on, in blocks."""
    turns = (along - along.min()) / step
    sample = turns[:: len(turns) // 10_000 + 1]
    phase = np.angle(np.exp(2j * np.pi * sample).sum()) / (2 * np.pi)
    phase += np.quantile((sample - phase + 0.5) % 1 - 0.5, 0.5, method="lower")
    return np.asarray(np.abs((turns - phase + 0.5) % 1 - 0.5))


def _indices(along: Floats, step: float, axis: str, rows: Ints) -> Ints:
    index = np.rint((along - along.min()) / step)
    if index.max() > MAX_CELLS:
        far = np.abs(along - np.median(along)).argmax()
        cause = f"{axis} = {along[far]:.12g} takes the grid over the limit of {MAX_CELLS:,} cells"
        raise InputError(cause, f"row {rows[far]}")
    if not (_fits(along, index, step) or _fits(along, index, _slope(along, index, step))):
        offsets = _offsets(along, step)
        block = (offsets >= min(2 * TOLERANCE, offsets.max())).argmax()
        cause = f"{axis} = {along[block]:.12g} is off the grid, whose blocks are {step:.4g} apart"
        raise InputError(f"{cause}; {SUB_BLOCKS}, or else give its `size`", f"row {rows[block]}")
    return index.astype(np.int64)


def _fits(along: Floats, index: Floats | Ints, size: float) -> bool:
    return bool(np.ptp(along - index * size) <= 2 * TOLERANCE * size)


def _slope(along: Floats, index: Floats | Ints, step: float) -> float:
    """The block size that fits best, by least squares."""
    centred = index - index.mean()
    squares = (centred * centred).sum()
    return float((centred * (along - along.mean())).sum() / squares) if squares else step


def _roundest_size(along: Floats, index: Ints, others: Floats, step: float) -> float:
    """A size that is slightly off would put the centres that lie on a cone outside it."""
    best = _slope(along, index, step)
    noise = 2 * np.ptp(along - index * best)
    likely = [round(best), *others, *others / 2, round(2 * best) / 2]
    fractions = [round(best * each) / each for each in DENOMINATORS]
    # A few blocks show little of their noise, so some is always allowed for.
    for sizes, least_noise in (likely, 0.01 * best), (fractions, 0.001 * best):
        for size in sizes:
            if size and np.ptp(along - index * size) <= max(noise, least_noise):
                return float(size)
    return best


def _roundest_origin(starts: Floats) -> float:
    low, high = float(starts.min()), float(starts.max())
    figures = (round((low + high) / 2, digits) for digits in range(7))
    return next((each for each in figures if low - 1e-6 <= each <= high + 1e-6), low)


def _refuse_repeats(indices: IntMatrix, rows: Ints) -> None:
    extent = indices.max(axis=0) + 1
    if extent.prod(dtype=float) > MAX_CELLS:
        far = np.abs(indices - np.median(indices, axis=0)).max(axis=1).argmax()
        cause = f"a grid of {' x '.join(map(str, extent))} is over the limit of {MAX_CELLS:,} cells"
        raise InputError(f"{cause}; this block is the furthest out", f"row {rows[far]}")
    cells = cells_of(list(indices.T[::-1]))
    order = np.argsort(cells, kind="stable")
    if len(again := order[1:][np.diff(cells[order]) == 0]):
        first = (cells == cells[again.min()]).argmax()
        raise InputError(f"this block is already in row {rows[first]}", f"row {rows[again.min()]}")


def _refuse_rotation(centres: Sequence[Floats], rows: Ints) -> None:
    """Raise InputError if nearly all blocks have their nearest neighbour at one odd bearing."""
    x, y, z = centres
    bench = np.flatnonzero(np.abs(z - np.quantile(z, 0.5, method="lower")) < NOISE[0])
    points, sample = x[bench] + 1j * y[bench], range(0, len(bench), len(bench) // 30 + 1)
    if len(bench) < 6:
        return
    steps = (np.delete(points, n) - points[n] for n in sample)
    bearings = np.degrees([np.angle(each[np.abs(each).argmin()]) for each in steps]) % 90
    usual = float(np.median(bearings))
    angle = min(usual, 90 - usual)
    if angle > 0.02 and (np.abs(bearings - usual) < angle / 4).mean() >= 0.8:
        cause = f"the grid is rotated by about {angle:.2g} degrees"
        advice = "export the model in its own coordinates, along the sides of its blocks"
        raise InputError(f"{cause}; {advice}", f"row {rows[bench[1]]}")
