"""Simulations that can be worked by hand, or by the formula of the finite-source queue."""

import json
import tomllib

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from metaframe import InputError, MetaframeError, load
from metaframe_shift import (
    Destination,
    Face,
    Loader,
    LookAhead,
    Mine,
    Outage,
    Route,
    Shift,
    Truck,
    simulate,
)
from tests.support import queues

each_rule = pytest.mark.parametrize("rule", ["look_ahead", "fixed_assignment", "shortest_queue"])


def case(*periods, trucks=1, route=14, tonnes=None, move=0, outages=(), **crusher):
    """Each period is an hour, with its face and its loads. Filling 100 t takes 6 minutes."""
    faces = [Face("A", "ore", {"Cu": 1.0}, tonnes), Face("B", "ore", {"Cu": 2.0})]
    shift = Shift(
        Mine(
            periods=len(periods),
            period_minutes=60,
            grades={"Cu": "%"},
            faces=faces,
            loaders=[Loader("EX", 1000, at="A", move_minutes=move)],
            trucks=[Truck("T", trucks, 100)],
            destinations=[Destination("Crusher", ["ore"], **crusher)],
            routes=[Route(face.name, "Crusher", route) for face in faces],
            outages=outages,
        )
    )
    haul = {"loader": "EX", "destination": "Crusher", "truck": "T"}
    plan = [{"loaders": {"EX": face}, "hauls": [haul | {"loads": n}]} for face, n in periods]
    return shift, shift.decode({"periods": plan})


def fixed(shift_and_plan, **options):
    return simulate(*shift_and_plan, variation=0, replications=1, **options)


def by_period(run):
    return run.tonnes[0].sum(axis=(1, 2)).tolist()


@each_rule
def test_one_truck_makes_three_cycles_of_20_minutes_in_an_hour(rule):
    run = fixed(case(("A", 3), ("B", 3)), dispatch=rule)
    assert by_period(run) == [300, 300]
    assert run.content[0, :, 0, 0].tolist() == [300, 600]
    assert run.filling[0, :, 0] == approx([18, 18])
    assert run.waiting[0, :, 0] == approx([42, 42])
    assert run.queue_minutes == approx(0)
    assert run.loader_utilization.mean == approx([0.3])
    assert run.truck_utilization.mean == approx([113 / 120])  # It starts at the loader.


def test_spare_trucks_only_queue():
    """Four trucks, where two would do. Each of the last six loads waits for two others."""
    run = fixed(case(("A", 10), trucks=4, route=6), trucks=4)
    assert by_period(run) == [1000]
    assert run.loader_queue.sum() == approx(6 * 12)
    assert run.waiting.sum() == approx(0)


def test_a_plan_is_not_overshot_and_a_period_with_slack_does_not_work_ahead():
    assert by_period(fixed(case(("A", 2), ("A", 1), ("A", 2)))) == [200, 100, 200]


def test_a_busy_fleet_does_not_fill_the_loads_of_a_later_period():
    """The plan keeps the trucks busy, but they begin at the loader, and so have time to spare."""
    run = fixed(case(*[("A", 4)] * 3, trucks=2, route=23))
    assert by_period(run) == [400, 400, 400]


def test_a_truck_that_is_early_waits_for_the_period_of_its_load():
    run = simulate(*case(("A", 0), ("A", 2), trucks=2), variation=1)
    assert not run.tonnes[:, 0].any()


def test_the_default_rule_holds_a_truck_rather_than_queue_for_a_load_that_is_not_due():
    """Four trucks set out together, at minute 53. In one queue they would wait 6, 12 and 18."""
    mine = case(("A", 0), ("A", 4), trucks=4)
    eager, held = (fixed(mine, trucks=4, dispatch=LookAhead(longest_wait=x)) for x in (60, 6))
    assert by_period(eager) == by_period(held) == [0, 400]
    assert (eager.loader_queue.sum(), held.loader_queue.sum()) == approx((6 + 12 + 18, 3 * 6))


def test_loads_that_are_late_are_caught_up_while_the_loader_stays():
    assert by_period(fixed(case(("A", 5), ("A", 0), ("A", 0)))) == [300, 200, 0]


