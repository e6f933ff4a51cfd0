"""The compiled moves, one in each file. All of them keep the precedences.

A move numbers its candidates from 0 to `size`. `delta` gives a candidate's change in value, and
`apply` makes the change. The file's docstring is the move's description.
"""

from metaframe_blocks.search.moves.shift_block import shift_block
from metaframe_blocks.search.moves.shift_cone import shift_cone
from metaframe_blocks.search.moves.swap_blocks import swap_blocks
from metaframe_blocks.search.moves.swap_destinations import swap_destinations

MOVES = {move.name: move for move in (shift_block, swap_blocks, shift_cone, swap_destinations)}
"""Every compiled move for block schedules, by its name, as in `MOVES["shift_block"]`."""
