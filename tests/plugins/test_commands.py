"""A plugin's own command, built from `metaframe.commands` and a table of settings."""

import json
from pathlib import Path

import pytest

from metaframe import load

SOURCE = """
from dataclasses import dataclass
import click
from metaframe import Table, hookimpl, load
from metaframe.commands import Output, job_options

@dataclass
class Greeting:
    word: str = "Hello"

def text(result):
    if result["word"] == "fail":
        raise OSError("no ink")
    return result["word"]

@click.command()
@click.argument("instance")
@job_options
def greet(instance, config, outs, as_json, **options):
    job = load(instance, config, **options)
    output = Output(job, outs, as_json, {".txt": text})
    word = job.settings["greeting"].word
    output.deliver({"word": word}, [Table("Greeting", ["Word"], [[word]])], "That is all.")

@hookimpl
def register_commands(register):
    register(greet)

@hookimpl
def register_settings(register):
    register(NAME, Greeting)
"""


@pytest.fixture
def greet(cli, plugin, tiny):
    plugin("greeter", SOURCE.replace("NAME", '"greeting"'))
    return lambda *options: cli("greet", tiny, *options)


def test_it_prints_and_saves_as_the_built_in_commands_do(greet):
    Path("a.txt").write_text("Mine")
    assert greet("--out", "a.txt").stdout.split("\n") == [
        "Greeting",
        "Word",
        "Hello",
        "",
        "That is all.",
        "",
    ]
    assert (Path("a.txt").read_text(), Path("a.backup.txt").read_text()) == ("Hello", "Mine")


def test_a_file_that_cannot_be_made_loses_no_other_output(greet):
    done = greet("--set", "greeting.word=fail", "--out", "a.txt", "--out", "a.json", "--json")
    assert done.exit_code == 1
    assert json.loads(done.stdout) == json.loads(Path("a.json").read_text()) == {"word": "fail"}


def test_its_table_is_checked_and_is_recorded_only_if_it_is_given(greet, tiny):
    Path("c.toml").write_text("greeting.wrd = 'Hi'")
    assert "c.toml: greeting.wrd: unknown key 'wrd'; did you" in greet("--config", "c.toml").stderr
    assert "greeting" not in load(tiny).config
    assert load(tiny, overrides={"greeting.word": "Hi"}).config["greeting"] == {"word": "Hi"}


@pytest.mark.parametrize("name", ["stop", "simulation"])
def test_a_table_cannot_take_a_name_that_is_in_use(plugin, tiny, caplog, name):
    plugin("greeter", SOURCE.replace("NAME", repr(name)))
    assert all(type(each).__name__ != "Greeting" for each in load(tiny).settings.values())
    assert "plugin 'greeter' is skipped" in caplog.text
