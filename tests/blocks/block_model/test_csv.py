"""A block model reads alike however it was saved, and a faulty one is refused with its row."""

import re

import pytest

from metaframe import InputError
from metaframe_blocks import read_deposit
from tests.blocks.block_model.small import CSV, SETTINGS, VALUE_SETTINGS
from tests.support.block_models import write_model

SEMICOLONS = CSV.replace(",", ";").replace(".", ",")
HEADINGS = "X,Y,Z,TONNES,CU,AU,ROCK"
SAVED = {
    "semicolons": SEMICOLONS,
    "semicolons and points": CSV.replace(",", ";"),
    "tabs": SEMICOLONS.replace(";", "\t"),
    "bars": CSV.replace(",", " | "),
    "spaces": "  " + CSV.replace(",", "   ").replace("\n", " \n  "),
    "spaces and quotes": SEMICOLONS.replace(";", " ").replace("oxide", '"red oxide"'),
    "thousands": CSV.replace("16380", '"16,380.0"').replace("7452010", '"7,452,010"'),
    "points for thousands": SEMICOLONS.replace("16380", "16.380").replace("351", "351."),
    "spaces for thousands": SEMICOLONS.replace("16380", "16\xa0380").replace("351", "351 "),
    "quotes": re.sub(r"[^;\n]+", r'"\g<0>"', SEMICOLONS).replace(";", ","),
    "a cell of two lines": CSV.replace("oxide", '"a, ""b""\n1,2,3,4,5,6,7"'),
    "mark": b"\xef\xbb\xbf" + CSV.encode(),
    "utf-16": CSV.replace(",", "\t").encode("utf-16"),
    "utf-16 without its mark": CSV.encode("utf-16-be"),
    "cp1252": SEMICOLONS.replace("Z", "Elevação").encode("cp1252"),
    "sep": "sep=:\r\n" + CSV.replace(",", ":").replace("\n", "\r\n"),
    "old mac": CSV.replace("\n", "\r"),
    "no last line end": CSV.strip(),
    "blank rows": CSV.replace("fresh", "fresh\n,,,,,,\n\n \n\x1a").replace("são", "são\n,,,,,,"),
    "delimiters at the ends": CSV.replace("\n", ",\n"),
    "delimiters after some rows": CSV.replace("oxide", "oxide,,"),
    "delimiters after the headings": CSV.replace("ROCK", "ROCK,,"),
    "titles": "Model of 2024, X, Y, Z\n# X, Y, Z\nOrigin,1,2,3\n\n"
    + CSV
    + "# 4 rows, 1, 2, 3, 4\n",
    "units": CSV.replace("ROCK", "ROCK\nm,m,m,t,%,g/t,"),
    "commented headings": "# " + CSV.replace(",", " "),
    "usual headings": CSV.replace(HEADINGS, "xcentre,Northing,RL (m),Mass,Cu %,au_ppm,i"),
    "spanish": CSV.replace(HEADINGS, "Este,Norte,Cota,Tonelaje,Cu,Au,Roca"),
    "exponents": CSV.replace("16380", "1.638E+04").replace("0.5", ".5"),
}


@pytest.mark.parametrize("form", SAVED)
def test_it_reads_alike_however_it_was_saved(tmp_path, form, caplog):
    model = read_deposit(write_model(tmp_path, SAVED[form], SETTINGS)).model
    assert model.indices.tolist() == [[0, 0, 1], [1, 0, 1], [2, 0, 1], [1, 0, 0]]
    assert (model.origin.tolist(), *model.size[::2]) == ([351010, 7452010, 797.5], 20, 20)
    assert model.tonnes.tolist() == [10000, 10000, 16380, 20000]
    assert [x.tolist() for x in model.grades.values()] == [[0, 0.5, 0, 1.5], [0, 0.2, 0, 1]]
    assert not caplog.messages


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("16380", "16x", "row 4, column 'TONNES': expected a number such as 12.5"),
        ("16380", "1_6", "row 4, column 'TONNES': expected a number"),
        ("16380", "inf", "row 4, column 'TONNES': expected a number"),
        ("16380", '"16,38"', "row 4, column 'TONNES': expected a number"),
        ("16380", "-99", "row 4, column 'TONNES': expected tonnes, or 0 for air, not -99"),
        ("16380", "16,380", "row 4: has 8 cells, but there are 7 headings"),
        (",1,fresh", "", "row 5: has 5 cells, but there are 7 headings"),
        ("são", '"são', "row 3: a quote is not closed"),
        ("351050", "", "row 4, column 'X': expected a coordinate, not a missing number"),
        ("351050", "351010", "row 4: this block is already in row 2"),
        ("1.5", "-1", "row 5, column 'CU': expected a grade from 0 to 100 %"),
        ("1.5", "15000", "row 5, column 'CU': expected a grade from 0 to 100 %"),
        ("CU", "CU_PPM", "row 1: column 'CU_PPM' is in g/t, but CU must be in %"),
        ("ROCK", "ROCK\nm,m,m,kt,%,g/t,", "row 1: column 'TONNES' is in kt"),
        ("AU", "AUX", "row 1: for AU: unknown column 'AU'; did you mean 'AUX'"),
        ("X,Y,Z", "I,J,K", "row 1: no column is known to have the x of"),
        ("TONNES", "W", "row 1: no column is known to have tonnes or density"),
        ("TONNES", "SG", "row 2, column 'SG': expected a density from 0 to 25"),
        ("ROCK", "East", "row 1: both 'X' and 'East' may be x; name one under [columns]"),
        (HEADINGS + "\n", "", "row 1: expected headings"),
        (CSV, HEADINGS, "row 1: there are no rows of numbers"),
        (CSV, "", "is empty"),
        (CSV, "PK\3\4\0\0", "is not a text file"),
    ],
    ids=lambda text: ascii(text[:20]),
)
def test_a_fault_is_named_with_its_row(tmp_path, old, new, message):
    with pytest.raises(InputError, match=re.escape(f"model.csv: {message}")):
        read_deposit(write_model(tmp_path, CSV.replace(old, new, 1), SETTINGS))


