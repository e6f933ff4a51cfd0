"""An author's compiled move makes the changes that its function makes in plain Python."""

import copy
import inspect
import math
import pickle
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from metaframe import InputError, solve
from metaframe.compiled.native.jit import NativeFunction
from metaframe.model import Binaries, Choices, Integers, Model, Sequences, compiled_move
from metaframe.model.moves.generic import Change
from metaframe.plugins.composer import Composer
from tests.model.test_heuristics import CONFIGS
from tests.model.walking import speeds_of

START = {"x": [3, 2, 1, 0], "grid": [[0, 1, 2], [2, 2, 0]], "one": 1}
START |= {"route": [[2, 0], [1]], "pick": [1, 0, 0]}


def mixed(size=4):
    """It has decisions of all kinds, and functions of all speeds."""
    decisions = {"route": Sequences(3, 2), "x": Integers(size, 0, np.arange(size, 0, -1) + 1)}
    decisions |= {"grid": Choices((2, 3), 3), "one": Integers((), 0, 2), "pick": Binaries(3, 1)}
    model = Model(**decisions, goal=np.arange(size) / 2, size=size, sites={"step": 2})

    @model.minimize
    def distance(x, goal, one):
        return (x - goal) ** 2 + one

    @model.minimize
    def neighbours(grid):
        total = 0
        for row in grid:
            total += 3 * (row[0] == row[1]) + row[2]
        return total

    @model.minimize
    def text(x, route, pick):
        return len(str((x * 4).tolist())) + pick[route].sum()

    @model.limit(at_most=6)
    def total(x, grid):
        return x.sum() + grid[0].max()

    return model


shared = cache(mixed)


def bump(array, at, amount):
    array[at] += amount


def stir(x, grid, one, sites, cell, unit, kind, least=1):
    """It writes in every way that is allowed, and often out of range."""
    if kind == 0:
        x[-1 - cell] += sites["step"] * unit - least
    elif kind == 1:
        for _ in range(1000):  # This is far more than the trail has room for.
            x[cell], x[unit] = x[unit], x[cell]
        bump(grid, (cell % 2, -unit), 1)
    elif kind == 2:
        one[()] = x[cell] > grid.T[unit].sum()
        bump(x, np.uint8(cell), -1)
    else:
        x[cell] += 100
        x[cell] -= 100 - unit


STIR = compiled_move(cell="size", unit=3, kind=4)(stir)


def cost(model, solution):
    score = model.evaluate(solution)
    return score.objective + score.penalty


def outcomes(model, solution, function, *sizes):
    """Call a function on copies. Return the solutions that are new and within the ranges."""
    found = []
    for numbers in np.ndindex(sizes):
        changed = copy.deepcopy(solution)
        function(changed, *numbers)
        try:
            found += [model.encode(model.decode(changed))]
        except InputError:
            continue
    return sorted(str(each) for each in found if each != model.encode(solution))


def neighbours_by(move, model, solution):
    """Apply each candidate to a copy, and check its delta."""
    found = []
    for candidate in move.candidates(model, solution):
        delta = move.delta(model, solution, candidate)
        move.apply(model, changed := model.copy(solution), candidate)
        if math.isnan(delta):
            assert model.encode(changed) == model.encode(solution)
        else:
            assert delta == pytest.approx(cost(model, changed) - cost(model, solution))
            found.append(changed)
    return found


def test_its_changes_and_deltas_are_those_of_plain_python():
    model, rng = shared(), np.random.default_rng(0)
    assert set(speeds_of(model).values()) == {"incremental", "compiled whole", "plain Python"}

    def plain(solution, *numbers):
        stir(solution["x"], solution["grid"], solution["one"], {"step": 2}, *numbers)

    solution = model.decode(START)
    for _ in range(8):
        found = neighbours_by(STIR, model, solution)
        assert sorted(str(model.encode(e)) for e in found) == outcomes(
            model, solution, plain, 4, 3, 4
        )
        solution = found[rng.integers(len(found))]


@compiled_move(cell="size", value=6)
def put(x, cell, value):
    x[cell] = value


def with_moves(config, moves):
    if not isinstance(config, dict):
        return config
    return {k: moves if k == "moves" else with_moves(v, moves) for k, v in config.items()}


