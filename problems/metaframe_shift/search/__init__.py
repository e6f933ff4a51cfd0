"""The moves and the first plan. The default search for models does the rest."""
