"""A block model's TOML file gives the values and limits that are worked out here by hand."""

import re

import numpy as np
import pytest

from metaframe import InputError, load
from metaframe_blocks import read_deposit
from tests.blocks.block_model.small import CSV, SETTINGS, VALUE_SETTINGS
from tests.support.block_models import sample_rows, write_model


def test_values_and_limits(tmp_path, caplog):
    deposit = read_deposit(write_model(tmp_path, CSV, SETTINGS))
    # A tonne of the last block earns 0.015 x 0.8 x 1500 + 1 x 0.5 x 10 - 4 - 1 = 18 at the mill.
    values = [[-10000, -50000], [-10000, 20000], [-16380, -81900], [-20000, 360000]]
    assert deposit.values == pytest.approx(np.array(values))
    assert deposit.destinations == ["waste", "mill"]
    amounts = [[20000, 0, 0, 0], [20000, 20000, 20000 * 1.1, 20000 * -0.5]]
    assert deposit.amounts[3] == pytest.approx(np.array(amounts))
    assert deposit.upper.tolist() == [[50000, 30000, np.inf, 0], [20000, 30000, np.inf, 0]]
    assert deposit.lower.tolist() == [[-np.inf, 1000, 0, -np.inf]] * 2
    assert (deposit.discount_rate, deposit.model.benches, caplog.messages) == (0.25, 8, [])


def test_waste_may_cost_and_a_contaminant_needs_no_price(tmp_path):
    settings = SETTINGS.replace('"g/t", price = 12, selling_cost = 2', '"ppm"')
    settings += "[destinations.waste]\ncost = 0.5\nquality = { AU = { max = 0.3 } }\n"
    deposit = read_deposit(write_model(tmp_path, CSV, settings))
    assert deposit.values[3] == pytest.approx([-30000, 260000])
    assert deposit.amounts[3, :, 2] == pytest.approx([14000, 0])


def test_without_periods_it_is_the_ultimate_pit(tmp_path):
    deposit = read_deposit(write_model(tmp_path, CSV, SETTINGS.replace("periods = 2", "")))
    assert (deposit.is_pit, deposit.resources) == (True, 0)


def test_a_value_column_needs_no_prices_and_those_given_are_named(tmp_path, caplog):
    deposit = read_deposit(write_model(tmp_path, "x,y,z,V\n0,0,0,-99\n0,0,9,5\n", VALUE_SETTINGS))
    assert (deposit.values.tolist(), deposit.destinations) == ([-99, 5], ["waste", "ore"])
    assert not caplog.messages
    rows = CSV.replace("\n", ",7\n").replace("ROCK,7", "ROCK,V")
    deposit = read_deposit(write_model(tmp_path, rows, SETTINGS + '[columns]\nvalue = "V"'))
    assert (deposit.values.tolist(), deposit.destinations) == ([7] * 4, ["waste", "mill"])
    assert "in products.CU, products.AU, destinations.mill is used" in caplog.text


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("periods", "perods", "perods: unknown key 'perods'; did you mean 'periods'"),
        ("periods = 2", "periods = 1001", "periods: must be at most 1,000"),
        ("periods = 2", "periods = 3", "mining.max: has 2 numbers, for 3 periods"),
        ("periods = 2", "size = [20, 0, 20]", "size: each length must be from"),
        ("0.25", "10", "discount_rate: must be a fraction below 1; for 10%, write 0.1"),
        ("0.25", "nan", "discount_rate: must be a finite number"),
        ("45", "120", "slope.angle: must be from 1 to 90 degrees, not 120"),
        ("45", "{ 0 = 40, 90 = 0.7 }", "slope.angle.90: must be from 1 to 90"),
        ("45", "{ north = 40 }", "slope.angle.north: expected an azimuth"),
        ("45", "{ 0 = 40, 360 = 41 }", "slope.angle.360: this azimuth has another angle"),
        ("45", "45\nbenches = 0", "slope.benches: must be at least 1"),
        ("cost = 1", "cost = -1", "mining.cost: must be at least 0"),
        ("cost = 1", "min = 30000", "mining.min: is above max in period 2"),
        ("20000]", "-1]", "mining.max: must be at least 0"),
        ("30000", "inf", "destinations.mill.max: must be a finite number"),
        ('"g/t"', '"oz"', "products.AU.unit: unknown value 'oz'; choose from %, g/t, ppm"),
        ("CU = 0.8", "CU = 80", "destinations.mill.recovery.CU: must be from 0 to 1, not 80"),
        ("CU = 0.8", "Cu = 0.8", "mill.recovery.Cu: unknown product 'Cu'; did you mean 'CU'"),
        ("max = 2 ", "max = 0.3 ", "destinations.mill.quality.CU.min: is above max"),
        ("max = 2 ", "max = 200 ", "destinations.mill.quality.CU.max: a grade in % is at most 100"),
        ("recovery =", "# ", "destinations: give a destination with a recovery"),
        ("price", "# ", "is not valid TOML"),
        ("price = 2000", "price = 1e30", "values and amounts must be numbers of at most"),
        (".mill", ".Waste", "destinations.Waste: write 'waste' in lower case"),
        ("[slope]", '[columns]\ntones = "T"\n[slope]', "columns.tones: unknown key"),
        ("[slope]", '[columns]\nvalue = "V"\n[destinations.heap]\n[slope]', "only one besides"),
    ],
)
def test_a_bad_setting_is_named(tmp_path, old, new, message):
    path = write_model(tmp_path, CSV, SETTINGS.replace(old, new, 1))
    with pytest.raises(InputError, match=rf"model\.toml: .*{re.escape(message)}"):
        read_deposit(path)


def test_an_azimuth_may_have_decimals_without_quotes(tmp_path):
    settings = SETTINGS.replace("45", '{ 22.5 = 40, "112.5" = 45, 200 = 50 }')
    angles = read_deposit(write_model(tmp_path, CSV, settings)).model.angles
    assert angles == {22.5: 40, 112.5: 45, 200: 50}


def test_the_csv_is_a_part_of_the_instance(tmp_path):
    job = load(path := write_model(tmp_path, CSV, SETTINGS))
    assert set(job.instance_files) == {path, path.with_suffix(".csv")}
    path.write_text(path.read_text().replace('problem = "blocks"', "").replace("l.csv", "ls.csv"))
    with pytest.raises(InputError, match=r"models\.csv: cannot be read.*did you mean 'model\.csv'"):
        load(path)


def test_init_writes_the_synthetic_model_beside_the_older_sample(cli, tmp_path):
    assert "solve block_model.toml" in cli("init", "--problem", "blocks").stdout
    assert (tmp_path / "deposit.cpit").exists()
    lines = (tmp_path / "block_model.csv").read_text().splitlines()
    assert lines == [",".join(row) for row in sample_rows()]
    path = tmp_path / "block_model.toml"
    path.write_text(path.read_text().replace("# quality", "quality").replace("# size", "size"))
    assert (read_deposit(path).resources, load("block_model").problem.deposit.resources) == (4, 2)


def test_a_price_in_the_wrong_unit_gets_a_warning(tmp_path, caplog):
    read_deposit(write_model(tmp_path, CSV, SETTINGS.replace('"%", price = 2', '"ppm", price = 8')))
    assert "products.CU makes an average tonne of rock worth 4,000" in caplog.text
