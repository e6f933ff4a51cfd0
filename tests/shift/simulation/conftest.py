import json
from pathlib import Path

import pytest


@pytest.fixture
def saved(tmp_path, monkeypatch):
    """Saves a mine's TOML and a plan, and returns the names of the two files."""
    monkeypatch.chdir(tmp_path)

    def save(mine, plan):
        Path("mine.toml").write_text(mine, encoding="utf-8")
        Path("plan.json").write_text(json.dumps({"solution": plan}))
        return "mine.toml", "plan.json"

    return save
