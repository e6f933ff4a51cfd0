"""The manual's examples work.

README.md and each docs/*.md is followed from top to bottom, in an empty folder of its own. What
happens to a fenced block depends on its opening line:

- Any language with `title="path"`: it is saved there, for later blocks to use. If the project has
  a file at that path, the two must be equal.
- `python`: it is run as a script.
- `toml`: it is loaded as a config, for the sample of its problem.
- `sh`: each `metaframe ...` line is run, with the time limit of a solve cut short, and must exit
  with 0, or with N if it ends in `# exits N`. `python FILE` is run, and `pip install ./FOLDER` is
  imitated. Other lines are left alone, as are those that need a variable such as $METAFRAME_DATA.
- `text` that starts with `Error:`: the last command must have printed it.

Other blocks are only for reading. test_packaging.py follows the tutorial, with real installs.
"""

import re
import shlex
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from metaframe import load
from tests.support.data import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r'^```(\w*)(?: title="(.+?)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)
SECONDS = 0.3

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@pytest.mark.parametrize("page", [p for p in PAGES if p.stem != "tutorial"], ids=lambda p: p.name)
def test_the_examples_work(page, cli, plugin):
    printed = ""
    for language, title, body in BLOCK.findall(text_of(page)):
        if title:
            save(Path(title), body)
        elif language == "python":
            save(Path("example.py"), body)
            run_script("example.py")
        elif language == "toml":
            save(Path("example.toml"), body)
            load(config="example.toml")
        elif language == "sh":
            for line in body.replace("\\\n", " ").splitlines():
                printed = run_line(line, cli, plugin)
        elif body.startswith("Error:"):
            assert body in printed


@each_page
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", prose_of(page)):
        target = page.parent / name if name else page
        assert target.exists()
        assert not anchor or anchor in anchors_of(target)


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in text_of(PAGES[0])] == []


def test_the_readme_shows_the_shipped_gvils():
    assert text_of(ROOT / "configs/gvils.toml") in text_of(PAGES[0])


def text_of(path):
    return path.read_text(encoding="utf-8")


def prose_of(page):
    return BLOCK.sub("", text_of(page))


def anchors_of(page):
    headings = re.findall(r"^#+ (.+)", prose_of(page), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def save(path, body):
    if (ROOT / path).is_file():
        assert body == text_of(ROOT / path)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(body, encoding="utf-8")


def run_script(path):
    done = subprocess.run([sys.executable, path], capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr


def run_line(line, cli, plugin):
    """Return what a `metaframe` command printed."""
    match [] if "$" in line else shlex.split(line, comments=True):
        case ["metaframe", *args]:
            result = cli(*args, *time_cap(args))
            expected = re.search(r"# exits (\d+)$", line)
            assert result.exit_code == (int(expected[1]) if expected else 0), (line, result.output)
            return result.output
        case ["python", script]:
            run_script(script)
        case ["pip", "install", folder] if folder.startswith("./"):
            install(Path(folder), plugin)
    return ""


def time_cap(args):
    """Unlike --time-limit, --set leaves the config's other stop rules to be checked."""
    if args[0] != "solve":
        return []
    if "--time-limit" in args:
        return ["--time-limit", SECONDS]
    return ["--set", f"stop.time_limit={SECONDS}"]


def install(folder, plugin):
    project = tomllib.loads(text_of(folder / "pyproject.toml"))["project"]
    for module in project["entry-points"]["metaframe"].values():
        path = f"import sys\nsys.path.append({str(folder.resolve())!r})\n"
        plugin(module, path + text_of(folder / f"{module}.py"))
