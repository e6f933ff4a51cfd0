"""Synthetic block models, as the rows of a CSV file."""

import numpy as np


def sample_rows():
    """The shipped sample: two pods of copper and gold under a hill."""
    rng = np.random.default_rng(7)
    k, j, i = np.indices((12, 22, 24)).reshape(3, -1)
    surface = 8.2 + 3.4 * np.exp(-(((i - 7) / 9) ** 2) - ((j - 14) / 9) ** 2) - 0.04 * (i - 12)

    def pod(x, y, z, wide, high):
        return np.exp(
            -(((i - x - 0.4 * (k - z)) / wide) ** 2) - ((j - y) / wide) ** 2 - ((k - z) / high) ** 2
        )

    main, side = pod(10, 11, 4.5, 4.2, 3.2), pod(17, 8, 6, 2.4, 1.8)
    copper = (0.02 + 1.1 * main + 0.4 * side) * rng.lognormal(0, 0.25, len(i))
    gold = (0.01 + 0.25 * main + 0.9 * side) * rng.lognormal(0, 0.4, len(i))
    rows = [["X", "Y", "Z", "TONNES", "CU", "AU", "ROCK"]]
    for n in np.flatnonzero(k <= surface):
        rock, tonnes = ("oxide", 14400) if surface[n] - k[n] < 2 else ("fresh", 16200)
        centre = 351010 + 20 * i[n], 7452010 + 20 * j[n], 807.5 + 15 * k[n]
        rows.append([*map(str, centre), str(tonnes), f"{copper[n]:.3f}", f"{gold[n]:.2f}", rock])
    return rows


def write_model(folder, rows, settings, name="model"):
    """Write a TOML file and its CSV, and return the former. `rows` may also be text or bytes."""
    if not isinstance(rows, str | bytes):
        rows = "".join(",".join(map(str, row)) + "\n" for row in rows)
    (folder / f"{name}.csv").write_bytes(rows.encode() if isinstance(rows, str) else rows)
    start = f'format = 1\nproblem = "blocks"\nblocks = "{name}.csv"\n'
    (folder / f"{name}.toml").write_text(start + settings, encoding="utf-8")
    return folder / f"{name}.toml"
