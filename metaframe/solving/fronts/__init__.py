"""`tradeoff` itself, in one process or several."""
