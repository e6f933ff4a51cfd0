"""An experiment file means what it says, and its faults are named before anything runs."""

import shutil
import tomllib
from pathlib import Path

import pytest
import tomli_w

from metaframe import load
from metaframe.experiments.plan import make_plan
from metaframe.plugins.registry import Registry
from tests.support.cases import mostly_slow
from tests.support.data import ROOT
from tests.support.experiments import write_experiment

pytestmark = pytest.mark.usefixtures("cli")


def planned(*args, **options):
    return make_plan(Path(write_experiment(*args, **options)), Registry.discover())


def configs_of(plan):
    return {label: case.config for (_, label), case in plan.cases.items()}


def test_every_combination_is_planned_with_the_same_seeds(tiny):
    grid = """[grid]
    "search.local_search.moves" = [["CG", "NV"], ["NV", "CG"]]
    search.perturbation = [{ type = "levels", iter_max = 3 }]
    problem.max_utilization = [0.7, 0.8]
    """
    plan = planned(["tiny.toml", "iron_mine"], ["gvils"], [7, 0], grid)
    assert len({spec.name for spec in plan.specs}) == 2 * 4 * 2
    assert {spec.seed for spec in plan.specs} == {7, 0}
    label = "gvils (moves=[NV, CG], perturbation={type=levels, iter_max=3}, max_utilization=0.8)"
    config = plan.cases["tiny", label].config
    assert config["search"]["local_search"]["moves"] == ["change_trips", "move_loader"]
    assert config["search"]["perturbation"]["iter_max"] == 3
    assert config["problem"]["max_utilization"] == 0.8


def test_a_config_can_have_its_own_limits():
    entries = [
        "gvils",
        '{ name = "long", config = "exact", set = { "stop.time_limit" = 60 } }',
        '{ name = "counted", stop = { max_iterations = 9 } }',
    ]
    plan = planned(["iron_mine"], entries, rest="[stop]\ntime_limit = 2\nmax_stall = 4")
    assert {label: config["stop"] for label, config in configs_of(plan).items()} == {
        "gvils": {"time_limit": 2, "max_stall": 4},
        "long": {"time_limit": 60, "max_stall": 4},
        "counted": {"max_iterations": 9},
    }


def test_a_target_only_adds_to_the_stop_rules():
    plan = planned(["iron_mine"], ["gvils"], rest="[stop]\ntarget = 5")
    assert configs_of(plan)["gvils"]["stop"] == {"time_limit": 10, "target": 5}


def test_the_default_does_not_end_early_in_an_experiment_unless_it_is_asked_to():
    entries = ["default", '{ name = "early", set = { "stop.converged" = true } }']
    stops = {
        label: each["stop"]
        for label, each in configs_of(planned(["iron_mine"], entries, rest="")).items()
    }
    assert stops == {"default": {"time_limit": 10}, "early": {"time_limit": 10, "converged": True}}


def test_a_dotted_key_means_the_same_without_quotes():
    plain, quoted = (
        configs_of(planned(["iron_mine"], ["gvils"], rest=f"[set]\n{key} = 7"))
        for key in ("search.perturbation.iter_max", '"search.perturbation.iter_max"')
    )
    assert plain == quoted
    assert plain["gvils"]["search"]["perturbation"]["iter_max"] == 7


def test_paths_are_relative_to_the_file_and_colliding_stems_are_told_apart(tiny, monkeypatch):
    for name in "a/pit.toml", "b/pit.toml", "b/other.toml":
        Path(name).parent.mkdir(exist_ok=True)
        shutil.copy(tiny, name)
    Path("vns.toml").write_text('search = "vns"')
    file = write_experiment(["*/*.toml", "b/other.toml", "t*.toml"], ["vns", "vns.toml", "gvils"])
    monkeypatch.chdir("a")
    plan = make_plan(Path("..", file), Registry.discover())
    assert list(plan.manifest.paths) == ["a/pit.toml", "other", "b/pit.toml", "tiny"]
    assert list(configs_of(plan)) == ["vns", "vns.toml", "gvils"]


