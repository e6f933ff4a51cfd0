"""What the plugins for mines have in common. None of it is public."""

__all__: list[str] = []
