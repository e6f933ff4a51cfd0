"""Play a plan once, on SimPy. Each truck is a process, and so are the moves of each loader."""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Generator, Sequence
from itertools import accumulate
from random import Random
from typing import Any, NamedTuple

import numpy as np
from simpy import Environment, Event, Resource

from metaframe import MetaframeError
from metaframe_shift.simulation.dispatch import DispatchRule, Forecast, Trip
from metaframe_shift.simulation.scenario import Scenario
from metaframe_shift.simulation.schedule import Haul, Stay

Process = Generator[Event, Any, None]
NOISE = 1e-6
"""Differences this small, in minutes or tonnes, are rounding errors."""


class Cycle(NamedTuple):
    """One trip of a truck, with the time of each step. If it is turned away, it has no tonnes."""

    truck: int
    model: int
    loader: int
    face: int
    destination: int
    tonnes: float
    sent: float
    at_loader: float
    filling: float
    filled: float
    at_destination: float
    tipping: float
    tipped: float


class Progress:
    """How far one haul has come."""

    def __init__(self, haul: Haul, plan: Scenario) -> None:
        self.haul, self.stay = haul, haul.stay
        self.tonnes = float(plan.capacity[haul.model])
        self.fill = float(plan.fill_minutes[haul.stay.loader, haul.model])
        self.route = float(plan.route_minutes[haul.stay.face, haul.destination, haul.model])
        tipping = plan.tipping[haul.destination]
        self.tip = min(tipping[1], self.route) if tipping else 0.0
        self.interval = self.tip / tipping[0] if tipping else 0.0  # Between two trucks that tip.
        self.drive = (self.route - self.tip) / 2
        self.totals = list(accumulate(batch.loads for batch in haul.batches))
        self.sent, self.listed, self.lists = 0, 0, Counter[int]()
        self.send(0, 0)

    def send(self, truck: int, loads: int) -> None:
        """Count a truck that sets out, or with -1 one that is turned away."""
        self.sent += loads
        self.lists[truck] -= loads
        self.release = self.due = math.inf
        if (number := bisect_right(self.totals, self.sent)) < len(self.totals):
            batch = self.haul.batches[number]
            done = self.sent - (self.totals[number] - batch.loads)
            self.release, self.due = batch.start, batch.start + done * batch.minutes / batch.loads

    def is_assigned(self, truck: int, time: float) -> bool:
        batches = self.haul.batches
        while self.listed < len(batches) and batches[self.listed].start <= time + NOISE:
            self.lists.update(batches[self.listed].lists)
            self.listed += 1
        return self.lists[truck] > 0


