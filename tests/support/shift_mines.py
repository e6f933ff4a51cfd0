"""Synthetic shift mines, and two independent answers for them: a scorer and an exact solver.

Both answers read a `Mine` by its names, and share no code with the plugin.
"""

import math
import random
from collections import Counter, defaultdict
from itertools import product

import highspy
from attrs import evolve

from metaframe_shift import (
    Destination,
    Face,
    GradeGoal,
    Loader,
    Lock,
    Mine,
    Outage,
    Route,
    Truck,
)

TOLERANCE = 1e-6


def generated_mine(seed, faces=12, loaders=5, periods=4):
    """A copper-gold mine for 12 hours. It needs at least 4 loaders, and as many faces."""
    rng = random.Random(seed)
    pattern = "sulphide", "waste", "sulphide", "oxide", "waste", "sulphide"
    pit = [_face(rng, f"F{n + 1:02}", pattern[n % 6]) for n in range(faces)]
    diggers = []
    for n, face in enumerate(rng.sample(pit, loaders)):
        kind, rates, *move = ("WL", (9, 14), 15, 60) if n % 3 == 2 else ("EX", (18, 27), 45, 300)
        diggers.append(
            Loader(f"{kind}{n + 1:02}", 100 * rng.randint(*rates), 0.8, face.name, *move)
        )
    total = 0.8 * sum(each.rate for each in diggers)

    crushers = 1 + loaders // 8
    feed = round(0.38 * total / crushers, -1)
    targets = []
    for n in range(crushers):
        quality = {
            "Cu": GradeGoal(round(0.66 + 0.06 * (n % 3), 2), 0.55, 0.9, weight_under=3),
            "Au": GradeGoal(0.4, weight_over=0),
            "As": GradeGoal(max=190),
        }
        rates = feed, round(0.8 * feed), round(1.1 * feed)
        targets.append(Destination(f"Crusher {n + 1}", ("sulphide",), *rates, 4, 1, quality))
    tenth, dumped = round(0.1 * total, -1), round(0.15 * total, -1)
    targets += [
        Destination("Leach pad", ("oxide",), tenth, weight_under=2, weight_over=0),
        Destination("Stockpile", ("sulphide",), max=tenth),
        Destination("North dump", ("waste",), dumped, weight_under=1.5, weight_over=0),
        Destination("South dump", ("waste",), dumped, weight_under=1.5, weight_over=0),
    ]
    shovels = tuple(each.name for each in diggers if each.name.startswith("EX"))
    return Mine(
        periods=periods,
        period_minutes=720 / periods,
        grades={"Cu": "%", "Au": "g/t", "As": "ppm"},
        faces=tuple(pit),
        loaders=tuple(diggers),
        trucks=(
            Truck("Large", round(total / 800), 180, shovels, 0.8, 500),
            Truck("Small", round(total / 590), 91, None, 0.8, 300),
        ),
        destinations=tuple(targets),
        routes=tuple(
            Route(face.name, target.name, round(rng.uniform(12, 26), 1))
            for target, face in product(targets, pit)
            if face.material in target.materials
        ),
    )


def _face(rng, name, material):
    copper, gold = round(rng.uniform(0.35, 1.3), 3), round(rng.uniform(0.1, 0.9), 3)
    grades = {"Cu": copper, "Au": gold, "As": round(40 + 280 * rng.random() ** 2)}
    return Face(name, material, {} if material == "waste" else grades, 500 * rng.randint(18, 42))


