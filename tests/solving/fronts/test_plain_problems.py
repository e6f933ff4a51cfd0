"""`tradeoff` on a problem in plain Python: its fronts, its stop rules and its errors."""

from threading import Event

import pytest

from metaframe import ILS, VND, Breakdown, InputError, Levels, Stop, tradeoff
from tests.support.projects import Anyhow, Mix, Projects, Toggle, is_convex, values_of

METHODS = {"epsilon_constraint": 25, "nsga2": 40}
SMALL = {
    "epsilon_constraint": "epsilon_constraint",
    "nsga2": {"type": "nsga2", "size": 30, "crossover": Mix()},
}


def front_of(problem, term="profit", stop=None, method="epsilon_constraint", **options):
    stop = stop or Stop(max_iterations=METHODS[method])
    parts = {"moves": [Toggle()], "constructor": Anyhow(), "method": SMALL[method]}
    return tradeoff(problem, term, stop=stop, **parts | options)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("maximize", [False, True])
def test_the_front_equals_brute_force_where_it_is_not_convex(method, maximize, caplog):
    problems = (Projects(seed, maximize) for seed in range(12))
    bent = [each for each in problems if not is_convex(each.true_front("profit"), maximize)]
    assert len(bent) >= 3
    for problem in bent[:2]:
        front = front_of(problem, method=method)
        assert values_of(front) == problem.true_front("profit")
        for point in front.points:
            assert point.term + point.rest == problem.evaluate(point.solution).objective
    assert not caplog.records


@pytest.mark.parametrize("terms", [["a", "b"], ["c", "a", "b"]])
def test_several_terms_get_nsga2_and_its_front_equals_brute_force(terms):
    problem = Projects(names="abc", size=5)
    front = tradeoff(
        problem, terms, stop=Stop(max_iterations=2), moves=[Toggle()], constructor=Anyhow()
    )
    assert values_of(front) == problem.true_front(*terms)
    with pytest.raises(InputError, match=r"takes two criteria.*use nsga2"):
        front_of(problem, terms)


def test_naming_both_terms_leaves_a_rest_of_zero():
    problem = Projects(3)
    assert values_of(front_of(problem, ["jobs", "profit"])) == problem.true_front("jobs", "profit")


@pytest.mark.parametrize("method", METHODS)
def test_a_method_takes_the_moves_of_a_search_that_is_given_as_an_object(method):
    problem, search = Projects(size=6), ILS(Anyhow(), VND([Toggle()]), Levels([Toggle()]))
    front = tradeoff(problem, "jobs", search, Stop(max_iterations=12), method=SMALL[method])
    assert values_of(front) == problem.true_front("jobs")


@pytest.mark.parametrize("method", METHODS)
def test_a_seed_repeats_and_the_iteration_limit_holds(method):
    def run(seed):
        front = front_of(Projects(size=24), stop=Stop(max_iterations=3), method=method, seed=seed)
        assert (front.iterations, front.stop_reason) == (3, "max_iterations")
        return [point.solution for point in front.points]

    assert run(4) == run(4) != run(5)


@pytest.mark.parametrize("method", METHODS)
def test_the_other_stop_rules_end_the_whole_front(method, ticking_clock):
    problem = Projects(size=6)
    best = max(map(sum, problem.true_front("profit")))
    for rule, value in {"time_limit": 0.05, "max_stall": 3, "target": best}.items():
        front = front_of(problem, stop=Stop(**{rule: value}), method=method)
        assert front.stop_reason == rule and front.points


def test_an_iteration_with_a_new_point_has_not_stalled():
    class TenPoints:
        def explore(self, run, archive, search, start):
            for number in run.loop():
                archive.offer([1] * min(number + 1, 10) + [0] * max(9 - number, 0))

    problem, parts = Projects(size=10, budget=1000), {"moves": [Toggle()], "constructor": Anyhow()}
    problem.gains = {"profit": [1] * 10, "jobs": [-1] * 10}
    front = tradeoff(problem, "jobs", stop=Stop(max_stall=2), method=TenPoints(), **parts)
    assert (len(front.points), front.iterations) == (10, 12)


