"""The goals of a mine, with their checks and the columns of their tables."""

from attrs import frozen

from metaframe import InputError, unknown, within
from metaframe.tables import column
from metaframe_mining import headings
from metaframe_mining.checks import amount, check_order
from metaframe_openpit.model.grade_units import PER_MILLION, GradeUnit, in_unit
from metaframe_openpit.model.headings import detect_goals


def check_grade(grade: float, place: str) -> None:
    if not 0 <= grade <= 1:
        cause = (
            f"a grade is a fraction from 0 to 1, not {grade:g}; write 62% as 0.62, or give its unit"
        )
        raise InputError(cause, place)


@frozen
class ProductionGoal:
    """How much ore or waste to mine in the hour.

    Args:
        goal: The rate to aim for, in t/h (Pr for ore and Er for waste in the paper).
        min: The lowest rate allowed, in t/h (Pl).
        max: The highest rate allowed, in t/h (Pu), or None for no limit.
        weight_under: The cost of each t/h below the goal.
        weight_over: The cost of each t/h above the goal.

    Raises:
        InputError: A value is out of range, or `min` is above `max`.
    """

    goal: float = column(
        "Goal", headings.GOAL, fallbacks=headings.PLANNED, unit="t/h", validator=amount
    )
    min: float = column(
        "Min", headings.MIN, unit="t/h", holds="minimum", default=0.0, validator=amount
    )
    max: float | None = column(
        "Max", headings.MAX, unit="t/h", holds="maximum", default=None, validator=within(0)
    )
    weight_under: float = column(synonyms=headings.UNDER, default=100.0, validator=amount)
    weight_over: float = column(synonyms=headings.OVER, default=100.0, validator=amount)

    def __attrs_post_init__(self) -> None:
        check_order(self.min, self.max, "min")


NO_GOAL = ProductionGoal(0.0, weight_under=0.0, weight_over=0.0)


@frozen
class GradeGoal:
    """The goal and the limits for one grade of the blend of all the ore.

    Grades are fractions, whatever the `unit`: 0.62 is 62%, and 0.5e-6 is 0.5 g/t.

    Args:
        goal: The grade to aim for (tr in the paper), or None if it only has limits.
        min: The lowest grade allowed (tl).
        max: The highest grade allowed (tu).
        weight_under: The cost of each t/h of the substance below the goal.
        weight_over: The cost of each t/h of the substance above the goal.
        unit: "g/t" or "ppm" for a grade that files and reports give in that unit. Its weights
            are then divided by its goal, so that a trace weighs as much as a main metal.

    Raises:
        InputError: A value is out of range, `min` is above `max`, or there is neither a goal nor
            a limit.
    """

    goal: float | None = column(
        "Goal",
        headings.GOAL,
        fallbacks=headings.PLANNED,
        unit="concentration",
        detect=detect_goals,
        default=None,
    )
    min: float = column(
        "Min", headings.MIN, unit="concentration", holds="minimum", default=0.0, validator=amount
    )
    max: float = column(
        "Max", headings.MAX, unit="concentration", holds="maximum", default=1.0, validator=amount
    )
    weight_under: float = column(synonyms=headings.UNDER, default=1.0, validator=amount)
    weight_over: float = column(synonyms=headings.OVER, default=1.0, validator=amount)
    unit: GradeUnit = "fraction"

    def __attrs_post_init__(self) -> None:
        if self.unit not in (units := ("fraction", *PER_MILLION)):
            raise InputError(unknown("unit", self.unit, units), "unit")
        if self.goal is not None:
            check_grade(self.goal, "goal")
        elif not self.min and self.max >= 1:
            raise InputError("a grade needs a goal, a minimum or a maximum", "goal")
        check_order(in_unit(self.min, self.unit), in_unit(self.max, self.unit), "min")


def reference_grade(goal: GradeGoal) -> float:
    """The grade from which deviations are measured: the goal, or else one of the limits."""
    return (goal.min or goal.max) if goal.goal is None else goal.goal
