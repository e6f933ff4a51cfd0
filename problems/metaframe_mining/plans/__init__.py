"""The parts of a plan's files that are the same for an hour and for a shift."""
