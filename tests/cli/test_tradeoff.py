"""The command `tradeoff`, its files, and the saving of one point."""

import csv
import json
import shutil
from pathlib import Path

import pytest
from attrs import evolve

from metaframe import load
from metaframe.cli.fronts import deliver_front
from tests.support import projects
from tests.support.browser import opened
from tests.support.data import ROOT
from tests.support.projects import Projects

QUICK = "--max-iterations", 20
STORED = ROOT / "tests/released/version_1"


@pytest.fixture
def instance(cli, plugin):
    plugin("projects_plugin", projects.PLUGIN)

    def write(**settings):
        Path("a.projects").write_text(json.dumps(settings))
        return "a.projects"

    return write


def test_the_json_and_the_csv_have_the_front_by_rising_term(cli, instance):
    done = cli("tradeoff", instance(), "--term", "jobs", *QUICK, "--json", "--out", "f.csv")
    record, truth = json.loads(done.stdout), Projects().true_front("jobs")
    assert (done.exit_code, record["format"], record["term"]) == (0, 1, "jobs")
    assert [(each["term"], each["rest"]) for each in record["front"]] == truth
    for each in record["front"]:
        assert Projects().terms(each["solution"]) == {"jobs": each["term"], "profit": each["rest"]}
    heading, *rows = csv.reader(Path("f.csv").read_text().splitlines())
    assert heading == ["point", "jobs", "rest", "objective"]
    assert [tuple(map(float, row[1:3])) for row in rows] == truth


def test_no_heading_of_the_csv_is_there_twice(cli, instance):
    terms = "--term", "objective", "--term", "Rest"
    cli("tradeoff", instance(names=["objective", "Rest"]), *terms, *QUICK[:1], 1, "--out", "f.csv")
    heading = Path("f.csv").read_text().splitlines()[0]
    assert heading == "point,objective (term),Rest (term),rest,objective"


@pytest.mark.parametrize(
    ("reason", "changed", "has_hint"),
    [("time_limit", 9.5, True), ("time_limit", 4, False), ("interrupted", 9.5, False)],
)
def test_a_front_that_was_still_changing_gets_a_hint(instance, capsys, reason, changed, has_hint):
    job = load(instance(), overrides={"stop": {"max_iterations": 2}})
    front = evolve(job.tradeoff("jobs"), stop_reason=reason, seconds=10, seconds_to_best=changed)
    deliver_front(job, front, [], as_json=False)
    assert ("A longer --time-limit" in capsys.readouterr().err) == has_hint


def test_a_config_and_the_options_choose_the_terms_and_the_method(cli, instance):
    Path("c.toml").write_text('[tradeoff]\nterms = ["a", "b"]\nmax_points = 3')
    options = "--method", "nsga2", "--set", "tradeoff.method.size=20", "--max-iterations", 3
    done = cli("tradeoff", instance(names="abc", size=12), "--config", "c.toml", *options, "--json")
    record = json.loads(done.stdout)
    assert (record["term"], record["terms"]) == ("a", ["a", "b"])
    assert 0 < len(record["front"]) <= 3 < len(Projects(names="abc", size=12).true_front("a", "b"))
    assert record["config"]["tradeoff"]["method"]["size"] == 20
    for each in record["front"]:
        assert sum(each["terms"].values()) + each["rest"] == each["objective"]


def test_a_point_of_a_mine_is_saved_as_a_result_that_can_be_evaluated_and_started_from(cli, tiny):
    done = cli("tradeoff", tiny, "--term", "trucks", "--max-iterations", 9, "--out", "f.json")
    assert "Change in the rest" in done.stdout and "f.json --point N" in done.stderr
    points = json.loads(Path("f.json").read_text())["front"]
    assert cli("evaluate", tiny, "f.json", "--point", 2, "--out", "plan.xlsx").exit_code == 0
    scored = json.loads(cli("evaluate", tiny, "plan.xlsx", "--json").stdout)
    assert scored["objective"] == points[1]["objective"] != points[0]["objective"]
    options = "--start", "plan.xlsx", "--max-iterations", 0, "--json"
    again = json.loads(cli("tradeoff", tiny, "--term", "trucks", *options).stdout)
    assert points[1]["term"] in [each["term"] for each in again["front"]]


