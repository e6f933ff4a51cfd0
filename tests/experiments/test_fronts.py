"""Experiments that compare fronts by hypervolume."""

import json
from pathlib import Path

import pytest

from metaframe import InputError, run_experiment
from metaframe.experiments.hypervolumes import with_hypervolumes
from metaframe.experiments.manifest import Manifest
from metaframe.experiments.outcomes import Outcome, Outcomes
from tests.support import projects

EXPERIMENT = """instances = ["a.projects"]
stop.max_iterations = 2
grid."tradeoff.method" = ["epsilon_constraint", { type = "nsga2", size = 6 }]
"""


@pytest.fixture
def experiment(cli, plugin):
    plugin("projects_plugin", projects.PLUGIN)
    Path("a.projects").write_text('{"size": 20}')

    def run(more):
        Path("e.toml").write_text(f"{EXPERIMENT}{more}")
        return run_experiment("e.toml", "out", workers=1)

    return run


@pytest.mark.slow
def test_fronts_are_scored_from_one_point_and_an_experiment_resumes(experiment):
    first = experiment('terms = ["jobs"]').rows[0]
    stored = Path("out", first["file"]).stat().st_mtime_ns
    study = experiment('terms = ["jobs"]\nseeds = 2\nreference_point.a = [10, 20]')
    assert Path("out", first["file"]).stat().st_mtime_ns == stored
    assert len(study.rows) == 4
    for row in study.rows:
        area, left = 0, 10
        for point in json.loads(Path("out", row["file"]).read_text())["front"]:
            area, left = area + (point["term"] - left) * (point["rest"] - 20), point["term"]
        assert row["objective"] == area > 0
    stated = "jobs = 10, rest = 20"
    assert stated in study.tables[0].title
    for name in "report.html", "summary.csv", "summary.md":
        assert stated in Path("out", name).read_text(encoding="utf-8")
    assert Path("out/plots/01-a-fronts.svg").exists()


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("terms", [["a"], ["a", "b"]])
def test_the_reference_point_lies_a_tenth_beyond_all_the_fronts(sign, terms):
    no_rest = [0] * (len(terms) - 1)
    fronts = [[(0, 20), (10, 0)], [(5, 5)], []]
    fronts = [[(sign * a, sign * b, *no_rest) for a, b in each] for each in fronts]
    runs = [
        Outcome(instance="i", config="c", seed=seed, front=front, feasible=bool(front))
        for seed, front in enumerate(fronts)
    ]
    shared = {"title": "t", "maximize": {"i": sign < 0}}
    empty = {"environment": {}, "seeds": [], "paths": {}, "references": {}, "configs": {}}
    manifest = Manifest(**shared, **empty, cells=[], terms=terms)
    scored = with_hypervolumes(Outcomes(runs=runs, **shared), manifest)
    assert [value for _, value in scored.reference_points["i"]] == [sign * 11, sign * 22]
    assert [run.objective for run in scored.runs] == [10 * 2 + 1 * 22, 6 * 17, None]
    assert scored.maximize == {"i": True}


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ("reference_point.a = [1, 2]", "needs `terms`"),
        ('terms = ["jobs"]\nreference_point.a = [1]', "a value for jobs and the rest"),
        ('terms = ["jobs"]\nreference_point.b = [1, 2]', "unknown instance 'b'"),
        ('terms = ["jobs"]\nreference.a = 5', "needs its `reference_point`"),
        ('grid."tradeoff.terms" = [["jobs"], ["profit"]]', "the configs differ"),
        ('terms = ["a", "b", "c", "d", "e", "f"]', "more than 5 terms"),
        ('terms = ["job"]', "unknown term 'job'; did you mean 'jobs'"),
    ],
)
def test_a_comparison_that_would_mean_nothing_is_refused(experiment, more, message):
    with pytest.raises(InputError, match=message):
        experiment(more)
    assert not Path("out").exists()
