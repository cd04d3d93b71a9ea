"""Signals, a closed terminal and a lack of memory, each at the worst moment for the plan."""

import json
import os
import signal
import subprocess
import sys
from contextlib import suppress

import pytest

from lexitour import solve
from tests.helpers.command_line import run

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and terminals")

# `before(owner, name, action)` has the action come before each call of that function.
PRELUDE = """
import os, runpy, signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
signal.signal(signal.SIGHUP, signal.SIG_DFL)
def before(owner, name, action):
    real = getattr(owner, name)
    setattr(owner, name, lambda *given, **named: (action(), real(*given, **named))[1])
def send(name):
    return lambda: signal.raise_signal(getattr(signal, name))
"""
COMMAND = "runpy.run_module('lexitour', run_name='__main__')"
RUN = "from lexitour.model.run import Run"
STATUS = {"SIGHUP": 129, "SIGINT": 130, "SIGTERM": 143}


@pytest.fixture
def command(tmp_path):
    """Return a function that runs the command in an empty folder, after some lines of Python."""

    def run_after(lines, *arguments, program=COMMAND, **streams):
        script = "\n".join([PRELUDE, *lines, program])
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
        words = [sys.executable, "-c", script, *map(str, arguments)]
        return subprocess.run(words, cwd=tmp_path, text=True, check=False, timeout=120, **pipes)

    return run_after


def files_in(folder):
    return sorted(path.name for path in folder.iterdir())


def cost_in(path):
    return json.loads(path.read_text())["cost"]


@pytest.mark.parametrize("name", STATUS)
def test_a_signal_ends_the_search_and_further_ones_take_nothing(command, tiny, tmp_path, name):
    lines = [RUN, f"before(Run, 'result', send('{name}'))"]
    lines += [f"before(os, 'fsync', send('{further}'))" for further in STATUS]
    done = command(lines, "solve", tiny, "--out", "plan.csv", "--out", "plan.json")
    assert (done.returncode, done.stderr) == (STATUS[name], "")
    assert "Total 39" in done.stdout
    assert files_in(tmp_path) == ["plan.csv", "plan.json"]
    assert cost_in(tmp_path / "plan.json") == 39


@pytest.mark.parametrize("name", STATUS)
def test_a_first_signal_while_saving(command, tiny, tmp_path, name):
    done = command([f"before(os, 'fsync', send('{name}'))"], "solve", tiny, "--out", "plan.json")
    assert done.returncode == (0 if name == "SIGINT" else STATUS[name])
    assert "Total 39" in done.stdout
    assert files_in(tmp_path) == ["plan.json"]


@pytest.mark.parametrize("name", ["SIGHUP", "SIGTERM"])
@pytest.mark.parametrize(
    "call", ["solve(problem).save('a.json')", "solve(problem, checkpoint='a.json')"]
)
def test_a_program_ends_only_once_its_file_is_whole(command, tiny, tmp_path, name, call):
    lines = ["from lexitour import read, solve", "problem = read(sys.argv[1])"]
    done = command([*lines, f"before(os, 'fsync', send('{name}'))"], tiny, program=call)
    assert done.returncode == -getattr(signal, name)
    assert files_in(tmp_path) == ["a.json"]
    assert run("check", tiny, tmp_path / "a.json").status == 0


def test_a_hang_up_that_is_ignored_stays_ignored(command, tiny):
    lines = [RUN, "signal.signal(signal.SIGHUP, signal.SIG_IGN)"]
    assert command([*lines, "before(Run, 'offer', send('SIGHUP'))"], "solve", tiny).returncode == 0


def test_an_interrupt_that_is_dropped_still_ends_the_search(command, examples_dir):
    lines = [RUN, "class Dropper: __del__ = lambda _: send('SIGTERM')()"]
    lines.append("before(Run, 'offer', Dropper)")
    options = ["--salesmen", 3, "--objective", "longest", "--time-limit", "inf"]
    done = command(lines, "solve", examples_dir / "towns.csv", *options)
    assert done.returncode == 143
    assert "Interrupted after" in done.stdout


