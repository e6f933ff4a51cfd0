"""The files of a mine, and those of a plan."""