class Replication:
    """The state of the mine during one shift. `run` plays it."""

    def __init__(
        self,
        plan: Scenario,
        stays: Sequence[Sequence[Stay]],
        hauls: Sequence[Haul],
        rule: DispatchRule,
        variation: float,
        random: Random,
    ) -> None:
        self.plan, self.rule, self.variance, self.random = plan, rule, variation**2, random
        self.env = env = Environment()
        self.span, self.end = plan.period_minutes, plan.period_minutes * len(plan.site)
        self.hauls: list[list[Progress]] = [[] for _ in plan.models]
        for haul in hauls:
            self.hauls[haul.model].append(Progress(haul, plan))
        self.loaders = [Resource(env) for _ in stays]
        self.bays = [each and Resource(env, each[0]) for each in plan.tipping]
        self.at_loaders = [Forecast() for _ in stays]
        self.at_destinations = [Forecast() for _ in plan.tipping]
        self.is_available = plan.is_available.tolist()
        self.face_tonnes = plan.face_tonnes.tolist()
        self.room = np.maximum(plan.most, plan.tonnes).tolist()
        self.ready = {stay: env.event() for each in stays for stay in each}
        self.expected: dict[Stay, set[Event]] = {stay: set() for stay in self.ready}
        self.cycles: list[Cycle] = []
        self.moves: list[tuple[int, float, float]] = []
        for each in stays:
            env.process(self._loader(each))

    def run(self, fleet: Any) -> "Replication":
        """The models take turns to start, so that none has the first choice of all the loaders."""
        in_service, first = self.plan.in_service(fleet), np.cumsum(fleet) - fleet
        turns = sorted((n / size, t, n) for t, size in enumerate(fleet) for n in range(size))
        for _, model, n in turns:
            works = (in_service[:, model] > n).tolist()
            self.env.process(self._truck(int(first[model]) + n, model, works))
        self.env.run()
        return self

    def _loader(self, stays: Sequence[Stay]) -> Process:
        env, expected = self.env, set[Event]()
        for stay in stays:
            yield env.timeout(max(stay.start - env.now, 0))
            yield env.all_of(expected)
            self.moves.append((stay.loader, env.now, env.now + stay.move_minutes))
            yield env.timeout(stay.move_minutes)
            self.ready[stay].succeed()
            expected = self.expected[stay]

    def _truck(self, truck: int, model: int, works: Sequence[bool]) -> Process:
        env = self.env
        while env.now < self.end - NOISE:
            trips, hauls, later = self._trips(truck, model, works)
            trip = self.rule.dispatch(truck, tuple(trips)) if trips else None
            if trip is None:
                yield env.timeout(min(later - env.now, 1 if trips else math.inf))
                continue
            haul = next((h for h, each in zip(hauls, trips, strict=True) if each is trip), None)
            if haul is None:
                rule = type(self.rule).__name__
                raise MetaframeError(f"{rule} must return one of the trips, not {trip!r:.60}")
            yield from self._cycle(truck, haul, works)

    def _trips(
        self, truck: int, model: int, works: Sequence[bool]
    ) -> tuple[list[Trip], list[Progress], float]:
        """Return the trips that are open to a truck, their hauls, and when there may be more."""
        now, later, plan = self.env.now, [self.end], self.plan
        trips, hauls = [], []
        for haul in self.hauls[model]:
            stay, arrival = haul.stay, now + haul.drive if now else 0.0
            if now >= stay.end - NOISE or arrival >= self.end - NOISE:
                continue
            if arrival < haul.release - NOISE:
                later.append(haul.release - haul.drive)
                continue
            loader, destination, period = stay.loader, haul.haul.destination, self._period(arrival)
            room = min(self.face_tonnes[stay.face], self.room[period][destination]) + NOISE
            if not (works[period] and self.is_available[period][loader] and haul.tonnes <= room):
                later.append((period + 1) * self.span - haul.drive)
                continue
            forecast = self.at_loaders[loader]
            wait = forecast.wait(now, arrival, haul.fill)
            if haul.interval:
                there = arrival + wait + haul.fill + haul.drive
                wait += self.at_destinations[destination].wait(now, there, haul.interval)
            names = plan.loaders[loader], plan.destinations[destination]
            work = haul.tonnes, haul.fill + haul.route, arrival, len(forecast.visits), wait
            fields = *names, *work, haul.due, stay.end, haul.is_assigned(truck, arrival)
            trips.append(Trip(*fields))
            hauls.append(haul)
        return trips, hauls, max(min(later), now + NOISE)

    def _cycle(self, truck: int, haul: Progress, works: Sequence[bool]) -> Process:
        env, stay, destination = self.env, haul.stay, haul.haul.destination
        at_loader, at_destination = self.at_loaders[stay.loader], self.at_destinations[destination]
        pace, sent, release = self._factor(), env.now, haul.release
        arrival, drive = sent + haul.drive, haul.drive * pace
        room = self.room[self._period(arrival if sent else 0)]
        if not sent:  # At the start, trucks reach a loader one after another.
            sent = arrival = sum(minutes for _, minutes in at_loader.visits.values())
            drive = 0
        self._book(truck, haul, room, 1)
        self.expected[stay].add(has_left := env.event())
        at_loader.visits[truck] = arrival, haul.fill
        at_destination.visits[truck] = arrival + haul.fill + haul.drive, haul.interval
        yield env.timeout(sent - env.now + drive)

        times = [sent, env.now]
        is_filled = yield from self._fill(truck, haul, release, works, times)
        self.expected[stay].remove(has_left.succeed())
        if is_filled:
            at_destination.visits[truck] = env.now + haul.drive, haul.interval
            yield env.timeout(haul.drive * pace)
        else:
            self._book(truck, haul, room, -1)
        times += [env.now, env.now]
        if is_filled and (bays := self.bays[destination]):
            with bays.request() as turn:
                yield turn
                times[-1] = env.now
                yield env.timeout(haul.tip * pace)
        del at_destination.visits[truck]
        numbers = truck, haul.haul.model, stay.loader, stay.face, destination
        self.cycles.append(Cycle._make([*numbers, haul.tonnes * is_filled, *times, env.now]))

    def _fill(
        self, truck: int, haul: Progress, release: float, works: Sequence[bool], times: list[float]
    ) -> Generator[Event, Any, bool]:
        """Queue and be filled, and note when that begins and ends. Return False if turned away."""
        env, loader = self.env, haul.stay.loader
        forecast = self.at_loaders[loader]
        forecast.visits[truck] = env.now, haul.fill
        if env.now < release - NOISE:
            yield env.timeout(release - env.now)
        if not self.ready[haul.stay].processed:
            yield self.ready[haul.stay]
        with self.loaders[loader].request() as turn:
            yield turn
            times.append(env.now)
            period = self._period(env.now)
            is_open = period < len(works) and works[period] and self.is_available[period][loader]
            if is_open:
                forecast.serve(truck, env.now)
                yield env.timeout(haul.fill * self._factor())
        del forecast.visits[truck]
        forecast.busy_until = env.now
        times.append(env.now)
        return bool(is_open)

    def _book(self, truck: int, haul: Progress, room: list[float], loads: int) -> None:
        haul.send(truck, loads)
        self.face_tonnes[haul.stay.face] -= loads * haul.tonnes
        room[haul.haul.destination] -= loads * haul.tonnes

    def _period(self, time: float) -> int:
        return int((time + NOISE) / self.span)

    def _factor(self) -> float:
        """Draw from the gamma distribution whose mean is 1."""
        if self.variance < NOISE**2:
            return 1.0
        return self.random.gammavariate(1 / self.variance, self.variance)