@pytest.mark.parametrize("out", [[], ["--out", "plan.json"]])
def test_a_closed_terminal(examples_dir, tmp_path, out):
    problem = [examples_dir / "towns.csv", "--salesmen", "3", "--objective", "longest"]
    screen, terminal = os.openpty()
    script = f"{PRELUDE}\nos.login_tty(0)\n{COMMAND}"
    words = [sys.executable, "-c", script, "solve", *problem, "--method", "heuristic"]
    process = subprocess.Popen([*words, "--time-limit", "60", *out], stdin=terminal, cwd=tmp_path)
    os.close(terminal)
    with process:
        with suppress(OSError), os.fdopen(screen, "rb", buffering=0) as reader:
            while b"best" not in reader.read(4096):
                pass
        assert process.wait() == 129
    (plan,) = tmp_path.iterdir()
    assert plan.name == "plan.json" if out else plan.name.startswith("lexitour-rescued-")
    assert run("check", *problem, plan).status == 0


def test_a_sweep_that_is_hung_up_on_rescues_its_results(command, tiny, tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    lines = ["from lexitour.batches.local_pool import LocalPool"]
    lines.append("before(LocalPool, 'close', send('SIGHUP'))")
    done = command(lines, "sweep", tiny, "--salesmen", 1, stdout=writer)
    os.close(writer)
    (rescued,) = tmp_path.iterdir()
    assert done.returncode == 129
    assert json.loads(rescued.read_text())[0]["result"]["status"] == "optimal"


def test_a_library_that_aborts_comes_after_all_else(command, tiny, tmp_path):
    lines = ["import xlsxwriter", "before(xlsxwriter, 'Workbook', send('SIGKILL'))"]
    outs = [f"--out=plan.{extension}" for extension in ("png", "xlsx", "csv", "json")]
    done = command(lines, "solve", tiny, *outs)
    assert done.returncode == -signal.SIGKILL
    assert "Total 39" in done.stdout
    assert files_in(tmp_path) == ["plan.csv", "plan.json"]


@pytest.mark.parametrize("error", [MemoryError(), ImportError("failed to map segment")])
def test_a_library_that_fails_takes_only_its_own_file(tiny, tmp_path, monkeypatch, error):
    def fail(*_):
        raise error

    monkeypatch.setattr("lexitour.report.xlsx.Workbook", fail)
    outs = ["--out", tmp_path / "plan.xlsx", "--out", tmp_path / "plan.svg"]
    status, out, err = run("solve", tiny, *outs)
    assert (status, files_in(tmp_path)) == (2, ["plan.svg"])
    assert "Total 39" in out
    assert "plan.xlsx: cannot be written" in err


def test_the_checks_for_sense_cannot_take_a_plan(tiny, monkeypatch):
    def fail(_):
        raise MemoryError

    def solve_and_run_short(*arguments, **options):
        monkeypatch.setattr("lexitour.model.doubts._doubts", fail)
        return solve(*arguments, **options)

    monkeypatch.setattr("lexitour.solve", solve_and_run_short)
    assert "Total 39" in run("solve", tiny).out


@pytest.mark.parametrize("module", ["signal", "numpy", "datetime", "lexitour.problem"])
def test_ctrl_c_during_imports_is_one_line(command, tiny, module):
    """NumPy's compiled part imports `datetime`, and reports any failure as a bad installation."""
    lines = [
        f"sys.modules.pop('{module}', None)",
        "class Finder:",
        "    def find_spec(name, *_):",
        f"        if name == '{module}': send('SIGINT')()",
        "sys.meta_path.insert(0, Finder)",
    ]
    done = command(lines, "solve", tiny)
    assert (done.returncode, done.stdout, done.stderr) == (130, "", "lexitour: Interrupted.\n")


def test_the_names_stay_functions_whatever_is_imported_first(command):
    program = (
        "import lexitour.read.files, lexitour.solve, inspect, pickle\n"
        "assert set(lexitour.__all__) <= set(dir(lexitour))\n"
        "from lexitour import *\n"
        "assert all(map(inspect.isfunction, [read, solve, lexitour.read, lexitour.solve]))\n"
        "assert pickle.loads(pickle.dumps([read, solve, Result])) == [read, solve, Result]\n"
        "assert not hasattr(lexitour, 'absent')"
    )
    assert command([], program=program).stderr == ""
