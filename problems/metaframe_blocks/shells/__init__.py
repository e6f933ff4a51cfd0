"""Pit shells by price factor, their pit-by-pit table, and the command `metaframe shells`."""