def test_python_saves_a_front_and_its_points(instance):
    job = load(instance(), overrides={"stop": {"max_iterations": 9}})
    front = job.tradeoff("jobs")
    job.save(front, "f.json")
    job.save(front.points[1], "point.json")
    assert job.evaluate("point.json") == job.evaluate("f.json", point=2)
    assert job.evaluate("point.json")["objective"] == front.points[1].objective
    assert len(str(front).splitlines()) == 1 + len(front.points)


def test_a_front_of_the_first_format_keeps_opening(cli):
    shutil.copy(STORED / "mine.toml", "mine.toml")
    stored = json.loads((STORED / "front.json").read_text())["front"]
    for number, point in enumerate(stored, 1):
        done = cli("evaluate", "mine.toml", STORED / "front.json", "--point", number, "--json")
        scored = json.loads(done.stdout)
        assert (scored["breakdown"]["trucks"], scored["feasible"]) == (point["term"], True)
        assert scored["objective"] == pytest.approx(point["term"] + point["rest"])
    assert len(stored) > 1


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ({"front": [{"solution": [0] * 8}]}, [], "this is a front"),
        ({"front": [{"solution": [0] * 8}]}, ["--point", 2], "--point: must be from 1 to 1"),
        ({"front": [{"solution": [0] * 8}]}, ["--point", 0], "--point: must be from 1 to 1"),
        ({"front": [{"solution": [0] * 8}]}, ["--point", 1, "--out", "f.json"], "is the front"),
        ({"front": [3]}, ["--point", 1], "front[0].solution: this key is required"),
        ({"front": []}, ["--point", 1], "it has no points"),
        ({"front": [], "format": 2}, ["--point", 1], "upgrade metaframe"),
        ({"solution": [0] * 8}, ["--point", 1], "only a front"),
    ],
)
def test_a_wrong_point_is_refused(cli, instance, content, options, message):
    Path("f.json").write_text(json.dumps(content))
    done = cli("evaluate", instance(), "f.json", *options)
    assert done.exit_code == 2 and "f.json" in done.stderr and message in done.stderr
    assert json.loads(Path("f.json").read_text()) == content


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ([], "--term: name the term to trade; choose from profit, jobs"),
        (["--term", "job"], "--term: unknown term 'job'"),
        (["--term", "jobs", "--method", "nsga"], "did you mean 'nsga2'"),
        (["--term", "jobs", "--out", "f.xlsx"], "unknown file type '.xlsx'"),
    ],
)
def test_wrong_options_are_refused_before_the_search(cli, instance, options, message):
    done = cli("tradeoff", instance(), *options)
    assert done.exit_code == 2 and message in done.stderr and "Searching" not in done.stderr


def test_nothing_feasible_gives_an_empty_front_and_its_exit_code(cli, instance):
    outs = "--out", "f.json", "--out", "f.html", "--out", "f.csv"
    done = cli("tradeoff", instance(budget=-1), "--term", "jobs", "--max-iterations", 3, *outs)
    assert done.exit_code == 3 and "No feasible solution" in done.stdout
    assert json.loads(Path("f.json").read_text())["front"] == []


def test_ctrl_c_saves_the_front_so_far(cli, instance, monkeypatch):
    calls, explain = iter(range(10**9)), Projects.explain

    def interrupted(self, chosen):
        if next(calls) == 200:
            raise KeyboardInterrupt
        return explain(self, chosen)

    monkeypatch.setattr(Projects, "explain", interrupted)
    done = cli("tradeoff", instance(), "--term", "jobs", "--max-iterations", 600, "--out", "f.json")
    record = json.loads(Path("f.json").read_text())
    assert (done.exit_code, record["stop_reason"]) == (130, "interrupted") and record["front"]


def test_the_page_plots_each_point_and_names_stay_text(cli, instance):
    name = "=<script>alert(1)</script>"
    outs = "--out", "f.html", "--out", "f.csv"
    cli("tradeoff", instance(seed=2, names=[name, "jobs"]), "--term", name, *QUICK, *outs)
    assert f"'{name}" in Path("f.csv").read_text()
    truth = Projects(2, names=[name, "jobs"]).true_front(name)
    with opened("f.html") as visit:
        page = visit.page
        assert name in page.inner_text("h1") and page.locator("script").count() == 0
        assert page.locator("tbody tr").count() == len(truth)
        boxes = [each.bounding_box() for each in page.locator("circle").all()]
        assert len(boxes) == len(truth) > 2
        for side in "xy":  # As the term rises, the rest falls.
            assert [box[side] for box in boxes] == sorted({box[side] for box in boxes})
        assert (visit.errors, visit.requests) == ([], [])
