"""The compiled moves, one in each file. The file's docstring is the move's description.

A move numbers its candidates from 0 to `size`. `candidate` unpacks such an index, `delta` gives the
change in cost, and `apply` makes the change.
"""

from metaframe_openpit.search.moves.change_trips import change_trips
from metaframe_openpit.search.moves.exchange_loads import exchange_loads
from metaframe_openpit.search.moves.exchange_trips import exchange_trips
from metaframe_openpit.search.moves.free_truck import free_truck
from metaframe_openpit.search.moves.hand_over import hand_over
from metaframe_openpit.search.moves.move_loader import move_loader
from metaframe_openpit.search.moves.reassign_trip import reassign_trip
from metaframe_openpit.search.moves.redirect_trip import redirect_trip
from metaframe_openpit.search.moves.resite_loaders import resite_loaders
from metaframe_openpit.search.moves.stop_face import stop_face
from metaframe_openpit.search.moves.swap_loaders import swap_loaders
from metaframe_openpit.search.moves.trade_trips import trade_trips
from metaframe_openpit.search.moves.transfer_trip import transfer_trip
from metaframe_openpit.search.moves.withdraw_truck import withdraw_truck

PAPER_MOVES = {
    "CG": move_loader,
    "NV": change_trips,
    "VC": redirect_trip,
    "VF": reassign_trip,
    "OF": stop_face,
    "OC": withdraw_truck,
    "VT": transfer_trip,
    "CT": swap_loaders,
}
"""The paper's eight moves, by its own codes."""

EXTRA_MOVES = (exchange_trips, trade_trips, free_truck, resite_loaders, hand_over, exchange_loads)
"""Larger moves, which a search uses only if its config names them."""

MOVES = {move.name: move for move in (*PAPER_MOVES.values(), *EXTRA_MOVES)}
"""Every compiled move for mines, by its name, as in `MOVES["transfer_trip"]`."""
