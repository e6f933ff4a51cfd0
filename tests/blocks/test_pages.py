"""The pages draw each block where it is, and work offline, on a phone and without scripts."""

import io
import json
import re
from base64 import b64decode
from pathlib import Path

import numpy as np
import pytest
from attrs import evolve
from matplotlib.colors import to_hex
from matplotlib.image import imread

from metaframe_blocks import BlockScheduling, pit_shells
from metaframe_blocks.model.block_model import GradeRange
from metaframe_blocks.pages import colours
from metaframe_blocks.shells import page as shells_page
from tests.support.browser import opened
from tests.support.deposits import tiny_deposit
from tests.support.sections import scheduled, section

GRADES = [[0, 0.5, 0.25], [0, 2, 1]]
PLAN = [0, 0, 0, None, 1, None], "wmw-m-"
NAME = "</script><b>Tiny</b>"


def page_of(problem, schedule, **more):
    result = {"objective": 900.0, "feasible": True, "violations": []} | more
    return problem.solution_writers()[".html"](schedule, result)


def slices_of(page):
    """For the benches and both kinds of section, the images of each slice under its label."""
    return [dict(json.loads(each)) for each in re.findall("data-slices='(.*?)'", page)]


def pixels_of(address):
    image = imread(io.BytesIO(b64decode(address.partition(",")[2])))
    return [[to_hex(pixel) if pixel[3] else None for pixel in row] for row in image]


def test_a_section_shows_each_block_by_period_and_by_destination():
    page = page_of(*scheduled(section(GRADES), *PLAN))
    benches, along_x, _ = slices_of(page)
    assert list(benches) == ["z = 110", "z = 130"]
    by_period, by_destination = map(pixels_of, along_x["y = 7010"])
    (first, second), never = colours.period_colours(2), colours.UNMINED
    waste, mill = colours.destination_colours([False, True])
    assert by_period == [[first, first, first], [never, second, never]]
    assert by_destination == [[waste, mill, waste], [never, mill, colours.UNMINED_ORE]]


def test_views_have_true_proportions_and_a_true_scale_bar():
    page = page_of(*scheduled(section(GRADES), *PLAN)).split('class="view"')[2]
    width, height = map(float, re.search(r'width="(.*?)" height="(.*?)"', page).groups())
    length, metres = re.search(r'(?s)class="scale".*?h([\d.]+)v.*?>(\d+) m<', page).groups()
    assert width / height == pytest.approx(60 / 40)
    assert float(length) / width == pytest.approx(int(metres) / 60, rel=1e-3)


def test_views_are_cropped_to_the_pit_and_a_huge_pit_shares_pixels():
    for mined, pixels in (1, 3), (1200, 400):
        periods, sent = [0] * mined + [None] * (1200 - mined), "w" * mined + "-" * (1200 - mined)
        benches, _, along_y = slices_of(page_of(*scheduled(section([[0] * 1200]), periods, sent)))
        assert np.shape(pixels_of(benches["z = 110"][0])) == (1, pixels)
        assert len(along_y) == min(mined, 40)


def test_the_bound_and_the_gap_are_shown_if_there_is_one():
    plan = scheduled(section(GRADES), *PLAN)
    assert "The gap is 100.00, or 10.00% of the bound." in page_of(*plan, bound=1000.0)
    assert "Bound" not in page_of(*plan)


def test_a_bar_at_its_limit_ends_on_the_line_of_that_limit():
    page = page_of(*scheduled(section(GRADES, mining={"max": [300, 200]}), *PLAN))
    top = re.search(r'V([\d.]+)H[\d.]+z" fill="#\w+"><title>Period 1: waste 200 t', page)[1]
    assert re.search(rf'class="limit max" d="M\S+ {top}H\S+ (?!{top})', page)


@pytest.mark.parametrize("seed", range(6))
def test_any_deposit_has_pages_even_if_nothing_is_mined(seed):
    rng = np.random.default_rng(seed)
    positions = rng.normal(size=(7, 3)) * 10.0 ** rng.integers(-9, 15, (7, 3))
    deposit = evolve(tiny_deposit(seed), positions=positions if seed % 3 else None)
    problem = BlockScheduling(deposit)
    page = page_of(problem, problem.decode({"periods": [0 if seed % 2 else None] * 7}))
    assert (
        ("<image" in page) == ("<code>.blocks</code> file beside it" not in page) == bool(seed % 3)
    )
    assert not re.search(r"\b(nan|inf)\b", page + shells_page.page(pit_shells(deposit), []))


@pytest.mark.slow
def test_in_a_browser_the_slider_works_and_names_stay_text(tmp_path):
    deposit = section(GRADES, name=NAME, max=100, quality={"CU": GradeRange(0.3, 3)})
    path, shells = Path(tmp_path, "plan.html"), shells_page.page(pit_shells(deposit), [NAME])
    path.write_text(text := page_of(*scheduled(deposit, *PLAN)), encoding="utf-8")
    with opened(path, width=390) as visit:
        page, fits = visit.page, "document.documentElement.scrollWidth <= innerWidth"
        assert page.evaluate(fits)
        assert page.inner_text("h1") == f"Block schedule: {NAME}"
        page.get_by_label("Bench", exact=True).press("ArrowLeft")
        assert page.locator("output").first.inner_text() == "z = 110"
        assert page.locator("image").first.get_attribute("href") == slices_of(text)[0]["z = 110"][0]

        path.write_text(shells, encoding="utf-8")
        page.reload()
        assert page.evaluate(fits)
        assert page.inner_text("h1") == f"Pit shells: {NAME}"
        assert (visit.errors, visit.requests) == ([], [])
