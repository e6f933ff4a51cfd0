"""Describe a deposit or a schedule in tables, warnings and sentences on what is broken."""