def test_catching_up_stays_within_the_maximum_of_the_destination():
    assert by_period(fixed(case(("A", 5), ("A", 0), ("A", 0), max=100))) == [300, 100, 100]


def test_a_loader_fills_the_truck_on_its_way_before_it_moves_and_the_rest_is_lost():
    """The fourth load is filled at A from minute 60 to 66, and the move ends at 96."""
    run = fixed(case(("A", 9), ("B", 9), move=30))
    assert by_period(run) == [300, 300]
    assert run.content[0, :, 0, 0].tolist() == [300, 100 + 2 * 200]


def test_no_truck_is_filled_while_the_loader_moves():
    assert by_period(fixed(case(("B", 10), trucks=4, move=30))) == [500]


@pytest.mark.parametrize("name", ["EX", "T"])
def test_nothing_is_filled_during_an_outage(name):
    run = fixed(case(("A", 5), ("A", 0), ("A", 0), outages=[Outage(name, 2, 2)]))
    assert by_period(run) == [300, 0, 200]


def test_a_fleet_larger_than_the_mines_still_loses_the_trucks_that_are_out():
    mine = case(("A", 10), ("A", 10), trucks=2, route=54, outages=[Outage("T", 2, 2, count=1)])
    assert by_period(fixed(mine)) == [200, 100]
    assert by_period(fixed(mine, trucks={"T": 5})) == [500, 400]


def test_a_face_gives_no_more_than_its_tonnes():
    assert by_period(fixed(case(("A", 3), tonnes=250))) == [200]


def test_a_destination_tips_one_truck_at_a_time():
    """Trucks come every 6 minutes and tip for 15, so the fifth load waits until the shift ends."""
    run = fixed(case(("A", 10), trucks=10, route=55, max_tipping=1, tip_minutes=15))
    assert by_period(run) == [400]
    # They arrive at 26, 32, 38, 44, 50 and 56, and tip from 26, 41, 56 and later.
    assert run.tipping_queue.sum() == approx(0 + 9 + 18 + 16 + 10 + 4)


def test_a_seed_repeats_a_simulation_even_if_the_rule_has_a_memory():
    class Hesitant:
        asked = 0

        def dispatch(self, truck, trips):
            self.asked += 1
            return trips[0] if self.asked % 7 < 3 else None

    mine, rule = case(("A", 9), ("B", 8), trucks=3), Hesitant()
    first, again, other = (simulate(*mine, seed=s, dispatch=rule).filling for s in (5, 5, 6))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)
    assert not np.array_equal(first[0], first[1])


def test_the_interval_is_students():
    run = simulate(*case(("A", 9), trucks=3), variation=1, replications=9)
    tonnes = run.tonnes.sum(axis=(1, 2, 3))
    low, high = stats.t.interval(0.95, 8, tonnes.mean(), stats.sem(tonnes))
    assert (*run.delivered.low, *run.delivered.high) == approx((low, high))


@pytest.mark.parametrize("variation", [0.2, 1])
def test_the_times_have_the_variation_that_is_asked_for(variation):
    minutes = simulate(*case(("A", 1)), variation=variation, replications=1500).filling
    assert minutes.mean() == approx(6, rel=0.06)
    assert stats.variation(minutes.ravel()) == approx(variation, rel=0.08)


@pytest.mark.parametrize(("kind", "trucks"), [("shift", 1), ("shift", 5), ("hour", 3), ("hour", 9)])
def test_one_loader_with_exponential_times_is_a_finite_source_queue(cli, saved, kind, trucks):
    if kind == "shift":
        files, hours = saved(*queues.one_loader_for_a_shift(trucks, 4, 16, 50, 1200)), ()
    else:
        files, hours = saved(*queues.one_loader_for_an_hour(trucks, 4, 16)), ("--hours", 1000)
    shown = cli("simulate", *files, *hours, "--variation", 1, "--replications", 3, "--json").stdout
    loads = json.loads(shown)["destinations"]["ore"]["delivered"]["mean"] / 100
    exact = 60_000 * queues.finite_source_throughput(trucks, 4, 16)
    assert loads == approx(exact, rel=0.025)  # The benchmark plays long enough for 1%.


