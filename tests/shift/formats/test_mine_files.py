import datetime
import shutil
from pathlib import Path

import pytest
from attrs import evolve

from metaframe import InputError, load
from metaframe.tables import collect_warnings
from metaframe_shift import Lock, Outage, read_mine
from metaframe_shift.formats.mine_files import FILES
from tests.support.sheets import TABLES as HOURLY, edited, resaved, save_csv, save_workbook
from tests.support.shift_mines import SMALL, changed, generated_mine, tiny_mine

TABLES = {
    "About": "Problem|shift\nStart|06:30\nPeriods|3\nPeriod length (min)|60",
    "Grades": "Grade|Unit\nCu|%\nAu|g/t",
    "Faces": """Name|Material|Tonnes|Max loaders|Cu (%)|Au (g/t)
Rich|ore|9000||1.2|0.5
Poço|ore||2|0.4|1.25
Cut|waste||||""",
    "Loaders": """Name|Rate (t/h)|Max utilization (%)|Starts at|Move time (min)|Move cost
EX01|1200|85|Rich|30|100
WL01|600||||""",
    "Trucks": "Name|Count|Capacity (t)|Loaders|Cost\nBig|8|100|EX01|50\nSmall|6|50||",
    "Destinations": "Name|Materials|Goal (t/h)|Min|Max\nMill|ore|1200|900|1500\nDump|waste|300||",
    "Quality": "Destination|Grade|Unit|Goal|Min|Max\nMill|Cu|%|0.8|0.6|1.1\nMill|Au||||1",
    "Routes": "Face|Mill|Dump\nRich|15|-\nPoço|12.5|\nCut||10",
    "Outages": "Equipment|First period|Last period|Trucks out\nBig|2|2|3\nBig|3||\nWL01|3||",
    "Locks": "Loader|Face|First period|Last period\nEX01|Rich||2",
}
PORTUGUESE = {
    "Sobre": "Início do turno|6h30\nPeríodos|3\nDuração do período (min)|60",
    "Teores": "Teor|Unidade\nCu|%\nAu|g/t",
    "Frentes": """Frente|Material|Massa (t)|Máximo de carregadeiras|Teor de Cu (%)|Au (g/t)
Rich|ore|9000||1,2|0,5
Poço|Ore||2|0,4|1,25
Cut|waste||||""",
    "Escavadeiras": "Equipamento|Produtividade (t/h)|UF (%)|Frente inicial|Deslocamento (min)"
    "|Custo de deslocamento\nEX01|1200|85|rich|30|100\nWL01|600||||",
    "Caminhões": "Modelo|Quantidade|Capacidade (t)|Carregadeiras|Custo\nBig|8|100|EX01|50\n"
    "Small|6|50||",
    "Destinos": "Destino|Materiais|Meta (t/h)|Mínimo (t/h)|Máximo (t/h)\nMill|ORE|1200|900|1500\n"
    "Dump|waste|300||sem limite",
    "Qualidade": "Destino|Teor|Meta|Mínimo|Máximo\nMill|Cu|0,8|0,6|1,1\nMill|Au|-|-|1",
    "Rotas": "Origem|Destino|Tempo (min)\nCut|Dump|10\nRich|Mill|15\nPoço|Mill|12,5",
    "Paradas": "Equipamento|Período inicial|Período final|Quantidade\nBig|2|2|3\nBig|3||\nwl01|3||",
    "Travas": "Carregadeira|Frente|Período inicial|Período final\nEX01|Rich||2",
}
MINE = evolve(
    SMALL,
    outages=[Outage("Big", 2, 2, 3), Outage("Big", 3), Outage("WL01", 3)],
    locks=[Lock("EX01", "Rich", last_period=2)],
)
WIDE = """Name|Materials|Goal (t/h)|Min|Max|Cu goal (%)|Cu min (%)|Cu max (%)|Au max (g/t)
Mill|ore|1200|900|1500|0.8|0.6|1.1|1
Dump|waste|300||||||"""


def sheets(*changes, **tables):
    return edited(*changes, tables=TABLES | tables)


@pytest.mark.parametrize("save", [save_workbook, save_csv])
@pytest.mark.parametrize(
    "tables",
    [
        sheets(),
        edited(tables=PORTUGUESE),
        sheets(Routes="Destination|Rich|Poço|Cut\nMill|15|12.5|n/a\nDump|||10"),
        sheets(Routes="|Mill|Dump\ncut||10\nrich|15|\nPoço|12.5|"),
        sheets(Destinations=WIDE, Quality=""),
        sheets(("|0.8|0.6|", "|0.8%|0.6 %|"), ("||||1", "||||1 g/t"), ("06:30", "6:30:00 AM")),
    ],
    ids=["English", "Portuguese", "routes across", "empty corner", "wide", "units in cells"],
)
def test_sheets_as_people_lay_them_out_read_alike(tmp_path, save, tables):
    with collect_warnings() as warnings:
        assert read_mine(save(tmp_path, tables)) == MINE
    assert warnings == []


