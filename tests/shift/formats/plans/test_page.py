"""The page of a plan, as a browser shows it."""

import numpy as np
import pytest
from attrs import evolve

from metaframe_shift.formats.plans.flow_diagram import LINE, flow_diagram
from metaframe_shift.formats.plans.writers import plan_file
from metaframe_shift.model.mine import Lock, Outage
from metaframe_shift.model.plan import Period, Plan
from tests.shift.formats.plans.example import MINE, PLAN, RESULT, overview, renamed
from tests.support.browser import opened

A4_WIDTH = 688
"""Between the margins, in pixels."""


@pytest.fixture(scope="module")
def show(tmp_path_factory):
    """Show a plan in one browser, and check that the page needs nothing and has no errors."""
    (path := tmp_path_factory.mktemp("page") / "plan.html").write_text(
        "<link rel=icon href=data:,>"
    )
    with opened(path) as visit:

        def show(view, **result):
            path.write_bytes(plan_file(".html", view, RESULT | result))
            visit.page.reload()
            assert visit.errors == visit.requests == []
            return visit.page

        yield show


def texts(page, selector):
    return [" ".join(text.split()) for text in page.locator(selector).all_inner_texts()]


def test_the_timeline_joins_periods_and_marks_moves_outages_and_locks(show):
    mine = evolve(MINE, outages=(Outage("EX", 3),), locks=(Lock("WL", "Cut", 3),))
    last = evolve(PLAN.periods[2], loaders={"EX": "Rich", "WL": "Cut"})
    page = show(overview(mine, Plan([*PLAN.periods[:2], last])))
    assert texts(page, ".timeline .period") == ["22:00 1", "00:00 2", "02:00 3"]
    cells = "Rich ● 1,900", "Rich out", "Poor ● 500", "→ Cut idle", "Cut ▲ 600 locked"
    assert texts(page, ".timeline td") == list(cells)
    assert page.locator(".timeline td").first.get_attribute("colspan") == "2"


def test_a_replan_shows_its_past_and_its_changes(show):
    previous = Plan([*PLAN.periods[:2], Period(PLAN.periods[2].loaders)])
    page = show(overview(past=1, previous=previous))
    assert texts(page, ".timeline td.past") == ["Rich ● 1,000", "Poor ● 500"]
    assert texts(page, "#changes tbody tr")[-1] == "Dump 0 600"
    assert [text for text in texts(page, "#cards td.short") if "*" in text] == ["02:00*"]


def test_a_broken_limit_is_marked_and_its_dot_lies_outside_the_band(show):
    mill, dump = MINE.destinations
    mine = evolve(MINE, destinations=(evolve(mill, max=700), dump))
    advice = {"summary": "No feasible plan exists.", "changes": ["raise it"]}
    page = show(overview(mine), feasible=False, violations=["too much"], advice=advice)
    assert texts(page, ".destination .broken") == ["! 750"]
    dot, band = (page.locator(f".broken {part}").bounding_box() for part in ("circle", ".band"))
    assert dot["y"] + dot["height"] / 2 < band["y"]
    assert texts(page, ".remarks li") == ["too much", "raise it"]
    assert all("INFEASIBLE" in text for text in texts(page, "article h3"))


def test_the_cards_give_each_loader_and_fleet_its_work(show):
    view = overview()
    page = show(evolve(view, figures=evolve(view.figures, fleet=np.array([4, 2]))))
    shovel, _, big, small = texts(page, "article")
    assert "00:00 Rich Mill: 8 Big, 2 Small 900 02:00 → Poor idle" in shovel
    assert "need 3 of the 4 trucks of 100 t. To allow for queues, put 4 to work." in big
    assert "22:00 3 4 10 EX 10 00:00 2 4 8 EX 8" in big
    assert "queues" not in small


def test_an_empty_plan_of_one_period_with_no_grades_has_a_page(show):
    faces = tuple(evolve(face, grades={}) for face in MINE.faces)
    targets = tuple(evolve(target, quality={}) for target in MINE.destinations)
    mine = evolve(MINE, periods=1, grades={}, faces=faces, destinations=targets)
    page = show(overview(mine, Plan([Period(PLAN.periods[0].loaders)])))
    assert texts(page, ".timeline td") == ["Rich idle", "Poor idle"]
    assert "nan" not in page.inner_text("body").lower().split()


@pytest.mark.parametrize("form", ["{}", "<img src=x>{}</td>", "{}" + "W" * 70])
def test_a_long_shift_fits_a4_and_names_stay_text(show, form):
    mine, plan = renamed(form.format)
    page = show(overview(evolve(mine, periods=27), Plan(plan.periods * 9)))
    assert len(texts(page, ".timeline .period")) == 27
    assert texts(page, "article h3")[0] == form.format("EX")
    assert page.locator("img, script").count() == 0
    for media, width in ("print", A4_WIDTH), ("screen", 380):
        page.emulate_media(media=media)
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_the_bands_of_the_diagram_are_as_wide_as_their_tonnes_and_fill_their_bars():
    diagram = flow_diagram(overview())
    widths = {face.name: width for face, _, _, width, *_ in diagram.bands}
    assert np.array([*widths.values()]) / widths["Poor"] == pytest.approx([3.8, 1, 1.2])
    _, top, height, tonnes = diagram.destinations[0]
    ends = [end + side * width / 2 for *_, width, _, end in diagram.bands[:2] for side in (-1, 1)]
    middle = top + widths["Rich"]
    assert (tonnes, ends) == (2400, pytest.approx([top, middle, middle, top + height], abs=0.2))
    assert np.diff([top + height / 2 for _, top, height, _ in diagram.faces]).min() >= LINE
