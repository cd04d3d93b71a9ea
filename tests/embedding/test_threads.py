"""Solves in several threads of one process leave one another, and the program, alone."""

import gc
import io
import logging
import signal
import subprocess
import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np

import lexitour
from lexitour import Problem, solve
from lexitour.model import run
from lexitour.solve import solve_with
from tests.helpers.lp_paths import lp_alone
from tests.helpers.mid_sized_problems import mid_sized_problem


def in_threads(call, items):
    with ThreadPoolExecutor(4) as pool:
        return list(pool.map(call, items))


def test_each_gives_what_it_gives_alone():
    problems = [Problem(**mid_sized_problem(seed)) for seed in (1, 2, 4, 5)]

    def outcome(problem):
        return solve(problem, time_limit=None, threads=1).to_dict() | {"seconds": 0}

    assert in_threads(outcome, problems * 2) == list(map(outcome, problems)) * 2


def test_linear_programmes_run_side_by_side():
    problems = [Problem(**mid_sized_problem(seed)) for seed in (1, 5, 11, 25)]

    def outcome(problem):
        result = solve_with(lp_alone(), problem, time_limit=None, threads=1)
        return result.status, result.cost

    assert in_threads(outcome, problems) == [
        ("optimal", solve(own, time_limit=None).cost) for own in problems
    ]


def test_one_stop_ends_one_solve():
    problem = Problem(points=np.random.default_rng(0).random((300, 2)), salesmen=9, stops="even")
    stops = [threading.Event(), threading.Event()]
    with ThreadPoolExecutor(2) as pool:
        first, second = (pool.submit(solve, problem, "heuristic", None, stop=own) for own in stops)
        stops[0].set()
        try:
            assert first.result().interrupted
            assert not second.done()
        finally:
            stops[1].set()


def test_the_settings_of_the_process_stay_as_they_were(tmp_path):
    import matplotlib

    def settings():
        handlers = list(map(signal.getsignal, (signal.SIGINT, signal.SIGTERM)))
        return handlers, list(warnings.filters), gc.isenabled(), matplotlib.rcParams["svg.fonttype"]

    def job(number):
        np.save(array := io.BytesIO(), np.random.default_rng(number).random((6, 2)))
        result = solve(
            lexitour.read(io.BytesIO(array.getvalue())), checkpoint=tmp_path / f"{number}"
        )
        result.save(tmp_path / f"{number}.svg")

    job(0)
    before = settings()
    in_threads(job, range(1, 5))
    assert settings() == before


def test_a_solve_in_the_background_leaves_the_collector_on(monkeypatch):
    real, states = run.price, set()
    monkeypatch.setattr(run, "price", lambda *given: states.add(gc.isenabled()) or real(*given))
    in_threads(solve, [Problem([[0, 1], [1, 0]], stops=[(0, 1)] * 60)])
    assert states == {True}


FIRST_USE = """
import io, sys, threading, lexitour
from concurrent.futures import ThreadPoolExecutor

sys.setswitchinterval(1e-5)
together = threading.Barrier(6)

def job(name):
    together.wait()
    getattr(lexitour, name)
    problem = lexitour.read(io.StringIO("Name,X,Y\\nA,0,0\\nB,3,0\\nC,3,4\\n"), shift="0-100")
    result = lexitour.check(problem, lexitour.solve(problem))
    result.save(io.BytesIO(), format="xlsx")
    return result.cost

with ThreadPoolExecutor(6) as pool:
    print(*pool.map(job, ["read", "solve", "check", "Problem", "batch", "Result"]))
"""


def test_the_first_use_may_be_in_several_threads_at_once():
    done = subprocess.run([sys.executable, "-c", FIRST_USE], capture_output=True, text=True)
    assert (done.stdout.split(), done.stderr) == (["12.0"] * 6, "")


def test_messages_go_to_the_logger_and_nothing_is_printed(caplog, capfd):
    with caplog.at_level(logging.INFO, "lexitour"):
        solve(lexitour.read(io.StringIO("Name,X,Y\nA,0,0\nB,3,0\nC,3,4\n")))
    read, ended = caplog.messages
    assert read.startswith("Read 3 places")
    assert ended.endswith("optimal, cost 12.0, bound 12.0.")
    assert capfd.readouterr() == ("", "")
