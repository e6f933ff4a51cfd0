"""MineLib's files are read or refused with their line, and schedules are written."""

import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, strategies as st

from metaframe import InputError
from metaframe_blocks import read_deposit
from tests.support.deposits import tiny_deposit, write_minelib

# Block 2 lies under blocks 0 and 1.
FILES = {
    "cpit": """NAME: <b>Tiny</b>
TYPE: CPIT
NBLOCKS: 3
NPERIODS: 2
NRESOURCE_SIDE_CONSTRAINTS: 2
DISCOUNT_RATE: 0.25
RESOURCE_CONSTRAINT_LIMITS:
0 0 L 20
0 1 I 5 20
1 0 G 0
1 1 G 0
RESOURCE_CONSTRAINT_COEFFICIENTS:
0 0 10
1 0 10
2 0 10
2 1 10
OBJECTIVE_FUNCTION:
0 -10
1 -20
2 100
EOF
""",
    "prec": "0 0\n1 0\n2 2 0 1\n",
    "blocks": "0 0 0 1 waste\n1 1 0 1 waste\n2 0 0 0 ore\n",
}


@pytest.fixture
def write(tmp_path):
    def write_files(change=lambda suffix, text: text):
        for suffix, text in FILES.items():
            (tmp_path / f"tiny.{suffix}").write_bytes(change(suffix, text).encode())
        return tmp_path / "tiny.cpit"

    return write_files


def arrays_of(deposit):
    arrays = deposit.values, np.unique(deposit.arcs, axis=0), deposit.amounts
    return [each.tolist() for each in (*arrays, deposit.lower, deposit.upper)]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("\n", "\r\n"),
        ("\n", "\n\n% a comment\n"),
        (" ", "\t"),
        (": ", ":"),
        ("_", " "),
        ("EOF\n", ""),
        ("2 100", "2:1.0E+2"),
        ("TYPE: CPIT", "type: cpit"),
        ("G 0", "I 0 1.7976931348623157e308"),
    ],
)
def test_the_forms_that_real_files_have(write, old, new):
    assert arrays_of(read_deposit(write(lambda _, text: text.replace(old, new)))) == [
        [-10, -20, 100],
        [[2, 0], [2, 1]],
        [[10, 0], [10, 0], [10, 10]],
        [[-np.inf, 0], [5, 0]],
        [[20, np.inf], [20, np.inf]],
    ]


@pytest.mark.parametrize(
    ("suffix", "old", "new", "message"),
    [
        ("cpit", "CPIT", "OPBSP", "tiny.cpit: line 2: unknown type 'OPBSP'"),
        (
            "cpit",
            "2 100\nEOF\n",
            "",
            "OBJECTIVE_FUNCTION: block 2 has no value; is the file cut off",
        ),
        ("cpit", "2 100", "3 100", "line 20: unknown block '3'"),
        ("cpit", "2 100", "1 100", "line 20: block 1 is already on line 19"),
        ("cpit", "2 100", "2 nan", "line 20: expected a number"),
        ("cpit", "0.25", "0,25", "line 6: expected a number"),
        ("cpit", "I 5 20", "I 25 20", "line 9: the minimum, 25, is above"),
        ("cpit", "I 5 20", "I 5", "line 9: expected `resource period I min max`"),
        ("cpit", "I 5 20", "G 1e305", "line 9: no use of a resource can meet this limit"),
        ("cpit", "1 1 G 0\n", "", "resource 1 has no limit in period 1"),
        ("cpit", "NBLOCKS: 3", "NBLOKS: 3", "did you mean 'NBLOCKS'"),
        ("cpit", "NBLOCKS: 3", "NBLOCKS: 1e12", "line 3: NBLOCKS must be a whole number"),
        ("cpit", "EOF\n", "EOF\n0 1\n", "there is more after EOF"),
        (
            "prec",
            "0 0\n",
            "0 1 2\n",
            "tiny.prec: line 1: the precedences form a cycle: 0 -> 2 -> 0",
        ),
        ("prec", "1 0\n", "1 1 1\n", "line 2: the precedences form a cycle: 1 -> 1"),
        ("prec", "2 0 1", "2 0 7", "line 3: unknown block '7'"),
        ("prec", "2 0 1", "2 0", "line 3: expected a block, a count"),
        ("prec", "2 2 0 1\n", "", "block 2 has no line"),
        ("blocks", "0 0 0 ore", "0", "tiny.blocks: line 3: expected `block x y z`"),
    ],
)
def test_a_fault_is_named_with_its_place(write, suffix, old, new, message):
    path = write(lambda kind, text: text.replace(old, new) if kind == suffix else text)
    with pytest.raises(InputError) as caught:
        read_deposit(path)
    assert message in str(caught.value)


def test_precedences_are_required_and_positions_are_not(write):
    (path := write()).with_suffix(".blocks").unlink()
    assert read_deposit(path).positions is None
    path.with_suffix(".prec").unlink()
    with pytest.raises(InputError, match=r"beside it, in tiny\.prec"):
        read_deposit(path)


def test_a_file_that_may_have_lost_amounts_gets_a_warning(write, caplog):
    head, values = FILES["cpit"].removesuffix("EOF\n").split("OBJECTIVE")
    moved = head.replace(
        "RESOURCE_CONSTRAINT_LIMITS", f"OBJECTIVE{values}RESOURCE_CONSTRAINT_LIMITS"
    )
    read_deposit(write(lambda kind, text: moved if kind == "cpit" else text))
    assert "check that it is not cut off" in caplog.text


@given(seed=st.integers(0, 10**6))
def test_any_deposit_is_read_as_it_was_written(tmp_path, seed):
    deposit = tiny_deposit(seed)
    assert arrays_of(read_deposit(write_minelib(deposit, tmp_path / "a.cpit"))) == arrays_of(
        deposit
    )


def test_outputs_worked_by_hand(cli, write):
    outs = [part for suffix in ("sol", "csv") for part in ("--out", f"best.{suffix}")]
    result = cli("solve", write(), "--max-iterations", 100, *outs, "--json")
    # Only two blocks fit in a period, so the cheaper cover goes first: -10 + (100 - 20) / 1.25.
    assert json.loads(result.stdout)["objective"] == pytest.approx(54)
    assert Path("best.sol").read_text() == "0 0 0 1.000000\n1 0 1 1.000000\n2 0 1 1.000000\n"
    assert Path("best.csv").read_text().splitlines()[::3] == [
        "block,period,x,y,z,value,resource_0,resource_1",
        "2,1,0,0,0,100,10,10",
    ]
    assert b"\r" not in Path("best.csv").read_bytes()
    assert "Objective 54, feasible" in cli("evaluate", "tiny.cpit", "best.sol").stdout


@pytest.mark.parametrize(
    ("text", "code", "message"),
    [
        ("2 0 1 1", 3, "block 2 is mined in period 2, but block 0 above it is never mined"),
        ("0 0 0 1", 3, "period 2 uses 0 of resource 0, below its minimum of 5"),
        ("0 0 0 0.5", 2, "line 1: blocks are mined whole"),
        ("0 0 2 1", 2, "line 1: unknown period '2'"),
        ("0\n1\n", 2, "line 1: expected `block destination period fraction`"),
    ],
)
def test_a_faulty_schedule_is_explained(cli, write, text, code, message):
    Path("mine.sol").write_text(text)
    result = cli("evaluate", write(), "mine.sol")
    assert result.exit_code == code
    assert message in " ".join(result.output.split())