def test_with_no_time_limit_the_front_does_not_depend_on_the_bound_of_a_subproblem():
    class Weighted(Projects):
        def bound(self, seconds):
            raise AssertionError("a bound depends on the clock")

    class WithSubproblems(Projects):
        def subproblem(self, *_):
            return Weighted()

    assert front_of(WithSubproblems()).points


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("ending", ["event", KeyboardInterrupt, ZeroDivisionError])
def test_an_early_end_keeps_the_front_so_far(method, ending):
    event, calls = Event(), iter(range(10**9))

    class Ends(Projects):
        def explain(self, chosen):
            if next(calls) == 60:
                if ending != "event":
                    raise ending
                event.set()
            return super().explain(chosen)

    try:
        front = front_of(Ends(), stop=Stop(), method=method, stop_event=event)
    except ZeroDivisionError as error:
        front = error.result
    assert front.stop_reason == ("failed" if ending is ZeroDivisionError else "interrupted")
    assert front.points


@pytest.mark.parametrize("method", METHODS)
def test_with_nothing_feasible_the_front_is_empty(method):
    assert front_of(Projects(budget=-1), stop=Stop(max_iterations=4), method=method).points == []


def test_a_proof_that_nothing_is_feasible_ends_the_search():
    class Proven(Projects):
        def bound(self, seconds):
            return -float("inf")

    front = front_of(Proven(budget=-1), stop=Stop())
    assert (front.points, front.stop_reason) == ([], "infeasible")


def test_a_start_counts_and_is_not_changed():
    problem = Projects(size=30)
    start = front_of(problem, stop=Stop(max_iterations=3)).points[0]
    before = list(start.solution)
    front = front_of(problem, stop=Stop(max_iterations=0), start=start.solution)
    assert start.solution == before
    assert any(each.term >= start.term and each.rest >= start.rest for each in front.points)


def test_a_part_of_a_solution_that_a_constructor_scores_is_not_kept():
    class Peeks(Anyhow):
        def construct(self, run, choose):
            run.cost([0] * 8 + ["a part"])
            return super().construct(run, choose)

    class Lenient(Projects):
        def terms(self, chosen):
            return {"profit": 1000, "jobs": 1000} if len(chosen) > 8 else super().terms(chosen)

        def evaluate(self, chosen):
            return 2000 if len(chosen) > 8 else super().evaluate(chosen)

    search = {"type": "grasp", "local_search": "vnd"}
    front = front_of(Lenient(), search=search, constructor=Peeks(), stop=Stop(max_iterations=9))
    assert {len(point.solution) for point in front.points} == {8}


def test_workers_merge_their_fronts():
    problem, stop = Projects(size=24), Stop(max_iterations=2)
    alone, both = (front_of(problem, stop=stop, method="nsga2", workers=n) for n in (1, 2))
    assert (both.iterations, both.workers) == (4, 2)
    assert values_of(both) != values_of(alone)
    for point in alone.points:
        assert any(each.term >= point.term and each.rest >= point.rest for each in both.points)


class Silent(Projects):
    explain = None


class Unnamed(Projects):
    def explain(self, chosen):
        return Breakdown()


@pytest.mark.parametrize(
    ("problem", "term", "message"),
    [
        (Projects(), "proft", "unknown term 'proft'; did you mean 'profit'"),
        (Projects(), ["jobs", "jobs"], "'jobs' is there twice"),
        (Projects(), [], "choose from profit, jobs"),
        (Projects(), 3, "expected the name of a term"),
        (Projects(names=["profit"]), "profit", "is the only term"),
        (Silent(), "profit", "needs a method `explain`"),
        (Unnamed(), "profit", "has no named terms"),
    ],
)
def test_a_term_that_cannot_be_traded_is_refused(problem, term, message):
    with pytest.raises(InputError, match=message):
        front_of(problem, term)


def test_terms_that_do_not_add_up_get_a_warning_and_the_rest_is_what_is_left(caplog):
    class Partial(Projects):
        def explain(self, chosen):
            return Breakdown({"profit": self.terms(chosen)["profit"]})

    assert values_of(front_of(Partial(maximize=False))) == Projects(maximize=False).true_front(
        "profit"
    )
    assert "the rest is taken as the objective minus profit" in caplog.text
