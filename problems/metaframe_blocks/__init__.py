"""Schedules the blocks of an open pit for the highest net present value: MineLib's CPIT."""

from metaframe_blocks.construction import NestedPits
from metaframe_blocks.deposit import Deposit
from metaframe_blocks.formats.minelib import read_deposit
from metaframe_blocks.moves import MOVES
from metaframe_blocks.problem import BlockScheduling

__all__ = ["MOVES", "BlockScheduling", "Deposit", "NestedPits", "read_deposit"]
