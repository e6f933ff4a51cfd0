"""Show a deposit as it was read, with its ultimate pit."""

from collections.abc import Iterator

import numpy as np
from attrs import evolve

from metaframe import Table
from metaframe.compiled import Floats
from metaframe_blocks.diagnostics.production import (
    best_destinations,
    production_of,
    ratio,
    weights_of,
)
from metaframe_blocks.diagnostics.schedule_tables import pit_table
from metaframe_blocks.diagnostics.suspicious_values import pit_warnings
from metaframe_blocks.diagnostics.wording import (
    as_given,
    figure,
    grade_unit,
    resource_names,
    with_unit,
)
from metaframe_blocks.model.block_model import BlockModel
from metaframe_blocks.model.deposit import Deposit, best_amounts
from metaframe_blocks.model.graph import Mask
from metaframe_mining.wording import significant, span


def deposit_tables(deposit: Deposit, pit: Mask) -> list[Table]:
    """Tables of the deposit's size, its grades and costs, its ultimate pit and its limits."""
    model = deposit.model
    facts = {"Blocks": f"{deposit.blocks:,}"}
    facts |= _grid(model) if model else {"Precedences": f"{len(deposit.arcs):,}"}
    if deposit.destinations and not model:
        facts["Destinations"] = str(len(deposit.destinations))
    facts["Periods"] = "none: the ultimate pit alone" if deposit.is_pit else f"{deposit.periods:,}"
    if not deposit.is_pit:
        facts["Discount rate"] = f"{100 * deposit.discount_rate:g}%"
    facts["Blocks in the ultimate pit"] = f"{pit.sum():,}"
    facts["Value of the ultimate pit"] = figure(deposit.best_values[pit].sum(), 2)
    mined = production_of(deposit, np.where(pit, 0, deposit.periods), best_destinations(deposit))
    warnings = [[each] for each in pit_warnings(deposit, pit)]
    return [
        Table(f"Deposit {deposit.name}", ["What", "Figure"], list(facts.items())),
        *([_grades(model, weights_of(deposit)[0]), _destinations(model)] if model else []),
        pit_table("In the ultimate pit", evolve(mined, resources=[])),
        Table(
            "Limits",
            ["Of", "Min", "Max", "In the pit", "Periods to\nmine it"],
            [*_limits(deposit, pit)],
        ),
        Table("Check the ultimate pit", ["Warning"], warnings),
    ]


def _grid(model: BlockModel) -> dict[str, str]:
    last = model.indices.max(axis=0)
    facts = {
        "Grid": " x ".join(map(str, last + 1)),
        "Block size": " x ".join(f"{each:.10g}" for each in model.size) + " m",
    }
    for axis, *ends in zip("xyz", model.origin, model.origin + last * model.size, strict=True):
        facts[f"Centres in {axis}"] = span(ends, "{:.10g}".format)
    slopes = [f"{angle:g} degrees at azimuth {at:g}" for at, angle in model.angles.items()]
    facts["Slope"] = "\n".join(slopes) if len(slopes) > 1 else slopes[0].partition(" at")[0]
    facts["Benches in a cone"] = str(model.benches)
    if model.tonnes is not None:
        facts["Tonnes"] = figure(model.tonnes.sum())
        facts["Tonnes of a block"] = _span(model.tonnes)
    if model.value is not None:
        return facts | {"Value of a block": _span(model.value)}
    return facts | {"Mining cost a tonne": as_given(model.mining.cost)}


def _grades(model: BlockModel, weight: Floats) -> Table:
    columns, rows = ["Product", "Unit", "Lowest", "Mean", "Highest"], []
    for name, grade in model.grades.items():
        figures = grade.min(), float(ratio((grade * weight).sum(), weight.sum())), grade.max()
        rows.append([name, grade_unit(model, name), *map(significant, figures)])
        if model.value is None and (product := model.products.get(name)):
            each = "a tonne" if product.unit == "%" else "a gram"
            rows[-1] += [
                f"{as_given(cost)} {each}" for cost in (product.price, product.selling_cost)
            ]
    return Table("Grades", columns + ["Price", "Selling cost"] * (model.value is None), rows)


def _destinations(model: BlockModel) -> Table:
    rows = [
        [
            name,
            as_given(place.cost),
            ", ".join(f"{key} {100 * part:g}%" for key, part in place.recovery.items()) or "-",
        ]
        for name, place in model.destinations.items()
    ]
    return Table("Destinations", ["Name", "Cost a tonne", "Recovery"], rows * (model.value is None))


def _limits(deposit: Deposit, pit: Mask) -> Iterator[list[str]]:
    """The limits are those of one period. Each block of the pit goes where it is worth most."""
    in_pit = best_amounts(deposit, pit).sum(axis=0)
    for number, name in resource_names(deposit).items():
        lower, upper = deposit.lower[:, number], deposit.upper[:, number]
        life = ratio(in_pit[number], upper.mean()) if upper.mean() < np.inf else np.nan
        ends = (span(end.tolist(), as_given) for end in (lower, upper))
        yield [name, *ends, figure(in_pit[number]), figure(float(life), 1)]
    if (model := deposit.model) and not deposit.is_pit:
        for name, place in model.destinations.items():
            for product, grades in place.quality.items():
                unit = grade_unit(model, product)
                ends = (
                    "-" if end is None else with_unit(as_given(end), unit)
                    for end in (grades.min, grades.max)
                )
                yield [f"mean {product} at {name}", *ends, "", ""]


def _span(values: Floats) -> str:
    return span([values.min(), values.max()], figure if abs(values).max() >= 1000 else significant)
