"""Find a maximum closure by the pseudoflow algorithm (Hochbaum 2008), with the highest label first.

A closure is a set of blocks that has, with each block, all those above it. The graph may have
several layers, each with all the blocks. A block in one layer then also needs itself in the next.
"""

from collections.abc import Callable

import numpy as np

from metaframe.compiled import FloatMatrix, Floats, Ints, kernel, split
from metaframe_blocks.model.graph import NONE, Graph, Mask, above, degree, list_arcs
from metaframe_blocks.pits.forest import (
    IN_THE_CLOSURE,
    Forest,
    add_strong_root,
    empty_forest,
    merge,
    push,
    set_values,
    take_strong_root,
)

WORK = 100_000
"""How many nodes are visited between two looks at the clock."""


class Closure:
    """The search for one maximum closure, which can be paused and taken up again.

    `values` are by block, or by layer and block.
    """

    def __init__(self, values: Floats | FloatMatrix, graph: Graph) -> None:
        self._graph, self._shape, self._forest = graph, values.shape, empty_forest(values.size)
        self.restart(values)

    def restart(self, values: Floats | FloatMatrix) -> None:
        """Begin again, with other values. It is quicker the more they are like the last."""
        set_values(self._forest, _exactly_summable(values.ravel()))

    def solve(self, should_stop: Callable[[], bool] = bool) -> bool:
        """Work until it is done or should stop, and return whether it is done."""
        while not _advance(self._graph, self._forest, WORK):
            if should_stop():
                return False
        return True

    def members(self) -> Mask:
        """The smallest of the best closures. Until it is done, this is a part of that one."""
        is_member, stack = np.zeros((2, len(self._forest.flow)), np.int64)
        _mark_reached(self._graph, self._forest, is_member, stack)
        return is_member.astype(bool).reshape(self._shape)

    def bound(self) -> float:
        """A value that no closure is above. Once it is done, this is the best closure's value."""
        return float(self._forest.flow[self._forest.parent == NONE].clip(0).sum())


def maximum_closure(values: Floats | FloatMatrix, graph: Graph) -> Mask:
    """The smallest of the most valuable closures."""
    (closure := Closure(values, graph)).solve()
    return closure.members()


def compile_closures() -> None:
    for each in set_values, _advance, _mark_reached, list_arcs:
        each.compile()


def _exactly_summable(values: Floats) -> Floats:
    """Drop the digits that a sum could lose, as that would bring worthless blocks into a pit."""
    exponent = np.frexp(np.abs(values).sum())[1] - 52
    return np.ldexp(np.ldexp(values, -exponent).round(), exponent)


@kernel
def _advance(graph: Graph, forest: Forest, work: int) -> bool:
    forest.work = work
    while forest.work > 0:
        root = take_strong_root(forest)
        if root == NONE:
            return True
        _process(graph, forest, root)
    return False


@kernel
def _process(graph: Graph, forest: Forest, root: int) -> None:
    """Look for an arc to a lower label, among the nodes of this tree that have the root's label.

    The tree's excess is sent along the first such arc. Nodes that have none get a higher label.
    """
    node, label, is_new = root, forest.label[root], True
    while node != NONE:
        if is_new:
            forest.work -= 1
            needed = _find_lower(graph, forest, node)
            if needed != NONE:
                excess = forest.flow[root]
                merge(forest, node, needed)
                push(forest, root, excess)
                return
            forest.next_child[node] = forest.child[node]
        child = forest.next_child[node]
        while child != NONE and forest.label[child] != label:
            child = forest.sibling[child]
        is_new = child != NONE
        if is_new:
            forest.next_child[node], node = forest.sibling[child], child
        else:
            forest.count[label] -= 1
            forest.count[label + 1] += 1
            forest.label[node], forest.next_arc[node] = label + 1, 0
            node = forest.parent[node]
    add_strong_root(forest, root)


@kernel
def _find_lower(graph: Graph, forest: Forest, node: int) -> int:
    """A node that this one needs, and whose label is one less; or `NONE`."""
    lower, block = forest.label[node] - 1, split(node, graph.blocks)[1]
    later, arcs = node + graph.blocks, degree(graph, block)
    if later < len(forest.label) and forest.label[later] == lower:
        return later
    for arc in range(forest.next_arc[node], arcs):
        other = above(graph, block, arc)
        if other != NONE and forest.label[other + node - block] == lower:
            forest.next_arc[node] = arc
            return other + node - block
    forest.next_arc[node] = arcs
    return NONE


@kernel
def _mark_reached(graph: Graph, forest: Forest, is_member: Ints, stack: Ints) -> None:
    """Mark the nodes that the excess could still flow to. The others add nothing to the value."""
    depth = 0
    for node in range(len(is_member)):
        if forest.label[node] == IN_THE_CLOSURE and forest.parent[node] == NONE:
            depth = _mark(node, is_member, stack, depth)
    while depth:
        depth -= 1
        node = stack[depth]
        block, parent, child = split(node, graph.blocks)[1], forest.parent[node], forest.child[node]
        for arc in range(degree(graph, block)):
            other = above(graph, block, arc)
            if other != NONE:
                depth = _mark(other + node - block, is_member, stack, depth)
        if node + graph.blocks < len(is_member):
            depth = _mark(node + graph.blocks, is_member, stack, depth)
        if parent != NONE and forest.flow[node] > 0:
            depth = _mark(parent, is_member, stack, depth)
        while child != NONE:
            if forest.flow[child] > 0:
                depth = _mark(child, is_member, stack, depth)
            child = forest.sibling[child]


@kernel
def _mark(node: int, is_member: Ints, stack: Ints, depth: int) -> int:
    if is_member[node]:
        return depth
    is_member[node], stack[depth] = 1, node
    return depth + 1
