"""Checkpoints: what they keep, and what is refused."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time
from itertools import count
from pathlib import Path
from random import Random

import numpy as np
import pytest

from lexitour import InputError, Problem, read, solve
from lexitour.solve import solve_with
from tests.helpers.brute_force import assert_agrees
from tests.helpers.command_line import refusal, run, spawn
from tests.helpers.sharing_paths import by_salesman, in_tiny_steps, mixed_problem, on_a_map

PROBLEMS = int(os.environ.get("LEXITOUR_FUZZ", "150"))
STORED = Path(__file__).parent / "stored"
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "run.checkpoint"


def stop_after(reports):
    seen = count()

    def interrupt(progress):
        if next(seen) == reports:
            raise KeyboardInterrupt

    return interrupt


def open_nodes(path, proof):
    return json.loads(path.read_text())["proofs"].get(proof, {}).get("blocks", [])


@pytest.mark.parametrize("seed", range(PROBLEMS // 10))
@pytest.mark.parametrize("proof", ["layered", "lp"])
def test_a_run_in_many_parts_agrees_with_brute_force(proof, seed, path):
    stated, random = mixed_problem(seed), Random(seed)
    for part in range(8):
        threads, progress = random.choice([1, 1, 3]), stop_after(random.randrange(6 + 6 * part))
        result = solve_with(
            in_tiny_steps(proof),
            Problem(**stated),
            "exact",
            1,
            threads,
            progress=progress,
            checkpoint=path,
        )
        if not result.interrupted:
            break
    assert_agrees(stated, result, proved=False)
    assert_agrees(stated, solve(Problem(**stated), time_limit=60, checkpoint=path))


@pytest.mark.parametrize(("proof", "problem"), [("layered", by_salesman(30)), ("lp", on_a_map(18))])
def test_short_runs_add_up_to_a_proof(proof, problem, path):
    """No part could finish alone, so each must go on from the nodes of the last."""
    optimum, reports, with_nodes = solve(problem, time_limit=60).cost, [], 0
    solve_with(in_tiny_steps(proof), problem, time_limit=None, threads=1, progress=reports.append)
    for _ in range(40):
        progress = stop_after(len(reports) // 3)
        result = solve_with(
            in_tiny_steps(proof), problem, "exact", None, 1, progress=progress, checkpoint=path
        )
        with_nodes += bool(open_nodes(path, proof))
        if not result.interrupted:
            break
    assert (result.status, result.cost) == ("optimal", optimum)
    assert with_nodes > 1


def test_costs_that_need_a_finer_scale_keep_their_nodes(path):
    costs = np.random.default_rng(0).random((3, 30, 30))
    costs[:, 3, 7] = 1e18
    problem = Problem(costs, by="salesman", salesmen=3, stops="even")
    solve(problem, "heuristic", 0.01, checkpoint=path)
    while len(open_nodes(path, "layered")) < 2:
        assert solve_with(
            in_tiny_steps("layered"), problem, threads=1, progress=stop_after(400), checkpoint=path
        ).interrupted
    before = json.loads(path.read_text())["proofs"]
    solve_with(
        in_tiny_steps("layered"), problem, threads=1, progress=stop_after(0), checkpoint=path
    )
    assert before["steps"]
    assert json.loads(path.read_text())["proofs"]["layered"] == before["layered"]
    assert solve(problem, checkpoint=path).cost == pytest.approx(solve(problem).cost, rel=1e-9)


@posix_only
def test_twenty_kills_lose_nothing(saved, path):
    """Each kill comes at a random moment after a save. The proof is slowed to outlast them."""
    problem = by_salesman(38, seed=1)
    program = (
        "import sys, time, lexitour\n"
        "from lexitour.solve import solve_with\n"
        "from lexitour.solver.settings import ALL_ENGINES, Settings\n"
        "settings = Settings(\n"
        "    engines=ALL_ENGINES - {'branch-and-price'}, seconds_between_reports=0,\n"
        "    longest_pause_between_saves=0, most_share_of_time_in_saves=1,\n"
        "    work_per_city_before_sharing=0)\n"
        "problem, path, threads = sys.argv[1:]\n"
        "def pause(progress):\n"
        "    print(flush=True)\n"
        "    time.sleep(0.01)\n"
        "solve_with(settings, lexitour.read(problem), 'exact', None, int(threads),\n"
        "           progress=pause, checkpoint=path)"
    )
    random, file, states = Random(0), saved(problem.to_dict()), []
    for _ in range(20):
        command = [sys.executable, "-c", program, file, path, str(random.choice([1, 2]))]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
            for _ in range(random.randrange(2, 12)):
                process.stdout.readline()
            time.sleep(random.uniform(0, 0.02))
            process.kill()
        states.append(json.loads(path.read_text()))
    costs, bounds = ([state[key] for state in states] for key in ("cost", "bound"))
    assert (costs, bounds) == (sorted(costs, reverse=True), sorted(bounds))
    assert sum(bool(state["proofs"].get("layered")) for state in states) >= 5
    result, optimum = (
        solve(problem, time_limit=None, checkpoint=path),
        solve(problem, time_limit=None),
    )
    assert (result.status, result.cost) == ("optimal", optimum.cost)
    assert bounds[0] < bounds[-1] <= result.cost


def wait_for(path, process):
    while not path.exists():
        assert process.poll() is None
        time.sleep(0.01)


@posix_only
@pytest.mark.parametrize(("stop", "status"), [("SIGINT", 130), ("SIGTERM", 143)])
def test_a_signal_saves_and_prints_the_plan(saved, path, stop, status):
    options = ["--time-limit", "inf", "--json", "--checkpoint", path]
    file = saved(by_salesman(70).to_dict())
    process = spawn("solve", file, *options, preexec_fn=lambda: signal.signal(2, signal.SIG_DFL))
    wait_for(path, process)
    process.send_signal(getattr(signal, stop))
    printed, stored = json.loads(process.communicate()[0]), json.loads(path.read_text())
    assert process.returncode == status
    assert (stored["cost"], stored["bound"]) == (printed["cost"], printed["bound"])
    assert run("check", file, path).status == 0


@posix_only
def test_a_program_still_ends_at_sigterm_but_saves_first(saved, path):
    program = (
        "import os, sys, lexitour\n"
        "kill = lambda progress: os.kill(os.getpid(), 15)\n"
        "lexitour.solve(lexitour.read(sys.argv[1]), progress=kill, checkpoint=sys.argv[2])"
    )
    command = [sys.executable, "-c", program, saved(by_salesman(70).to_dict()), path]
    assert subprocess.run(command, check=False).returncode == -signal.SIGTERM
    assert json.loads(path.read_text())["status"] == "feasible"


def test_a_finished_run_is_not_searched_again(path, monkeypatch):
    legs = np.full((5, 5), np.inf)
    legs[[0, 1, 0, 2, 3, 4, 1], [1, 0, 2, 3, 4, 2, 2]] = 1
    for problem in (by_salesman(12), Problem(legs)):
        first = solve(problem, checkpoint=path)
        with monkeypatch.context() as patch:
            patch.delattr("lexitour.solver.search._search")
            second = solve(problem, checkpoint=path)
        assert first.to_dict() | {"seconds": 0} == second.to_dict() | {"seconds": 0}
        path.unlink()


@pytest.mark.parametrize("method", ["heuristic", "paper"])
def test_another_method_keeps_the_open_nodes(method, path):
    shutil.copy(STORED / "layered.checkpoint", path)
    before = json.loads(path.read_text())
    result = solve(stored_problem("layered"), method, 0.2, checkpoint=path)
    assert json.loads(path.read_text())["proofs"] == before["proofs"]
    assert result.bound >= before["bound"]


def stored_problem(proof):
    return read(STORED / f"{proof}.json")


@pytest.mark.parametrize(
    "options", [["--stops", "2,2"], ["--objective", "longest"], ["--depot", "B"], ["--open"]]
)
def test_the_checkpoint_of_another_problem_is_refused(tiny, path, options):
    assert run("solve", tiny, "--checkpoint", path).status == 0
    content = path.read_bytes()
    assert "another problem" in refusal("solve", tiny, *options, "--checkpoint", path)
    assert path.read_bytes() == content


def test_one_changed_cost_is_another_problem_but_a_new_name_is_not(path):
    stated = by_salesman(8).to_dict()
    del stated["format"]
    solve(Problem(**stated), checkpoint=path)
    assert solve(Problem(**stated | {"cities": list("abcdefgh")}), checkpoint=path).routes
    stated["costs"][2][3][4] += 1
    with pytest.raises(InputError, match="another problem"):
        solve(Problem(**stated), checkpoint=path)


@pytest.mark.parametrize("seed", range(PROBLEMS // 5))
def test_a_damaged_checkpoint_is_refused_and_left(seed, path):
    content, random = bytearray((STORED / "layered.checkpoint").read_bytes()), Random(seed)
    at = random.randrange(len(content) - 1)
    if seed % 3:
        content[at] ^= 1 << random.randrange(8)
    else:
        del content[at:]
    path.write_bytes(content)
    with pytest.raises(InputError, match=r"damaged|no checkpoint|format"):
        solve(stored_problem("layered"), checkpoint=path)
    assert path.read_bytes() == content


def test_other_files_and_places_are_refused(tiny, path, tmp_path):
    def message(checkpoint, *options):
        return refusal("solve", tiny, "--checkpoint", checkpoint, *options)

    assert "is no checkpoint" in message(tiny)
    assert "folder does not exist" in message(tmp_path / "none" / "run")
    assert "it is a folder" in message(tmp_path)
    assert "expected the path" in message("")
    assert "a file each" in message(tmp_path / "plan.json", "--out", tmp_path / "plan.json")
    path.write_text('{"kind": "lexitour checkpoint", "format": 2}')
    assert "A newer version" in message(path)


def test_a_second_run_on_one_checkpoint_is_refused(tiny, path):
    refusals = []

    def progress(_):
        refusals.append(refusal("solve", tiny, "--checkpoint", path))

    solve(read(tiny), progress=progress, checkpoint=path)
    assert "another run is using it" in refusals[0]
    assert run("solve", tiny, "--checkpoint", path).status == 0


def test_a_failed_save_keeps_the_last_checkpoint_and_the_plan(path, monkeypatch):
    def fail(_):
        raise OSError(28, "No space left on device")

    shutil.copy(STORED / "layered.checkpoint", path)
    monkeypatch.setattr(os, "fsync", fail)
    status, out, err = run("solve", STORED / "layered.json", "--checkpoint", path)
    assert (status, "proved optimal" in out) == (2, True)
    assert err.count("no space left on device") == 1
    assert path.read_bytes() == (STORED / "layered.checkpoint").read_bytes()
    assert list(path.parent.iterdir()) == [path]
