"""A pattern of offsets, with its arcs across air, stands for exactly the cones of the rule."""

import numpy as np
import pytest
from scipy.sparse import csr_array
from scipy.sparse.csgraph import shortest_path

from metaframe import InputError
from metaframe_blocks import read_deposit
from metaframe_blocks.model.graph import graph_of, subgraph
from metaframe_blocks.model.slopes import find_slopes
from tests.support.porphyries import whole_cones


def listed_arcs(indices, *slopes):
    pattern, arcs = find_slopes(indices, *slopes)
    graph = subgraph(graph_of(len(indices), arcs, pattern), np.ones(len(indices), bool))
    return np.arange(len(indices)).repeat(np.diff(graph.first)), graph.listed


def needs(count, blocks, above):
    """By block and block, whether a chain of arcs leads from the one to the other."""
    arcs = csr_array((np.ones(len(blocks)), (blocks, above)), (count, count))
    return np.isfinite(shortest_path(arcs, "D", unweighted=True))


@pytest.mark.parametrize("seed", range(40))
def test_a_block_needs_what_the_whole_cones_say_and_no_more(seed):
    rng = np.random.default_rng(seed)
    cells = np.indices(rng.integers([1, 1, 2], 8)).reshape(3, -1).T
    is_rock = rng.random(len(cells)) < rng.choice([1, 0.9, 0.5])
    indices = rng.permutation(np.vstack([cells[:1], cells[1:][is_rock[1:]]]))
    azimuths = rng.choice(range(0, 360, 30), rng.choice([1, 1, 2, 4]), replace=False)
    angles = {float(each): float(rng.choice([25, 38, 45, 45, 60, 90])) for each in azimuths}
    slopes = rng.choice([10.0, 15, 20], 3), angles, int(rng.integers(1, 7))
    whole = np.hstack([np.zeros((2, 0), int), *map(np.array, whole_cones(indices, *slopes))])
    count = len(indices)
    assert (needs(count, *listed_arcs(indices, *slopes)) == needs(count, *whole)).all()


def test_azimuths_go_clockwise_from_north():
    indices = np.array([[1, 1, 0], [1, 2, 1], [2, 1, 1], [1, 0, 1], [0, 1, 1]])
    _, above = listed_arcs(indices, np.ones(3), {0: 60, 90: 40, 180: 60, 270: 60}, 1)
    assert above.tolist() == [2]


def test_the_rule_gives_the_precedences_of_minelibs_kd(data):
    deposit = read_deposit(data / "minelib/kd/kd.cpit")
    indices = (deposit.positions - deposit.positions.min(axis=0)).astype(int)
    ours = listed_arcs(indices, np.array([20.0, 20, 15]), {0: 45}, 8)
    assert len(ours[0]) < 18 * deposit.blocks
    sizes = deposit.blocks, deposit.blocks
    graphs = [csr_array((np.ones(len(a)), (a, b)), sizes) for a, b in (ours, deposit.arcs.T)]
    tips = np.arange(0, deposit.blocks, 101)
    first, second = (np.isfinite(shortest_path(each, "D", indices=tips)) for each in graphs)
    assert (first == second).all()


@pytest.mark.parametrize(
    ("corner", "angle", "message"),
    [([999, 999, 200], 45, "100,000,000 cells"), ([999, 999, 9], 2, "over 50,000 blocks")],
)
def test_too_large_a_grid_or_cone_is_refused(corner, angle, message):
    with pytest.raises(InputError, match=message):
        find_slopes(np.array([[0, 0, 0], corner]), np.ones(3), {0: angle}, 8)
