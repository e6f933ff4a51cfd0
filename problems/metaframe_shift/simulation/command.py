"""The command `metaframe simulate`. It has an entry point of its own, which is quick to import."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import click

import metaframe
from metaframe import hookimpl
from metaframe.commands import Output, job_options

MOST_WARNINGS = 5


def _fleet(_: object, __: object, texts: Sequence[str]) -> int | dict[str, int] | None:
    try:
        if len(texts) == 1 and "=" not in texts[0]:
            return int(texts[0])
        pairs = (text.rsplit("=", 1) for text in texts)
        return {model.strip(): int(count) for model, count in pairs} or None
    except ValueError:
        raise click.BadParameter("give one whole number, or MODEL=N for each model") from None


@click.command()
@click.argument("mine")
@click.argument("plan")
@click.option("--variation", type=float, help="Of each time: 0 is fixed.  [default: 0.2]")
@click.option("--replications", type=int, metavar="N", help="Play it N times.  [default: 20]")
@click.option("--seed", type=int, help="Random seed.  [default: 1]")
@click.option("--hours", type=int, metavar="N", help="Repeat an hourly plan.  [default: 8]")
@click.option("--dispatch", metavar="RULE", help="The dispatch rule.  [default: look_ahead]")
@click.option(
    "--trucks",
    metavar="[MODEL=]N",
    multiple=True,
    callback=_fleet,
    help="Use N trucks in all, or N of one model. Repeatable.",
)
@click.option("--curve", is_flag=True, help="Also try smaller and larger fleets.")
@job_options
def simulate(
    mine: str,
    plan: str,
    config: str | None,
    problem: str | None,
    overrides: dict[str, Any],
    plugins: Sequence[Path],
    outs: Sequence[Path],
    as_json: bool,
    dispatch: str | None,
    curve: bool,
    **options: Any,
) -> None:
    """Play a plan with queues, and show what it delivers.

    PLAN is a saved plan for a shift or for an hour. --out takes .json, .html and .csv.
    """
    from attrs import evolve

    from metaframe_shift.simulation import page, record, scenario, simulating, tables

    given = {name: value for name, value in options.items() if value is not None}
    overrides = ({"simulation.dispatch.type": dispatch} if dispatch else {}) | overrides
    try:
        job = metaframe.load(mine, config, problem=problem, overrides=overrides, plugins=plugins)
        settings = evolve(job.settings["simulation"], **given)
        writers = {".html": page.page, ".csv": tables.csv_file}
        output = Output(job, outs, as_json, writers, inputs=[plan])
        scored = job.evaluate(plan)
        solution = job.problem.decode(scored["solution"])
        played = scenario.scenario_of(job.problem, solution, settings.hours)
        fleets = simulating.fleets_of(played, settings, curve)
    except metaframe.InputError as error:
        name = error.place.replace("simulation.dispatch.type", "dispatch").partition(".")[0]
        if error.file in ("", "--set") and (name in given or (dispatch and name == "dispatch")):
            raise metaframe.InputError(error.cause, f"--{name}") from None
        raise
    output.warn(scored["warnings"])
    output.warn(f"the plan is infeasible: {each}" for each in scored["violations"][:MOST_WARNINGS])
    result = {key: scored[key] for key in ("problem", "instance", "feasible", "violations")}
    result |= {"plan": Path(plan).name, "variation": settings.variation, "seed": settings.seed}
    result["dispatch"] = job.config.get("simulation", {}).get("dispatch", "look_ahead")
    runs = (simulating.replicate(played, fleet, settings) for fleet in fleets)
    result = {"format": record.FORMAT} | result | record.record(next(runs), runs)
    output.deliver(result, tables.terminal_tables(result), "\n".join(tables.summary(result)))


@hookimpl
def register_commands(register: Callable[[click.Command], None]) -> None:
    register(simulate)
