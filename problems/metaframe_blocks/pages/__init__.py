"""The offline pages of a schedule and of pit shells, with their views and charts."""
