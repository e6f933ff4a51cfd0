"""Compile a model, and compare its kernels with its plain functions before trusting them."""

import numpy as np

from metaframe.model.declaration.definition import Definition, Values
from metaframe.model.declaration.functions import Function, Role
from metaframe.model.declaration.samples import STEPS, Samples
from metaframe.model.engine.graph import Graph, Speed
from metaframe.model.engine.program import Program
from metaframe.model.engine.workspace import Workspace
from metaframe.model.generation.stages import in_order
from metaframe.model.operations.sums import Sum


def build(definition: Definition, samples: Samples) -> Program:
    """Compile a model. A function whose fast form gives other values gets a slower speed."""
    barred: dict[tuple[str, Speed], str] = {}
    while True:
        program = Program(graph := Graph(definition, samples, barred))
        wrong = _first_mismatch(program, samples)
        speeds = [(name, graph.speeds[name][0]) for name in _with_ancestors(wrong, definition)]
        if not (fast := [each for each in speeds if each[1] < Speed.PYTHON and each not in barred]):
            return program
        fastest = min(speed for _, speed in fast)
        for each in fast:
            if each[1] is fastest:
                barred[each] = f"the {fastest.name.lower()} form cannot follow its values exactly"


def _first_mismatch(program: Program, samples: Samples) -> Function | None:
    definition = program.graph.definition
    workspace = Workspace(program, samples.weights)
    for known in samples.known[:: STEPS + 1] + samples.with_empty_lists:
        workspace.load({name: known[name] for name in definition.decisions})
        for function in definition.scored:
            if not _agrees(function, known, workspace):
                return function
    return None


def _agrees(function: Function, known: Values, workspace: Workspace) -> bool:
    graph, plain = workspace.program.graph, np.asarray(known[function.name], float)
    if not np.isfinite(plain).all():
        return True
    if function.role is not Role.LIMIT:
        total = (graph.terms | graph.guides)[function.name]
        stages, wanted, found = in_order([total]), plain.sum(), workspace.number(total)
    else:
        stages, wanted = in_order([graph.limits[function.name]]), function.excess(plain)
        found = workspace.value_of(stages[-1])
    sums = [each for each in stages if isinstance(each, Sum) and not each.is_within_list]
    # The margin allows for data in 32-bit floats, which the kernels add up in 64 bits.
    is_close = np.allclose(found, wanted, rtol=1e-9, atol=1e-5 * np.abs(plain).sum() + 1e-9)
    return is_close and all(np.isfinite(workspace.value_of(each)).all() for each in sums)


def _with_ancestors(function: Function | None, definition: Definition) -> list[str]:
    if function is None:
        return []
    earlier = (definition.functions.get(name) for name in function.arguments)
    return [function.name, *(n for each in earlier for n in _with_ancestors(each, definition))]
