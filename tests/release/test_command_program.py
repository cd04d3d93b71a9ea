"""A script that uses each command, flag and exit status in the reference of release 0.1.0.

A change that needs an edit here breaks a promise. Add to it, and alter nothing.
"""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

import lexitour
from lexitour.cli import main

MODULE = [sys.executable, "-m", "lexitour"]


@pytest.fixture
def command(capsys):
    """Return a function that runs a line as the command does, and gives what it prints."""

    def run(line, status=0):
        assert main(line.split()) == status
        return capsys.readouterr().out

    return run


@pytest.mark.parametrize(
    ("problem", "cost"),
    [
        ("places.csv --stops 2,1", 18),
        ("places.csv --stops 1-2,1-", 18),
        ("places.csv --salesmen 3 --stops even --objective longest", 10),
        ("places.csv --salesmen 2 --stops 0-3", 14),
        ("places.csv --depot B --open", 10),
        ("places.csv --metric tsplib-max --salesmen 3", 22),
        ("places.csv --salesmen 2 --capacity 4,inf --max-cost 12 --factor 1,2", 24),
        ("places.csv --team team.csv", 18),
        ("table.csv --places globe.csv", 8),
        ("book.xlsx --sheet Far", 18),
        ("odd.csv --columns x=2,y=q", 10),
        ("bare.csv --layout places", 12),
        ("marks.csv --decimal comma", 3000),
        ("gaps.csv --blanks zero", 7),
        ("twice.csv --repeats first", 6),
        ("czech.csv --encoding cp1250", 10),
        ("layers.npy --by salesman --salesmen 2", 12),
    ],
)
def test_the_options_of_a_problem(command, problem, cost):
    assert json.loads(command(f"solve {problem} --json --out plan.json"))["cost"] == cost
    assert command(f"check {problem} plan.json").startswith("The plan is valid.")


def test_the_options_of_a_solve(command):
    search = "--time-limit inf --threads 1 --seed 2 --work-limit 5 --checkpoint run.checkpoint"
    out = command(f"solve places.csv --method exact {search} --out plan.json --out plan.csv")
    assert out.splitlines()[-1].startswith("Total 14: proved optimal")
    assert Path("plan.csv").read_text("utf-8-sig").startswith("salesman,order,kind,name,leg_cost")
    for options in ("--method heuristic --gap 2% --time-limit 0.1", "--method auto --gap 0.02"):
        assert "Total 14" in command(f"solve places.csv --start run.checkpoint {options}")


def test_explain(command):
    command("solve table.csv --method paper --out plan.json")
    out = command("explain table.csv --rows 2 --start plan.json")
    assert all(words in out for words in ("Alphabet table", "It starts at 8.", "4 more letters"))


def test_batch_and_sweep(command):
    search = "--method exact --time-limit 60 --gap 0 --seed 1 --threads 1 --workers 1"
    entries = json.loads(command(f"batch places.csv table.csv {search} --summary s.csv --json"))
    assert [entry["result"]["cost"] for entry in entries] == [14, 8]
    assert entries[0].keys() >= {"name", "result", "error", "reused", "salesmen"}
    assert Path("lexitour-results/table.csv.result.json").exists()
    assert "Skipped as done before: 1." in command("batch table.csv --out lexitour-results")
    line = f"sweep places.csv --salesmen 1-2,4 {search} --out sizes --summary s.svg --json"
    assert [entry["result"]["cost"] for entry in json.loads(command(line))] == [14, 18, None]
    assert all(Path(name).exists() for name in ("s.csv", "s.svg", "sizes"))


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("solve no_plan.json", 1),
        ("check places.csv short.json", 1),
        ("batch no_plan.json", 1),
        ("sweep places.csv --salesmen 4", 1),
        ("solve absent.csv", 2),
        ("solve places.csv --absent", 2),
        ("solve places.csv --out absent/plan.json", 2),
        ("batch absent.csv", 2),
    ],
)
def test_exit_statuses(command, line, status):
    Path("short.json").write_text('{"routes": [{"cities": [1]}]}')
    command(line, status)


def test_the_module_its_version_and_standard_input():
    version = subprocess.check_output([*MODULE, "--version"], text=True)
    assert version == f"lexitour {lexitour.__version__}\n"
    places = Path("places.csv").read_bytes()
    done = subprocess.run([*MODULE, "solve", "-", "--json"], input=places, capture_output=True)
    assert (done.returncode, json.loads(done.stdout)["cost"]) == (0, 14)
    assert b"4 places" in done.stderr


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143)])
def test_a_signal_ends_the_run_with_its_plan(number, status):
    points = np.random.default_rng(0).random((300, 2)).tolist()
    Path("large.json").write_text(json.dumps({"points": points}))
    line = (
        "solve large.json --salesmen 5 --objective longest --time-limit 60 --checkpoint run --json"
    )
    with subprocess.Popen(
        [*MODULE, *line.split()],
        stdout=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while not (Path("run").exists() and json.loads(Path("run").read_text())["routes"]):
            assert process.poll() is None
            time.sleep(0.01)
        process.send_signal(number)
        assert len(json.loads(process.communicate()[0])["routes"]) == 5
    assert process.returncode == status


@pytest.mark.parametrize("line", ["solve", "batch", "sweep --salesmen 1"])
def test_a_cluster(client, line):
    words = [*MODULE, *line.split(), "places.csv", "--cluster", client.scheduler.address]
    assert "optimal" in subprocess.check_output(words, text=True)
