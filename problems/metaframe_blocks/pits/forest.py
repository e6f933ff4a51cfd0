"""The pseudoflow algorithm's trees. Flow runs only along their arcs, so no other is stored."""

import numpy as np

from metaframe.compiled import Floats, Ints, Struct, kernel
from metaframe_blocks.model.graph import NONE

IN_THE_CLOSURE = 2**62
"""The label of a node that is known to be in the closure."""


class Forest(Struct):
    """A tree is strong if its root has an excess: its ore pays for all of its waste, and more.

    Args:
        flow: By node, its excess if it is a root, or else the flow between it and its parent.
        needs_parent: By node, 1 if it needs its parent, or 0 if its parent needs it.
        parent: By node, its parent, or `NONE`.
        child: By node, its first child, or `NONE`.
        sibling: By node, its parent's next child. For a strong root, the next one with its label.
        previous: By node, its parent's child before it, or `NONE`.
        next_child: By node, the next child to visit.
        next_arc: By node, the first of its arcs that may lead to a lower label.
        label: By node, a lower limit on how many arcs lie between it and a weak tree.
        count: By label, how many nodes have it.
        strong: By label, its first strong root, or `NONE`.
        highest: No strong root has a higher label.
        work: How many more nodes may be visited before a pause.
    """

    flow: Floats
    needs_parent: Ints
    parent: Ints
    child: Ints
    sibling: Ints
    previous: Ints
    next_child: Ints
    next_arc: Ints
    label: Ints
    count: Ints
    strong: Ints
    highest: int
    work: int


def empty_forest(nodes: int) -> Forest:
    """A forest in which each node is a tree of its own."""
    none, by_label = np.broadcast_to(np.int64(NONE), nodes), np.zeros(nodes + 2, np.int64)
    names = "needs_parent parent child sibling previous next_child next_arc label"
    by_node = dict.fromkeys(names.split(), none)
    return Forest(
        flow=np.zeros(nodes), **by_node, count=by_label, strong=by_label, highest=0, work=0
    )


@kernel
def set_values(forest: Forest, values: Floats) -> None:
    """Give the nodes new values. The trees are kept, where their arcs can take the new flows."""
    order, listed = forest.next_child, 0
    for node in range(len(values)):
        forest.flow[node], forest.next_arc[node] = values[node], 0
        if forest.parent[node] == NONE:
            order[listed], listed = node, listed + 1
    for position in range(len(values)):
        child = forest.child[order[position]]
        while child != NONE:
            order[listed], listed, child = child, listed + 1, forest.sibling[child]
    for position in range(len(values) - 1, -1, -1):  # Children come before their parents.
        node = order[position]
        if forest.parent[node] != NONE:
            if (forest.flow[node] > 0) == forest.needs_parent[node]:
                forest.flow[forest.parent[node]] += forest.flow[node]
                forest.flow[node] = abs(forest.flow[node])
            else:
                _cut(forest, node)
    _label_trees(forest, order)


@kernel
def _label_trees(forest: Forest, order: Ints) -> None:
    """Label the nodes of strong trees 1, and the others 0. Parents come first in the order."""
    forest.highest = 0
    for label in range(len(forest.count)):
        forest.count[label], forest.strong[label] = 0, NONE
    for node in order:
        parent = forest.parent[node]
        forest.label[node] = forest.flow[node] > 0 if parent == NONE else forest.label[parent]
        forest.count[forest.label[node]] += 1
        if parent == NONE and forest.label[node]:
            add_strong_root(forest, node)


@kernel
def add_strong_root(forest: Forest, root: int) -> None:
    label = forest.label[root]
    forest.sibling[root], forest.strong[label] = forest.strong[label], root
    forest.highest = max(forest.highest, label)


@kernel
def take_strong_root(forest: Forest) -> int:
    """Take the strong root with the highest label, or return `NONE` when the work is done.

    If no node has the label under it, its tree can reach no weak one, and so is in the closure.
    """
    while forest.highest >= 0:
        label = forest.highest
        root = forest.strong[label]
        if root == NONE:
            forest.highest -= 1
            continue
        forest.strong[label] = forest.sibling[root]
        if label == 0 or forest.count[label - 1]:
            return root
        _put_in_closure(forest, root)
    return NONE


@kernel
def _put_in_closure(forest: Forest, root: int) -> None:
    node = root
    while True:
        forest.count[forest.label[node]] -= 1
        forest.label[node] = IN_THE_CLOSURE
        if forest.child[node] != NONE:
            node = forest.child[node]
            continue
        while node != root and forest.sibling[node] == NONE:
            node = forest.parent[node]
        if node == root:
            return
        node = forest.sibling[node]


@kernel
def merge(forest: Forest, node: int, needed: int) -> None:
    """Hang a strong tree under the node that `node` needs. The path to its root is turned round."""
    parent, flow, needs_parent = needed, 0.0, 1
    while node != NONE:
        old_parent, old_flow = forest.parent[node], forest.flow[node]
        old_parent_needs = 1 - forest.needs_parent[node]
        if old_parent != NONE:
            _cut(forest, node)
        forest.flow[node], forest.needs_parent[node] = flow, needs_parent
        forest.parent[node], forest.previous[node] = parent, NONE
        forest.sibling[node] = forest.child[parent]
        if forest.child[parent] != NONE:
            forest.previous[forest.child[parent]] = node
        forest.child[parent] = node
        node, parent, flow, needs_parent = old_parent, node, old_flow, old_parent_needs


@kernel
def push(forest: Forest, node: int, excess: float) -> None:
    """Send an excess to the root. Where an arc cannot take it all, the tree is split."""
    while excess > 0 and forest.parent[node] != NONE:
        parent, flow = forest.parent[node], forest.flow[node]
        if forest.needs_parent[node]:
            forest.flow[node] += excess
        elif flow >= excess:
            forest.flow[node] -= excess
        else:
            _cut(forest, node)
            forest.flow[node], excess = excess - flow, flow
            add_strong_root(forest, node)
        node = parent
    if excess > 0:
        was_weak = forest.flow[node] <= 0
        forest.flow[node] += excess
        if was_weak and forest.flow[node] > 0:
            add_strong_root(forest, node)


@kernel
def _cut(forest: Forest, node: int) -> None:
    before, after = forest.previous[node], forest.sibling[node]
    if before == NONE:
        forest.child[forest.parent[node]] = after
    else:
        forest.sibling[before] = after
    if after != NONE:
        forest.previous[after] = before
    forest.parent[node] = NONE
