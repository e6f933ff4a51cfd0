"""A plan's workbook and CSV file are read back as they were saved, or as they were edited."""

import io
import json
from pathlib import Path

import openpyxl
import pytest
from attrs import evolve
from hypothesis import given, settings, strategies as st

from metaframe import InputError, load, parse
from metaframe_mining.plans.reading import check_fit
from metaframe_shift import Shift
from metaframe_shift.formats.plans.hauls import read_plan
from metaframe_shift.formats.plans.writers import plan_file
from metaframe_shift.model.plan import Haul, Period, Plan
from tests.shift.formats.plans.example import MINE, PLAN, RESULT, as_data, overview, renamed
from tests.support.shift_mines import score

HEADINGS = "Period,Loader,Face,Destination,Truck,Loads"
LAST = "3,WL,Cut,,,"
SUFFIXES = pytest.mark.parametrize("suffix", [".csv", ".xlsx"])


def round_trip(path, mine, plan):
    path.write_bytes(plan_file(path.suffix, overview(mine, plan), RESULT))
    return check_fit(read_plan(mine, path))


@pytest.fixture
def read(tmp_path):
    def read(*rows, headings=HEADINGS):
        (path := tmp_path / "plan.csv").write_text("\n".join([headings, *rows]), "utf-8")
        return read_plan(MINE, path)

    return read


@SUFFIXES
@pytest.mark.parametrize("trucks", [{}, {"Big": 4, "Small": 4}])
def test_a_round_trip_keeps_idle_loaders_and_the_trucks_to_use(tmp_path, suffix, trucks):
    plan = evolve(PLAN, trucks=trucks)
    assert round_trip(tmp_path / f"plan{suffix}", MINE, plan) == as_data(plan)


@SUFFIXES
@pytest.mark.parametrize(
    "form", ["={}()", "# {}", "Total {}", '{}; "a", b', "Poço {} 北", "digits"]
)
def test_any_name_survives(tmp_path, suffix, form):
    mine, plan = renamed(lambda x: f"00{sum(x.encode())}" if form == "digits" else form.format(x))
    assert round_trip(tmp_path / f"plan{suffix}", mine, plan) == as_data(plan)


@st.composite
def periods(draw):
    faces = {name: draw(st.sampled_from(["Rich", "Poor", "Cut"])) for name in ("EX", "WL")}
    hauls = [
        Haul(loader, "Dump" if faces[loader] == "Cut" else "Mill", truck, loads)
        for loader, truck in [("EX", "Big"), ("EX", "Small"), ("WL", "Small")]
        if (loads := draw(st.integers(0, 4)))
    ]
    return Period(faces, hauls)


@settings(max_examples=30)
@given(st.lists(periods(), min_size=3, max_size=3))
def test_no_row_of_any_plan_passes_for_a_total_or_a_note(tmp_path, plan):
    assert round_trip(tmp_path / "plan.csv", MINE, Plan(plan)) == as_data(Plan(plan))


@pytest.mark.parametrize(
    ("row", "broken"),
    [
        ("3,EX,Rich,Dump,Big,1", "has no route from Rich"),
        ("3,EX,Cut,Mill,Big,1", "takes no waste"),
        ("3,WL,Rich,Mill,Big,1", "Big does not fit WL"),
        ("3,EX,Rich,Mill,Big,25", "period 3 (02:00): EX needs 5 minutes more"),
        ("3,EX,Poor,Mill,Big,19", "5 minutes more than it has; its move to Poor takes 30 minutes"),
    ],
)
def test_a_haul_that_is_not_allowed_is_scored_shown_and_saved(read, tmp_path, row, broken):
    problem, data = Shift(MINE), read(row)
    assert broken in " ".join(problem.explain(problem.decode(data)).violations)
    plan = parse(Plan, data)
    assert b">nan<" not in plan_file(".html", overview(plan=plan), RESULT)
    assert round_trip(tmp_path / "saved.csv", MINE, plan) == data


def test_a_replan_starts_from_a_sheet_with_what_the_mine_no_longer_has(read):
    old = read("1,EX,Rich,Mill,Big,9", "3,EX,Rich,Mill,Sold,4", "3,EX,,Mill,Big,2")
    problem, start = Shift(MINE, replan_from=2).resume(old)
    assert [period.hauls for period in problem.plan(start).periods] == [
        [Haul("EX", "Mill", "Big", 9)],
        [],
        [Haul("EX", "Mill", "Big", 2)],
    ]
    assert any("Sold" in warning for warning in problem.warnings())
    assert b"before 00:00 are kept" in problem.solution_writers()[".html"](start, RESULT)


def test_a_loader_with_no_row_stays_where_it_was(read):
    plan = parse(Plan, check_fit(read("3,ex,POOR,,,", "2,WL,Cut,Dump,Small,3", "2,EX,,,,0")))
    assert [(*period.loaders.values(), len(period.hauls)) for period in plan.periods] == [
        ("Rich", "Poor", 0),
        ("Rich", "Cut", 1),
        ("Poor", "Cut", 0),
    ]


def test_a_total_and_a_note_are_left_out_with_a_warning(read, caplog):
    rows = "1,EX,Rich,Mill,Big,2", LAST
    assert read(*rows, "Total,,,,,2", "Checked by Ana") == read(*rows)
    assert len(caplog.records) == 2