def tiny_mine(seed, rules=True):
    """A mine with each optional feature drawn at random. About one in ten has no feasible plan.

    Without `rules`, it has no outages and no locks.
    """
    rng = random.Random(seed)

    def some(chance=0.5, **options):
        return {name: value for name, value in options.items() if rng.random() < chance}

    def weights():
        return some(weight_under=rng.choice([0, 2, 5]), weight_over=rng.choice([0, 0.5, 3]))

    periods, minutes = rng.randint(1, 3), rng.choice([20, 30, 40])
    faces = []
    for n in range(rng.randint(2, 4)):
        material = "ore" if n == 0 or rng.random() < 0.6 else "waste"
        grades = {"Cu": round(rng.uniform(0.3, 1.2), 2), "As": rng.randrange(50, 300, 10)}
        options = some(0.4, tonnes=rng.randrange(100, 900, 50), max_loaders=2)
        faces.append(Face(f"F{n + 1}", material, grades if material == "ore" else {}, **options))
    loaders = [
        Loader(
            f"L{n + 1}",
            rng.randrange(400, 1000, 50),
            **some(max_utilization=rng.choice([0.7, 0.85]), at=rng.choice(faces).name),
            **some(0.7, move_minutes=rng.choice([5, 10, 15]), move_cost=rng.choice([10, 40, 150])),
        )
        for n in range(rng.randint(2, 3))
    ]
    names = [each.name for each in loaders]
    trucks = [
        Truck(
            f"T{n + 1}",
            rng.randint(2, 6),
            capacity,
            **some(0.3, loaders=tuple(sorted(rng.sample(names, len(names) - 1)))),
            **some(0.7, max_utilization=rng.choice([0.8, 0.9]), cost=rng.choice([10, 30, 80])),
        )
        for n, capacity in enumerate(rng.sample([60, 90, 130], rng.randint(1, 2)))
    ]

    goal = rng.randrange(400, 1200, 50)
    quality = some(
        0.7,
        Cu=GradeGoal(goal=0.7, **some(0.3, min=0.5, max=1.0), **weights()),
        As=GradeGoal(max=rng.choice([180, 250]), **some(0.3, goal=150)),
    )
    limits = some(0.4, min=goal / 2, max=1.2 * goal)
    targets = [Destination("Crusher", ("ore",), goal, quality=quality, **limits, **weights())]
    if rng.random() < 0.8:
        takes = rng.choice([("waste",), ("waste", "ore")])
        options = some(0.8, goal=rng.randrange(200, 900, 50)) | some(0.2, max=900)
        targets.append(Destination("Dump", takes, **options, **weights()))
    routes = [
        Route(face.name, target.name, rng.randint(6, 20))
        for face, target in product(faces, targets)
        if rng.random() < (0.9 if face.material in target.materials else 0.1)
        or (face, target) == (faces[0], targets[0])
    ]

    def span():
        first = rng.randint(1, periods)
        return {"first_period": first, **some(last_period=rng.randint(first, periods))}

    outages = some(
        0.25,
        loader=Outage(rng.choice(names), **span()),
        truck=Outage(rng.choice(trucks).name, **span(), **some(0.8, count=rng.randint(1, 2))),
    )
    locks = some(0.25, lock=Lock(rng.choice(names), rng.choice(faces).name, **span()))
    return Mine(
        periods=periods,
        period_minutes=minutes,
        grades={"Cu": "%", "As": "ppm"},
        faces=tuple(faces),
        loaders=tuple(loaders),
        trucks=tuple(trucks),
        destinations=tuple(targets),
        routes=tuple(routes),
        outages=tuple(outages.values()) if rules else (),
        locks=tuple(locks.values()) if rules else (),
    )


def score(mine, plan):
    """Return the cost of a plan, given as a result file holds it, and the limits that it breaks."""
    faces, trucks = ({x.name: x for x in part} for part in (mine.faces, mine.trucks))
    rates, routes = {each.name: each.rate for each in mine.loaders}, _usable_routes(mine)
    cost, broken, dug, fleet = 0.0, [], Counter(), Counter()
    before = {each.name: each.at for each in mine.loaders}
    assert len(plan["periods"]) == mine.periods

    def require(holds, *limit):
        if not holds:
            broken.append(" ".join(map(str, limit)))

    for p, period in enumerate(plan["periods"], 1):
        sites, busy, arrivals = period["loaders"], Counter(), defaultdict(list)
        for haul in (each for each in period["hauls"] if each["loads"]):
            loader, truck, loads = haul["loader"], trucks[haul["truck"]], haul["loads"]
            way = sites[loader], haul["destination"]
            require(way in routes and _fits(truck, loader) and loads > 0, "haul", p, *way)
            tonnes = loads * truck.capacity
            busy["loader", loader] += 60 * tonnes / rates[loader]
            busy["truck", truck.name] += 60 * tonnes / rates[loader] + loads * routes.get(way, 0)
            dug[way[0]] += tonnes
            arrivals[way[1]].append((tonnes, faces[way[0]].grades))

        for loader in mine.loaders:
            name, minutes = loader.name, mine.period_minutes
            if before[name] not in (None, sites[name]):
                cost, minutes = cost + loader.move_cost, minutes - loader.move_minutes
                require(not _is_stuck(mine, name, p), "move", p, name)
            allowed = 0 if _rules(mine.outages, p, name=name) else loader.max_utilization * minutes
            require(busy["loader", name] <= allowed + TOLERANCE, "loader", p, name)
            for lock in _rules(mine.locks, p, loader=name):
                require(sites[name] == lock.face, "lock", p, name)
        before = sites
        for face, crew in Counter(f for k, f in sites.items() if busy["loader", k]).items():
            require(crew <= faces[face].max_loaders, "max_loaders", p, face)
        for name, truck in trucks.items():
            share = busy["truck", name] and busy["truck", name] / _truck_minutes(mine, truck)
            fleet[name] = max(fleet[name], needed := math.ceil(share - TOLERANCE))
            require(needed <= _trucks_left(mine, truck, p), "trucks", p, name)

        for target in mine.destinations:
            tonnes, hours = sum(t for t, _ in arrivals[target.name]), mine.period_minutes / 60
            require(_is_within(tonnes / hours, target), "rate", p, target.name)
            if target.goal is not None:
                cost += _weighted(tonnes - target.goal * hours, target)
            for name, grade in target.quality.items() if tonnes else ():
                mean = sum(t * grades.get(name, 0) for t, grades in arrivals[target.name]) / tonnes
                require(_is_within(mean, grade), name, p, target.name)
                if grade.goal is not None:
                    cost += _weighted(tonnes * (mean - grade.goal) / grade.goal, grade)

    for name, face in faces.items():
        require(face.tonnes is None or dug[name] <= face.tonnes + TOLERANCE, "tonnes", name)
    return cost + sum(fleet[name] * truck.cost for name, truck in trucks.items()), broken


