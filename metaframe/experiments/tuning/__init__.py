"""Searches for good settings with Optuna, and checks them on runs that it has not seen."""
