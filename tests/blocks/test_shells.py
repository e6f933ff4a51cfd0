"""Pit shells equal brute force, and their table equals figures worked by hand."""

import csv
import json
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from attrs import evolve

from metaframe import InputError
from metaframe_blocks import pit_shells
from metaframe_blocks.model.conversion import to_deposit
from metaframe_blocks.pits import closure
from metaframe_blocks.shells import nesting
from tests.support.deposits import tiny_deposit, write_minelib
from tests.support.sections import section

FACTORS = [0.25, 0.5, 0.75, 1, 1.25, 1.5, 2]


def smallest_best_pit(values, arcs):
    sets = np.array(list(product([False, True], repeat=len(values))))
    for block, above in arcs:
        sets = sets[sets[:, above] | ~sets[:, block]]
    worth = sets @ values
    return min(sets[worth > worth.max() - 1e-9].tolist(), key=sum)


@pytest.mark.parametrize("most_arcs", [0, nesting.MOST_LISTED_ARCS])
def test_the_pits_of_a_block_model_equal_brute_force(most_arcs, monkeypatch):
    monkeypatch.setattr(nesting, "MOST_LISTED_ARCS", most_arcs)
    cells = list(product(range(3), range(4)))
    pairs = product(enumerate(cells), repeat=2)
    arcs = [(a, b) for (a, (z, x)), (b, (w, u)) in pairs if w < z and abs(x - u) <= z - w]
    for seed in range(25):
        grades = np.random.default_rng(seed).choice([0, 0, 0.25, 0.5, 1], (3, 4))
        shells = pit_shells(section(grades), FACTORS)
        for number, (factor, pit) in enumerate(zip(FACTORS, shells.pits, strict=True), 1):
            best = smallest_best_pit((1000 * factor * grades.ravel() - 200).clip(0) - 100, arcs)
            assert ((shells.shell > 0) & (shells.shell <= number)).tolist() == best
            at_base_prices = (1000 * grades.ravel() - 200).clip(0) - 100
            assert pit.value == pytest.approx(at_base_prices[best].sum())


def test_without_prices_a_factor_multiplies_the_positive_values():
    for deposit in map(tiny_deposit, range(40)):
        shell = pit_shells(deposit, FACTORS[::-1]).shell
        for number, factor in enumerate(FACTORS, 1):
            values = np.array([factor * each if each > 0 else each for each in deposit.values])
            pit, best = (shell > 0) & (shell <= number), smallest_best_pit(values, deposit.arcs)
            # Two pits can tie but for rounding, so their values are compared.
            assert values[pit].sum() == pytest.approx(values[best].sum())
            assert all(pit[above] for block, above in deposit.arcs if pit[block])


def test_the_pit_by_pit_figures_worked_by_hand():
    deposit = section([[0, 0, 0, 0, 0, 0], [0, 2, 0, 0, 1, 0]], 1, mining={"max": 300})
    empty, inner, outer = pit_shells(deposit, [0.1, 0.5, 1]).pits
    assert (empty.rock, empty.strip_ratio, empty.grades, empty.life) == (0, None, {"CU": None}, 0)
    assert (inner.ore, inner.waste, inner.grades, inner.value) == (100, 300, {"CU": 2}, 1400)
    assert (outer.rock, outer.strip_ratio, outer.grades, outer.value) == (800, 3, {"CU": 1.5}, 1800)
    # A period mines three blocks. The limit of the only period holds for the later ones too.
    assert outer.best_case == pytest.approx(-300 + (1700 - 200) / 1.25 + (700 - 100) / 1.25**2)
    assert outer.worst_case == pytest.approx(-300 - 300 / 1.25 + (1700 + 700) / 1.25**2)
    assert outer.life == pytest.approx(8 / 3)