def optimum(mine):
    """Return the least cost of a feasible plan, as HiGHS proves it, or None if there is none."""
    return (solved := exact_plan(mine)) and solved[0]


def exact_plan(mine, seconds=math.inf):
    """Return the least cost that is found and a plan that has it, or None if none is."""
    h = highspy.Highs()
    options = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "time_limit": float(seconds)}
    for option in options.items():
        h.setOptionValue(*option)
    periods, span, routes = range(1, mine.periods + 1), mine.period_minutes, _usable_routes(mine)
    faces = {each.name: each for each in mine.faces}
    stands, loads, sums = {}, {}, defaultdict(highspy.highs_linear_expression)

    for p, loader in product(periods, mine.loaders):
        k = loader.name
        moves = h.addVariable(ub=1 - _is_stuck(mine, k, p), obj=loader.move_cost)
        for f in faces:
            stands[p, k, f], works = h.addBinary(), h.addBinary()
            h.addConstr(works <= stands[p, k, f])
            sums["crew", p, f] += works
            if p > 1 or loader.at is not None:
                was_there = stands[p - 1, k, f] if p > 1 else int(loader.at == f)
                h.addConstr(moves >= stands[p, k, f] - was_there)
            for target, truck in product(mine.destinations, mine.trucks):
                if (f, target.name) in routes and _fits(truck, k):
                    n = loads[p, k, f, target.name, truck.name] = h.addIntegral()
                    fill = 60 * truck.capacity / loader.rate
                    sums["filling", p, k, f] += fill * n
                    sums["driving", p, truck.name] += (fill + routes[f, target.name]) * n
                    sums["dug", f] += truck.capacity * n
                    sums["tonnes", p, target.name] += truck.capacity * n
                    sums["tonnes", p, target.name, f] += truck.capacity * n
            h.addConstr(sums["filling", p, k, f] <= loader.max_utilization * span * works)
        h.addConstr(sum(stands[p, k, f] for f in faces) == 1)
        share = 0 if _rules(mine.outages, p, name=k) else loader.max_utilization
        filling = sum(sums["filling", p, k, f] for f in faces)
        h.addConstr(filling + share * loader.move_minutes * moves <= share * span)
        for lock in _rules(mine.locks, p, loader=k):
            h.addConstr(stands[p, k, lock.face] == 1)

    zero = h.addVariable(ub=0)  # It keeps a row with no hauls from being empty.

    def charge(excess, goal):
        under, over = h.addVariable(obj=goal.weight_under), h.addVariable(obj=goal.weight_over)
        h.addConstr(excess + under - over == 0)

    def content_over(level, grade, *at):
        excess = {f: face.grades.get(grade, 0) - level for f, face in faces.items()}
        return sum((excess[f] * sums["tonnes", *at, f] for f in faces), zero)

    for f, face in faces.items():
        for p in periods:
            h.addConstr(sums["crew", p, f] <= face.max_loaders)
        if face.tonnes is not None:
            h.addConstr(zero + sums["dug", f] <= face.tonnes)
    for truck in mine.trucks:
        needed, minutes = h.addIntegral(obj=truck.cost), _truck_minutes(mine, truck)
        for p in periods:
            h.addConstr(sums["driving", p, truck.name] <= minutes * needed)
            left = _trucks_left(mine, truck, p)
            h.addConstr(zero + sums["driving", p, truck.name] <= minutes * left)
    for p, target in product(periods, mine.destinations):
        tonnes = zero + sums["tonnes", p, target.name]
        h.addConstr(tonnes >= target.min * span / 60)
        if target.max is not None:
            h.addConstr(tonnes <= target.max * span / 60)
        if target.goal is not None:
            charge(tonnes - target.goal * span / 60, target)
        for name, grade in target.quality.items():
            h.addConstr(content_over(grade.min, name, p, target.name) >= 0)
            if grade.max is not None:
                h.addConstr(content_over(grade.max, name, p, target.name) <= 0)
            if grade.goal is not None:
                charge(content_over(grade.goal, name, p, target.name) * (1 / grade.goal), grade)

    h.run()
    assert h.getModelStatus().name in ("kOptimal", "kInfeasible", "kTimeLimit")
    if h.getInfo().primal_solution_status != highspy.kSolutionStatusFeasible:
        return None
    plan = [{"loaders": {}, "hauls": []} for _ in periods]
    for (p, k, f), variable in stands.items():
        if round(h.val(variable)):
            plan[p - 1]["loaders"][k] = f
    for (p, k, _, target, truck), variable in loads.items():
        if n := round(h.val(variable)):
            haul = {"loader": k, "destination": target, "truck": truck, "loads": n}
            plan[p - 1]["hauls"].append(haul)
    return h.getObjectiveValue(), {"periods": plan}


