"""A schedule is added to the user's own CSV, and is read back from it."""

import json
import re
from pathlib import Path

import pytest

from metaframe import InputError, load
from tests.blocks.block_model.small import CSV, SETTINGS
from tests.blocks.block_model.test_csv import SAVED, SEMICOLONS
from tests.support.block_models import write_model

SOLUTION = {"periods": [0, 0, None, 1], "destinations": ["waste", "mill", None, "mill"]}
ADDED = [",period,destination", ",1,waste", ",1,mill", ",,", ",2,mill"]
PLAN = "".join(f"{a}{b}\n" for a, b in zip(CSV.splitlines(), ADDED, strict=True))


@pytest.fixture
def problem_of(tmp_path):
    return lambda rows, settings=SETTINGS: load(write_model(tmp_path, rows, settings)).problem


def written(problem, solution=SOLUTION):
    return problem.solution_writers()[".csv"](None, {"solution": solution})


def read_back(problem, content):
    path = problem.deposit.model.source.path.with_name("plan.csv")
    path.write_bytes(content)
    return problem.solution_readers()[".csv"](path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_the_file_is_as_it_was_with_two_more_columns(problem_of, encoding):
    def saved(text):
        text = "A title\n" + text.replace(",", ";").replace(".", ",") + "\n"
        return text.replace("\n", "\r\n").encode(encoding)

    assert written(problem_of(saved(CSV))) == saved(PLAN)


@pytest.mark.parametrize("form", SAVED)
def test_every_form_is_read_back(problem_of, form):
    problem = problem_of(SAVED[form])
    assert read_back(problem, written(problem)) == SOLUTION


def test_it_is_read_back_after_a_spreadsheet_has_sorted_it(problem_of):
    headings, *rows = PLAN.replace(",", ";").replace(".", ",").splitlines(keepends=True)
    assert read_back(problem_of(CSV), "".join([headings, *rows[::-1]]).encode()) == SOLUTION


def test_a_schedule_may_be_a_model_again(problem_of, caplog):
    problem, other = problem_of(PLAN), SOLUTION | {"periods": [1, 0, None, 1]}
    content = written(problem, other)
    assert content.decode().splitlines()[:2] == [
        "X,Y,Z,TONNES,CU,AU,ROCK,period,destination,period_2,destination_2",
        "351010,7452010,817.5,10000,0,0,oxide,1,waste,2,waste",
    ]
    assert read_back(problem, content) == other
    assert "period_2 and destination_2" in caplog.text


def test_a_destinations_name_stays_text(problem_of):
    problem = problem_of(SEMICOLONS, SETTINGS.replace(".mill", """.'=A1;"b"'"""))
    solution = {"periods": [0] * 4, "destinations": ['=A1;"b"'] * 4}
    assert (content := written(problem, solution)).endswith(b'fresh;1;"\'=A1;""b"""\n')
    assert read_back(problem, content) == solution


def test_a_model_that_has_changed_gets_no_schedule(problem_of, tmp_path):
    problem = problem_of(CSV)
    (tmp_path / "model.csv").write_text(CSV.replace("351010", "351070"), encoding="utf-8")
    with pytest.raises(InputError, match=r"model\.csv: has changed since it was read"):
        written(problem)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2,mill", "0,mill", "row 5, column 'period': expected a period from 1 to 2"),
        ("2,mill", "1.5,mill", "row 5, column 'period': expected a period from 1 to 2"),
        ("2,mill", "2,mil", "row 5, column 'destination': unknown destination 'mil'"),
        ("351050", "351070", "row 4: the model has no block with this centre"),
        ("351050", "351010", "row 4: this block is already in row 2"),
        (PLAN.splitlines()[3], "", "the block at (351050, 7452010, 817.5) has no row"),
        ("period", "year", "a column `period`"),
        ("destination", "to", "a column `destination`"),
    ],
)
def test_a_faulty_schedule_is_refused(problem_of, old, new, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read_back(problem_of(CSV), PLAN.replace(old, new).encode())


def test_the_commands_write_and_score_it_and_spare_the_model(cli, tmp_path):
    write_model(tmp_path, CSV, SETTINGS)
    Path("plan.csv").write_bytes(PLAN.replace("oxide,,", "oxide,1,waste").encode())
    outs = "--out", "again.csv", "--out", "plan.sol"
    result = json.loads(cli("evaluate", "model.toml", "plan.csv", "--json", *outs).stdout)
    assert result["objective"] == pytest.approx(-10000 + 20000 - 16380 + 360000 / 1.25)
    assert result["feasible"]
    assert Path("again.csv").read_bytes() == Path("plan.csv").read_bytes()
    again = json.loads(cli("evaluate", "model.toml", "plan.sol", "--json").stdout)
    assert again["solution"] == result["solution"]
    refused = cli("evaluate", "model.toml", "plan.csv", "--out", "model.csv")
    assert "this is the instance" in refused.stderr
    assert Path("model.csv").read_bytes() == CSV.encode()


def test_a_search_is_not_lost_if_the_model_changes_meanwhile(cli, tmp_path, monkeypatch):
    def edit(problem):
        Path("model.csv").write_text(CSV.replace("oxide", "fresh"), encoding="utf-8")

    write_model(tmp_path, CSV, SETTINGS)
    monkeypatch.setattr("metaframe_blocks.BlockScheduling.prepare", edit)
    run = cli("solve", "model.toml", "--max-iterations", 0, "--out", "plan.csv")
    assert "has changed since it was read" in run.stderr
    assert [path.name for path in tmp_path.glob("plan*")] == ["plan.rescued.json"]
