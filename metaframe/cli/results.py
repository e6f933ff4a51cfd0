"""Save a result, and show it in the terminal."""

import logging
import sys
from collections.abc import Sequence
from pathlib import Path

from metaframe.cli import exit_codes
from metaframe.cli.output import say, show, tell
from metaframe.cli.saving import rescue, save
from metaframe.config.job import Job
from metaframe.core.optional import implements, or_default
from metaframe.core.optional.problems import SupportsAdvise, SupportsShow
from metaframe.core.problem import Solution, Table
from metaframe.core.result import Result
from metaframe.core.wording import counted, number
from metaframe.io.result_file import Record, advice_record, result_record, to_json
from metaframe.io.streams import output_error
from metaframe.solving.signals import on_interrupt

ENDINGS = {"interrupted": exit_codes.INTERRUPTED, "failed": exit_codes.FAILED}
ADVICE_SECONDS = 2.0, 10.0
"""Advice may take as long as the time limit, within this range."""


def save_and_show(
    job: Job, solution: Solution, record: Record, outs: Sequence[Path], as_json: bool
) -> int:
    """Return the exit code. Saving comes first, so that a failure to print loses nothing."""
    saved = [save(job, solution, record, path) for path in outs]
    _show(job, solution, record, as_json)
    return _exit_code(record, saved, outs)


def deliver(job: Job, result: Result, extras: Record, outs: Sequence[Path], as_json: bool) -> int:
    """Save and show a search's result, and return the exit code. If that fails, rescue it."""
    saved: list[Path | None] = []
    is_shown = False
    try:
        record = result_record(job, result) | extras
        saved = [save(job, result.solution, record, path) for path in outs]
        _show(job, result.solution, record, as_json)
        is_shown = not output_error()
    finally:
        has_json = any(path and path.suffix.lower() == ".json" for path in saved)
        if not (has_json or (all(saved) and (saved or is_shown))):
            rescue(job, result, outs)
    tell(summary(result))
    return ENDINGS.get(record["stop_reason"], _exit_code(record, saved, outs))


def show_warnings(warnings: Sequence[str]) -> None:
    for warning in warnings:
        logging.getLogger("metaframe.problem").warning("%s", warning)


def ask_for_advice(job: Job, solution: Solution) -> Record:
    """Return the problem's advice as keys of the result. A failure must not lose the rest."""
    if not implements(job.problem, SupportsAdvise):
        return {}
    least, most = ADVICE_SECONDS
    seconds = min(max(job.stop.time_limit or most, least), most)
    try:
        with on_interrupt(_interrupt, may_take_long=True):
            tell(f"No feasible solution was found. Looking into why, for up to {seconds:g} s.")
            return advice_record(job.problem.advise(solution, seconds))
    except KeyboardInterrupt:
        return {"stop_reason": "interrupted"}
    except (Exception, SystemExit) as error:
        tell(f"there is no advice: {error}", "Warning")
        return {}


def summary(result: Result) -> str:
    reason = result.stop_reason.replace("_", " ")
    ending = "Finished" if reason == "finished" else f"Stopped ({reason})"
    work = [counted(result.iterations, "iteration")]
    if result.evaluations:  # Only moves count them, and a search may use none.
        work.append(counted(result.evaluations, "neighbour"))
    hint = " More time is unlikely to help; --time-limit sets it." * (reason == "converged")
    return (
        f"{ending} after {result.seconds:.1f} s, {' and '.join(work)}.{hint}\n"
        f"The best solution was found at {result.seconds_to_best:.2f} s, with seed {result.seed}."
    )


def _exit_code(record: Record, saved: Sequence[Path | None], outs: Sequence[Path]) -> int:
    if saved != list(outs):
        return exit_codes.FAILED
    return exit_codes.SUCCESS if record["feasible"] else exit_codes.INFEASIBLE


def _show(job: Job, solution: Solution, record: Record, as_json: bool) -> None:
    if as_json:
        sys.stdout.write(to_json(record))
    else:
        show(or_default(job.problem, SupportsShow).show(solution) or [_raw_solution(record)])
        show([_terms(record)])
        _verdict(record)


def _interrupt() -> None:
    raise KeyboardInterrupt


def _raw_solution(record: Record) -> Table:
    return Table("Solution", [record["problem"]], [[str(record["solution"])]])


def _terms(record: Record) -> Table:
    terms = dict(record["breakdown"])
    terms |= {f"penalty: {name}": value for name, value in record["penalties"].items() if value}
    rows = [[name.replace("_", " "), f"{value:.4f}"] for name, value in terms.items()]
    return Table("Objective by term", ["Term", "Value"], rows)


def _verdict(record: Record) -> None:
    objective = f"Objective {number(record['objective'])}"
    if record["feasible"]:
        say(f"{objective}, feasible.", "bold green")
    else:
        say(f"{objective}, INFEASIBLE, with a penalty of {number(record['penalty'])}.", "bold red")
    for violation in record["violations"]:
        say(f"- {violation}")
    if proof := _proof(record):
        say(proof, "bold")
    if advice := record.get("advice"):
        say(advice["summary"], "bold")
        for change in advice["changes"]:
            say(f"- {change}")


def _proof(record: Record) -> str | None:
    if record.get("proven") == "optimal":
        return "Proven optimal: no feasible solution is better."
    if record.get("proven") == "infeasible":
        return "Proven infeasible: no solution keeps every limit. This is the least bad one found."
    if (bound := record.get("bound")) is None:
        return None
    if not record["feasible"]:
        return f"Bound {number(bound)}: no feasible solution can be better than that."
    gap = max(abs(record["objective"] - bound), 0.0001)
    return f"Bound {number(bound)}: at most {number(gap)} could still be gained."