@pytest.mark.parametrize(
    ("settings", "best_case", "life"),
    [
        ({"max": [0, 50]}, -300 + 850 / 1.25 + 850 / 1.25**2, 3),
        ({"max": [50, 0]}, None, None),
        ({}, None, None),
        ({"max": 50, "periods": None}, None, None),
    ],
)
def test_the_cases_wait_for_the_mill_and_need_a_limit_that_ends(settings, best_case, life):
    (pit,) = pit_shells(section([[0, 0, 0], [0, 2, 0]], **settings), [1]).pits
    assert (pit.best_case, pit.life) == pytest.approx((best_case, life))


@pytest.mark.parametrize("factors", [[], [0], [np.nan], ["1"], [101], range(1, 300)])
def test_wrong_factors_are_refused(factors):
    with pytest.raises(InputError, match="factors: "):
        pit_shells(tiny_deposit(0), factors)


def test_the_command_saves_the_table_and_the_shell_of_each_block(cli):
    files = "--out", "pits.csv", "--blocks", "blocks.csv"
    result = cli("shells", "block_model", "--factors", "0.4:1.1:0.3", *files, "--json")
    record = json.loads(result.stdout)
    pits, blocks = (
        list(csv.DictReader(Path(name).read_text().splitlines())) for name in files[1::2]
    )
    assert (record["format"], [pit["factor"] for pit in pits]) == (1, ["0.4", "0.7", "1.0"])
    assert [int(row["shell"]) if row["shell"] else None for row in blocks] == record["shells"]
    rock = sum(float(row["TONNES"]) for row in blocks if row["shell"])
    assert rock == float(pits[-1]["rock"]) == record["pits"][-1]["rock"]
    assert f"{float(pits[-1]['value']):,.2f}" in cli("validate", "block_model").stdout


def test_the_command_takes_the_files_of_minelib(cli):
    deposit = tiny_deposit(3)
    result = cli("shells", write_minelib(deposit, Path("a.cpit")), "--blocks", "b.csv")
    assert "a factor multiplies the positive values" in result.stdout
    shells = [f"{block},{n or ''}" for block, n in enumerate(pit_shells(deposit).shell)]
    assert Path("b.csv").read_text().splitlines() == ["block,shell", *shells]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("block_model --factors 1:0.5:0.1", "a range must rise"),
        ("block_model --factors 0.1:1:1e-9", "at most 200 factors"),
        ("block_model --factors 0.5;1", "give a list like"),
        ("block_model --factors 0,5", "must be above 0"),
        ("block_model --out a.csv --blocks a.csv", "--out has this name too"),
        ("block_model --blocks a.json", "must end in .csv"),
        ("iron_mine", "pit shells need a deposit of blocks"),
    ],
)
def test_a_wrong_command_is_refused(cli, arguments, message):
    result = cli("shells", *arguments.split())
    assert result.exit_code == 2
    assert message in result.stderr


def test_ctrl_c_in_the_middle_of_a_pit_ends_the_command_and_writes_nothing(cli, monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(closure.Closure, "solve", interrupted)
    assert cli("shells", "block_model", "--out", "pits.csv").exit_code == 130
    assert not Path("pits.csv").exists()


def test_rounding_errors_bring_no_worthless_block_into_a_pit():
    indices = np.indices((20, 20, 10)).reshape(3, -1).T
    model = evolve(section([[0]]).model, indices=indices, tonnes=None, grades={})
    is_pod, is_rock = (indices[:, 2] < 5) & (abs(indices[:, :2] - 10).max(1) < 5), indices[:, 2] < 7
    for rng in map(np.random.default_rng, range(6)):
        values = np.where(rng.random(4000) < 0.3 * is_pod, rng.integers(1, 400, 4000), -40.0)
        fractional = to_deposit(evolve(model, value=values * is_rock))
        whole = to_deposit(evolve(model, value=values * is_rock * np.where(values > 0, 937, 1000)))
        assert (pit_shells(fractional, [0.937]).shell == pit_shells(whole, [1]).shell).all()