def test_problems_can_be_mixed(sack):
    plan = planned([sack.name, "iron_mine"], ["vns"])
    assert plan.manifest.maximize == {"small": True, "iron_mine": False}
    assert list(plan.manifest.configs) == ["vns for knapsack", "vns for openpit"]


@pytest.mark.parametrize(
    "config", mostly_slow(sorted(ROOT.glob("configs/*.toml")), quick=3), ids=lambda path: path.stem
)
def test_a_resolved_config_survives_toml(config):
    job = load(config=config)
    assert load(job.instance, tomllib.loads(tomli_w.dumps(job.config))).config == job.config


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("seed = 3", "trial.toml: seed: unknown key 'seed'; did you mean 'seeds'?"),
        ("seeds = 0", "seeds: must be a count"),
        ("seeds = [1, 1]", "seeds: 1 is there twice"),
        ("seeds = [-1]", "at least 0"),
        ("seeds = 600_000\nconfigs = ['vns', 'ils']", "1,200,000 runs"),
        ("format = 2", "upgrade metaframe"),
        ("problem = 'openpt'", "trial.toml: problem: unknown problem 'openpt'"),
        ("configs = []", "configs: must not be empty"),
        ("configs = ['gvil']", "trial.toml: config 'gvil': unknown config 'gvil'; did you mean"),
        ("configs = ['vns', 'vns']", "configs[1]: 'vns' is there twice"),
        ("configs = ['gone.toml']", "gone.toml: cannot be read"),
        ("configs = [{ confg = 'vns' }]", "configs[0].confg: unknown key"),
        ("[stop]\ntime_limit = -1", "trial.toml: config 'default': stop.time_limit: must be above"),
        ("[set]\n'problem.instance' = 'x'", "name the instances in `instances`"),
        ("[grid]\n'stop.time_limit' = 3", "grid.stop.time_limit: expected a list"),
        ("[grid]\n'stop.time_limit' = []", "grid.stop.time_limit: must not be empty"),
        (
            "configs = ['gvils']\n[grid]\n'search.acceptance' = ['better', 'bettr']",
            "config 'gvils (acceptance=bettr)': search.acceptance: unknown",
        ),
        ("[reference]\niron_min = 3", "reference.iron_min: unknown instance"),
        ("instances = ['*.dat']", "instances[0]: nothing matches '*.dat'"),
        ("instances = ['iron_min']", "did you mean 'iron_mine'?"),
    ],
)
def test_a_fault_is_named_and_nothing_is_written(cli, text, message):
    head = "" if text.startswith("instances") else "instances = ['iron_mine']\n"
    Path("trial.toml").write_text(head + text)
    done = cli("experiment", "trial.toml", "--out", "out")
    assert (done.exit_code, Path("out").exists()) == (2, False)
    assert message in done.stderr


def test_a_dry_run_tells_the_size_and_the_time_and_writes_nothing(cli):
    file = write_experiment(["iron_mine"], ["gvils", "vns"], 30, "[stop]\ntime_limit = 10")
    done = cli("experiment", file, "--out", "out", "--workers", 2, "--dry-run")
    assert "60 runs: 1 instance x 2 configs x 30 seeds" in done.stdout
    assert "5 min on 2 workers" in done.stdout
    assert (done.exit_code, Path("out").exists()) == (0, False)


def test_the_experiment_of_init_uses_the_files_beside_it(cli):
    cli("init", "pit")
    Path("pit/configs/vns.toml").write_text('search = "tabu"')
    plan = make_plan(Path("pit/experiment.toml"), Registry.discover())
    assert plan.cases["mine", "vns"].instance.samefile("pit/mine.toml")
    assert plan.cases["mine", "vns"].config["search"]["type"] == "tabu"
    assert sum(spec.case.time_limit for spec in plan.specs) < 30
