"""Fills HTML templates."""

from pathlib import Path


def render_page(template: Path, /, **values: object) -> str:
    """Fill a Jinja template. Users' text stays text, and a name that is not given is an error."""
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    environment = Environment(
        loader=FileSystemLoader(template.parent),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template(template.name).render(values)
