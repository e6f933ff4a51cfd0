"""Crossovers and distances, for each kind of decision."""
