"""Put the stages together into a model's two kernels."""

from collections.abc import Sequence

from metaframe.model.generation.memory import Memory
from metaframe.model.generation.stages import Excess, Stage, in_order
from metaframe.model.generation.writer import Hints, Writer
from metaframe.model.tracing.expressions import Expression, Variable, changing_reads


def refresh_source(memory: Memory, hints: Hints, cost: Expression, stages: Sequence[Stage]) -> str:
    """Write the kernel that computes every stage from the decisions in `new`."""
    writer = Writer(memory, hints, "def refresh(state: State) -> None:")
    for stage in stages:
        if not stage.is_within_list:
            stage.write_all(writer)
    writer.line(f"state.objective = {writer.value(cost)}")
    return writer.source


def update_source(
    memory: Memory,
    hints: Hints,
    variables: Sequence[Variable],
    cost: Expression,
    guide: Expression,
    limits: Sequence[Excess],
) -> str:
    """Write the kernel that follows the move on the trail, and returns the change in cost.

    The objective comes first, and then one limit after another. The kernel returns infinity as
    soon as the change is sure to be over `ceiling`, and NaN if it is no finite number.
    Multiplying by 0.0 turns infinity into NaN, and any other number into 0.
    """
    writer = Writer(memory, hints, "def update(state: State, ceiling: float) -> float:")
    done: set[Stage] = set()

    def update(*roots: Expression | Stage) -> None:
        for stage in in_order(roots):
            if stage not in done and not stage.is_within_list:
                done.add(stage)
                first = writer.variable("top", "first")
                stage.write_update(writer)
                writer.note_changes(stage, first)

    def change(of: Expression) -> str:
        return f"{writer.value(of)} - {writer.value(of, old=True)}"

    writer.line("state.stamp += 1")
    writer.line("top, stamp, penalty, broken, overflow = state.top, state.stamp, 0.0, 0, 0.0")
    for variable in variables:
        writer.note_changes(variable, "0")
    update(cost)
    writer.line(f"state.objective_change = change = {change(cost)}")
    if changing_reads(guide):
        # A limit needs its stages even while the guide has no weight.
        of_limits = set(in_order(limits))
        update(*(each for each in in_order([guide]) if each in of_limits))
        with writer.block("if state.guidance"):
            update(guide)
            writer.line(f"change += state.guidance * ({change(guide)})")
    for limit in limits:
        writer.give_up_if("change + penalty - state.penalty > ceiling", "inf")
        update(limit)
    writer.line("state.top, state.penalty_change, state.broken_change = top, penalty, broken")
    writer.line("return change + penalty + (change + penalty + overflow) * 0.0")
    return writer.source
