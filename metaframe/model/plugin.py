"""Register models as a problem, with their moves, their constructors and their default search."""

from pathlib import Path

from metaframe.model.moves.generic import MOVES
from metaframe.model.recombination.components import DecisionCrossover, DecisionDistance
from metaframe.model.round_trip import SUFFIX, ModelReader
from metaframe.model.search.adaptive_annealing import AdaptiveAnnealing
from metaframe.model.search.construction import GreedyRepair, GreedySolution, RandomSolution
from metaframe.model.search.perturbations import RandomPart, RelatedPart, Scramble
from metaframe.model.search.short_annealing import ShortAnnealing
from metaframe.plugins.hooks import RegisterComponent, RegisterProblem, hookimpl


@hookimpl
def register_problems(register: RegisterProblem) -> None:
    here = Path(__file__).parent
    samples = {"drill_holes": here / "samples" / f"drill_holes{SUFFIX}"}
    register(
        "model",
        ModelReader,
        suffixes=[SUFFIX],
        samples=samples,
        configs=here / "configs",
        default_config="default",
    )


@hookimpl
def register_moves(register: RegisterComponent) -> None:
    for name, move in MOVES.items():
        register(name, move, problem="model")


@hookimpl
def register_components(register: RegisterComponent) -> None:
    register("adaptive_annealing", AdaptiveAnnealing, problem="model")
    register("short_annealing", ShortAnnealing, problem="model")
    register("greedy_solution", GreedySolution, problem="model")
    register("random_solution", RandomSolution, problem="model")
    register("scramble", Scramble, problem="model")
    register("random_part", RandomPart, problem="model")
    register("related_part", RelatedPart, problem="model")
    register("greedy_repair", GreedyRepair, problem="model")
    register("decision_crossover", DecisionCrossover, problem="model")
    register("decision_distance", DecisionDistance, problem="model")
