"""The hooks, and the registry that they fill."""