def test_a_mark_that_may_be_either_is_never_guessed_silently(tmp_path, caplog):
    def value(rows, first=""):
        return read_deposit(write_model(tmp_path, rows, first + VALUE_SETTINGS)).values[0]

    rows = "X;Y;Z;V\n5;5;5;16.380\n"
    with pytest.raises(InputError, match=r"row 2, column 'V': nothing shows whether 16\.380 has"):
        value(rows)
    assert (value(rows, 'decimal = ","\n'), value(rows, 'decimal = "."\n')) == (16380, 16.38)
    assert (value(rows.replace(";", ",")), caplog.messages) == (16.38, [])
    assert (value(rows.replace(".", ",")), value('X,Y,Z,V\n5,5,5,"16,380"')) == (16.38, 16380)
    assert len(caplog.messages) == 2


def test_rows_and_marks_are_followed_across_chunks(tmp_path, monkeypatch):
    monkeypatch.setattr("metaframe_blocks.formats.block_model.csv_file.CHUNK", 64)
    rows = "X;Y;Z;V;NOTE\n" + "".join(f'{5 * n};0;0;1.{n:03};"a\n\nb"\n' for n in range(40))
    deposit = read_deposit(write_model(tmp_path, rows + "200;0;0;0,5;", VALUE_SETTINGS))
    assert deposit.values.tolist() == [*range(1000, 1040), 0.5]
    with pytest.raises(InputError, match="row 122, column 'V'"):
        read_deposit(
            write_model(tmp_path, rows + "200;0;0;0,5x;", 'decimal=","\n' + VALUE_SETTINGS)
        )


def test_missing_grades_count_as_0_with_one_warning(tmp_path, caplog):
    rows = CSV.replace("0.5,0.2", "-99.0,").replace("1.5", "") + "351010,7452010,797.5,0,-99,,air\n"
    deposit = read_deposit(write_model(tmp_path, rows, SETTINGS))
    assert (deposit.model.grades["CU"].tolist(), deposit.values[4].tolist()) == ([0] * 5, [0, 0])
    (message,) = caplog.messages
    assert message.endswith("model.csv: missing grades count as 0: 2 of CU, 1 of AU")


def test_a_density_needs_the_size_along_every_axis(tmp_path):
    rows = re.sub(r"\.5,\d{5}", ".5,2.5", CSV).replace("TONNES", "Densidade")
    with pytest.raises(InputError, match="all blocks have the same y"):
        read_deposit(write_model(tmp_path, rows, SETTINGS))
    with_sizes = rows.replace("\n", ",10\n").replace("ROCK,10", "ROCK,YINC")
    for each in (rows, "size = [20, 10, 20]\n" + SETTINGS), (with_sizes, SETTINGS):
        assert read_deposit(write_model(tmp_path, *each)).model.tonnes.tolist() == [10000] * 4


@pytest.mark.parametrize(
    ("limit", "low", "message"),
    [
        ("csv_file.MAX_BYTES", 100, "is larger than the limit"),
        ("csv_file.MAX_ROWS", 3, "limit of 3 rows"),
        ("csv_file.MAX_COLUMNS", 6, "limit of 6 columns"),
        ("csv_file.CHUNK", 16, "has a line that is over the limit"),
        ("reading.MAX_NUMBERS", 30, "2 destinations x 4 limits is over the limit of 30"),
    ],
)
def test_input_past_a_limit_is_refused(tmp_path, monkeypatch, limit, low, message):
    monkeypatch.setattr(f"metaframe_blocks.formats.block_model.{limit}", low)
    with pytest.raises(InputError, match=message):
        read_deposit(write_model(tmp_path, CSV, SETTINGS))
