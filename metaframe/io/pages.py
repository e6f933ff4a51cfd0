"""Fill HTML templates."""

from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

from metaframe.core.wording import printable, readable

if TYPE_CHECKING:
    from jinja2 import Environment


def render_page(template: Path, /, *folders: Path, **values: object) -> str:
    """Fill a Jinja template. Values are escaped, so that users' text stays text.

    Args:
        template: The template's file. It may include others from its folder. It may call `now()`
            for the local time, and in its styles `page_footer(text)`, which puts the text and
            the page number on each printed page.
        *folders: More folders with templates that it may include, import or extend.
        **values: The names that it uses. A name that is not given is an error.

    Returns:
        The page.
    """
    environment = templates_in(template.parent, *folders)
    return readable(environment.get_template(template.name).render(values))


def templates_in(*folders: Path) -> "Environment":
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    environment = Environment(
        loader=FileSystemLoader(folders),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(now=_now, page_footer=_page_footer)
    return environment


def _now() -> str:
    return datetime.now().astimezone().strftime("%Y-%m-%d %H:%M:%S UTC%z")


def _page_footer(text: str) -> str:
    """Return a CSS rule. The text is escaped, so that it cannot end the string or the styles."""
    from markupsafe import Markup

    escaped = "".join(c if c.isalnum() else f"\\{ord(c):x} " for c in printable(text))
    font = "font: 8pt system-ui, sans-serif; color: #566070"
    return Markup(
        f'@page {{ margin: 14mm; @bottom-left {{ content: "{escaped}"; {font}; }}\n'
        f'  @bottom-right {{ content: counter(page) " / " counter(pages); {font}; }} }}'
    )
