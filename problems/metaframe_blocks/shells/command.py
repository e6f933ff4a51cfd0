"""The command `metaframe shells`. It has an entry point of its own, which is quick to import."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import click

import metaframe
from metaframe import hookimpl
from metaframe.commands import Output, job_options


def _factors(_: object, __: object, text: str) -> list[float]:
    from decimal import Decimal, DecimalException

    from metaframe_blocks.shells.pit_by_pit import MOST_FACTORS, checked_factors

    try:
        if ":" not in text:
            return checked_factors(map(float, text.split(",")))
        first, last, step = map(Decimal, text.split(":"))
        if not (step > 0 and 0 <= (last - first) / step < MOST_FACTORS):
            raise click.BadParameter(f"a range must rise, and have at most {MOST_FACTORS} factors")
        count = int((last - first) / step) + 1
        return checked_factors(float(first + n * step) for n in range(count))
    except metaframe.InputError as error:
        raise click.BadParameter(error.cause) from None
    except (ValueError, DecimalException):
        raise click.BadParameter(
            "give a list like 0.5,0.8,1 or a range like 0.3:1.5:0.05"
        ) from None


@click.command()
@click.argument("model")
@click.option(
    "--factors",
    metavar="A,B,C|FIRST:LAST:STEP",
    default="0.3:1.5:0.05",
    show_default=True,
    callback=_factors,
    help="What to multiply the prices by.",
)
@click.option(
    "--blocks",
    type=click.Path(path_type=Path),
    metavar="FILE.csv",
    help="Save the blocks, each with the number of its shell.",
)
@job_options
def shells(
    model: str,
    factors: Sequence[float],
    blocks: Path | None,
    config: str | None,
    problem: str | None,
    overrides: dict[str, Any],
    plugins: Sequence[Path],
    outs: Sequence[Path],
    as_json: bool,
) -> None:
    """Find a deposit's nested pits, by price factor.

    MODEL is a block model's TOML file, or one of MineLib's files. --out takes .csv for the
    pit-by-pit table, .html for the table and its chart, and .json.
    """
    from metaframe_blocks.diagnostics.suspicious_values import sides_warnings
    from metaframe_blocks.problem import BlockScheduling
    from metaframe_blocks.shells import page, tables
    from metaframe_blocks.shells.pit_by_pit import pit_shells

    job = metaframe.load(model, config, problem=problem, overrides=overrides, plugins=plugins)
    if not isinstance(job.problem, BlockScheduling):
        cause = f"pit shells need a deposit of blocks, and this is {job.config['problem']['type']}"
        raise metaframe.InputError(cause, file=job.instance)
    if blocks and blocks.resolve() in map(Path.resolve, outs):
        raise metaframe.InputError("--out has this name too; choose another", "--blocks", blocks)
    if blocks and blocks.suffix.lower() != ".csv":
        raise metaframe.InputError("the name must end in .csv", "--blocks", blocks)
    writers: dict[str, Callable[[Any], str | bytes]] = {
        ".csv": lambda _: tables.pits_csv(found),
        ".html": lambda result: page.page(found, result["warnings"]),
    }
    output = Output(job, outs, as_json, writers)
    by_block = Output(
        job, [blocks] if blocks else [], writers={".csv": lambda _: tables.blocks_csv(found)}
    )
    output.warn(warnings := job.warnings())
    with metaframe.in_file(job.instance):
        found = pit_shells(job.problem.deposit, factors)
    output.warn(more := list(sides_warnings(found.deposit, found.shell > 0, "the largest pit")))
    result = {"format": tables.FORMAT, "problem": "blocks", "instance": job.instance.name}
    result |= {"warnings": warnings + more} | tables.record(found)
    try:
        by_block.deliver(result, [])
    finally:
        output.deliver(result, tables.pit_tables(found), "\n".join(tables.summary(found)))


@hookimpl
def register_commands(register: Callable[[click.Command], None]) -> None:
    register(shells)
