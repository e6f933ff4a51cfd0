"""A printed page's footer keeps its text as text."""

import json

import pytest

from metaframe import render_page
from tests.support.browser import opened


@pytest.mark.slow
def test_a_footer_cannot_leave_its_string_or_the_styles(tmp_path):
    text = 'Poço 1"; } </style><img src=x> \\ 2a'
    (template := tmp_path / "template.html").write_text(
        "<meta charset=utf-8><link rel=icon href=data:,><style>{{ page_footer(text) }}</style>"
    )
    (path := tmp_path / "page.html").write_text(render_page(template, text=text), "utf-8")
    with opened(path) as visit:
        shown = visit.page.evaluate("document.styleSheets[0].cssRules[0].cssRules[0].style.content")
        assert visit.page.locator("img").count() == 0
    assert json.loads(shown) == text


def test_a_template_may_extend_one_from_another_folder(tmp_path):
    (shared := tmp_path / "shared").mkdir()
    (shared / "base.html").write_text("<p>{% block body %}{% endblock %}</p>")
    template = tmp_path / "page.html"
    template.write_text('{% extends "base.html" %}{% block body %}{{ text }}{% endblock %}')
    assert render_page(template, shared, text="a < b") == "<p>a &lt; b</p>"
