"""Save a front, and show it in the terminal."""

import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from attrs import evolve

from metaframe.cli import exit_codes
from metaframe.cli.output import say, show, tell
from metaframe.cli.results import ENDINGS
from metaframe.cli.saving import save_content, save_elsewhere
from metaframe.config.job import Job
from metaframe.core.fronts.points import Front, table_of
from metaframe.core.wording import counted
from metaframe.io.fronts.files import WRITERS
from metaframe.io.result_file import to_json

MOST_ROWS = 40
LATE = 0.9
"""A front that changed after this share of its time is not likely to be the final one."""


def deliver_front(job: Job, front: Front, outs: Sequence[Path], as_json: bool) -> int:
    """Return the exit code. Saving comes first, so that a failure to print loses nothing."""
    record = job.record(front)
    saved = [save_content(partial(WRITERS[p.suffix.lower()], front, record), p) for p in outs]
    stored = [path for path in saved if path and path.suffix.lower() == ".json"]
    if not (all(saved) or stored):
        save_elsewhere(to_json(record), f"{outs[0].stem}.json", outs)
    if as_json:
        sys.stdout.write(to_json(record))
    else:
        _show(front)
    work = f"{front.seconds:.1f} s and {counted(front.iterations, 'iteration')}"
    tell(f"Stopped ({front.stop_reason.replace('_', ' ')}) after {work}, with seed {front.seed}.")
    if front.stop_reason == "time_limit" and front.seconds_to_best > LATE * front.seconds:
        tell("The front was still changing. A longer --time-limit is likely to give a better one.")
    if front.points and not as_json:
        advice = "metaframe evaluate INSTANCE {} --point N --out FILE"
        first = "" if stored else "add --out front.json, and then "
        tell(f"To save a point, {first}run: {advice.format(stored[0] if stored else 'front.json')}")
    code = exit_codes.SUCCESS if front.points else exit_codes.INFEASIBLE
    return ENDINGS.get(front.stop_reason, code if saved == list(outs) else exit_codes.FAILED)


def _show(front: Front) -> None:
    if not (count := len(front.points)):
        say("No feasible solution was found. `metaframe solve` can tell more.", "bold red")
        return
    table = table_of(front)
    shown = sorted({round(row * (count - 1) / (MOST_ROWS - 1)) for row in range(MOST_ROWS)})
    if len(shown) < count:  # The change from a point that is left out would mislead.
        width = len(front.terms) + 3
        rows = [table.rows[row][:width] for row in shown]
        table = evolve(table, columns=table.columns[:width], rows=rows)
    show([table])
    some = f" This shows {len(shown)} of them, and --out saves all." * (len(shown) < count)
    say(f"{counted(count, 'point')}. {'Higher' if front.maximize else 'Lower'} is better.{some}")
