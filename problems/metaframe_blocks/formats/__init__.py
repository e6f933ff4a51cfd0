"""MineLib's files."""
