"""What `tradeoff` needs of a model: its subproblems, and the costs of its neighbours."""
