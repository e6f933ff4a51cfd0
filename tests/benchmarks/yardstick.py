"""The unit of speed: one full numpy evaluation of (26), with as few array operations as can be."""

from time import perf_counter

import numpy as np


def evaluations_per_second(faces=17, trucks=30, grades=10, calls=20_000):
    """Only the time means anything: the numbers are random."""
    rng = np.random.default_rng(0)
    trips, cycles = rng.integers(0, 2, (faces, trucks)), rng.random((faces, trucks))
    capacities, deviations = rng.random(trucks), rng.random((faces, grades))
    ore_faces, top_rates = rng.random(faces) < 0.7, rng.random(faces)

    def over(values):
        return np.maximum(values, 0).sum()

    started = perf_counter()
    for _ in range(calls):
        rates = trips @ capacities
        excess, ore, busy = rates @ deviations, rates @ ore_faces, (cycles * trips).sum(0)
        cost = abs(ore - 5800) + abs(rates.sum() - ore) + abs(excess).sum() + (busy > 0).sum()
        cost += over(excess - ore) + over(-excess - ore) + over(busy - 51)
        cost += over(rates - top_rates) + over(top_rates - rates)
    return calls / (perf_counter() - started)
