"""Bounds, targets and the checks of deltas work on costs of any size."""

import numpy as np
import pytest
from attrs import evolve, frozen

from metaframe import VND, Annealing, Descent, Stop, solve
from metaframe.io.result_file import rounded
from metaframe.testing import CheckError, check_moves
from tests.support.bits import Bits, Flip, FlipWithDelta, Ring, searches

SIZES = [(1, 0), (1e-10, 0), (1e9, 0), (1, 1e12)]


class Bounded(Ring):
    def bound(self, seconds):
        # As a solver would give it: a little under the optimum.
        return self.shift + self.scale * (self.best_total() - 1e-16 * abs(self.best_total()))


def grasp(ring, move, **stop):
    return solve(ring, searches(ring, move)["grasp"], Stop(max_iterations=300, **stop))


@pytest.mark.parametrize(("scale", "shift"), SIZES)
@pytest.mark.parametrize("seed", range(3))
def test_a_bound_or_a_target_ends_a_search_only_at_the_optimum(seed, scale, shift):
    ring = Ring.drawn(seed, "whole", scale=scale, shift=shift)
    proven = grasp(Bounded(ring.weights, scale, shift), Flip())
    reached = grasp(ring, Flip(), target=shift + scale * ring.best_total())
    assert (proven.proven, reached.stop_reason) == ("optimal", "target")
    for result in proven, reached:
        assert ring.total(result.solution.on.tolist()) == ring.best_total()
    assert evolve(proven, objective=proven.objective + scale, stop_reason="finished").proven is None


def test_a_target_of_0_is_met_within_rounding_errors():
    ring = Ring((-0.1, -0.2, 5.0), shift=0.3 + 1e-15)
    assert grasp(ring, Flip(), target=0).stop_reason == "target"


def test_a_tiny_target_is_not_met_early():
    ring = Ring((1e-10, 0.0, 1e3), shift=1e-10)
    result = solve(ring, VND([Flip()]), Stop(max_iterations=1, target=1e-11), start=Bits(on=[1, 0]))
    assert result.stop_reason != "target"


class OffByOne(FlipWithDelta):
    def delta(self, problem, bits, bit):
        return super().delta(problem, bits, bit) - problem.scale * (bit == 4)


@pytest.mark.parametrize(("scale", "shift"), [*SIZES, (1e-15, 0)])
def test_a_wrong_delta_is_noticed_at_any_size(scale, shift, caplog):
    ring = Ring.drawn(1, "whole", scale=scale, shift=shift)
    grasp(ring, OffByOne())
    assert "a delta is wrong" in caplog.text
    with pytest.raises(CheckError, match="its delta is"):
        check_moves(ring, Bits(on=9 * [0]), [OffByOne()])


class Cancelling(Ring):
    def evaluate(self, bits):
        return (1e12 + super().evaluate(bits)) - 1e12


class SinglePrecision(Ring):
    def evaluate(self, bits):
        return np.float32(5000) + np.float32(super().evaluate(bits))


@frozen
class BigM(Ring):
    def evaluate(self, bits):
        return super().evaluate(bits) + 1e15 * bits.on[1]


class BigMFlip(FlipWithDelta):
    def delta(self, problem, bits, bit):
        return super().delta(problem, bits, bit) + 1e15 * (bit == 1) * (1 - 2 * bits.on[1])


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(
    ("kind", "move"),
    [(Cancelling, FlipWithDelta()), (SinglePrecision, FlipWithDelta()), (BigM, BigMFlip())],
)
def test_a_correct_delta_raises_no_alarm(kind, move, seed, caplog):
    ring = kind.drawn(seed, "real")
    for search in *searches(ring, move).values(), Annealing(ring, [move], start_temperature=1e16):
        solve(ring, search, Stop(max_iterations=5), seed=seed)
    assert not caplog.text
    check_moves(ring, Bits(on=9 * [0]), [move])


@pytest.mark.parametrize("seed", range(5))
def test_tiny_gains_are_seen_after_a_start_that_costs_a_lot(seed):
    ring = BigM.drawn(seed, "real", scale=1e-10)
    descent, start = VND([BigMFlip()]), Bits(on=[0, 1, 0, 0, 1, 1, 0, 1, 0])
    result = solve(ring, descent, Stop(max_iterations=1), start=start)
    for bit in range(9):
        Flip().apply(ring, neighbour := result.solution.copy(), bit)
        assert ring.evaluate(neighbour) >= result.objective


class AlwaysRoundsDown(FlipWithDelta):
    def delta(self, problem, bits, bit):
        return super().delta(problem, bits, bit) - 1e-11


def test_a_descent_that_goes_round_on_rounding_errors_still_ends_at_a_local_optimum(caplog):
    ring = Ring((0, 0, 1, 0, 0, -1, 0, 0, 0, 1))
    result = solve(ring, Descent(ring, VND([AlwaysRoundsDown()])), Stop(max_iterations=1))
    assert result.objective == ring.best_total()
    assert not caplog.text


@pytest.mark.parametrize(
    ("scale", "shift", "printed"), [(1e-10, 0, "-2e-10"), (1, 1e15, "999999999999998")]
)
def test_a_result_is_printed_and_saved_with_the_digits_that_matter(scale, shift, printed):
    result = grasp(Ring((-1, -1, 0), scale, shift), Flip())
    assert str(result).splitlines()[0].split() == ["Objective", printed]
    assert rounded(result.objective) == float(printed)
