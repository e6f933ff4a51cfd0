"""Synthetic deposits, and a plain evaluation that shares no code with the plugin."""

import math
from itertools import product

import numpy as np
from attrs import evolve

from metaframe_blocks import Deposit
from metaframe_blocks.model.graph import graph_of
from metaframe_blocks.pits.closure import maximum_closure

SLOPES = {5: [(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1)], 9: list(product((-1, 0, 1), repeat=2))}


def generated_deposit(seed, shape=(30, 30, 12), periods=20, slope=5):
    """Pods of ore under cover. Both the mine and the mill are short of capacity."""
    rng, size = np.random.default_rng(seed), np.array(shape)
    positions = np.indices(shape).reshape(3, -1).T
    grade = np.zeros(len(positions))
    for _ in range(6):
        centre = size * rng.uniform([0.3, 0.3, 0.15], [0.7, 0.7, 0.65])
        reach = size * rng.uniform([0.07, 0.07, 0.15], [0.17, 0.17, 0.35])
        grade += rng.uniform(0.4, 1) * np.exp(-(((positions - centre) / reach) ** 2).sum(axis=1))
    grade *= rng.lognormal(0, 0.35, len(grade))
    tonnes = rng.integers(900, 1100, len(grade)) * 10.0
    is_ore = 60 * grade > 10
    values = (tonnes * (is_ore * (60 * grade - 10) - 2.5)).round()
    arcs = []
    for step in SLOPES[slope]:
        above = positions + np.array([*step, 1])
        inside = ((above >= 0) & (above < size)).all(axis=1)
        arcs.append([np.flatnonzero(inside), np.ravel_multi_index(above[inside].T, shape)])
    arcs, amounts = np.hstack(arcs).T, np.column_stack([tonnes, tonnes * is_ore])
    reserves = amounts[maximum_closure(values, graph_of(len(values), arcs))].sum(axis=0)
    upper = np.tile((reserves * [rng.uniform(1.1, 1.4), 1.15] / periods).round(-3), (periods, 1))
    lower = np.full(upper.shape, -np.inf)
    return Deposit(values, arcs, amounts, lower, upper, 0.1, f"synthetic {seed}", False, positions)


def tiny_deposit(seed, blocks=7):
    """Any precedences, any kind of limit, and ids in no useful order."""
    rng = np.random.default_rng(seed)
    periods, resources, ids = rng.integers(1, 4), rng.integers(0, 3), rng.permutation(blocks)
    arcs = [(ids[a], ids[b]) for a in range(blocks) for b in range(a) if rng.random() < 0.25]
    amounts = rng.choice([0, 1, 2, 3.5], (blocks, resources))
    upper = rng.choice([2, 4, 5.5, np.inf], (periods, resources))
    lower = np.minimum(rng.choice([-np.inf] * 4 + [1, 3], upper.shape), upper)
    values = rng.uniform(-6, 10, blocks).round(2)
    return Deposit(values, arcs, amounts, lower, upper, float(rng.choice([0, 0.1, 0.5])))


def tiny_with_destinations(seed, blocks=5):
    """Two destinations, or three. Some amounts are negative, as those of a limit on a grade are."""
    deposit, rng = tiny_deposit(seed, blocks), np.random.default_rng(seed)
    shape = blocks, 2 + (seed % 4 == 0 and deposit.periods < 3)
    amounts = rng.choice([0, 0, 1, 2, 3.5, -1.5 * (seed % 2)], (*shape, deposit.resources))
    return evolve(deposit, values=rng.uniform(-8, 10, shape).round(2), amounts=amounts)


def write_minelib(deposit, path):
    """Write the model file at `path`, and its companions."""
    kind = "UPIT" if deposit.is_pit else "CPIT"
    lines = ["% A synthetic deposit.", f"NAME: {deposit.name}", f"TYPE: {kind}"]
    lines += [f"NBLOCKS: {deposit.blocks}"]
    if not deposit.is_pit:
        lines += [
            f"NPERIODS: {deposit.periods}",
            f"NRESOURCE_SIDE_CONSTRAINTS: {deposit.resources}",
        ]
        lines += [f"DISCOUNT_RATE: {deposit.discount_rate}", "RESOURCE_CONSTRAINT_LIMITS:"]
        for resource, period in product(range(deposit.resources), range(deposit.periods)):
            low, high = deposit.lower[period, resource], deposit.upper[period, resource]
            span = f"G {low:.12g}" if high == np.inf else f"I {low:.12g} {high:.12g}"
            lines.append(f"{resource} {period} {f'L {high:.12g}' if low == -np.inf else span}")
        lines.append("RESOURCE_CONSTRAINT_COEFFICIENTS:")
        cells = np.argwhere(deposit.amounts)
        lines += [f"{b} {r} {deposit.amounts[b, r]:.12g}" for b, r in cells]
    lines += ["OBJECTIVE_FUNCTION:", *(f"{b} {v:.12g}" for b, v in enumerate(deposit.values))]
    path.write_text("\n".join([*lines, "EOF\n"]))
    above = [[] for _ in range(deposit.blocks)]
    for block, other in deposit.arcs.tolist():
        above[block].append(other)
    rows = {".prec": [[len(each), *each] for each in above]}
    if deposit.positions is not None:
        rows[".blocks"] = deposit.positions.tolist()
    for suffix, table in rows.items():
        text = "".join(" ".join(map(str, [n, *row])) + "\n" for n, row in enumerate(table))
        path.with_suffix(suffix).write_text(f"% A synthetic deposit.\n{text}")
    return path


def plain_value(deposit, periods, destinations=None):
    """The net present value, or None if a precedence or a limit is broken."""
    when = [math.inf if period is None else period for period in periods]
    if any(when[above] > when[block] for block, above in deposit.arcs.tolist()):
        return None
    values, amounts, total = deposit.values.tolist(), deposit.amounts.tolist(), 0.0
    if destinations:
        values, amounts = (
            [row[sent or 0] for row, sent in zip(rows, destinations, strict=True)]
            for rows in (values, amounts)
        )
    for period in range(deposit.periods):
        mined = [block for block, each in enumerate(when) if each == period]
        total += math.fsum(values[block] for block in mined) / (1 + deposit.discount_rate) ** period
        for resource in range(deposit.resources):
            used = math.fsum(amounts[block][resource] for block in mined)
            low, high = deposit.lower[period, resource], deposit.upper[period, resource]
            if not low - 1e-6 <= used <= high + 1e-6:
                return None
    return total


def best_by_brute_force(deposit):
    places = [*product(range(deposit.periods), deposit.destinations or [None]), (None, None)]
    every = (zip(*each, strict=True) for each in product(places, repeat=deposit.blocks))
    has_choice = bool(deposit.destinations)
    values = (plain_value(deposit, periods, has_choice and sent) for periods, sent in every)
    return max((value for value in values if value is not None), default=None)
