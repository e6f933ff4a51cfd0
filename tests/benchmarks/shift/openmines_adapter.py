"""Turn a mine of OpenMines into a shift mine, and a plan and a rule into one of its dispatchers.

The dispatcher knows the map, the equipment, its own orders, and which trucks are on which road. It
learns the delays from the trucks that arrive, and never reads the simulator's list of events.
"""

from collections import Counter
from statistics import linear_regression

import numpy as np
from openmines.src.dispatcher import BaseDispatcher

from metaframe_shift import Destination, Face, Loader, Mine, Route, Trip, Truck
from metaframe_shift.simulation.dispatch import Forecast


def shift_mine(config):
    """One period, in which to move all that can be moved.

    A dispatcher chooses a site but not a shovel, so each site is a face with one loader, which has
    the rate of all its shovels. The further time that a truck spends at one of several shovels is
    part of the route. Trucks have a small cost, so that the plan prefers short routes.
    """
    models, roads = config["charging_site"]["trucks"], config["road"]
    counts = [each["count"] for each in models]
    load, speed = (
        np.average([m[key] for m in models], weights=counts) for key in ("capacity", "speed")
    )
    loaders, routes = [], []
    for s, site in enumerate(config["load_sites"]):
        rate = sum(each["tons"] / each["cycle_time"] for each in site["shovels"])
        loaders.append(
            Loader(site["name"], 60 * rate, at=site["name"], move_minutes=config["sim_time"])
        )
        for d, dump in enumerate(config["dump_sites"]):
            distance = roads["l2d_road_matrix"][s][d] + roads["d2l_road_matrix"][s][d]
            stops = (len(site["shovels"]) - 1) * load / rate + dump["dumpers"][0]["cycle_time"]
            routes.append(Route(site["name"], dump["name"], float(60 * distance / speed + stops)))
    everything = sum(each.rate for each in loaders)
    return Mine(
        periods=1,
        period_minutes=config["sim_time"],
        faces=[Face(each.name, "rock") for each in loaders],
        loaders=loaders,
        trucks=[Truck(each["type"], each["count"], each["capacity"], cost=1) for each in models],
        destinations=[
            Destination(each["name"], ["rock"], goal=everything) for each in config["dump_sites"]
        ],
        routes=routes,
    )


class Dispatcher(BaseDispatcher):
    """Offers a rule the trips from each site that the plan works, and gives its choice as an order.

    The dumps all take the same rock, so each is offered. A trip's `wait` counts the queue at the
    site, and all the time beyond that of the plan's routes: detours and crowded roads.
    """

    def __init__(self, shift, solution, rule):
        super().__init__()
        self.name, self.rule, self.end = "metaframe", rule, shift.mine.period_minutes
        plan, data = shift.figures(solution), shift.data
        tonnes = plan.loads[0] @ data.capacity
        self.planned, self.rate = tonnes.sum(axis=1), data.rate / 60
        routes = data.route_minutes[plan.site[0]]
        self.route = (tonnes * routes).sum(axis=1) / np.maximum(self.planned, 1)
        self.sent = np.zeros(len(tonnes))
        self.queues = [Forecast() for _ in tonnes]
        self.on_road, self.journeys, self.seen, self.line = Counter(), {}, [], (0, 0)

    def give_init_order(self, truck, mine):
        return self.to_site(truck, mine, None, mine.road.charging_to_load)

    def give_back_order(self, truck, mine):
        dump = mine.dump_sites.index(truck.current_location)
        return self.to_site(truck, mine, dump, mine.road.d2l_road_matrix[:, dump])

    def to_site(self, truck, mine, dump, distances):
        now, pace, trips = mine.env.now, 60 / truck.truck_speed, {}
        self.observe(mine)
        for s in np.flatnonzero(self.planned):
            drive = pace * distances[s] + self.delay(truck.current_location, mine.load_sites[s])
            fill = truck.truck_capacity / self.rate[s]
            queue = self.queues[s].wait(now, now + drive, fill)
            for d in range(len(mine.dump_sites)):
                trips[s, d] = self.trip(truck, mine, s, d, drive, queue)
        s, _ = self.choose(truck, mine, trips)
        self.sent[s] += truck.truck_capacity
        self.queues[s].visits[truck] = trips[s, 0].arrival, truck.truck_capacity / self.rate[s]
        self.set_out(truck, mine, mine.load_sites[s], pace * distances[s])
        return s

    def give_haul_order(self, truck, mine):
        s = mine.load_sites.index(truck.current_location)
        del self.queues[s].visits[truck]
        self.observe(mine)
        trips = {(s, d): self.trip(truck, mine, s, d, 0, 0) for d in range(len(mine.dump_sites))}
        _, d = self.choose(truck, mine, trips)
        drive = 60 / truck.truck_speed * mine.road.l2d_road_matrix[s, d]
        self.set_out(truck, mine, mine.dump_sites[d], drive)
        return d

    def trip(self, truck, mine, s, d, drive, queue):
        site, dump, road, pace = (
            mine.load_sites[s],
            mine.dump_sites[d],
            mine.road,
            60 / truck.truck_speed,
        )
        back = road.d2l_road_matrix[self.planned > 0]
        # A dump that is far from every site costs the next trip that much more.
        onward = road.l2d_road_matrix[s, d] + back[:, d].min() - back.min()
        minutes = drive + pace * onward + self.delay(site, dump)
        minutes += len(site.shovel_list) * truck.truck_capacity / self.rate[s]
        return Trip(
            loader=site.name,
            destination=dump.name,
            tonnes=truck.truck_capacity,
            minutes=minutes,
            arrival=mine.env.now + drive,
            queue=len(self.queues[s].visits),
            wait=queue + minutes - self.route[s],
            due=self.end * self.sent[s] / self.planned[s],
            deadline=self.end,
        )

    def choose(self, truck, mine, trips):
        chosen = self.rule.dispatch(mine.trucks.index(truck), list(trips.values()))
        chosen = chosen or min(trips.values(), key=lambda trip: trip.wait)  # It cannot be held.
        return next(key for key, trip in trips.items() if trip is chosen)

    def delay(self, start, end):
        slope, intercept = self.line
        return slope * self.on_road[start, end] + intercept

    def set_out(self, truck, mine, end, minutes):
        road = truck.current_location, end
        if road[0] is not mine.charging_site:
            self.journeys[truck] = end, mine.env.now + minutes, self.on_road[road]

    def observe(self, mine):
        """Count the trucks on each road, and fit a line to the delays of those that arrived."""
        moving = (truck for truck in mine.trucks if truck.status == "moving")
        self.on_road = Counter((each.current_location, each.target_location) for each in moving)
        for truck, (end, expected, ahead) in list(self.journeys.items()):
            if truck.current_location is end:
                del self.journeys[truck]
                self.seen.append((ahead, mine.env.now - expected))
        if len({ahead for ahead, _ in self.seen}) > 1:
            self.line = np.maximum(linear_regression(*zip(*self.seen, strict=True)), 0)
