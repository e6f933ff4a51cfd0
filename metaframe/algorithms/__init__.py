"""Heuristics that work on any problem, one a file."""
