"""Benchmarks are scripts, not tests: `python -m tests.benchmarks.speed`, on a quiet machine."""
