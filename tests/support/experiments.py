"""A plugin with searches that misbehave and an instance of two files, and ways to run it."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

from attrs import frozen

from metaframe import hookimpl
from metaframe.experiments.store import read_outcomes
from tests.support.knapsack import Knapsack

PLUGIN = f"from {__name__} import register_components, register_problems"


@frozen
class Lottery:
    """Random packings. With the seed `victim` it first does `act`, as long as `flag` exists."""

    act: str = ""
    victim: int = 2
    flag: str = "."

    def search(self, run, start):
        if self.act and run.rng.bit_generator.seed_seq.entropy == self.victim:
            self._misbehave()
        run.offer([False] * len(run.problem.items))
        for _ in run.loop():
            run.offer((run.rng.random(len(run.problem.items)) < 0.3).tolist())

    def _misbehave(self):
        if not Path(self.flag).exists():
            return
        if self.act == "raise":
            raise ValueError("a fault in a plugin")
        if self.act == "die":
            os.kill(os.getpid(), signal.SIGKILL)
        Path(self.flag).with_name(f"{os.getpid()}.waiting").touch()
        while Path(self.flag).exists():
            time.sleep(0.02)


class Forgetful(Knapsack):
    """Its bound is only known from the second time that it is asked for."""

    asked = 0

    def bound(self, seconds):
        self.asked += 1
        return 1000 if self.asked > 1 else None


class SplitReader:
    """The capacity is in `x.room` and the items in `x.items`; or in a folder's files."""

    def files(self, path):
        if path.is_dir():
            return [path / "room", path / "more" / "items"]
        return [path, path.with_suffix(".items")]

    def read(self, path):
        return Forgetful("".join(file.read_text() for file in self.files(path)))


@hookimpl
def register_problems(register):
    register("split", SplitReader, suffixes=[".room"], default_config="lottery")


@hookimpl
def register_components(register):
    register("lottery", Lottery, default=False)


def lottery(act, flag="."):
    """An item of `configs`."""
    search = f'{{ type = "lottery", act = "{act}", flag = {json.dumps(str(flag))} }}'
    return f'{{ name = "{act}", set = {{ search = {search} }} }}'


def write_experiment(instances, configs, seeds=3, rest="[stop]\nmax_iterations = 5"):
    items = [each if each.startswith("{") else json.dumps(each) for each in configs]
    head = f"instances = {json.dumps(instances)}\nconfigs = [{', '.join(items)}]\nseeds = {seeds}"
    Path("trial.toml").write_text(f"{head}\n{rest}\n")
    return "trial.toml"


def table(folder):
    """What must not depend on how the runs were done."""
    runs = read_outcomes(Path(folder)).runs
    return [
        (r.instance, r.config, r.seed, r.status, r.objective, r.bound, r.iterations, r.evaluations)
        for r in runs
    ]


def stored(folder):
    """Each run file, with what would show that it was written again."""
    files = Path(folder).glob("runs/*.json")
    return {
        file: (file.stat().st_ino, file.stat().st_mtime_ns, file.read_bytes()) for file in files
    }


def waiting(folder="."):
    """The processes in which a lottery has come to wait."""
    return {int(file.stem) for file in Path(folder).glob("*.waiting")}


@contextmanager
def started(*args, **options):
    """A Python module, leading a process group as it would in a terminal."""
    command = [sys.executable, "-m", *map(str, args)]
    options = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "text": True} | options
    with subprocess.Popen(command, start_new_session=True, **options) as process:
        try:
            yield process
        finally:
            process.kill()
