"""The command as a process: pipes, terminals, Ctrl-C and start-up."""

import json
import os
import signal
import subprocess
import sys
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

import numpy as np
import pytest

from lexitour.cli.parser import parse
from tests.helpers.command_line import spawn

PAPER = ("--method", "paper")
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes and terminals")


def test_version():
    process = spawn("--version")
    assert process.communicate() == (f"lexitour {version('lexitour')}\n", "")
    assert process.returncode == 0


@posix_only
@pytest.mark.parametrize("option", ["--json", "--help"])
def test_a_closed_pipe_is_no_error(tiny, option):
    reader, writer = os.pipe()
    os.close(reader)
    process = spawn("solve", tiny, *PAPER, option, stdout=writer)
    os.close(writer)
    assert process.communicate()[1] == ""
    assert process.returncode == 0


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_standard_output_is_reported_and_the_plan_is_rescued(tiny, tmp_path):
    with Path("/dev/full").open("w") as full:
        process = spawn("solve", tiny, *PAPER, stdout=full, cwd=tmp_path)
    err = process.communicate()[1]
    (rescued,) = tmp_path.iterdir()
    assert err.startswith("lexitour: Standard output cannot be written")
    assert err.endswith(f"The result is saved as {rescued.name}.\n")
    assert (process.returncode, json.loads(rescued.read_text())["cost"]) == (2, 39)


def test_names_that_the_output_cannot_encode(saved):
    path = saved({"cities": ["A", "Zoë"], "costs": [[0, 1], [1, 0]]})
    process = spawn("solve", path, *PAPER, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert r"A -> Zo\xeb -> A" in process.communicate()[0]


@posix_only
def test_a_long_run_shows_a_live_line_and_ctrl_c_keeps_its_plan(saved, tmp_path):
    problem = saved({"points": np.random.default_rng(0).random((60, 2)).tolist()})
    start = saved({"routes": [{"cities": list(range(1, 60))}]}, "start.json")
    plan = tmp_path / "plan.json"
    screen, terminal = os.openpty()
    options = ["--time-limit", 60, "--start", start, "--out", plan]
    process = spawn("solve", problem, *PAPER, *options, stderr=terminal, preexec_fn=heed_ctrl_c)
    os.close(terminal)
    shown = b""
    with process, os.fdopen(screen, "rb", buffering=0) as reader:
        while b"gap" not in shown:
            more = reader.read(4096)
            assert more
            shown += more
        process.send_signal(signal.SIGINT)
        # Linux ends a terminal's output with an error.
        with suppress(OSError):
            while more := reader.read(4096):
                shown += more
        out = process.communicate()[0]
    assert process.returncode == 130
    assert "Interrupted after" in out
    assert json.loads(plan.read_text())["status"] == "feasible"
    *_, last_line, eraser, rest = shown.decode().split("\r")
    assert all(word in last_line for word in (" s ", "best", "bound", "gap"))
    assert eraser.isspace()
    assert len(eraser) >= len(last_line)
    assert not rest


def heed_ctrl_c():
    """Undo what a shell does to tests that it runs in the background."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def test_numpy_is_the_only_dependency_loaded(tiny):
    """Imports are most of the time that a small problem takes."""
    script = (
        "import sys, numpy; before = set(sys.modules); from lexitour.cli import main; main(); "
        "print(*set(sys.modules) - before, file=sys.stderr)"
    )
    command = [sys.executable, "-c", script, "solve", tiny]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stderr.split()
    packages = {name.partition(".")[0] for name in loaded}
    assert packages - sys.stdlib_module_names <= {"lexitour", "numpy"}


@pytest.mark.parametrize(
    "name", ["solve", "check", "replan", "explain", "table-one", "batch", "sweep", "serve"]
)
def test_help_begins_with_one_line_of_usage_and_ends_with_an_example(name, capsys):
    with pytest.raises(SystemExit):
        parse([name, "--help"])
    usage, *_, example = capsys.readouterr().out.strip().split("\n\n")
    assert usage.startswith(f"usage: lexitour {name} ")
    assert "\n" not in usage
    assert parse(example.split()[2:]).command == name
