"""Seeded synthetic mines of realistic size and varied character."""

import numpy as np
from attrs import evolve

from metaframe_openpit import Face, GradeGoal, Loader, Mine, ProductionGoal, Truck

GRADES = {
    "Fe": (0.55, 0.67),
    "SiO2": (0.015, 0.09),
    "Al2O3": (0.005, 0.03),
    "P": (0.0003, 0.0008),
    "Mn": (0.001, 0.008),
    "LOI": (0.01, 0.05),
    "H2O": (0.06, 0.11),
    "Fines": (0.2, 0.6),
}
FLEETS = [(90, 135, 180), (50, 80), (60, 100, 140), (77, 91, 136, 177), (100, 150, 220)]


def generated_mine(seed, faces=None, trucks=None):
    """The seed sets the fleet mix, the cycle times, how tight the grades are, and the goals.

    One seed in five asks for more than the fleet can haul, and one in four gives every truck its
    own cycle times. The limits always hold around a random plan, so a feasible one exists.
    """
    rng = np.random.default_rng(seed)
    faces, trucks = faces or int(rng.integers(20, 41)), trucks or int(rng.integers(35, 66))
    sizes = FLEETS[seed % len(FLEETS)]
    models = np.sort(np.arange(trucks) % len(sizes))
    capacity, unit = np.array(sizes)[models], sizes[len(sizes) // 2]
    is_ore = np.arange(faces) < 0.7 * faces
    low, high = np.transpose(list(GRADES.values()))
    grades = rng.uniform(low, high, (faces, len(GRADES))).round(4)
    cycles = np.outer(rng.uniform(8, rng.choice([14, 22]), faces), 1 + 0.07 * models)
    cycles = (cycles * rng.uniform(0.97, 1.03, trucks) if seed % 4 == 3 else cycles).round(1)
    minutes = 60 * (utilisation := float(rng.choice([0.75, 0.85])))

    is_big = np.arange(max(2, round(trucks / 4.5))) % 2 == 1
    top_rate = np.where(is_big, 17, 10) * unit
    fits = np.where(is_big[:, None], models > 0, models < len(sizes) - 1)
    waste_loaders = max(1, round(0.3 * len(is_big)))
    sites = rng.permutation(
        [
            *rng.choice(np.flatnonzero(is_ore), len(is_big) - waste_loaders, replace=False),
            *rng.choice(np.flatnonzero(~is_ore), waste_loaders, replace=False),
        ]
    )
    rates = np.zeros(faces)
    for truck in rng.permutation(trucks)[: round(0.8 * trucks)]:
        left = minutes
        for loader in rng.integers(len(sites), size=30):
            face = sites[loader]
            has_room = rates[face] + capacity[truck] <= top_rate[loader]
            if fits[loader, truck] and cycles[face, truck] <= left and has_room:
                rates[face] += capacity[truck]
                left -= cycles[face, truck]

    def production(tonnes):
        factor = 1.9 if seed % 5 == 4 else 1
        goal = factor * (tonnes if seed % 2 else round(tonnes, -2))
        return ProductionGoal(float(goal), 0.8 * tonnes, 1.2 * goal)

    blend = (rates * is_ore) @ grades / (rates @ is_ore)
    band = rng.choice([0.04, 0.12, 0.4]) * (high - low)
    goals = blend + (seed % 3 == 0) * rng.uniform(-0.5, 0.5, len(band)) * band
    loaders = [
        Loader(f"L{n}", float(top), float(min(top // 5, rates[sites[n]])))
        for n, top in enumerate(top_rate)
    ]
    return Mine(
        faces=[
            Face(
                f"F{n}",
                "ore" if is_ore[n] else "waste",
                float(max(rates[n], unit * rng.integers(12, 22))),
                grades=dict(zip(GRADES, grades[n].tolist(), strict=True)),
            )
            for n in range(faces)
        ],
        loaders=loaders,
        trucks=[
            Truck(
                f"T{n}",
                float(capacity[n]),
                tuple(loader.name for loader, ok in zip(loaders, fits[:, n], strict=True) if ok),
                max_utilization=utilisation,
                cycle_minutes={f"F{face}": float(cycles[face, n]) for face in range(faces)},
            )
            for n in range(trucks)
        ],
        ore=production(rates @ is_ore),
        waste=production(rates @ ~is_ore),
        quality={
            name: GradeGoal(*(round(float(x), 6) for x in (goal, max(goal - room, 0), goal + room)))
            for name, goal, room in zip(GRADES, goals, band, strict=True)
        },
    )


def shuffled(mine, seed):
    """The same mine with its faces, loaders and trucks in another order."""
    rng = np.random.default_rng(seed)
    parts = {name: getattr(mine, name) for name in ("faces", "loaders", "trucks")}
    return evolve(mine, **{k: [v[n] for n in rng.permutation(len(v))] for k, v in parts.items()})


def mixed_mine(seed):
    """A small mine with several truck models, where a truck can just be saved, or just not."""
    return generated_mine(seed, faces=16 + seed % 7, trucks=30 + seed % 11)


def capped_mine(seed):
    """A mine of the public ones' size and shape, but most faces yield less than a loader can dig.

    The goals are those of a random plan that works its faces nearly flat out, so a plan exists.
    Trucks have one size or two. With one seed in four, each of them fits every loader.
    """
    rng = np.random.default_rng(seed)
    faces, waste_faces, loaders = (17, 5, 8) if seed % 2 else (26, 4, 7)
    is_ore = np.arange(faces) < faces - waste_faces
    top_rate, least = rng.choice([800.0, 900, 1000, 1100], loaders), 250.0
    load = np.where(np.arange(loaders) % 2 * (seed % 3), 80, 50)
    caps = 50.0 * rng.integers(10, 22, faces)
    sites = [*rng.choice(np.flatnonzero(is_ore), loaders - 2, replace=False), faces - 2, faces - 1]
    rates = np.zeros(faces)
    rates[sites] = (
        np.minimum(top_rate, caps[sites]) // load - rng.integers(2, size=loaders)
    ) * load

    means = rng.uniform(0.01, 0.045, rng.choice([5, 10]))
    grades = (means * rng.uniform(0.6, 1.4, (faces, len(means)))).round(4)
    goals = (rates * is_ore) @ grades / (rates @ is_ore) * rng.uniform(0.97, 1.03, len(means))
    names, cycles = [f"G{n}" for n in range(len(means))], rng.uniform(8.5, 9.9, faces).round(1)
    sizes, utilisation = sorted(set(load.tolist())), float(rng.choice([0.75, 0.85]))
    fitting = {size: tuple(f"L{n}" for n in np.flatnonzero(load == size)) for size in sizes}
    fitting = dict.fromkeys(sizes) if seed % 4 == 3 else fitting
    return Mine(
        faces=[
            Face(
                f"F{n}",
                "ore" if is_ore[n] else "waste",
                float(caps[n]),
                float(cycles[n]),
                dict(zip(names, grades[n].tolist(), strict=True)),
            )
            for n in range(faces)
        ],
        loaders=[Loader(f"L{n}", float(top), least) for n, top in enumerate(top_rate)],
        trucks=[
            Truck(f"T{size}-{n}", float(size), fitting[size], max_utilization=utilisation)
            for size in sizes
            for n in range(40 // len(sizes))
        ],
        ore=ProductionGoal(float(rates @ is_ore)),
        waste=ProductionGoal(float(rates @ ~is_ore)),
        quality={
            name: GradeGoal(*(round(float(goal * factor), 4) for factor in (1, 0.75, 1.25)))
            for name, goal in zip(names, goals, strict=True)
        },
    )
