"""The precedences of a regular grid of blocks, as one pattern of offsets that all blocks share."""

from collections.abc import Mapping

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from metaframe import InputError
from metaframe.compiled import Floats, IntMatrix, Ints

MAX_CELLS = 100_000_000
MAX_CONE = 50_000
MAX_ARCS = 100_000_000
ON_THE_CONE = 1e-9
"""A centre that is outside the cone by this fraction is on it."""


@frozen(eq=False)
class SlopePattern:
    """A block needs each block whose cell is its own plus an offset.

    Args:
        cell: By block, its cell. The grid has a margin, so that no offset leads out of it.
        offsets: The offsets, which all lead upwards.
    """

    cell: Ints
    offsets: Ints

    def block_at(self) -> Ints:
        """By cell, its block, or -1."""
        blocks = np.full(self.cell.max(initial=0) + self.offsets.max(initial=0) + 1, -1, np.int64)
        blocks[self.cell] = np.arange(len(self.cell))
        return blocks


def find_slopes(
    indices: IntMatrix, size: Floats, angles: Mapping[float, float], benches: int
) -> tuple[SlopePattern, IntMatrix]:
    """Make each block need those up to `benches` above it whose centres are in its cone.

    `indices` has each block's x, y and z in whole blocks from 0, and `size` a block's lengths.
    `angles` has the slope by azimuth, both in degrees.

    The pattern has only the offsets that no others imply. Where air breaks such a chain, more
    precedences are needed. They are returned too, as rows of (block, above).
    """
    extent = indices.max(axis=0) + 1
    cone = _cone(extent, size, angles, benches)
    shape = extent + np.abs(cone).max(axis=0, initial=0)
    if shape.prod(dtype=float) > MAX_CELLS:
        grid = " x ".join(map(str, extent))
        raise InputError(f"a grid of {grid} is over the limit of {MAX_CELLS:,} cells")
    strides = np.array([1, shape[0], shape[0] * shape[1]])
    needed, first_steps = _reduce(cone)
    pattern = SlopePattern(indices @ strides, cone[needed] @ strides)
    is_inside = np.zeros((shape[2] + 1, shape[1], shape[0]), bool)
    is_inside[: extent[2], : extent[1], : extent[0]] = True
    return pattern, _arcs_across_air(pattern, is_inside.ravel(), cone @ strides, first_steps)


def _cone(extent: Ints, size: Floats, angles: Mapping[float, float], benches: int) -> IntMatrix:
    """The offsets in x, y and z that are on or inside the cone, from the lowest bench up."""
    height = min(benches, extent[2] - 1)
    widest = height * size[2] / np.tan(np.radians(min(angles.values()))) * (1 + ON_THE_CONE)
    reach_x, reach_y = np.minimum(widest // size[:2], extent[:2] - 1).astype(int)
    too_many = InputError(f"a block's cone has over {MAX_CONE:,} blocks; use fewer benches")
    if (2.0 * reach_x + 1) * (2 * reach_y + 1) * height > 100 * MAX_CONE:
        raise too_many
    z, y, x = np.mgrid[1 : height + 1, -reach_y : reach_y + 1, -reach_x : reach_x + 1]
    east, north = x * size[0], y * size[1]
    azimuth = np.degrees(np.arctan2(east, north))
    angle = np.interp(azimuth, list(angles), list(angles.values()), period=360)
    inside = np.hypot(east, north) * np.tan(np.radians(angle)) <= z * size[2] * (1 + ON_THE_CONE)
    if inside.sum() > MAX_CONE:
        raise too_many
    return np.column_stack([x[inside], y[inside], z[inside]])


def _reduce(cone: IntMatrix) -> tuple[list[int], dict[int, list[int]]]:
    """Split the cone's offsets into those that are needed, and those that two steps imply.

    For each of the latter, give the needed offsets that can be its first step. A step must not
    lead sideways past the offset, as it might then leave the model.
    """
    reach = 2 * np.abs(cone).max(axis=0, initial=0)
    is_in_cone = np.zeros(2 * reach + 1, bool)
    is_in_cone[*cone.T] = True
    needed: list[int] = []
    first_steps = {}
    for number, offset in enumerate(cone):
        rest = offset - cone[needed]
        implies = is_in_cone[*rest.T] & (rest * cone[needed] >= 0).all(axis=1)
        if implies.any():
            first_steps[number] = np.array(needed)[implies].tolist()
        else:
            needed.append(number)
    return needed, first_steps


def _arcs_across_air(
    pattern: SlopePattern,
    is_inside: NDArray[np.bool_],
    offsets: Ints,
    first_steps: Mapping[int, list[int]],
) -> IntMatrix:
    """The precedences of the cone for which every first step ends in air."""
    is_rock = np.zeros(len(is_inside), bool)
    is_rock[pattern.cell] = True
    is_air, is_under_air = is_inside & ~is_rock, np.zeros(len(is_inside), bool)
    for offset in pattern.offsets:
        is_under_air[:-offset] |= is_air[offset:]
    suspects = np.flatnonzero(is_under_air & is_rock)
    found, count = [np.zeros((0, 2), np.int64)], 0
    for number, steps in first_steps.items() if len(suspects) else ():
        cells = suspects[is_rock[suspects + offsets[number]]]
        for step in steps:
            cells = cells[~is_rock[cells + offsets[step]]]
        found.append(np.column_stack([cells, cells + offsets[number]]))
        if (count := count + len(cells)) > MAX_ARCS:
            raise InputError(f"the gaps in this model need over {MAX_ARCS:,} precedences")
    return pattern.block_at()[np.concatenate(found)] if count else found[0]
