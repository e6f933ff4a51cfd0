"""Fill the template of a page, which needs no network."""

from pathlib import Path

from metaframe import render_page

TEMPLATES = Path(__file__).with_name("templates")


def filled(template: Path, /, **values: object) -> bytes:
    """The template may extend base.html, and import the macros of parts.html."""
    return render_page(template, TEMPLATES, **values).encode()
