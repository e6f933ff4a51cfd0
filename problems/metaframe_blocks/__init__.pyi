from .formats.deposit_files import read_deposit as read_deposit
from .model.deposit import Deposit as Deposit
from .problem import BlockScheduling as BlockScheduling
from .search.construction import NestedPits as NestedPits
from .search.moves import MOVES as MOVES
from .shells.pit_by_pit import Pit as Pit, PitShells as PitShells, pit_shells as pit_shells
