"""What `tradeoff` needs of a model: its subproblems, and its neighbours on both counts."""
