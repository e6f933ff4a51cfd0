"""The manual builds as a site."""

import re
import subprocess
import sys
from html.parser import HTMLParser
from importlib import import_module
from urllib.parse import unquote, urlsplit

import pytest

from tests.support.data import ROOT

CONFIG = ROOT / "docs/mkdocs/mkdocs.yml"
MODULES = (
    "metaframe",
    "metaframe.model",
    "metaframe.tables",
    "metaframe.commands",
    "metaframe.testing",
    "metaframe_openpit",
    "metaframe_shift",
)


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.ids, self.links = set(), set()
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.ids |= {value for name, value in attributes if name == "id"}
        if tag in ("a", "img"):
            self.links |= {value for name, value in attributes if name in ("href", "src")}


@pytest.fixture(scope="module")
def pages(tmp_path_factory):
    site = tmp_path_factory.mktemp("site").resolve()
    build = [sys.executable, "-m", "mkdocs", "build", "--strict", "-f", CONFIG, "-d", site]
    done = subprocess.run(build, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return {path: Page(path) for path in site.glob("*.html") if path.name != "404.html"}


def test_the_nav_has_every_page():
    missing = [p.name for p in ROOT.glob("docs/*.md") if f" {p.name}\n" not in CONFIG.read_text()]
    assert not missing, f"add {', '.join(missing)} to the nav in {CONFIG.relative_to(ROOT)}"


@pytest.mark.slow
def test_every_link_and_anchor_of_the_site_leads_somewhere(pages):
    for path, page in pages.items():
        for link in map(urlsplit, page.links):
            if not link.scheme:
                target = (path.parent / unquote(link.path)).resolve() if link.path else path
                assert target.exists(), (path.name, link.geturl())
                assert not link.fragment or unquote(link.fragment) in pages[target].ids


@pytest.mark.slow
@pytest.mark.parametrize("module", MODULES)
def test_the_reference_has_every_public_name(pages, module):
    (reference,) = (page for path, page in pages.items() if path.name == "reference.html")
    assert {f"{module}.{name}" for name in import_module(module).__all__} <= reference.ids


@pytest.mark.slow
def test_the_reference_lays_out_the_sections_of_docstrings(pages):
    (path,) = (path for path in pages if path.name == "reference.html")
    text = path.read_text(encoding="utf-8")
    assert "Parameters:" in text
    assert "Args:" not in text


def test_the_nav_has_the_order_of_the_readme():
    manual = (ROOT / "README.md").read_text(encoding="utf-8").partition("## Manual")[2]
    listed = re.findall(r"([\w-]+\.md)\)", manual.lower())
    assert re.findall(r"- ([\w-]+\.md)", CONFIG.read_text()) == listed
