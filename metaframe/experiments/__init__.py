"""Instances x configs x seeds: planned, run, stored, compared and tuned."""
