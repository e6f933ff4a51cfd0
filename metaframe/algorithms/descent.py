from typing import Any

from attrs import field, frozen

from metaframe.core.components import Constructor, LocalSearch
from metaframe.core.nesting import as_constructor, as_local_search, first_solution
from metaframe.core.run import Run


@frozen
class Descent:
    """Build one solution and improve it once."""

    start: Constructor = field(converter=as_constructor)
    local_search: LocalSearch = field(converter=as_local_search)

    def search(self, run: Run, start: Any | None) -> None:
        solution = first_solution(run, start, self.start)
        for _ in run.loop(1):
            run.offer(self.local_search.improve(solution, run))
