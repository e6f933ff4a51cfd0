"""What every file of a plan says about it, whatever its format."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any, ClassVar

from attrs import field, frozen

from metaframe import Table


@frozen
class Summary:
    """The data of a plan's JSON `result`, and `findings`, such as its changes since an old plan."""

    result: Mapping[str, Any]
    findings: Sequence[Table]
    time: datetime = field(factory=lambda: datetime.now().astimezone(), kw_only=True)
    span: ClassVar[str] = "one shift"
    proof: ClassVar[str] = "proven optimal"

    @property
    def made(self) -> str:
        """When the plan was made, or checked if it was read from a file."""
        verb = "made" if "stop_reason" in self.result else "checked"
        return f"{verb} {self.time:%Y-%m-%d %H:%M:%S UTC%z}"

    @property
    def label(self) -> str:
        """What tells a printed page from those of other plans."""
        return f"Plan for {self.result['instance']}, {self.made}"

    @property
    def verdict(self) -> str:
        return f"{'Feasible' if self.result['feasible'] else 'INFEASIBLE'}. {self.objective}"

    @property
    def objective(self) -> str:
        is_proven = self.result.get("proven") == "optimal"
        proof = f", {self.proof}" if is_proven else ""
        return f"Objective {self.result['objective']:,.2f}{proof}."

    @property
    def remarks(self) -> dict[str, Sequence[str]]:
        """The broken limits, the warnings and the advice, as sentences under each heading."""
        lists = {
            "Broken limits": self.result["violations"],
            "Warnings": self.result.get("warnings"),
        }
        remarks = {heading: lines for heading, lines in lists.items() if lines}
        if advice := self.result.get("advice"):
            remarks[advice["summary"]] = advice["changes"]
        return remarks

    @property
    def terms(self) -> Table:
        terms = self.result["breakdown"].items()
        rows = [[name.replace("_", " "), f"{value:,.4f}"] for name, value in terms]
        return Table("Objective by term", ["Term", "Value"], rows)