@pytest.mark.parametrize("search", ["adaptive_annealing", "annealing", "tabu", "vnd", "vns"])
def test_a_search_with_it_alone_finds_the_best_values(search):
    model = Model(x=Integers(4, 0, 4), size=4)
    model.minimize(lambda x: abs(x - np.array([1, 4, 0, 7])))
    config = {"search": {"type": search, "moves": [put]}}
    result = model.solve(config=config, max_iterations=20)
    assert (list(result.solution["x"]), list(result.moves)) == ([1, 4, 0, 4], ["put"])


def test_every_search_runs_with_it(monkeypatch, caplog):
    model = Model(x=Integers(4, 0, 4), size=4)
    model.minimize(lambda x: abs(x - np.array([1, 4, 0, 7])))
    missing, users = Composer.missing, 0

    def with_put(composer, kind, place):
        return [put] if place.endswith("moves") else missing(composer, kind, place)

    monkeypatch.setattr(Composer, "missing", with_put)
    for name, config in CONFIGS.items():
        result = model.solve(config=with_moves(config, [put]), max_iterations=4)
        assert result.objective == model.evaluate(result.solution).objective, name
        users += "put" in result.moves
    assert users > len(CONFIGS) / 2
    assert not [each for each in caplog.records if each.levelname == "WARNING"]


def test_ranges_of_one_or_none():
    model, solution = shared(), shared().decode(START)
    plain = put._function.plain
    assert not compiled_move(cell=0, value=6)(plain).candidates(model, solution)
    (only,) = neighbours_by(compiled_move(cell=1, value=np.int8(1))(plain), model, solution)
    assert list(only["x"]) == [0, 2, 1, 0]


def test_new_data_needs_no_new_code_and_is_read_anew(monkeypatch):
    @compiled_move(cell="size", step=2)
    def aim(x, goal, cell, step):
        x[cell] = round(2 * goal[cell]) // 3 + step + outside[0]

    def best(size):
        model = Model(x=Integers(size, 0, 99), goal=np.arange(size) * 1.5, size=size)
        model.maximize(lambda x: x.sum())
        config = {"search": {"type": "vnd", "moves": [aim]}}
        return list(model.solve(config=config, start={"x": [0] * size}).solution["x"])

    outside = np.array([0])
    assert best(2) == [1, 2]
    monkeypatch.setattr(NativeFunction, "_compile", None)
    outside[0] = 5
    assert best(9) == list(range(6, 15))


def test_an_edited_helper_is_compiled_again():
    def with_helper(helper):
        @compiled_move()
        def first(x):
            x[0] = helper()

        (found,) = neighbours_by(first, shared(), shared().decode(START))
        return found["x"][0]

    assert [with_helper(lambda: 1), with_helper(lambda: 2)] == [1, 2]


def test_it_is_pickled_by_name_or_with_its_code():
    assert pickle.loads(pickle.dumps(put)) is put
    model, solution = shared(), shared().decode(START)
    twin = pickle.loads(pickle.dumps(STIR))
    assert str(neighbours_by(twin, model, solution)) == str(neighbours_by(STIR, model, solution))


def test_a_decision_can_be_printed(capsys):
    @compiled_move()
    def show(x, grid):
        print(x, grid[1])

    neighbours_by(show, shared(), shared().decode(START))
    assert "[3 2 1 0] [2 2 0]" in capsys.readouterr().out


def place_of(function):
    """Return how an error names the last line of a function."""
    lines, first = inspect.getsourcelines(function)
    return rf"{Path(__file__).name}: line {first + len(lines) - 1}, in \w+: "


def a_slice(x, i):
    x[:2] = i


def a_row(grid, i):
    grid[0][1] = i


def a_sum(x, i):
    x += i


def a_float(x, i):
    x[0] = i / 2


def the_data(goal, i):
    goal[i] = 1


def flat(grid, i):
    grid.flat[i] = 9


def a_diagonal(grid, i):
    np.fill_diagonal(grid, 9)


def in_a_helper(grid, i):
    a_diagonal(grid, i)


@pytest.mark.parametrize("function", [a_slice, a_row, a_sum, a_float, the_data, flat, in_a_helper])
def test_any_other_way_to_write_is_refused(function):
    place = place_of(a_diagonal if function is in_a_helper else function)
    with pytest.raises(InputError, match=f"{place}.* only assign a whole number to one entry"):
        compiled_move(i=2)(function).prepare(shared())


def test_random_numbers_are_refused():
    def draw(x):
        x[0] = np.random.randint(3)

    with pytest.raises(InputError, match=f"{place_of(draw)}.* always make the same change"):
        compiled_move()(draw).prepare(shared())


