"""`stop` ends a solve that would go on for ever, and `progress` has the plan so far."""

import pickle
import socket
import threading
from dataclasses import replace

import numpy as np
import pytest

from lexitour import InputError, Problem, Progress, check, solve
from lexitour.model import run
from lexitour.solve import solve_with
from lexitour.solver.settings import DEFAULTS
from tests.helpers.working_days import short_handed_problem

POINTS = np.random.default_rng(0).random((200, 2))
HARD = Problem(points=POINTS, salesmen=7, stops="even", objective="longest")


def stopped_at_first_plan(method="auto", threads=1, **options):
    stop, seen = threading.Event(), []

    def progress(now):
        if now.routes:
            seen.append(now)
            stop.set()

    return solve(HARD, method, None, threads, stop=stop, progress=progress, **options), seen


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("method", ["auto", "exact", "heuristic"])
def test_it_ends_with_the_best_plan_so_far(method, threads):
    result, seen = stopped_at_first_plan(method, threads)
    assert (result.status, result.interrupted) == ("feasible", True)
    assert result.routes == seen[-1].routes
    assert all(check(HARD, [own.cities for own in now.routes]).cost == now.cost for now in seen)


def test_it_ends_the_method_of_the_paper():
    threading.Timer(0.1, (stop := threading.Event()).set).start()
    assert solve(HARD, "paper", None, stop=stop).interrupted


def test_an_event_that_is_never_set_changes_nothing():
    result = solve(Problem(points=POINTS[:8]), stop=threading.Event())
    assert (result.status, result.interrupted) == ("optimal", False)


def test_a_run_without_a_plan_still_has_a_partial_one():
    (stop := threading.Event()).set()
    result = solve(short_handed_problem(), time_limit=None, stop=stop)
    assert result.interrupted
    assert "Hull" in [own.name for own in result.partial.left_out]


def test_the_checkpoint_keeps_the_plan(tmp_path):
    result, _ = stopped_at_first_plan(checkpoint=(path := tmp_path / "run"))
    assert solve(HARD, time_limit=0, checkpoint=path).cost <= result.cost


def test_it_does_not_wait_for_a_scheduler_that_is_silent():
    threading.Timer(0.3, (stop := threading.Event()).set).start()
    patient = replace(DEFAULTS, seconds_to_connect=5)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        assert solve_with(patient, HARD, time_limit=None, stop=stop, cluster=address).interrupted


def test_what_is_no_event_is_refused():
    with pytest.raises(InputError, match=r"stop: expected a threading\.Event, not True"):
        solve(HARD, stop=True)


def test_routes_are_made_only_if_they_are_read(monkeypatch):
    real, calls, seen = run.routes_of, [], []
    monkeypatch.setattr(run, "routes_of", lambda *given: calls.append(1) or real(*given))
    result = solve(HARD, time_limit=0.25, threads=1, progress=seen.append)
    assert len(calls) == 1  # for the result
    assert seen[-1].routes is seen[-1].routes
    assert (len(calls), seen[-1].routes) == (2, result.routes)


def test_a_progress_can_go_to_another_process():
    _, (first, *_) = stopped_at_first_plan()
    copy = pickle.loads(sent := pickle.dumps(first))
    assert (copy, copy.routes) == (first, first.routes)
    assert b"ProblemData" not in sent
    assert Progress(seconds=0, cost=None, bound=None).routes == []
