"""Workbooks and CSV files as people save them, with nothing of mines."""
