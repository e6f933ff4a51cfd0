"""Read a block model from its TOML and CSV files, and add a schedule to that CSV."""
