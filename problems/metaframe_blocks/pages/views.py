"""Draw the benches and sections of a deposit as small images, with axes and a scale bar."""

import struct
import zlib
from base64 import b64encode
from collections.abc import Iterator, Sequence

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from metaframe.compiled import FloatMatrix, Floats, Ints
from metaframe_blocks.model.graph import Mask
from metaframe_blocks.pages.axes import Axis, round_step

X, Y, Z = range(3)
MOST_SLICES = {Z: 150, Y: 40, X: 40}
MOST_PIXELS = 500
"""Along one axis. In a larger pit, neighbouring blocks share a pixel."""
MARGIN = 2
"""How many blocks around the pit are drawn."""
LEFT, TOP, WIDTH, HEIGHT = 68, 22, 350, 350


@frozen(eq=False)
class Colouring:
    """By block, the number of its colour in `palette`, which has at most 255 like "#a0b1c2"."""

    title: str
    numbers: Ints
    palette: Sequence[str]
    legend: Sequence[tuple[str, str]]


@frozen
class Slice:
    """A bench or a section, with an image for each colouring."""

    label: str
    images: list[str]


@frozen
class View:
    """The slices across one axis. `shown` is the number of the one to show first."""

    axis: int
    across: Axis
    up: Axis
    slices: list[Slice]
    shown: int

    @property
    def scale_bar(self) -> tuple[float, str]:
        """Its length in the drawing, and in the mine."""
        length = round_step((self.across.high - self.across.low) / 8)
        return self.across.at(self.across.low + length) - LEFT, f"{length:,.10g}"


def views_of(
    positions: FloatMatrix, size: Floats | None, is_mined: Mask, colourings: Sequence[Colouring]
) -> Iterator[View]:
    """Yield the benches and the sections along both axes, all cropped to the pit."""
    size = _spacing(positions) if size is None else size
    pit = positions[is_mined] if is_mined.any() else positions
    reach = (MARGIN + 0.5) * size
    is_near = (positions > pit.min(axis=0) - reach) & (positions < pit.max(axis=0) + reach)
    blocks = np.flatnonzero(is_near.all(axis=1))
    near = positions[blocks].T
    low = near.min(axis=1)
    cells = np.rint((near - low[:, None]) / size[:, None]).astype(np.int64, order="C")
    merged = cells.max(axis=1) // MOST_PIXELS + 1
    pixels = cells // merged[:, None]
    counts, start = pixels.max(axis=1) + 1, low - size / 2
    lengths = counts * merged * size
    for axis, across, up in (Z, X, Y), (Y, X, Z), (X, Y, Z):
        mined = cells[axis, is_mined[blocks]] if is_mined.any() else cells[axis]
        levels, weights = np.unique(mined, return_counts=True)
        chosen = np.unique(np.linspace(0, len(levels) - 1, MOST_SLICES[axis]).round().astype(int))
        slices = []
        for level in levels[chosen]:
            inside, images = np.flatnonzero(cells[axis] == level), []
            for colouring in colourings:
                image = np.zeros(counts[[up, across]], np.uint8)
                image[pixels[up, inside], pixels[across, inside]] = (
                    colouring.numbers[blocks[inside]] + 1
                )
                images.append(_png(image[::-1], colouring.palette))
            slices.append(Slice(f"{'xyz'[axis]} = {near[axis, inside[0]]:.10g}", images))
        width, height = lengths[[across, up]] * min(WIDTH / lengths[across], HEIGHT / lengths[up])
        yield View(
            axis,
            Axis(start[across], start[across] + lengths[across], LEFT, LEFT + width),
            Axis(start[up], start[up] + lengths[up], TOP + height, TOP),
            slices,
            len(slices) * 2 // 3 if axis == Z else int(weights[chosen].argmax()),
        )


def _spacing(positions: FloatMatrix) -> Floats:
    """The usual step along each axis, whether the file counts blocks or metres."""
    gaps = [np.diff(np.unique(column)) for column in positions.T]
    usual = [np.quantile(each, 0.5, method="lower") if len(each) else 1.0 for each in gaps]
    return np.maximum(usual, 1e-9 * np.abs(positions).max(axis=0))


def _png(image: NDArray[np.uint8], palette: Sequence[str]) -> str:
    """A PNG file as a data address. Pixel 0 is transparent, and the others count the palette."""
    chunks = {
        b"IHDR": struct.pack(">IIBBBBB", image.shape[1], image.shape[0], 8, 3, 0, 0, 0),
        b"PLTE": bytes.fromhex("ffffff" + "".join(palette).replace("#", "")),
        b"tRNS": b"\0",
        b"IDAT": zlib.compress(np.pad(image, [(0, 0), (1, 0)]).tobytes()),  # 0 means no filter.
        b"IEND": b"",
    }
    content = b"\x89PNG\r\n\x1a\n"
    for kind, data in chunks.items():
        content += len(data).to_bytes(4) + kind + data + zlib.crc32(kind + data).to_bytes(4)
    return f"data:image/png;base64,{b64encode(content).decode()}"
