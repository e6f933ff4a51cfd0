"""The grid is found from the centres, and anything but one regular grid is refused."""

from itertools import product

import numpy as np
import pytest

from metaframe import InputError
from metaframe_blocks import BlockScheduling, read_deposit
from tests.blocks.block_model.small import VALUE_SETTINGS
from tests.support.block_models import write_model

CELLS = np.indices((9, 8, 6)).reshape(3, -1).T
ORIGIN = np.array([351002.5, 7452013.25, -97.5])


def model_of(folder, centres, first=""):
    rows = [[*"XYZV"], *([*centre, 1] for centre in np.asarray(centres).tolist())]
    return read_deposit(write_model(folder, rows, first + VALUE_SETTINGS)).model


@pytest.mark.parametrize(
    "size", [(20, 20, 15), (12.5, 6.25, 2.5), (10 / 3, 5, 10), (15.24, 15.24, 7.62), (0.25, 0.5, 2)]
)
@pytest.mark.parametrize("noise", ["none", "random", "rounded", "single precision"])
def test_the_size_is_found_exactly_through_noise_and_air(tmp_path, size, noise):
    rng = np.random.default_rng(1)
    is_rock = (rng.random(len(CELLS)) < 0.7) & (CELLS[:, 0] != 3) & (CELLS[:, 2] != 4)
    cells = rng.permutation(CELLS[is_rock])
    centres = ORIGIN + cells * size
    if noise == "single precision":
        centres = centres.astype(np.float32) if size[1] >= 5 else centres
    elif noise != "none":
        centres += (noise == "random") * rng.uniform(-0.002, 0.002, cells.shape) * min(size)
        centres = centres.round(4 if noise == "random" else 2)
    model = model_of(tmp_path, centres)
    assert (model.size.tolist(), model.indices.tolist()) == (list(size), cells.tolist())


@pytest.mark.parametrize("levels", [[0, 1, 3, 5, 7], [0, 1, 400], [0, 3, 4]])
def test_empty_benches_may_be_the_rule(tmp_path, levels):
    model = model_of(tmp_path, [*product([5, 15], [5], 10 * np.array(levels))])
    assert model.indices[:, 2].tolist() == levels * 2


@pytest.mark.parametrize("parts", [(2, 2, 2), (3, 3, 3), (1, 1, 2), (4, 4, 1), (3, 3, 1)])
@pytest.mark.parametrize("split", [1, 40, 300])
@pytest.mark.parametrize("first", ["", "size = [12, 12, 12]\n"])
def test_sub_blocks_are_refused(tmp_path, parts, split, first):
    inside = (np.indices(parts).reshape(3, -1).T + 0.5) / parts - 0.5
    cells = np.vstack([CELLS[split:], *(cell + inside for cell in CELLS[:split])])
    with pytest.raises(InputError, match=r"row \d+: .*sub-blocks"):
        model_of(tmp_path, ORIGIN + 12 * cells, first)


def test_a_few_blocks_need_not_be_side_by_side(tmp_path):
    model = model_of(tmp_path, [[0, 0, 10], [20, 0, 10], [10, 0, 0]])
    assert model.indices.tolist() == [[0, 0, 1], [2, 0, 1], [1, 0, 0]]


def test_a_given_size_may_be_rounded_but_not_wrong(tmp_path):
    line = [[10 / 3 * n, 0, 0] for n in range(200)]
    assert model_of(tmp_path, line, "size = [3.33, 5, 5]\n").size.tolist() == [10 / 3, 5, 5]
    with pytest.raises(InputError, match="are 10 apart along x, but their size is given as 10\\.2"):
        model_of(tmp_path, 10 * CELLS, "size = [10.2, 10, 10]\n")


def test_a_column_of_sizes_shows_sub_blocks(tmp_path):
    rows = "XC,YC,ZC,XINC,V\n5,5,5,10,1\n12.5,5,5,5,1\n"
    with pytest.raises(InputError, match=r"row 3, column 'XINC': expected 10 \(sub-blocks"):
        read_deposit(write_model(tmp_path, rows, VALUE_SETTINGS))


@pytest.mark.parametrize("block", [0, 200])
@pytest.mark.parametrize("shift", [-3, 2, 5, 1e11])
def test_a_stray_block_is_named(tmp_path, block, shift):
    centres = ORIGIN + 10 * CELLS
    centres[block, 0] += shift
    with pytest.raises(InputError, match=f"row {block + 2}: x = "):
        model_of(tmp_path, centres)


@pytest.mark.parametrize("degrees", [2, 30, 36.8699, 45, -15])
@pytest.mark.parametrize("first", ["", "size = [10, 10, 10]\n"])
def test_a_rotated_grid_is_refused(tmp_path, degrees, first):
    plan = (CELLS[:, 0] + 1j * CELLS[:, 1]) * np.exp(1j * np.radians(degrees))
    centres = ORIGIN + 10 * np.column_stack([plan.real, plan.imag, CELLS[:, 2]])
    with pytest.raises(InputError, match=rf"row \d+: .* rotated by about {abs(degrees):.0f} deg"):
        model_of(tmp_path, centres.round(2), first)


def test_a_block_that_is_repeated_with_noise_is_refused(tmp_path):
    with pytest.raises(InputError, match="row 434: this block is already in row 9"):
        model_of(tmp_path, np.vstack([10 * CELLS, 10 * CELLS[7] + 0.01]))


def test_indices_are_not_taken_for_centres_silently(tmp_path, caplog):
    assert model_of(tmp_path, CELLS, "size = [1, 1, 1]\n").size.tolist() == [1, 1, 1]
    assert not caplog.messages
    model_of(tmp_path, CELLS)
    assert "they may count blocks" in caplog.text
    with pytest.raises(InputError, match="they may count blocks"):
        model_of(tmp_path, CELLS, "size = [20, 20, 15]\n")
    model_of(tmp_path, 20 * CELLS, "size = [20, 10, 20]\n")
    assert "10 long along y, but 20 apart" in caplog.text


@pytest.mark.parametrize("is_untidy", [False, True])
def test_kd_has_minelibs_ultimate_pit(tmp_path, data, is_untidy):
    table, rng = np.loadtxt(data / "minelib/kd/kd.blocks")[:, 1:6], np.random.default_rng(0)
    table[:, :3] = ORIGIN + table[:, :3] * [20, 20, 15]
    table[:, :3] += is_untidy * rng.uniform(-0.05, 0.05, (len(table), 3)).round(3)
    rows = (rng.permutation(table) if is_untidy else table).tolist()
    text = "".join(",".join(map(str, row)) + "\n" for row in [[*"XYZ", "Tonnes", "V"], *rows])
    text = text.replace(",", ";").replace(".", ",") if is_untidy else text
    problem = BlockScheduling(read_deposit(write_model(tmp_path, text, VALUE_SETTINGS)))
    assert round(problem.deposit.values[problem.ultimate_pit].sum(), 2) == 652_195_036.91