@pytest.mark.parametrize(
    ("ranges", "function", "words"),
    [
        ({}, lambda gird: 0, "unknown argument 'gird'; did you mean 'grid'"),
        ({}, lambda *x: 0, "must be an ordinary argument"),
        ({}, lambda x, total: 0, "cannot take total, which is a function"),
        ({}, lambda route: 0, "cannot take route, which is an order"),
        ({}, lambda pick: 0, "cannot take pick, which has a count"),
        ({"i": 2}, lambda x: 0, "a range for i, but no such argument"),
        ({"x": 2}, lambda x: 0, "the range x has the name of a decision or of data"),
        ({"size": "size"}, lambda x, size: 0, "the range size has the name of"),
        ({"i": "sise"}, lambda x, i: 0, "unknown data 'sise'; did you mean 'size'"),
        ({"i": "goal"}, lambda x, i: 0, "the range of i"),
        ({"i": -1}, lambda x, i: 0, "the range of i"),
        ({"i": 2.5}, lambda x, i: 0, "the range of i"),
        (dict.fromkeys("ij", np.int64(2**32)), lambda x, i, j: 0, "candidates are over the limit"),
    ],
)
def test_a_mistake_in_its_arguments_is_named(ranges, function, words):
    with pytest.raises(InputError, match=rf"line \d+, in <lambda>: .*{words}"):
        shared().solve(
            config={"search": {"type": "vnd", "moves": [compiled_move(**ranges)(function)]}}
        )


def test_the_decorator_needs_its_brackets_and_a_function():
    with pytest.raises(InputError, match=r"as in @compiled_move\(truck=8\)"):
        compiled_move(stir)
    with pytest.raises(InputError, match="expected a function"):
        compiled_move()(put)


def climb(x, cell):
    x[cell] += 1
    x[0] = x[0] + 0 * x[-1 - x[cell] // 5 * 4]


@pytest.mark.parametrize("search", ["adaptive_annealing", "vnd", "tabu"])
def test_an_exception_names_its_line_and_keeps_the_best_result(search):
    model, move = Model(x=Integers(4, 0, 9)), compiled_move(cell=4)(climb)
    model.maximize(lambda x: x.sum())
    words = rf"{place_of(climb)}with cell = \d: IndexError: index -5 is out of bounds"
    with pytest.raises(InputError, match=words) as caught:
        config = {"search": {"type": search, "moves": [move]}}
        model.solve(config=config, start={"x": [0] * 4}, max_iterations=99)
    result = caught.value.result
    assert result.objective == result.solution["x"].sum() >= 4 == result.solution["x"].max()


def test_an_exception_leaves_nothing_behind():
    @compiled_move(cell=9)
    def far(x, cell):
        x[1] += 1
        x[cell] = 0

    model, solution = shared(), shared().decode(START)
    with pytest.raises(InputError, match="with cell = 4: IndexError"):
        far.delta(model, solution, 4)
    assert neighbours_by(put, model, solution)


def test_nor_does_an_exception_in_a_function_of_the_model():
    model, broken = Model(x=Integers(4, 0, 5), size=4), []
    model.minimize(lambda x: x.sum() + 1 / (x.tolist() not in broken))
    solution = model.decode({"x": [1, 1, 1, 1]})
    model.prepare()
    broken.append([0, 1, 1, 1])
    with pytest.raises(ZeroDivisionError):
        put.delta(model, solution, 0)
    broken.clear()
    assert put.delta(model, solution, 1) == -1


@pytest.mark.parametrize("move", [put, Change()])
def test_a_search_may_switch_to_models_with_other_data(move, caplog):
    def aiming_at(goal):
        """With a higher goal, `change` has more varieties."""
        model = Model(x=Integers(4, 0, max(goal)), size=4)
        model.minimize(lambda x: abs(x - np.array(goal)))
        return model

    goals, found = [[1, 0, 1, 0], [0, 1, 1, 1], [5, 2, 0, 4], [3, 5, 1, 1]], []

    class Switching:
        def search(self, run, start):
            for goal in goals:
                inner = run.nested().switch(aiming_at(goal), lambda _: None)
                inner.offer(solution := inner.problem.copy(start))
                inner.neighbourhood([move]).descend(solution, inner)
                found.append(list(solution["x"]))

    solve(aiming_at(goals[0]), Switching(), start={"x": np.zeros(4, int)})
    assert found == goals
    assert not [each for each in caplog.records if each.levelname == "WARNING"]