HOURLY_PLAN = {
    "loaders": {"Rich": "Small1", "Poor": "Small2", "Cut": "Big"},
    "trips": {"Rich": {"T1": 2}, "Poor": {"T2": 1}, "Cut": {"H": 1}},
}


@each_rule
def test_an_hourly_plan_is_repeated_for_ore_and_waste(tiny, rule):
    problem = load(tiny).problem
    names = [each.name for each in (*problem.mine.loaders[:2], *problem.mine.trucks[:2])]
    text = json.dumps(HOURLY_PLAN)
    for short, name in zip(("Small1", "Small2", "T1", "T2"), names, strict=True):
        text = text.replace(short, name)
    run = fixed((problem, problem.decode(json.loads(text))), dispatch=rule)
    assert (run.plan.destinations, run.fleet) == (["ore", "waste"], {"50 t": 2, "100 t": 1})
    assert run.delivered.mean.tolist() == run.planned.tolist() == [8 * 150, 8 * 100]
    assert run.content.sum() / 1200 == approx((2 * 70 + 50) / 3)


def test_a_fixed_assignment_keeps_each_truck_to_its_own_trips(saved):
    """One truck has too many trips, and the other does not help."""
    mine, plan = queues.one_loader_for_an_hour(2, 4, 16)
    assert len(tomllib.loads(mine)["trucks"]) == 2
    problem = load(saved(mine, plan)[0]).problem
    uneven = problem, problem.decode(plan | {"trips": {"Pit": {"T0": 5, "T1": 1}}})
    assert by_period(fixed(uneven, hours=1, dispatch="fixed_assignment")) == [400]
    assert by_period(fixed(uneven, hours=1)) == [600]


def test_the_default_rule_shares_too_few_trucks_between_a_small_destination_and_a_large_one():
    faces = [Face("Near", "waste"), Face("Far", "oxide")]
    shift = Shift(
        Mine(
            periods=4,
            period_minutes=180,
            faces=faces,
            loaders=[Loader("EX", 3000), Loader("WL", 1000)],
            trucks=[Truck("T", 6, 100)],
            destinations=[Destination("Dump", ["waste"]), Destination("Pad", ["oxide"])],
            routes=[Route("Near", "Dump", 10), Route("Far", "Pad", 30)],
        )
    )
    hauls = [
        {"loader": "EX", "destination": "Dump", "truck": "T", "loads": 72},
        {"loader": "WL", "destination": "Pad", "truck": "T", "loads": 6},
    ]
    plan = shift.decode({"periods": [{"loaders": {"EX": "Near", "WL": "Far"}, "hauls": hauls}] * 4})
    run = simulate(shift, plan, trucks=5, replications=5)
    dump, pad = run.delivered.mean / run.planned
    assert 0.75 < dump < 5 / 6
    assert pad == approx(dump, abs=0.08)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"variation": -1}, "variation: must be at least 0"),
        ({"replications": 2.5}, "replications: expected a whole number"),
        ({"hours": 4}, "hours: this is only for an hourly plan"),
        ({"trucks": {"TT": 1}}, "unknown truck model 'TT'; did you mean 'T'"),
        ({"trucks": -1}, "trucks: must be at least 0"),
        ({"dispatch": "look ahead"}, "did you mean 'look_ahead'"),
        ({"dispatch": len}, "expected an object with the method `dispatch`"),
        ({"trucks": 2000, "replications": 10_000}, "20,000,000 trips, and the limit is"),
    ],
)
def test_a_wrong_argument_is_named(options, message):
    with pytest.raises(InputError, match=message):
        simulate(*case(("A", 1)), **options)


def test_a_rule_must_choose_among_the_trips():
    class Wrong:
        def dispatch(self, truck, trips):
            return 0

    with pytest.raises(MetaframeError, match="Wrong must return one of the trips, not 0"):
        simulate(*case(("A", 1)), dispatch=Wrong())