def _usable_routes(mine):
    material = {each.name: each.material for each in mine.faces}
    takes = {each.name: each.materials for each in mine.destinations}
    usable = (each for each in mine.routes if material[each.face] in takes[each.destination])
    return {(each.face, each.destination): each.minutes for each in usable}


def _fits(truck, loader):
    return truck.loaders is None or loader in truck.loaders


def _rules(rules, period, **wanted):
    """The outages or the locks that hold in this period, and whose field has the wanted value."""
    ((field, value),) = wanted.items()
    own = (each for each in rules if getattr(each, field) == value)
    return [each for each in own if each.first_period <= period <= (each.last_period or period)]


def _is_stuck(mine, loader, period):
    """A loader that is out stays where it is, unless a lock puts it somewhere."""
    is_out = bool(_rules(mine.outages, period, name=loader))
    return is_out and not _rules(mine.locks, period, loader=loader)


def _trucks_left(mine, truck, period):
    outages = _rules(mine.outages, period, name=truck.name)
    out = sum(truck.count if each.count is None else each.count for each in outages)
    return max(0, truck.count - out)


def _truck_minutes(mine, truck):
    return truck.max_utilization * mine.period_minutes


def _is_within(value, limits):
    return limits.min - TOLERANCE <= value and (
        limits.max is None or value <= limits.max + TOLERANCE
    )


def _weighted(excess, goal):
    return excess * goal.weight_over if excess > 0 else -excess * goal.weight_under


def changed(mine, part, name, **values):
    """The mine with new values in one of its faces, loaders, trucks or destinations."""
    items = [evolve(each, **values) if each.name == name else each for each in getattr(mine, part)]
    return evolve(mine, **{part: items})


def is_feasible(mine):
    """Ask the exact solver. It is quicker with no costs."""
    limits = [
        evolve(d, goal=None, quality={name: evolve(g, goal=None) for name, g in d.quality.items()})
        for d in mine.destinations
    ]
    loaders = [evolve(each, move_cost=0) for each in mine.loaders]
    trucks = [evolve(each, cost=0) for each in mine.trucks]
    return optimum(evolve(mine, destinations=limits, loaders=loaders, trucks=trucks)) is not None


SMALL = Mine(
    start_hour=6.5,
    periods=3,
    period_minutes=60,
    grades={"Cu": "%", "Au": "g/t"},
    faces=[
        Face("Rich", "ore", {"Cu": 1.2, "Au": 0.5}, 9000),
        Face("Poço", "ore", {"Cu": 0.4, "Au": 1.25}, max_loaders=2),
        Face("Cut", "waste"),
    ],
    loaders=[Loader("EX01", 1200, 0.85, "Rich", 30, 100), Loader("WL01", 600)],
    trucks=[Truck("Big", 8, 100, ["EX01"], cost=50), Truck("Small", 6, 50)],
    destinations=[
        Destination(
            "Mill",
            ["ore"],
            1200,
            900,
            1500,
            quality={"Cu": GradeGoal(0.8, 0.6, 1.1), "Au": GradeGoal(max=1)},
        ),
        Destination("Dump", ["waste"], 300),
    ],
    routes=[Route("Rich", "Mill", 15), Route("Poço", "Mill", 12.5), Route("Cut", "Dump", 10)],
)
"""A mine that can be checked by hand. The mill needs EX01, and ore from both faces."""
