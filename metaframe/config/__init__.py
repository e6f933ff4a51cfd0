"""From TOML to a validated, composed search."""
