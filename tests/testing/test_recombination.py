"""The checks pass sound crossovers and distances, and name the fault of others."""

import random
import re

import pytest

from metaframe import Differences, InputError, PathRelinkingCrossover
from metaframe.testing import CheckError, check_crossover, check_distance


class Rows:
    """Two rows of bits."""

    maximize = False

    def evaluate(self, rows):
        return sum(map(sum, rows))

    def copy(self, rows):
        return [list(row) for row in rows]

    encode = copy

    def decode(self, data):
        if [len(row) for row in data] != [4, 4]:
            raise InputError("expected two rows of four")
        return self.copy(data)


class RowsWithRepair(Rows):
    def adopt(self, rows):
        rows[:] = [[min(bit, 1) for bit in row] for row in rows]


class Order:
    maximize = False
    copy = encode = decode = staticmethod(list)

    def evaluate(self, order):
        return sum(position * item for position, item in enumerate(order))


class Flip:
    def candidates(self, problem, rows):
        return range(8)

    def apply(self, problem, rows, bit):
        rows[bit // 4][bit % 4] ^= 1


PARENTS = [[[0, 0, 0, 0], [1, 1, 1, 0]], [[1, 1, 1, 0], [0, 0, 0, 0]], [[1, 0, 1, 1], [0, 1, 0, 1]]]


def crossover(cross):
    return type("Suspect", (), {"cross": staticmethod(cross)})()


def in_place(first, second, run):
    first[0] = list(second[0])
    return run.problem.copy(first)


def test_sound_components_pass_and_leave_the_given_solutions():
    solutions = [Rows().copy(each) for each in PARENTS]
    rows = crossover(lambda first, second, run: [list(first[0]), list(second[1])])
    for sound in rows, PathRelinkingCrossover(distance=Differences(), moves=[Flip()], attempts=4):
        check_crossover(RowsWithRepair(), solutions, sound, [Flip()])
    for sound in Differences(), ByRows():
        check_distance(Rows(), solutions, sound, [Flip()])
    assert solutions == PARENTS


@pytest.mark.parametrize(
    ("cross", "cause"),
    [
        (in_place, "cross changes a parent"),
        (lambda a, b, run: b, "cross returns a parent itself"),
        (lambda a, b, run: None, "cross must return one child, not None"),
        (lambda a, b, run: (a, b), "cross must return one child"),
        (lambda a, b, run: [a[0], b[1]], "a change to a child changes a parent too"),
        (lambda a, b, run: [a[0][:2], b[1][:]], "no valid solution: decode: .*two rows of four"),
        (lambda a, b, run: [[2] * 4, b[1][:]], "no valid solution: the problem's `adopt`"),
        (lambda a, b, run: [random.choices([0, 1], k=4), b[1][:]], "draw only from run.rng"),
        (lambda a, b, run: a[2], "cross raised IndexError"),
    ],
)
def test_a_faulty_crossover_is_caught(cross, cause):
    with pytest.raises(CheckError, match=f"suspect: .*{cause}") as caught:
        check_crossover(RowsWithRepair(), PARENTS, crossover(cross), [Flip()])
    assert all(parent in PARENTS for parent in caught.value.solution)


def test_a_child_that_is_no_order_is_caught_although_decode_takes_it():
    orders = [[0, 1, 2, 3, 4, 5], [5, 4, 3, 2, 1, 0]]
    kept = crossover(lambda a, b, run: a[:3] + [item for item in b if item not in a[:3]])
    check_crossover(Order(), orders, kept)
    with pytest.raises(CheckError, match="repeats or loses an item"):
        check_crossover(Order(), orders, crossover(lambda a, b, run: a[:3] + b[3:]))


class ByRows:
    def between(self, first, second, run):
        return sum(one != other for one, other in zip(first, second, strict=True))

    def approach(self, rows, guide, share, run):
        differing = [row for row in range(2) if rows[row] != guide[row]]
        for row in differing if share == 1 else differing[:1]:
            rows[row] = list(guide[row])


@pytest.mark.parametrize(
    ("method", "body", "cause"),
    [
        ("between", lambda a, b, run: max(sum(a[1]) - sum(b[1]), 0), "one way, and"),
        ("between", lambda a, b, run: int(a is not b), "from its copy is 1"),
        ("between", lambda a, b, run: -1, "a finite number from 0 up, not -1"),
        ("between", lambda a, b, run: a.reverse() or 0, "between changes a solution"),
        ("approach", lambda a, b, share, run: None, "it must shorten it"),
        ("approach", lambda a, b, share, run: a.__setitem__(0, b[0][:]), "it must make it 0"),
        ("approach", lambda a, b, share, run: b.reverse(), "approach changes the guide"),
        ("approach", lambda a, b, share, run: a.pop(), "no valid solution"),
        ("approach", lambda a, b, share, run: a.__setitem__(slice(2), b), "changes the guide too"),
    ],
)
def test_a_faulty_distance_is_caught(method, body, cause):
    suspect = type("Suspect", (ByRows,), {method: staticmethod(body)})()
    with pytest.raises(CheckError, match=f"suspect: .*{cause}"):
        check_distance(Rows(), PARENTS, suspect, [Flip()])


def test_wrong_arguments_are_refused():
    with pytest.raises(InputError, match="solutions: expected at least two"):
        check_distance(Rows(), PARENTS[:1], ByRows())
    with pytest.raises(InputError, match="crossover: expected an object with a method `cross`"):
        check_crossover(Rows(), PARENTS, ByRows())


PLUGIN = """
from typing import Protocol
from attrs import frozen
from metaframe import hookimpl

class Sound:
    def cross(self, first, second, run):
        return first[:6] + second[6:]

class InPlace:
    def cross(self, first, second, run):
        first[6:] = second[6:]
        return list(first)

class OneWay:
    def between(self, first, second, run):
        return sum(a > b for a, b in zip(first, second))

class Pairing(Protocol):
    def cross(self, parents): ...

class Both:
    def cross(self, parents):
        return parents

@frozen
class Breeding:
    pairing: Pairing
    def search(self, run, start): ...

@hookimpl
def register_components(register):
    for each in Sound, InPlace, OneWay, Both, Breeding:
        register(each.__name__.lower(), each)
"""


def test_check_plugin_checks_each_crossover_and_distance_of_a_user(cli, sack, plugin, monkeypatch):
    monkeypatch.setattr("metaframe.testing.moves.ROUNDS", 5)
    plugin("breeding", PLUGIN)
    result = cli("check-plugin", sack)
    verdicts = dict(re.findall(r"^(\S+) +(passed|FAILED)", result.stdout, re.MULTILINE))
    assert result.exit_code == 1
    assert [verdicts[name] for name in ("sound", "inplace", "oneway")] == [
        "passed",
        *2 * ["FAILED"],
    ]
    assert "inplace: cross changes a parent" in result.stdout
    assert not {"both", "differences"} & verdicts.keys()
