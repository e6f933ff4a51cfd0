"""What the hourly plugin and the shift plugin have in common. None of it is public."""

__all__: list[str] = []
