"""The manual's examples work.

Each page is followed from top to bottom, in an empty folder of its own. The gallery gets a copy
of `examples`. What happens to a fenced block depends on its opening line:

- Any language with `title="path"`: it is saved there, for later blocks to use. If the project has
  a file at that path, the two must be equal.
- `python`: it is run as a script.
- `toml`: it is loaded as a config, for the sample of its problem.
- `sh`: each `metaframe ...` line is run, with the time limit of a solve or an experiment cut short,
  and must exit with 0, or with N if it ends in `# exits N`. `python FILE` is run, and
  `pip install ./FOLDER` is imitated. Other lines are left alone, as are those that need a variable
  such as $METAFRAME_DATA.
- `text` that starts with `Error:` or `search:`: the last command must have printed it. Three dots
  stand for any text.

Other blocks are only for reading. test_packaging.py follows the tutorial, with real installs.
"""

import json
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from importlib import import_module
from itertools import pairwise
from pathlib import Path

import openpyxl
import pytest

from metaframe import load
from tests.support.data import ROOT
from tests.support.knapsack import Knapsack

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/*.md"))]
TUTORIAL = [ROOT / "docs/tutorial.md", ROOT / "docs/tutorial-plugin.md"]
BLOCK = re.compile(r'^```(\w*)(?: title="(.+?)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)
SECONDS = 0.3

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@pytest.mark.slow
@pytest.mark.parametrize("page", [p for p in PAGES if p not in TUTORIAL], ids=lambda p: p.name)
def test_the_examples_work(page, cli, plugin):
    printed = ""
    if page.stem == "gallery":
        shutil.copytree(ROOT / "examples", "examples")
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
        elif body.startswith(("Error:", "search:")):
            for part in " ".join(body.split()).split("..."):
                assert part in " ".join(printed.split())


@each_page
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", prose_of(page)):
        target = page.parent / name if name else page
        assert target.exists()
        assert not anchor or anchor in anchors_of(target)


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[2:] if f"(docs/{page.name})" not in text_of(PAGES[0])] == []


def test_the_readme_shows_the_shipped_gvils():
    assert text_of(ROOT / "configs/gvils.toml") in text_of(PAGES[0])


@pytest.mark.slow
def test_the_readme_shows_what_its_first_command_prints(cli):
    blocks = [body for _, _, body in BLOCK.findall(text_of(PAGES[0]))]
    command, shown = next(pair for pair in pairwise(blocks) if pair[0].startswith("metaframe"))
    printed = cli(*shlex.split(command)[1:]).stdout.splitlines()
    assert set(shown.splitlines()) - set(printed) == {"..."}


def test_the_places_that_the_architecture_names_exist():
    table = text_of(ROOT / "docs/architecture.md").partition("## Where things happen")[2]
    places = re.findall(r"`(\w+/[\w/.]+)`", table)
    assert places
    assert [place for place in places if not (ROOT / "metaframe" / place).exists()] == []


def test_the_places_that_the_page_on_tracing_names_exist():
    places = re.findall(r"`(?!metaframe|tests)(\w+/[\w/.]*)`", prose_of(ROOT / "docs/tracing.md"))
    assert places
    assert [place for place in places if not (ROOT / "metaframe/model" / place).exists()] == []


def test_each_benchmark_that_the_manual_names_can_be_imported():
    names = {
        name for p in PAGES for name in re.findall(r"tests\.benchmarks(?:\.[a-z_]+)+", text_of(p))
    }
    assert names
    assert all(import_module(name).__doc__ for name in names)


@pytest.fixture
def recipes(cli, plugin):
    """Saves the recipes' files, and installs the plugin `berths`."""
    for _, title, body in BLOCK.findall(text_of(ROOT / "docs/recipes.md")):
        if title:
            save(Path(title), body)
    install(Path("berths"), plugin)


def test_the_berths_recipe_has_at_most_100_lines(recipes):
    assert len(text_of(Path("berths/berths.py")).splitlines()) <= 100


def test_the_berths_recipe_adds_a_command_reads_its_workbook_and_logs(recipes, cli):
    assert "new-port" in cli("--help").stdout
    assert cli("new-port", "port.xlsx").exit_code == 0

    set_first_cargo(8_000_000)  # This ship alone takes 1,000 hours, and the others less.
    solved = cli("solve", "port.xlsx", "--max-iterations", 20, "--json")
    record = json.loads(solved.stdout)
    assert (record["problem"], record["objective"]) == ("berths", 1000)

    first, *bests, last = re.findall(r"log: (.+)", solved.stderr)
    assert first == "ILS starts on Port"
    assert [float(line.split()[1]) for line in bests] == pytest.approx(
        [objective for _, objective in record["trace"]], abs=0.01
    )
    assert last == "ended with 1000 (max_iterations)"

    cell = set_first_cargo("heavy")
    refused = cli("solve", "port.xlsx", "--problem", "berths")
    assert refused.exit_code == 2
    assert "Ships" in refused.stderr
    assert cell in refused.stderr


def test_the_deluge_recipe_finds_the_best_knapsack(recipes, cli, plugin, sack):
    install(Path("deluge"), plugin)
    best = Knapsack().optimum()
    limits = "--max-iterations", 200, "--target", best
    solved = cli("solve", sack, "--config", "deluge", "--set", "search.attempts=50", *limits)
    assert f"Objective {best}, feasible." in solved.stdout


def test_the_beam_recipe_branches_as_its_config_says(recipes, cli, plugin):
    install(Path("beam"), plugin)
    cli("new-port", "port.xlsx")

    def hours(*settings):
        command = "solve", "port.xlsx", "--config", "beam.toml", "--max-iterations", 10, "--json"
        return json.loads(cli(*command, *settings).stdout)["objective"]

    # With one branch, the ships take the quays in turn, so the third quay has every third ship.
    assert hours() < hours("--set", "search.branching.most=1") == (240 + 9 + 36 + 81 + 144) / 8


def test_an_earlier_recipe_with_its_own_crossover_still_works(recipes, cli, plugin, monkeypatch):
    plugin("genetic", text_of(ROOT / "tests/support/genetic.py"))
    plugin("population", text_of(ROOT / "tests/released/plugins/population.py"))
    config = '[search]\ntype = "genetic"\ncrossover = { type = "uniform", chance = 0.7 }'
    save(Path("genetic.toml"), config)
    cli("new-port", "port.xlsx")
    listed = cli("list", "--problem", "berths")
    assert (listed.stdout.count("Crossovers"), listed.stderr) == (1, "")
    for name in "genetic", "population", "uniform":
        assert len(re.findall(f"^{name} ", listed.stdout, re.MULTILINE)) == 1
    monkeypatch.setattr("metaframe.testing.moves.ROUNDS", 5)
    assert re.search("uniform +passed", cli("check-plugin", "port.xlsx").stdout)

    uniform, chances = import_module("genetic").Uniform, []
    cross = uniform.cross
    monkeypatch.setattr(uniform, "cross", lambda *a: chances.append(a[0].chance) or cross(*a))
    solved = cli("solve", "port.xlsx", "--config", "genetic.toml", "--max-iterations", 15)
    assert solved.exit_code == 0
    assert chances == [0.7] * 5  # The first ten iterations fill the population.
    settings = "--set", "search.crossover=uniform", "--max-iterations", 30
    assert cli("solve", "port.xlsx", "--config", "memetic", *settings).exit_code == 0
    assert 0.5 in chances


def set_first_cargo(value):
    """Edit the recipe's workbook, and return the address of the cell."""
    book = openpyxl.load_workbook("port.xlsx")
    (cell,) = (cargo for name, cargo, *_ in book["Ships"].rows if name.value == "Ship 1")
    cell.value = value
    book.save("port.xlsx")
    return cell.coordinate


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
            shorten_experiment(args)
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
    if args[0] not in ("solve", "tradeoff"):
        return []
    if "--time-limit" in args:
        return ["--time-limit", SECONDS]
    return ["--set", f"stop.time_limit={SECONDS}"]


def shorten_experiment(args):
    """No option sets an experiment's time limit, so its file is edited."""
    if args[:1] == ["experiment"] and "--dry-run" not in args:
        text = re.sub(r"(?m)^time_limit = .*", "time_limit = 0.05", text_of(Path(args[1])))
        Path(args[1]).write_text(text, encoding="utf-8")


def install(folder, plugin):
    project = tomllib.loads(text_of(folder / "pyproject.toml"))["project"]
    for module in project["entry-points"]["metaframe"].values():
        path = f"import sys\nsys.path.append({str(folder.resolve())!r})\n"
        plugin(module, path + text_of(folder / f"{module}.py"))
