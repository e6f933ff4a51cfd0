"""The rules that tell an empty truck where to go next. They know nothing of the simulator."""

from collections.abc import Sequence
from typing import Protocol

from attrs import define, field, frozen

from metaframe import within


@define
class Trip:
    """A load that an empty truck could fetch next. Times are minutes from the start of the shift.

    Args:
        loader: The loader's name.
        destination: The destination's name.
        tonnes: The size of the load.
        minutes: The minutes of driving, filling and tipping.
        arrival: When the truck would reach the loader.
        queue: How many trucks are at the loader, or on their way to it.
        wait: The minutes of queueing that the trip is expected to add, at both of its ends.
        due: When the load would be filled, if the plan's loads were spread evenly over each period.
        deadline: When the loader leaves the face, or the shift ends.
        is_assigned: Whether the load is on this truck's own list of trips.
    """

    loader: str
    destination: str
    tonnes: float
    minutes: float
    arrival: float
    queue: int
    wait: float
    due: float
    deadline: float
    is_assigned: bool = True


class DispatchRule(Protocol):
    """Chooses the next trip of each truck that has tipped its load."""

    def dispatch(self, truck: int, trips: Sequence[Trip]) -> Trip | None:
        """Choose a trip.

        Args:
            truck: The truck's number, from 0.
            trips: The trips that the plan still has for its model. There is at least one.

        Returns:
            One of the trips, or None to hold the truck and be asked again in a minute.
        """


@frozen
class FixedAssignment:
    """Each truck makes only the trips on its own list, whatever the queues."""

    def dispatch(self, truck: int, trips: Sequence[Trip]) -> Trip | None:
        """Of the `trips` that are assigned to this `truck`, choose the one that is due first."""
        own = (trip for trip in trips if trip.is_assigned)
        return min(own, key=lambda trip: trip.due, default=None)


@frozen
class ShortestQueue:
    """A truck goes to the loader that has the fewest trucks, counting those on their way."""

    def dispatch(self, truck: int, trips: Sequence[Trip]) -> Trip:
        """Of the `trips` with the shortest queue, give the `truck` the one that is due first."""
        return min(trips, key=lambda trip: (trip.queue, trip.due))


@frozen
class LookAhead:
    """A truck goes where the plan is furthest behind, unless it would have to queue there.

    Args:
        queue_weight: How many minutes behind the plan make up for one minute in a queue.
        longest_wait: The minutes of queueing above which a load is left until it is due.
    """

    queue_weight: float = field(default=10.0, validator=within(0, 1e6))
    longest_wait: float = field(default=10.0, validator=within(0))

    def dispatch(self, truck: int, trips: Sequence[Trip]) -> Trip | None:
        """Give the `truck` the most urgent of the `trips`, or hold it if none is worth the wait."""
        useful = (t for t in trips if t.wait <= self.longest_wait or t.due <= t.arrival + t.wait)
        weight = self.queue_weight
        return min(useful, key=lambda t: t.due - t.arrival + weight * t.wait, default=None)


RULES = {
    "look_ahead": LookAhead,
    "fixed_assignment": FixedAssignment,
    "shortest_queue": ShortestQueue,
}


@define
class Forecast:
    """The trucks that a loader or a destination expects, from which the next one's wait follows.

    Args:
        visits: By truck, when it is expected to arrive, and for how many minutes it is served.
        busy_until: When the truck that is being served is expected to leave.
    """

    visits: dict[int, tuple[float, float]] = field(factory=dict)
    busy_until: float = 0.0

    def serve(self, truck: int, now: float) -> None:
        """Note that the turn of a `truck` has come `now`."""
        self.busy_until = now + self.visits[truck][1]
        self.visits[truck] = now, 0.0

    def wait(self, now: float, arrival: float, minutes: float) -> float:
        """Return the minutes of queueing that one more truck adds, its own and those of others.

        Args:
            now: The time. A truck that is late is expected at once.
            arrival: When the new truck would arrive.
            minutes: For how long it would be served.
        """
        free, later = max(now, self.busy_until), []
        for time, length in sorted(self.visits.values()):
            if time <= arrival:
                free = max(free, time) + length
            else:
                later.append((time, length))
        wait = max(free - arrival, 0.0)
        delayed = arrival + wait + minutes
        for time, length in later:
            free, delayed = max(free, time), max(delayed, time)
            wait += delayed - free
            free, delayed = free + length, delayed + length
        return wait
