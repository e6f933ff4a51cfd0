"""Tables, violations and warnings tell a planner what is true, in the mine's own terms."""

import numpy as np
import pytest
from attrs import evolve

from metaframe_blocks import BlockScheduling, Deposit
from metaframe_blocks.model.block_model import GradeRange, Product
from metaframe_blocks.model.conversion import to_deposit
from tests.support.sections import scheduled, section

GRADES = [[0, 0.5, 0.25], [0, 2, 0]]
PLAN = [0, 0, 0, None, 1, None], "wmm-m-"


def columns_of(table):
    headings = (" ".join(heading.split()) for heading in table.columns)
    return dict(zip(headings, map(list, zip(*table.rows, strict=True)), strict=True))


def shown(deposit):
    problem, schedule = scheduled(deposit, *PLAN)
    return problem.show(schedule)


def test_the_table_by_period_worked_by_hand():
    (table,) = shown(section(GRADES, mining={"max": 300}, quality={"CU": GradeRange(min=0.3)}))
    assert columns_of(table) == {
        "Period": ["1", "2", "Total", "Min", "Max"],
        "Mined t": ["300", "100", "400", "", "300"],
        "Waste t": ["100", "0", "100", "", ""],
        "To mill t": ["200", "100", "300", "", ""],
        "mill CU %": ["0.375", "2.000", "0.917", "0.300", ""],
        "mill CU cut-off %": ["0.250", "2.000", "0.250", "", ""],
        "Strip ratio": ["0.50", "0.00", "0.33", "", ""],
        "Cash flow": ["50.00", "1,700.00", "1,750.00", "", ""],
        "Discounted": ["50.00", "1,360.00", "1,410.00", "", ""],
    }


def test_large_tonnes_are_in_millions_and_a_changing_limit_is_a_column():
    tables = shown(section(GRADES, tonnes=1e7, max=[2e7, 1.5e7]))
    found = {key: cells for table in tables for key, cells in columns_of(table).items()}
    assert found["To mill Mt"] == ["20.00", "10.00", "30.00"]
    assert found["To mill max Mt"] == ["20.00", "15.00", ""]
    assert found["Discounted million"] == ["5.00", "136.00", "141.00"]


def test_many_products_are_split_into_tables_that_fit_a_terminal():
    model, names = section(GRADES).model, ["CU", *(f"METAL{n}" for n in range(9))]
    grades, products = dict.fromkeys(names, model.grades["CU"]), dict.fromkeys(names, Product("%"))
    tables = shown(to_deposit(evolve(model, grades=grades, products=products)))
    found = {key: cells for table in tables for key, cells in columns_of(table).items()}
    assert all(found[f"{name} %"] == ["0.375", "2.000", "0.917"] for name in names)
    assert [key for key in found if "cut-off" in key] == ["CU cut-off %"]  # Only it is recovered.
    for table in tables:
        columns = zip(table.columns, *table.rows, strict=True)
        assert sum(2 + max(map(len, "\n".join(each).splitlines())) for each in columns) <= 82


def test_a_pit_has_totals_and_no_periods():
    problem, pit = scheduled(section(GRADES, None), [0, 0, 0, None, 0, None], "wmm-m-")
    (table,) = problem.show(pit)
    facts = dict(table.rows)
    assert (facts["Mined"], facts["mill CU"], facts["Value"]) == ("400 t", "0.917%", "1,750.00")


def test_numbered_resources_follow_each_block_to_its_destination():
    amounts, limits = [[[1], [7]], [[2], [20]]], np.full((1, 1), 50)
    problem = BlockScheduling(Deposit([[-1, 5], [-2, 3]], [], amounts, -limits, limits))
    (table,) = problem.show(problem.decode({"periods": [0, 0], "destinations": [1, 0]}))
    found = columns_of(table)
    assert found["Resource 0"] == ["9", "9", "-50", "50"]
    assert (found["To destination 1 blocks"][0], found["Cash flow"][0]) == ("1", "3.00")


@pytest.mark.parametrize(
    ("settings", "sentence"),
    [
        ({"mining": {"max": 250}}, "period 1 mines 300 t, above its maximum of 250 t"),
        ({"min": 150}, "period 2 sends 100 t to mill, below its minimum of 150 t"),
        (
            {"quality": {"CU": GradeRange(min=0.4)}},
            "period 1 has a mean CU of 0.375% at mill, below its minimum of 0.4%",
        ),
        (
            {"quality": {"CU": GradeRange(max=1.5)}},
            "period 2 has a mean CU of 2% at mill, above its maximum of 1.5%",
        ),
    ],
)
def test_a_broken_limit_is_told_with_its_unit(settings, sentence):
    problem, schedule = scheduled(section(GRADES, **settings), *PLAN)
    assert problem.explain(schedule).violations == [sentence]


@pytest.mark.parametrize(("periods", "when"), [(2, " in period 1"), (None, "")])
def test_a_broken_slope_names_blocks_by_their_coordinates(periods, when):
    problem, schedule = scheduled(section(GRADES, periods), [0, 0, None, None, 0, None], "wm--m-")
    assert problem.explain(schedule).violations == [
        f"the block at (5030, 7010, 110) is mined{when}, "
        "but the block at (5050, 7010, 130) above it is never mined"
    ]


@pytest.mark.parametrize(
    ("settings", "warning"),
    [
        ({"price": 1}, "no block pays for its own mining; check the prices"),
        ({"min": 400}, "minimums of tonnes to mill add up to 800, but the whole deposit has 600"),
        ({"max": [0, 20]}, "tonnes to mill is 20 in period 2, which is less than one average"),
        ({"quality": {"CU": GradeRange(min=40)}}, "at least 40%, but the highest grade of any"),
        ({"min": 200, "mining": {"max": 100}}, "need at least 200 t in period 1, but at most 100"),
    ],
)
def test_a_probable_mistake_gets_a_warning_without_a_search_for_the_pit(settings, warning):
    problem = BlockScheduling(section(GRADES, **settings))
    (found,) = problem.warnings()
    assert warning in found
    assert "closure" not in vars(problem._solver)


def described(deposit):
    return {table.title: table.rows for table in BlockScheduling(deposit).describe()}


def test_a_sound_model_is_shown_as_it_was_read_with_no_warning():
    deposit = section([[0] * 5, [0, 0, 2, 0, 0], [0] * 5], max=100)
    tables = described(deposit)
    facts = dict(tables["Deposit Section"])
    assert (facts["Grid"], facts["Centres in z"]) == ("5 x 1 x 3", "110 to 150")
    assert (facts["Slope"], facts["Value of the ultimate pit"]) == ("45 degrees", "1,400.00")
    assert tables["Grades"][0][:5] == ["CU", "%", "0", "0.1333", "2"]
    assert tables["Limits"] == [["tonnes to mill", "-", "100", "100", "1.0"]]
    assert tables["Check the ultimate pit"] == BlockScheduling(deposit).warnings() == []


@pytest.mark.parametrize(
    ("deposit", "warning"),
    [
        (section([[2, 0, 0], [0, 0, 0]]), "reaches the west side of the model"),
        (section(GRADES), "reaches the west side, east side and bottom of the model"),
        (section([[0, 0, 0], [0, 0.4, 0]]), "is empty: no ore pays for the waste above it"),
        (
            section([[0, 1, 1, 1, 0], [0] * 5], 1, max=100),
            "needs 300 tonnes to mill, but all the periods together allow only 100",
        ),
    ],
)
def test_a_doubtful_ultimate_pit_gets_a_warning(deposit, warning):
    ((found,),) = described(deposit)["Check the ultimate pit"]
    assert warning in found
