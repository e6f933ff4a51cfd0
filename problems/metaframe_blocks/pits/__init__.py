"""The ultimate pit, and the bound on a schedule. Both are found as maximum closures."""
