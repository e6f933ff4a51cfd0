"""Show a mine as it was read, warn about it, and say why it has no feasible plan."""
