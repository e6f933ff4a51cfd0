"""One loader and its trucks, as a shift mine or an hourly mine, and their exact throughput."""

from math import perm


def finite_source_throughput(trucks, fill, route):
    """Return the loads a minute of the queue M/M/1//N, from the chance that its server is idle."""
    idle = 1 / sum(perm(trucks, n) * (fill / route) ** n for n in range(trucks + 1))
    return (1 - idle) / fill


def one_loader_for_a_shift(trucks, fill, route, periods, minutes):
    """Return the mine as TOML, and a plan that keeps the trucks or the loader busy throughout."""
    mine = f"""
        problem = "shift"
        periods = {periods}
        period_minutes = {minutes}
        faces = [{{ name = "Pit", material = "ore" }}]
        loaders = [{{ name = "Shovel", rate = {6000 / fill} }}]
        trucks = [{{ name = "Truck", count = {trucks}, capacity = 100 }}]
        destinations = [{{ name = "ore", materials = ["ore"] }}]
        routes = [{{ face = "Pit", destination = "ore", minutes = {route} }}]
    """
    loads = int(min(minutes / fill, trucks * minutes / (fill + route)))
    haul = {"loader": "Shovel", "destination": "ore", "truck": "Truck", "loads": loads}
    return mine, {"periods": [{"loaders": {"Shovel": "Pit"}, "hauls": [haul]}] * periods}


def one_loader_for_an_hour(trucks, fill, route):
    """Likewise for an hourly mine, whose cycle time includes filling."""
    mine = f"""
        ore = {{ goal = 1000 }}
        faces = [{{ name = "Pit", material = "ore", cycle_minutes = {fill + route} }}]
        loaders = [{{ name = "Shovel", max_rate = {6000 / fill} }}]
        trucks = [{", ".join(f'{{ name = "T{n}", capacity = 100 }}' for n in range(trucks))}]
    """
    loads = int(min(60 / fill, trucks * 60 / (fill + route)))
    trips = {f"T{n}": (loads + n) // trucks for n in range(trucks)}
    return mine, {"loaders": {"Pit": "Shovel"}, "trips": {"Pit": trips}}
