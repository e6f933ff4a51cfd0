"""The tables of a plan have the figures that a planner would work out by hand."""

from attrs import evolve

from metaframe_shift import Shift
from metaframe_shift.formats.plans.tables import changes, flows, plan_tables
from metaframe_shift.model.mine import Outage
from metaframe_shift.model.plan import Haul, Period, Plan
from tests.shift.formats.plans.example import MINE, PLAN, as_data, overview


def test_the_terminal_shows_the_loaders_the_destinations_and_the_trucks():
    problem = Shift(evolve(MINE, outages=(Outage("WL", 2, 2),)))
    stays = evolve(PLAN.periods[1], loaders={"EX": "Rich", "WL": "Poor"})
    plan = Plan([PLAN.periods[0], stays, PLAN.periods[2]])
    loaders, production, grades, trucks = problem.show(problem.decode(as_data(plan)))
    assert loaders.rows == [
        ["EX", "1,900", "1", "22:00 Rich, 02:00 idle at Poor"],
        ["WL", "1,100", "1", "22:00 Poor, 00:00 out, 02:00 Cut"],
    ]
    assert production.rows == [
        ["Mill", "2,400", "400", "0", "750", "600", "-", "800"],
        ["Dump", "600", "100", "0", "300", "-", "-", "-"],
    ]
    # The mean is by tonnes, and leaves out the period with none. The waste has no grades.
    assert grades.rows == [
        ["Mill", "Cu (%)", "0.875", "0.800", "1.000", "0.8", "0.5", "1.1"],
        ["Mill", "Au (g/t)", "0.4375", "0.4000", "0.5000", "-", "-", "-"],
    ]
    assert trucks.rows == [["Big", "3", "4", "18", "1,800"], ["Small", "2", "5", "24", "1,200"]]


def test_an_empty_plan_has_no_grades_but_shows_their_limits():
    plan = Plan([Period({"EX": "Rich", "WL": "Poor"})] * 3)
    assert plan_tables(overview(plan=plan))[2].rows == [
        ["Mill", "Cu (%)", "-", "-", "-", "0.8", "0.5", "1.1"]
    ]


def test_the_trucks_for_queues_stand_beside_those_that_the_loads_need():
    view = overview()
    table = plan_tables(evolve(view, figures=evolve(view.figures, fleet=view.figures.needed + 1)))[
        3
    ]
    assert [table.columns[1:3], table.rows[0][1:3]] == [["Needed", "With queues"], ["3", "4"]]


def test_each_face_has_its_flows_and_what_is_left():
    assert flows(overview()).rows == [
        ["Rich", "ore", "1,900", "3,100", "Mill 1,900"],
        ["Poor", "ore", "500", "-", "Mill 500"],
        ["Cut", "waste", "600", "300", "Dump 600"],
    ]


def test_changes_are_listed_from_the_end_of_the_past():
    last = Period(
        {"EX": "Rich", "WL": "Cut"}, [Haul("EX", "Mill", "Big", 5), *PLAN.periods[2].hauls]
    )
    loaders, tonnes = changes(overview(past=1, previous=Plan([*PLAN.periods[:2], last])))
    assert loaders.title.endswith("1 of the loaders")
    assert loaders.rows == [
        ["EX", "before", "15", "00:00 Rich"],
        ["", "now", "10", "00:00 Rich, 02:00 idle"],
    ]
    assert tonnes.rows == [["Mill", "1,400", "900"]]


def test_the_order_of_hauls_is_no_change():
    previous = Plan([evolve(period, hauls=period.hauls[::-1]) for period in PLAN.periods])
    [table] = changes(overview(previous=previous))
    assert table.rows == [["none", "", "", ""]]


def test_the_old_plan_may_have_what_the_mine_now_lacks():
    previous = Plan([Period({"Gone": "Old"}, [Haul("Gone", "Mill", "Sold", 3)])])
    loaders, tonnes = changes(overview(previous=previous))
    assert loaders.rows[:2] == [
        ["Gone", "before", "3", "22:00 Old"],
        ["", "now", "0", "22:00 idle"],
    ]
    assert tonnes.rows == [["Mill", "-", "2,400"], ["Dump", "0", "600"]]


def test_a_loader_that_is_out_is_not_called_idle():
    mine = evolve(MINE, outages=(Outage("WL", 3),))
    plan = Plan([*PLAN.periods[:2], evolve(PLAN.periods[2], hauls=[])])
    loaders, _ = changes(overview(mine, plan, past=1, previous=PLAN))
    assert [row[3] for row in loaders.rows] == ["00:00 idle, 02:00 Cut", "00:00 idle, 02:00 out"]


def test_a_move_at_the_start_says_where_it_is_from():
    plan = Plan([Period({"EX": "Cut", "WL": "Poor"})] * 3)
    loaders = plan_tables(overview(plan=plan))[0]
    assert [row[3] for row in loaders.rows] == [
        "from Rich: 22:00 idle at Cut",
        "22:00 idle at Poor",
    ]
