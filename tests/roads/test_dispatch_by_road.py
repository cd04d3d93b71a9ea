"""The manual's day for a dispatcher, against a real server with the map of Monaco."""

import shutil
from pathlib import Path

from tests.helpers.manual import commands_in


def test_the_commands_of_the_manual(monaco, examples_dir, tmp_path, monkeypatch):
    shutil.copytree(examples_dir / "dispatch", tmp_path / "examples" / "dispatch")
    monkeypatch.chdir(tmp_path)
    page = (examples_dir.parent / "docs" / "dispatch.md").read_text(encoding="utf-8")
    commands = commands_in(page.replace("http://localhost:5000", monaco))
    outcomes = [command.run("--strict") for command in commands if monaco in command.line]
    assert [outcome.status for outcome in outcomes] == [0, 0, 0]
    assert "min: proved optimal" in outcomes[0].out
    assert "2 visits added" in outcomes[2].out
    assert "Routes follow the streets" in Path("noon.html").read_text(encoding="utf-8")
