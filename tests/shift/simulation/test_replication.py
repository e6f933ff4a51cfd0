"""On random mines with random plans, no tonne and no truck appears or vanishes."""

from collections import Counter
from itertools import pairwise
from random import Random

import numpy as np
import pytest
from attrs import evolve
from pytest import approx

from metaframe_shift import Shift
from metaframe_shift.simulation.dispatch import RULES, Forecast
from metaframe_shift.simulation.measuring import measure
from metaframe_shift.simulation.replication import Replication
from metaframe_shift.simulation.scenario import scenario_of
from metaframe_shift.simulation.schedule import schedule
from tests.support.shift_mines import tiny_mine

NOISE = 1e-5


def random_plan(mine, random):
    """Its hauls have routes and trucks that fit, but it may break any other limit."""
    materials = {each.name: each.materials for each in mine.destinations}
    periods = []
    for _ in range(mine.periods):
        faces = {loader.name: random.choice(mine.faces) for loader in mine.loaders}
        hauls = [
            {"loader": k.name, "destination": r.destination, "truck": t.name, "loads": 1 + n % 2}
            for k in mine.loaders
            for n, r in enumerate(mine.routes)
            for t in mine.trucks
            if r.face == faces[k.name].name
            and faces[k.name].material in materials[r.destination]
            and k.name in (t.loaders or [k.name])
            and mine.period_minutes * k.rate * k.max_utilization / 60 >= (1 + n % 2) * t.capacity
        ]
        periods.append({"loaders": {k: face.name for k, face in faces.items()}, "hauls": hauls})
    return {"periods": periods}


@pytest.fixture(params=range(40), scope="module")
def played(request):
    random, mine = Random(request.param), tiny_mine(request.param)
    places = [
        evolve(d, max_tipping=random.choice([None, 1, 2]), tip_minutes=5) for d in mine.destinations
    ]
    shift = Shift(mine := evolve(mine, destinations=places))
    plan = random_plan(mine, random)
    scenario = scenario_of(shift, shift.decode(plan), None)
    fleet = np.array([random.randint(1, each.count) for each in mine.trucks])
    rule, variation = random.choice(list(RULES.values()))(), random.choice([0, 0.2, 1])
    run = Replication(scenario, *schedule(scenario, fleet), rule, variation, random).run(fleet)
    return shift, plan, fleet, run


def test_no_tonne_appears_or_vanishes(played):
    shift, plan, _, run = played
    mine, span = shift.mine, shift.mine.period_minutes
    left = Counter()
    for period in plan["periods"]:
        for haul in period["hauls"]:
            face = period["loaders"][haul["loader"]]
            left[haul["loader"], face, haul["destination"], haul["truck"]] += haul["loads"]
    mined, delivered = Counter(), np.zeros((mine.periods, len(mine.destinations)))
    for load in (each for each in run.cycles if each.tonnes):
        loader, face = mine.loaders[load.loader], mine.faces[load.face]
        model, place = mine.trucks[load.model], mine.destinations[load.destination]
        assert load.tonnes == model.capacity
        left[loader.name, face.name, place.name, model.name] -= 1
        mined[face.name] += load.tonnes
        period = int((load.filling + load.tipping - load.at_destination + NOISE) / span)
        if period < mine.periods:
            delivered[period, load.destination] += load.tonnes
    assert min(left.values(), default=0) >= 0
    assert all(mined[face.name] <= (face.tonnes or np.inf) for face in mine.faces)
    assert measure(run)[0].sum(axis=2) == approx(delivered)
    owed = sum(haul.totals[-1] - haul.sent for hauls in run.hauls for haul in hauls)
    assert owed == left.total()


def test_each_truck_does_one_thing_at_a_time_and_only_while_it_is_in_service(played):
    shift, _, fleet, run = played
    models = np.repeat(np.arange(len(fleet)), fleet)
    for truck, model in enumerate(models):
        cycles = [each for each in run.cycles if each.truck == truck]
        times = [time for cycle in cycles for time in cycle[6:]]
        assert all(before <= after + NOISE for before, after in pairwise(times))
        assert all(each.model == model for each in cycles)
    assert all(each.truck < len(models) for each in run.cycles)
    assert not any(each.visits for each in (*run.at_loaders, *run.at_destinations))
    loads = (each for each in run.cycles if each.tonnes)
    working = {(int((x.filling + NOISE) / run.span), x.model, x.truck) for x in loads}
    for cell, trucks in Counter(each[:2] for each in working).items():
        assert trucks <= shift.data.trucks_available[cell]


def test_a_loader_or_a_place_to_tip_serves_one_truck_at_a_time(played):
    shift, _, _, run = played
    loads = [each for each in run.cycles if each.tonnes]
    for k in range(len(shift.mine.loaders)):
        own = sorted((each for each in loads if each.loader == k), key=lambda each: each.filling)
        assert all(shift.data.is_available[int((x.filling + NOISE) / run.span), k] for x in own)
        for first, second in pairwise(own):
            move = shift.mine.loaders[k].move_minutes * (first.face != second.face)
            assert first.filled + move <= second.filling + NOISE
    for d, place in enumerate(shift.mine.destinations):
        tips = [(each.tipping, each.tipped) for each in loads if each.destination == d]
        at_once = (sum(start <= time < end - NOISE for start, end in tips) for time, _ in tips)
        assert max(at_once, default=0) <= (place.max_tipping or 0)


def test_every_minute_of_a_trip_within_the_shift_is_counted_once(played):
    _, _, _, run = played
    _, _, at_loaders, at_destinations, driving, filling, _ = measure(run)
    counted = at_loaders.sum(axis=(1, 2)) + at_destinations.sum(axis=(1, 2)) + driving.sum(axis=1)
    for period, minutes in enumerate(counted):
        start, end = period * run.span, (period + 1) * run.span
        inside = (max(min(each.tipped, end) - max(each.sent, start), 0) for each in run.cycles)
        assert minutes == approx(sum(inside), abs=NOISE)
    assert filling.max() <= run.span + NOISE


@pytest.mark.parametrize("seed", range(20))
def test_a_forecast_gives_the_wait_that_one_more_truck_adds(seed):
    def total_wait(visits):
        free = total = 0
        for arrival, minutes in sorted(visits):
            total += max(free - arrival, 0)
            free = max(free, arrival) + minutes
        return total

    random = Random(seed)
    *others, new = [(random.uniform(0, 20), random.uniform(1, 6)) for _ in range(5)]
    added = total_wait([*others, new]) - total_wait(others)
    assert Forecast(dict(enumerate(others))).wait(0, *new) == approx(added)
