"""The routes for programs, their limits, and the workers behind them."""

import json
import os
import signal
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import lexitour
from lexitour.web import solves
from tests.helpers.command_line import refusal
from tests.helpers.desk_server import desk_server


def on_a_map(size, seed=0):
    points = np.random.default_rng(seed).integers(0, 1000, (size, 2)).tolist()
    return {"points": points, "salesmen": [{"stops": [1, size // 2]}] * 3}


def has_plan(status):
    return status["result"] is not None


def is_valid(problem, result):
    checked = lexitour.check(lexitour.read(problem), result)
    return checked.status == "feasible" and checked.cost == result["cost"]


@pytest.fixture
def workers(monkeypatch):
    """Have two workers on any machine, and list the solves' own."""
    monkeypatch.setattr(solves, "usable_threads", lambda _: 2)
    used, send = [], solves.Worker.send

    def noted(worker, message):
        if message is not None:
            used.append(worker)
        send(worker, message)

    monkeypatch.setattr(solves.Worker, "send", noted)
    return used


def test_a_solve_gives_the_result_json(server, tiny):
    status = server.awaited(server.add(json.loads(tiny.read_text())))
    expected = lexitour.solve(lexitour.read(tiny)).to_dict()
    assert status["state"] == "done"
    assert status["result"] | {"seconds": 0} == expected | {"seconds": 0}


def test_a_problem_without_a_plan_is_done_and_not_failed(server):
    status = server.awaited(server.add({"costs": [[0, None], [1, 0]]}))
    assert (status["state"], status["result"]["status"]) == ("done", "infeasible")


def test_the_plan_so_far_is_valid_and_a_stop_keeps_the_best(server):
    solve = server.add(problem := on_a_map(400), time_limit=600)
    early = server.awaited(solve, has_plan)
    assert early["state"] == "running"
    assert is_valid(problem, early["result"])
    server.ok("POST", f"/api/solves/{solve}/stop")
    last = server.awaited(solve)
    assert last["state"] == "done"
    assert is_valid(problem, last["result"])
    assert last["result"]["cost"] <= early["result"]["cost"]
    assert last["result"].keys() == early["result"].keys()
    assert server.request("DELETE", f"/api/solves/{solve}").status == 204
    server.refused(404, "GET", f"/api/solves/{solve}")


def test_twenty_solves_at_once_all_end_with_checked_plans(server):
    problems = [on_a_map(25, seed) for seed in range(20)]
    with ThreadPoolExecutor(20) as pool:
        sent = list(pool.map(lambda own: server.add(own, time_limit=0.1), problems))
    for problem, status in zip(problems, map(server.awaited, sent), strict=True):
        assert status["state"] == "done"
        assert is_valid(problem, status["result"])


def test_bad_input_gets_the_commands_message(server, saved):
    problem = {"costs": [[0, 1, 2], [1, 0], [2, 1, 0]]}
    message = server.refused(422, "POST", "/api/solves", {"problem": problem})
    assert message.startswith("problem: costs[1] has 2 entries")
    assert message.removeprefix("problem: ") in refusal("solve", saved(problem))


@pytest.mark.parametrize(
    ("body", "said"),
    [
        ('{"problem": "examples/tiny.json"}', "problem: input should be a valid dictionary"),
        ('{"problem": {"points": [[0, 0]], "roads": "map.osm.pbf"}}', "unknown key 'roads'"),
        ('{"problem": {}, "checkpoint": "run.ckpt"}', "checkpoint: extra inputs"),
        ('{"problem": {}, "time_limit": -1}', "time limit: -1"),
        ('{"problem": {}, "time_limit": 4000}', "above the most, 3600 s"),
        ('{"problem": {}, "time_limit": NaN}', "time_limit: input should be a finite number"),
        ('{"problem": {}, "time_limit": "5"}', "time_limit: input should be a valid number"),
        ('{"problem": {}, "gap": 2}', "gap: 2"),
        ('{"problem": {"\\ud800": 1}}', "problem"),
        ("{}", "problem: field required"),
        ("[1]", "must be a JSON object"),
        ('{"problem": ', "is not JSON"),
    ],
)
def test_a_bad_request_is_told_why(server, body, said):
    headers = {"Content-Type": "application/json"}
    assert said in server.refused(422, "POST", "/api/solves", body=body, headers=headers)


def test_a_killed_worker_fails_one_solve_only(workers):
    problem = on_a_map(400)
    with desk_server() as client:
        doomed = client.add(problem, 600)
        client.awaited(doomed, has_plan)
        spared, waiting = client.add(problem, 600), client.add(on_a_map(8))
        client.awaited(spared, has_plan)
        os.kill(workers[0].process.pid, signal.SIGKILL)
        failed = client.awaited(doomed)
        assert failed["state"] == "failed"
        assert "process ended with status -9" in failed["error"]
        assert client.awaited(waiting)["result"]["status"] == "optimal"
        assert client.ok("GET", f"/api/solves/{spared}")["state"] == "running"

        # One that dies while it is idle fails nothing.
        workers[2].process.kill()
        workers[2].process.wait()
        client.upload(json.dumps(problem), "map.json")
        client.desk("PUT", "/search-settings", {"time_limit": 600})
        client.awaited(on_the_desk := client.desk("POST", "/solve")["solve"], has_plan)
        workers[3].process.kill()
        client.awaited(on_the_desk)
        desk = client.desk("GET")
        assert "process ended" in desk["failure"]
        assert desk["plan"]["status"] == "feasible"
    assert all(own.process.poll() is not None for own in workers)


def test_waiting_solves_and_uploads_have_limits(workers):
    problem = on_a_map(400)
    with desk_server(waiting=1, upload_bytes=50_000) as client:
        for _ in range(2):
            client.awaited(client.add(problem, 600), lambda own: own["state"] == "running")
        waiting = client.add(problem, 600)
        assert "may wait" in client.refused(429, "POST", "/api/solves", {"problem": problem})
        stopped = client.ok("POST", f"/api/solves/{waiting}/stop")
        assert stopped == {"state": "done", "result": None, "error": None}
        client.add(problem)

        assert "0.05 MB" in client.refused(413, "POST", "/api/solves", {"problem": on_a_map(6000)})
        for method, path in (("PUT", "/api/desk/files/main"), ("POST", "/api/solves")):
            # In chunks, with no length stated.
            client.refused(413, method, path, body=iter([b" " * 30_000] * 2))
        assert client.desk("GET")["files"] == {}


def test_only_a_result_that_was_fetched_gives_way():
    with desk_server(kept=2) as client:
        first, second = client.add(on_a_map(8)), client.add(on_a_map(8))
        assert "are kept" in client.refused(429, "POST", "/api/solves", {"problem": on_a_map(8)})
        client.awaited(second)
        client.add(on_a_map(8))
        client.refused(404, "GET", f"/api/solves/{second}")
        assert client.awaited(first)["state"] == "done"


def test_a_result_expires():
    queue = solves.Solves(solves.Limits(seconds_kept=-1))
    solve = queue.add(None)
    assert queue.get(solve.id) is solve
    queue.stop(solve)
    with pytest.raises(solves.RefusedError, match="no longer kept"):
        queue.get(solve.id)
