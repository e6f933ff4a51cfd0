"""Searches for the knapsack that behave differently in the first worker and in the others."""

import os
import signal
import time
from pathlib import Path

from attrs import frozen

from metaframe import hookimpl

GOOD, POOR = [True] + [False] * 11, [False] * 12


@frozen
class Scripted:
    """The first worker offers GOOD, the others POOR. Then each acts its part."""

    first: str = "wait"
    others: str = "wait"

    def search(self, run, start):
        is_first = not run.rng.bit_generator.seed_seq.spawn_key
        run.offer(GOOD if is_first else POOR)
        time.sleep(0.3)  # Long enough for the solution to be reported.
        Path(f"{os.getpid()}.searching").touch()
        match self.first if is_first else self.others:
            case "die":
                os.kill(os.getpid(), signal.SIGKILL)
            case "raise":
                raise ValueError("a fault in a plugin")
            case "hang":
                time.sleep(300)
            case "wait":
                while not run.should_stop():
                    time.sleep(0.01)


@hookimpl
def register_components(register):
    register("scripted", Scripted, problem="knapsack", default=False)
