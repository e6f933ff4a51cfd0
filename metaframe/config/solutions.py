"""Reads the solution in a file."""

from pathlib import Path
from typing import Any

from metaframe.core.checks import check_format
from metaframe.core.errors import InputError, in_file
from metaframe.core.files import read_json
from metaframe.core.problem import Problem

RESULT_FORMAT = 1


def read_solution(path: Path, problem: Problem[Any]) -> Any:
    with in_file(path):
        return problem.decode(solution_data(path, problem))


def solution_data(path: Path, problem: Problem[Any]) -> Any:
    """What the problem's `decode` takes."""
    record = read_json(path)
    with in_file(path):
        if not isinstance(record, dict) or "solution" not in record:
            raise InputError("this key is required", "solution")
        check_format(record.get("format", RESULT_FORMAT), RESULT_FORMAT)
        return record["solution"]
