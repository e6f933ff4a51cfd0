"""The shorthand for several alike loaders or trucks."""


def member_names(name: str, count: int | None) -> list[str]:
    """T with a count of 15 stands for T01 to T15, and CAT777 for CAT777-01 to CAT777-15."""
    if count is None:
        return [name]
    separator = "-" if name[-1].isdigit() else ""
    return [f"{name}{separator}{n:0{max(2, len(str(count)))}}" for n in range(1, count + 1)]