def test_one_row_may_name_the_face_for_the_others_and_headings_may_be_portuguese(read):
    headings = "Viagens;Período;Carregadeira;Frente;Destino;Caminhão"
    plan = read("2;3;EX;;Mill;Small", "4,0;3;EX;Poor;Mill;Big", headings=headings)
    hauls = [Haul("EX", "Mill", "Small", 2), Haul("EX", "Mill", "Big", 4)]
    assert plan["periods"][2] == as_data(Period({"EX": "Poor", "WL": "Poor"}, hauls))


@pytest.mark.parametrize(
    ("row", "error"),
    [
        ("0,EX,Rich,Mill,Big,1", "A3: a period is a whole number from 1"),
        ("99999999,EX,Rich,Mill,Big,1", "A3: a period is a whole number from 1"),
        ("2,,Rich,Mill,Big,1", "B3: name the loader"),
        ("2,EX,,Mill,Big,1", "C3: name the face"),
        ("1,EX,Poor,Mill,Small,1", "C3: .* C2 puts EX at Rich"),
        ("2,EX,Rich,,Big,1", "D3: name the destination"),
        ("2,EX,Rich,Mill,,1", "E3: name the truck"),
        ("2,EX,Rich,Mill,Big,", "F3: write a number"),
        ("2,EX,Rich,Mill,Big,1.5", "F3: loads are a whole number"),
        ("2,EX,Rich,Mill,Big,-1", "F3: loads are a whole number"),
        ("1,EX,Rich,Mill,Big,2", "B3: this haul is in row 2 already"),
    ],
)
def test_a_bad_row_is_refused_with_its_cell(read, row, error):
    with pytest.raises(InputError, match=error):
        read("1,EX,Rich,Mill,Big,1", row, LAST)


@pytest.mark.parametrize(
    ("rows", "error"),
    [
        (["1,EX,Rich,Mill,Big,1,4"], "G2: this is for the whole shift"),
        ([",,,,Big,,4", ",,,,big,,3"], "E3: this truck is in row 2 already"),
    ],
)
def test_bad_trucks_to_use_are_refused(read, rows, error):
    with pytest.raises(InputError, match=error):
        read(*rows, f"{LAST},", headings=f"{HEADINGS},Trucks to use")


@pytest.mark.parametrize(
    ("row", "error"),
    [
        ("3,EZ,Rich,,,", "B2: unknown loader 'EZ'"),
        ("3,EX,Rick,,,", "C2: unknown face 'Rick'; did you mean 'Rich'"),
        ("3,EX,Rich,Leach,Big,1", "D2: unknown destination"),
        ("3,EX,Rich,Mill,Sold,1", "E2: unknown truck"),
        ("4,EX,Rich,,,", "A2: the mine has 3 periods"),
        ("2,EX,Rich,,,", "add a row for period 3"),
    ],
)
def test_what_does_not_fit_the_mine_is_read_but_cannot_be_scored(read, row, error):
    plan = read(row)
    with pytest.raises(InputError, match=error):
        Shift(MINE).decode(plan)


@pytest.mark.parametrize(
    ("top", "error"),
    [
        ("# metaframe shift plan format 2", "format"),
        ("1,EX,Rich,Mill,Big,1", "B1: this row is above the headings"),
    ],
)
def test_a_newer_format_and_a_row_above_the_headings_are_refused(read, top, error):
    with pytest.raises(InputError, match=error):
        read(LAST, headings=f"{top}\n{HEADINGS}")


@pytest.mark.parametrize(
    ("headings", "error"),
    [
        (HEADINGS, "has no rows"),
        ("Truck,Face,Loader,Trips", "row 1 needs the heading 'Period'"),
        ("a,b", "it needs Period, Loader"),
    ],
)
def test_a_table_without_its_rows_or_its_headings_is_refused(read, headings, error):
    with pytest.raises(InputError, match=error):
        read(headings=headings)


def test_the_workbook_has_figures_as_numbers_and_names_as_text():
    mine, plan = renamed("={}".format)
    book = openpyxl.load_workbook(io.BytesIO(plan_file(".xlsx", overview(mine, plan), RESULT)))
    locked = {sheet.title: sheet.protection.sheet for sheet in book}
    assert locked == {"Hauls": False, "Report": True, "Periods": True}
    assert ("=Mill", 2400, 400, 0, 750, 600, "-", 800) in book["Report"].values
    assert (2, "00:00", "=Mill", "Cu (%)", 1, 0.8, 0.5, 1.1) in book["Periods"].values
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)


def test_the_command_scores_an_edited_workbook(cli):
    Path("typed.csv").write_text(f"{HEADINGS}\n1,EX01,N1210,Crusher,T180,20\n6,EX01,N1210,,,")
    cli("evaluate", "copper_gold", "typed.csv", "--out", "plan.xlsx")
    book = openpyxl.load_workbook("plan.xlsx")
    [cell] = [cell for cell in book["Hauls"]["F"] if cell.value == 20]
    cell.value = 25
    book.save("plan.xlsx")
    result = json.loads(cli("evaluate", "copper_gold", "plan.xlsx", "--json").stdout)
    assert result["solution"]["periods"][0]["hauls"][0]["loads"] == 25
    cost, _ = score(load("copper_gold").problem.mine, result["solution"])
    assert result["objective"] == pytest.approx(cost)
