"""A move of your own for the port's model."""

from metaframe import hookimpl
from metaframe.model import compiled_move


@compiled_move(train="trains", earlier="piles", pile="piles", later="piles")
def remix(loads, train, earlier, pile, later):
    """Replace two wagons from one pile with one from an earlier pile and one from a later pile."""
    if earlier < pile < later:
        loads[train, earlier] += 1
        loads[train, pile] -= 2
        loads[train, later] += 1


@hookimpl
def register_moves(register):
    register("remix", remix, problem="model")
