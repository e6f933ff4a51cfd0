"""A model, compiled: its graph, its kernels, and its numbers and data in memory."""

from typing import Any

from metaframe.model.declaration.decisions import Integers
from metaframe.model.engine.compiling import compiled
from metaframe.model.engine.exact_zeros import term_counts
from metaframe.model.engine.graph import Graph
from metaframe.model.engine.guides import Guide
from metaframe.model.engine.tours import Edges, edges_of
from metaframe.model.generation.kernels import refresh_source, update_source
from metaframe.model.generation.stages import in_order
from metaframe.model.generation.state import State
from metaframe.model.generation.writer import Hints


class Program:
    """It holds no solution, so any number of workspaces can share it."""

    def __init__(self, graph: Graph) -> None:
        self.graph, self.memory = graph, graph.memory
        self.guide = Guide(graph.cost, list(graph.guides.values()))
        cost, guide, limits = graph.cost, self.guide.total, list(graph.limits.values())
        self.stages = stages = in_order([cost, guide, *limits])
        counts = term_counts([cost, guide], stages)
        self.edges: dict[str, Edges] = {
            name: edges_of(
                graph.places[name], stages, [cost, guide], graph.definition.sense, counts
            )
            for name, decision in graph.definition.decisions.items()
            if not isinstance(decision, Integers)
        }
        tours = {
            stage: (graph.places[name].values, edge_cost)
            for name, edges in self.edges.items()
            for stage, edge_cost in edges.costs.items()
            if edges.is_tour
        }
        hints = Hints(counts, tours)
        variables = [each for place in graph.places.values() for each in place.variables]
        self.sources = (
            refresh_source(self.memory, hints, cost, stages),
            update_source(self.memory, hints, variables, cost, guide, limits),
        )
        self.subproblems: dict[str, Any] = {}
        self.varieties: dict[object, Any] = {}
        self.refresh, self.update = map(compiled, self.sources)
        self.update_address = self.update._native.address((State, float), "float64")
        self.numbers, self.data = self.memory.numbers(), self.memory.data()
