"""What branch-and-price assumes of HiGHS: its threads, and that it may fail to load."""

import json
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import highspy
import numpy as np
import pytest

from lexitour.branch_price.search import Search
from tests.helpers.lp_models import engines_for

# The other proofs are slow on it, so the command turns to the LP at once.
POINTS = np.random.default_rng(0).uniform(0, 1000, (70, 2)).round().tolist()
ON_A_MAP = {"points": POINTS, "metric": "rounded", "salesmen": [{"stops": 23}] * 3}

COUNTING_THREADS = """
import os, sys
from lexitour.cli import main

counts = set()

def count_threads(frame, event, _):
    if event == "return" and frame.f_code.co_filename.endswith("master.py"):
        counts.add(len(os.listdir("/proc/self/task")))

sys.setprofile(count_threads)
main(sys.argv[1:])
print(counts)
"""

WITHOUT_HIGHS = """
import sys
from lexitour.cli import main

sys.modules["highspy"] = None
sys.exit(main(sys.argv[1:]) + main(sys.argv[1:]))
"""


@pytest.fixture
def run_command(tmp_path):
    def run(program):
        (path := tmp_path / "map.json").write_text(json.dumps(ON_A_MAP))
        arguments = ["solve", path, "--threads", "1", "--work-limit", "0.2"]
        command = [sys.executable, "-c", program, *arguments]
        return subprocess.run(command, capture_output=True, text=True, check=True)

    return run


@pytest.mark.skipif(not Path("/proc/self/task").exists(), reason="it counts threads in /proc")
def test_one_thread_means_one_in_the_process(run_command, monkeypatch):
    monkeypatch.delenv("OPENBLAS_NUM_THREADS", raising=False)
    assert run_command(COUNTING_THREADS).stdout.splitlines()[-1] == "{1}"


def test_the_command_warns_once_if_highs_cannot_be_loaded(run_command):
    assert run_command(WITHOUT_HIGHS).stderr.count("lexitour: the LP solver HiGHS cannot be") == 1


def own_lp_runs(threads):
    own = highspy.Highs()
    own.setOptionValue("output_flag", False)
    own.setOptionValue("threads", threads)
    own.addVar(0, 1)
    return own.run() == highspy.HighsStatus.kOk


def bounds_between_slices(in_between):
    engines = engines_for(ON_A_MAP)
    search = Search(engines, engines.flat_instance, Fraction(0))
    for _ in range(5):
        search.advance(3_000_000)
        assert in_between()
        yield search.bound


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("runs_before", [False, True])
def test_a_program_may_use_highs_with_its_own_threads_at_any_time(threads, runs_before):
    alone = list(bounds_between_slices(lambda: True))
    try:
        assert not runs_before or own_lp_runs(threads)
        for _ in range(2):
            assert list(bounds_between_slices(lambda: own_lp_runs(threads))) == alone
    finally:
        highspy.Highs.resetGlobalScheduler(True)
    assert alone[-1] > 0
