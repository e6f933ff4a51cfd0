"""MkDocs hooks that add the pages from the root, the API reference, and other linked files."""

import re
from importlib import import_module
from pathlib import Path

from mkdocs.structure.files import File

ROOT = Path(__file__).resolve().parents[2]
OUTWARD = re.compile(r"\]\(\.\./([^)#]+)")
ROOT_PAGES = {"README.md": "index.md", "CONTRIBUTING.md": "contributing.md"}
MODULES = [
    "metaframe",
    "metaframe.model",
    "metaframe.compiled",
    "metaframe.tables",
    "metaframe.commands",
    "metaframe.testing",
    *sorted(init.parent.name for init in ROOT.glob("problems/*/__init__.py")),
]


def on_files(files, config):
    for name, address in ROOT_PAGES.items():
        text = (ROOT / name).read_text(encoding="utf-8")
        text = re.sub(r"\]\((?!\w+:|#)", "](../", text).replace("](../docs/", "](")
        files.append(File.generated(config, address, content=text))
    files.append(File.generated(config, "reference.md", content=reference()))
    pages = files.documentation_pages()
    for name in {name for page in pages for name in OUTWARD.findall(page.content_string)}:
        if name not in ROOT_PAGES and (ROOT / name).is_file():
            files.append(File.generated(config, address_of(name), abs_src_path=str(ROOT / name)))
    return files


def on_page_markdown(markdown, **_):
    return OUTWARD.sub(lambda link: f"]({address_of(link[1])}", markdown)


def address_of(name):
    """Browsers show a text file, where they would download others."""
    return ROOT_PAGES.get(name, f"files/{name}.txt")


def reference():
    parts = ["# API reference"]
    for module in MODULES:
        parts += [
            f"## {module}",
            *(f"::: {module}.{name}" for name in import_module(module).__all__),
        ]
    return "\n\n".join(parts)
