"""A parser that hangs is stopped, and ends with the process that started it."""

import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

import lexitour
from lexitour.read.sheets.workbook import workbook_grids
from tests.helpers.sheet_files import as_xlsx

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="processes are watched in /proc")

# Like native code, this never gives up Python's lock.
HANGING_PARSER = """
import ctypes, os, pathlib
pathlib.Path(__file__).with_name(f"{os.getpid()}.pid").touch()
ctypes.PyDLL(None).sleep(600)
"""


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "python_calamine.py").write_text(HANGING_PARSER)
    (tmp_path / "book.xlsx").write_bytes(as_xlsx({"A": [[1]]}))
    return tmp_path


def awaited(condition):
    for _ in range(1200):
        if outcome := condition():
            return outcome
        time.sleep(0.05)
    raise AssertionError("it did not happen within a minute")


def has_ended(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] == "Z"
    except OSError:
        return True


def test_a_time_limit(folder, monkeypatch):
    monkeypatch.syspath_prepend(folder)
    with pytest.raises(lexitour.InputError, match="not read within the time limit of 1 s"):
        workbook_grids((folder / "book.xlsx").read_bytes(), (), least_seconds=1)
    assert all(has_ended(file.stem) for file in folder.glob("*.pid"))


def test_the_parser_ends_when_its_parent_is_killed(folder):
    program = (
        "import sys; from lexitour.read.sheets.workbook import workbook_grids; "
        "sys.path.insert(0, sys.argv[1]); workbook_grids(sys.stdin.buffer.read(), (), 300)"
    )
    with (
        (folder / "book.xlsx").open("rb") as book,
        subprocess.Popen([sys.executable, "-c", program, os.fspath(folder)], stdin=book) as parent,
    ):
        try:
            pid = awaited(lambda: [*folder.glob("*.pid")])[0].stem
            assert not has_ended(pid)
        finally:
            parent.kill()
    awaited(lambda: has_ended(pid))