def test_only_a_row_that_says_so_is_left_out_of_the_routes_as_an_average(tmp_path):
    with collect_warnings() as warnings:
        mine = read_mine(save_csv(tmp_path, sheets(("Cut||10", "Cut||10\nAverage|13.75|10"))))
    assert (mine, len(warnings)) == (MINE, 1)


def test_an_outage_is_never_taken_for_the_total_of_the_others(tmp_path):
    outages = "Equipment|Trucks out\n" + "Small|1\n" * 6 + "Big|6"
    assert read_mine(save_csv(tmp_path, sheets(Outages=outages))).outages[6].name == "Big"


def formatted(sheet, address, value, number_format):
    def change(book):
        book[sheet][address].value, book[sheet][address].number_format = value, number_format

    return change


@pytest.mark.parametrize(
    "change",
    [
        formatted("Faces", "E2", 0.012, "0.0%"),
        formatted("Quality", "D2", 0.008, "0.00%"),
        formatted("About", "B2", datetime.time(6, 30), "h:mm"),
    ],
)
def test_a_formatted_cell_is_read_as_it_is_shown(tmp_path, change):
    assert read_mine(save_workbook(tmp_path, sheets(), change)) == MINE


@pytest.mark.parametrize(("sheet", "address"), [("Faces", "F2"), ("Quality", "F3")])
def test_a_percentage_is_refused_for_a_grade_in_another_unit(tmp_path, sheet, address):
    path = save_workbook(tmp_path, sheets(), formatted(sheet, address, 0.005, "0.0%"))
    with pytest.raises(InputError, match=f"'{sheet}', cell {address}: .* write a number in g/t"):
        read_mine(path)


@pytest.mark.parametrize(
    ("old", "new", "place", "cause"),
    [
        ("Au (g/t)", "Au (%)", "'Faces', cell F1", "the unit must be g/t"),
        ("|0.4|1.25", "||1.25", "'Faces', cell E3", "'Poço' needs its Cu grade"),
        ("Mill|Cu|%", "Mill|Cu|ppm", "'Quality', cell C2", "the unit must be %"),
        ("Goal|Min|Max\nMill|Cu", "Goal|Min|Max (%)\nMill|Cu", "'Quality', cell F3", "must be g/t"),
        ("Mill|Au|", "Mill|Cu|", "'Quality', cell B3", "other figures for Cu"),
        ("Mill|Au|", "Mill|Ag|", "'Quality', cell B3", "unknown grade 'Ag'"),
        ("Mill|Au|", "Mill|Mo|", "'Quality', cell B3", "add a row on Grades"),
        ("Mill|Au|", "Mil|Au|", "'Quality', cell A3", "did you mean 'Mill'"),
        ("|0.8|0.6", "|0|0.6", "'Quality', cell D2", "must be above 0"),
        ("|900|1500", "|1900|1500", "'Destinations', cell D2", "is above the maximum"),
        ("Rich|15|", "Rich|-15|", "'Routes', cell B2", "must be at least 0"),
        ("Rich|15|", "Rich|x|", "'Routes', cell B2", "write a number"),
        ("Face|Mill|", "Face|Mil|", "'Routes', cell B1", "unknown destination 'Mil'"),
        ("Face|Mill|", "Face|Mill (h)|", "'Routes', cell B1", "the unit must be min"),
        ("Cut||10", "Cut||10\nNew|13.75|", "'Routes', cell A5", "unknown face 'New'"),
        ("Cut||10", "Rich||10", "'Routes', cell A4", "is in A2 too"),
        ("WL01|3", "WL02|3", "'Outages', cell A4", "did you mean 'WL01'"),
        ("WL01|3", "WL01|12", "'Outages', cell B4", "periods 1 to 3, not 12"),
        ("EX01|Rich||2", "EX01|Rich||2\nEX01|Cut|2|", "'Locks', cell B3", "is locked to 'Rich'"),
        ("06:30", "6.30", "'About', cell B2", "write a time such as 06:30"),
        ("Periods|3", "Periods|2.5", "'About', cell B3", "whole number"),
        ("Big|8|100", "Big|8|0.1", "'Trucks', cell C2", "the limit is 10,000"),
    ],
)
def test_a_mistake_gets_one_error_with_its_sheet_and_cell(tmp_path, old, new, place, cause):
    with pytest.raises(InputError) as raised:
        read_mine(save_workbook(tmp_path, sheets((old, new))))
    assert raised.value.place == f"sheet {place}"
    assert cause in raised.value.cause


def test_a_table_over_its_limit_is_refused_before_its_rows_are_read(tmp_path):
    faces = "Name|Material\n" + "no row of these is valid|\n" * 3000
    with pytest.raises(InputError, match=r"Faces.csv: is over the limit of 2,000 faces$"):
        read_mine(save_csv(tmp_path, sheets(Faces=faces)))


