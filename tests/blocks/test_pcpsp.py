"""MineLib's files with destinations are read and written, with their solutions."""

import json
import re
from pathlib import Path

import numpy as np
import pytest

from metaframe import InputError, load
from metaframe_blocks import BlockScheduling, read_deposit
from tests.blocks.block_model.small import CSV, SETTINGS
from tests.support.block_models import write_model
from tests.support.deposits import tiny_deposit

PCPSP = """NAME: tiny
TYPE: PCPSP
NBLOCKS: 2
NPERIODS: 2
NDESTINATIONS: 2
NRESOURCE_SIDE_CONSTRAINTS: 1
NGENERAL_SIDE_CONSTRAINTS: 0
DISCOUNT_RATE: 0.25
OBJECTIVE_FUNCTION:
0 -10 -30
1 -20 100
RESOURCE_CONSTRAINT_LIMITS:
0 0 L 20
0 1 I 5 20
RESOURCE_CONSTRAINT_COEFFICIENTS:
0 0 0 1
1 1 0 7.5
EOF
"""
SOL = "0 0 0 1.000000\n1 1 1 1.000000\n"
ARRAYS = "values", "amounts", "lower", "upper"


@pytest.fixture(autouse=True)
def files(cli):
    Path("tiny.pcpsp").write_text(PCPSP)
    Path("tiny.prec").write_text("% Block 1 is under block 0.\n0 0\n1 1 0\n")


def read_sol(text):
    Path("tiny.sol").write_text(text)
    return load("tiny.pcpsp").problem.solution_readers()[".sol"](Path("tiny.sol"))


def test_a_solution_is_scored_and_written_with_its_destinations(cli):
    assert read_sol(SOL) == {"periods": [0, 1], "destinations": [0, 1]}
    run = cli("evaluate", "tiny.pcpsp", "tiny.sol", "--json", "--out", "a.sol", "--out", "a.csv")
    assert (json.loads(run.stdout)["objective"], Path("a.sol").read_text()) == (70, SOL)
    rows = ["block,period,destination,value,resource_0", "0,0,0,-10,1", "1,1,1,100,7.5"]
    assert Path("a.csv").read_text().splitlines() == rows


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1 -20 100", "1 -20", "line 11: expected `block value value`"),
        ("1 1 0 7.5", "1 2 0 7.5", "line 17: unknown destination '2'"),
        ("1 1 0 7.5", "1 0 7.5", "line 17: expected `block destination resource amount`"),
        ("CONSTRAINTS: 0", "CONSTRAINTS: 1", "line 7: general side constraints are not supported"),
        ("NDESTINATIONS: 2", "", "NDESTINATIONS: this key is required"),
    ],
)
def test_a_faulty_file_is_refused(old, new, message):
    Path("tiny.pcpsp").write_text(PCPSP.replace(old, new))
    with pytest.raises(InputError, match=re.escape(message)):
        read_deposit("tiny.pcpsp")


def test_split_blocks_are_rounded_with_a_warning(caplog):
    solution = read_sol("0 0 0 0.3\n1 0 0 0.4\n1 1 1 0.6\n")
    assert solution == {"periods": [None, 1], "destinations": [None, 1]}
    assert "splits blocks, 2 in all" in caplog.text
    for text, cause in ("0 0 0 1\n0 1 0 1", "already on line 1"), ("0 0 0 2", "at most 1"):
        with pytest.raises(InputError, match=cause):
            read_sol(text)


def test_minelibs_solutions(data, caplog):
    def score(name):
        folder = data / "minelib" / name
        return load(folder / f"{name}.pcpsp").evaluate(next(folder.glob("*_pcpsp_*.sol")))

    assert round(score("newman1")["objective"]) == 23_658_230
    assert "splits" not in caplog.text
    assert score("kd")["objective"] == pytest.approx(406_871_207, rel=1e-3)
    assert "splits" in caplog.text


def test_converting_keeps_the_file_and_spares_those_beside_it(cli):
    before = Path("tiny.prec").read_text()
    assert cli("convert", "tiny.pcpsp", "copy.pcpsp").exit_code == 0
    assert (Path("copy.pcpsp").read_text(), Path("copy.prec").read_text()) == (
        PCPSP,
        "0 0\n1 1 0\n",
    )
    assert "choose from .pcpsp" in cli("convert", "tiny.pcpsp", "tiny.cpit").stderr
    Path("tiny.upit").write_text("TYPE: UPIT\nNBLOCKS: 2\nOBJECTIVE_FUNCTION:\n0 -1\n1 2\n")
    assert cli("convert", "tiny.upit", "tiny.cpit").exit_code == 0
    assert read_deposit("tiny.cpit").values.tolist() == [-1, 2]
    assert Path("tiny.prec").read_text() == before


def test_a_block_model_is_converted_with_its_slopes(cli, tmp_path):
    model = read_deposit(write_model(tmp_path, CSV, SETTINGS))
    cli("convert", "model.toml", "model.pcpsp")
    copy = read_deposit("model.pcpsp")
    assert all(np.array_equal(getattr(copy, x), getattr(model, x)) for x in (*ARRAYS, "positions"))
    assert copy.arcs.tolist() == [[3, 0], [3, 1], [3, 2]]
    write_model(tmp_path, CSV, SETTINGS.replace("periods = 2", ""))
    cli("convert", "model.toml", "model.upit")
    assert read_deposit("model.upit").values.tolist() == model.best_values.tolist()


@pytest.mark.parametrize("suffix", [".cpit", ".pcpsp"])
def test_any_deposit_comes_back_from_its_files(suffix):
    for deposit in map(tiny_deposit, range(20)):
        for each, content in BlockScheduling(deposit).instance_writers()[suffix]().items():
            Path(f"copy{each}").write_bytes(content)
        copy = read_deposit(f"copy{suffix}")
        assert all(list(getattr(copy, x).flat) == list(getattr(deposit, x).flat) for x in ARRAYS)
        assert sorted(copy.arcs.tolist()) == sorted(deposit.arcs.tolist())
