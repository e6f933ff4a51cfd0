"""A tiny problem whose costs can be tied, scaled and shifted, and every heuristic on it."""

import random
from itertools import product

from attrs import frozen

import metaframe as mf
from metaframe.compiled import CompiledMove, Floats, Ints, Struct, kernel


class Terms(Struct):
    weights: Floats
    scale: float


class Bits(Struct):
    on: Ints


@frozen
class Ring:
    """Bits in a ring. Each pair of neighbours that differ adds its weight, and so does bit 0.

    The cost is `shift + scale * that sum`.
    """

    weights: tuple
    scale: float = 1
    shift: float = 0
    maximize: bool = False

    @classmethod
    def drawn(cls, seed, kind, size=9, **settings):
        rng = random.Random(seed)
        draw = {
            "ties": lambda: rng.choice([-1, 1]),
            "whole": lambda: rng.randint(-9, 9),
            "tenths": lambda: rng.choice([-0.3, -0.1, 0.1, 0.2]),
            "real": lambda: rng.uniform(0.1, 1) * rng.choice([-1, 1]),
        }[kind]
        return cls(tuple(draw() for _ in range(size + 1)), **settings)

    def total(self, on):
        pairs = zip(self.weights, on, [*on[1:], on[0]], strict=False)
        return sum(weight for weight, a, b in pairs if a != b) + self.weights[-1] * on[0]

    def best_total(self):
        totals = map(self.total, product([0, 1], repeat=len(self.weights) - 1))
        return max(totals) if self.maximize else min(totals)

    def evaluate(self, bits):
        return self.shift + self.scale * self.total(bits.on.tolist())

    def copy(self, bits):
        return bits.copy()

    def encode(self, bits):
        return bits.on.tolist()

    def decode(self, data):
        return Bits(on=data)

    def construct(self, run, choose):
        return Bits(on=[choose([0, 0]) for _ in self.weights[1:]])

    def cross(self, first, second, run):
        return Bits(on=[run.rng.choice(pair) for pair in zip(first.on, second.on, strict=True)])

    def destroy(self, bits, run):
        bits.on[run.rng.random(len(bits.on)) < 0.3] = -1

    def repair(self, bits, run):
        return Bits(on=[bit if bit >= 0 else run.rng.integers(2) for bit in bits.on])


class CompiledRing:
    def __init__(self, ring):
        self._ring, self.data = ring, Terms(weights=ring.weights, scale=ring.scale)

    def __getattr__(self, name):
        return getattr(self._ring, name)


class Flip:
    def candidates(self, problem, bits):
        return range(len(bits.on))

    def apply(self, problem, bits, bit):
        bits.on[bit] ^= 1


class FlipWithDelta(Flip):
    def delta(self, problem, bits, bit):
        return flip_delta.function(problem, bits, bit)


@kernel
def flip_size(terms: Terms, bits: Bits) -> int:
    return len(bits.on)


@kernel
def flip_delta(terms: Terms, bits: Bits, bit: int) -> float:
    on, before = bits.on, (bit - 1) % len(bits.on)
    change = terms.weights[-1] * (1 - 2 * on[0]) if bit == 0 else 0.0
    change += terms.weights[before] * (1 if on[before] == on[bit] else -1)
    change += terms.weights[bit] * (1 if on[(bit + 1) % len(on)] == on[bit] else -1)
    return terms.scale * change


@kernel
def flip(terms: Terms, bits: Bits, bit: int) -> None:
    bits.on[bit] ^= 1


COMPILED_FLIP = CompiledMove("flip", "", flip_size, flip_delta, flip)


def searches(problem, move):
    """Return every general heuristic, and ILS with every acceptance rule, by name."""
    moves = [move]
    vnd, shake = mf.VND(moves), mf.Levels(moves)
    rules = mf.BetterOrEqual, mf.AnnealingRule, mf.LateAcceptanceRule, mf.RecordToRecordRule
    return {
        "alns": mf.ALNS(problem, [problem], [problem], vnd),
        "annealing": mf.Annealing(problem, moves, attempts=60, reheats=3),
        "grasp": mf.GRASP(problem, vnd),
        "ils": mf.ILS(problem, vnd, shake),
        "late_acceptance": mf.LateAcceptance(problem, moves, history=10, attempts=60),
        "memetic": mf.Memetic(problem, problem, mf.Differences(), vnd, shake, size=4),
        "path_relinking": mf.PathRelinking(
            problem, vnd, shake, distance=mf.Differences(), moves=moves, size=4, attempts=5
        ),
        "reactive_grasp": mf.ReactiveGRASP(problem, vnd),
        "record_to_record": mf.RecordToRecord(problem, moves, attempts=60),
        "restarts": mf.Restarts(mf.ILS(problem, vnd, shake, iterations=2)),
        "tabu": mf.Tabu(problem, moves, tenure=3, perturbation=shake, patience=5),
        "vns": mf.VNS(problem, moves),
    } | {rule.__name__: mf.ILS(problem, vnd, shake, rule()) for rule in rules}