def test_toml_gets_each_error_once_with_its_key(tmp_path):
    FILES.write(SMALL, path := tmp_path / "a.toml")
    path.write_text(path.read_text().replace('face = "', 'face = "The '))
    with pytest.raises(InputError) as raised:
        read_mine(path)
    places = [line.split(":")[0].strip() for line in raised.value.cause.splitlines()]
    assert places == ["3 errors", "routes[0].face", "routes[1].face", "routes[2].face"]


def test_an_outage_can_be_appended_to_written_toml(tmp_path):
    FILES.write(SMALL, path := tmp_path / "a.toml")
    path.write_text(path.read_text() + '\n[[outages]]\nname = "EX01"\n')
    assert read_mine(path).outages == (Outage("EX01"),)


ODD = changed(
    evolve(MINE, grades={"Cu": "", "Au": "oz/st", "Total S": "kg H2SO4/t"}, start_hour=23.75),
    "trucks",
    "Big",
    loaders=[],
)


@pytest.mark.parametrize("suffix", [".xlsx", ".toml", ""])
def test_a_mine_is_written_and_read_back_whole(tmp_path, suffix):
    mines = MINE, ODD, evolve(SMALL, routes=[]), generated_mine(1), *map(tiny_mine, range(6))
    for n, mine in enumerate(mines):
        FILES.write(mine, path := tmp_path / f"mine{n}{suffix}")
        assert read_mine(path) == mine


@pytest.mark.slow
def test_a_workbook_survives_libreoffice(tmp_path):
    FILES.write(MINE, written := tmp_path / "written.xlsx")
    typed = save_workbook(tmp_path, sheets(), formatted("About", "B2", 6.5 / 24, "h:mm AM/PM"))
    assert [read_mine(path) for path in resaved(written, typed)] == [MINE, MINE]


@pytest.mark.parametrize("save", [save_workbook, save_csv])
def test_sheets_that_name_no_problem_are_recognised_with_their_own_errors(tmp_path, save):
    unnamed = ("Problem|shift\n", "")
    assert load(save(tmp_path, sheets(unnamed))).problem.mine == MINE
    with pytest.raises(InputError, match=r"cell B3: must be above 0$|cell B3: must be at least"):
        load(save(tmp_path, sheets(unnamed, ("WL01|600", "WL01|0"))))
    hourly = HOURLY | {"Routes": "Face|Minutes\nRich|9"}
    assert load(save(tmp_path, edited(tables=hourly))).config["problem"]["type"] == "openpit"
    with pytest.raises(InputError, match=r"cell B2: write a number here, not 'x'$"):
        load(save(tmp_path, edited(("T1|50", "T1|x"), tables=hourly)))


def test_toml_that_names_no_problem_or_misspells_it_is_understood(tmp_path):
    FILES.write(SMALL, path := tmp_path / "a.toml")
    text = path.read_text()
    path.write_text(text.replace('problem = "shift"', ""))
    assert load(path).problem.mine == SMALL
    path.write_text(text.replace('"shift"', '"shfit"'))
    with pytest.raises(InputError, match="unknown problem 'shfit'; did you mean 'shift'"):
        load(path)


@pytest.mark.parametrize("options", [[(), ("--problem", "shift")], [("--problem", "shift"), ()]])
def test_init_gives_each_problem_its_own_files_in_one_folder(cli, options):
    assert not any("Kept" in cli("init", *each).stdout for each in options)
    assert read_mine("shift.xlsx") == read_mine("shift.toml") == load("copper_gold").problem.mine
    experiments = {path.read_text() for path in Path().glob("*experiment.toml")}
    assert sorted('"shift.toml"' in text for text in experiments) == [False, True]
    assert "Wrote" not in cli("init", *options[1]).stdout


def test_validate_shows_the_mine_as_it_was_read(cli, tmp_path):
    shutil.move(save_workbook(tmp_path, sheets()), "a.xlsx")
    printed = " ".join(cli("validate", "a.xlsx").stdout.split())
    for part in (
        "3 60 06:30 09:30",
        "Poço ore - 2 Cu 0.4%, Au 1.25 g/t",
        "Mill Cu 0.8% 0.6% 1.1%",
        "outage of 3 Big in period 2 07:30 08:30",
        "lock of EX01 to Rich in periods 1 to 2 06:30 08:30",
        "a.xlsx is a valid shift instance.",
    ):
        assert part in printed


@pytest.mark.parametrize(
    "edit",
    [("WL01|3||", "WL01|12:00||"), ("EX01|Rich||2", "EX01|Rich||8h30"), ("Big|3|", "Big|2.5|")],
)
def test_a_time_in_the_place_of_a_period_is_told_how_periods_are_counted(tmp_path, edit):
    with pytest.raises(InputError, match=r"number of a period \(the shift's first period is 1"):
        read_mine(save_csv(tmp_path, sheets(edit)))
