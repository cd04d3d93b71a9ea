"""Batches and sweeps."""

import csv
import json
import os
import shutil
import subprocess
import sys
import time

import numpy as np
import pytest

from lexitour import InputError, Problem, Salesman, batch, read, solve, sweep
from lexitour.batches import running
from lexitour.batches.local_pool import LocalPool
from tests.helpers.batches import endless_batch
from tests.helpers.command_line import refusal, run, spawn
from tests.helpers.sharing_paths import by_salesman, on_a_map


@pytest.fixture
def folder(tmp_path, examples_dir, monkeypatch):
    """Two problems, a bad file, and files that are no input. The command runs beside it."""
    monkeypatch.chdir(tmp_path)
    (folder := tmp_path / "problems").mkdir()
    for name in ("tiny.json", "shared.json"):
        shutil.copy(examples_dir / name, folder)
    for name in ("bad.json", "notes.md", ".hidden.csv", "~$lock.xlsx"):
        (folder / name).write_text("{")
    return folder


def test_a_bad_file_does_not_stop_the_rest_and_a_second_run_skips_them(folder, monkeypatch):
    status, out, err = run("batch", folder, "--summary", folder / "summary.csv")
    assert (status, err) == (2, "")
    assert "bad.json: line 1, column 2: the JSON ends too early" in out
    assert out.endswith("3 problems: 2 optimal, 1 error.\n")
    assert run("check", folder / "tiny.json", "lexitour-results/tiny.json.result.json").status == 0
    (folder / "bad.json").unlink()
    monkeypatch.delattr(LocalPool, "submit")
    status, out, _ = run("batch", folder, "--summary", folder / "summary.csv")
    assert (status, out.splitlines()[-1]) == (
        0,
        "2 problems: 2 optimal. Skipped as done before: 2.",
    )
    rows = list(csv.DictReader((folder / "summary.csv").read_text("utf-8-sig").splitlines()))
    assert [(row["name"], row["status"]) for row in rows] == [
        ("shared.json", "optimal"),
        ("tiny.json", "optimal"),
    ]
    assert (rows[1]["cost"], rows[1]["longest_route"]) == ("39", "26")


def test_a_changed_problem_gets_a_file_of_its_own(tiny, tmp_path):
    batch([tiny], tmp_path)
    old = (first := tmp_path / "tiny.json.result.json").read_bytes()
    summary = batch([tiny], tmp_path, stops=[2, 2])
    assert not summary.entries[0].reused
    assert summary.entries[0].result.cost == solve(read(tiny, stops=[2, 2])).cost
    assert first.read_bytes() == old
    (second,) = tmp_path.glob("tiny.json@????????.result.json")
    assert f"kept as {second.name}" in str(summary)
    assert batch([tiny], tmp_path).entries[0].reused
    assert batch([tiny], tmp_path, stops=[2, 2]).entries[0].reused
    first.unlink()
    assert batch([tiny], tmp_path, stops=[2, 2]).entries[0].reused


def test_a_name_that_another_batch_takes_meanwhile_is_left_to_it(tmp_path, monkeypatch):
    def submit_after_another_batch(*arguments):
        monkeypatch.undo()
        sweep(on_a_map(5, seed=1), [2], tmp_path)
        return LocalPool.submit(*arguments)

    monkeypatch.setattr(LocalPool, "submit", submit_after_another_batch)
    sweep(on_a_map(5), [2], tmp_path)
    assert all(sweep(on_a_map(5, seed), [2], tmp_path).entries[0].reused for seed in (0, 1))


def test_an_unproved_result_is_improved_under_other_settings(tmp_path):
    def entry(**settings):
        return batch([on_a_map(300)], tmp_path, **settings).entries[0]

    first, same, other = entry(time_limit=0.3), entry(time_limit=0.3), entry(time_limit=0)
    assert (first.reused, same.reused, other.reused) == (False, True, False)
    assert same.result == first.result
    assert first.result.bound <= other.result.bound <= other.result.cost <= first.result.cost


def test_results_may_lie_beside_the_problems_and_replace_no_other_file(folder):
    (folder / "tiny.json.result.json").write_text("mine")
    for _ in range(2):
        bad, shared, tiny = batch(folder, folder).entries
    assert (bad.result, shared.reused) == (None, True)
    assert "not from a batch" in tiny.error
    assert (folder / "tiny.json.result.json").read_text() == "mine"
    assert "one of the inputs" in refusal("batch", folder / "a.csv", "--summary", folder / "a.csv")


def test_any_name_gets_a_file_of_its_own_and_stays_text(tmp_path):
    names = ["../up", "a", "A", "=1+1", "\x1b[31m", "x" * 500, ""]
    problems = {name: by_salesman(5, seed) for seed, name in enumerate(names)}
    summary = batch(problems, tmp_path / "out")
    assert len(list(tmp_path.rglob("*.json"))) == len(list((tmp_path / "out").iterdir())) == 7
    assert [entry.result.cost for entry in summary.entries] == [
        solve(problem).cost for problem in problems.values()
    ]
    summary.save(tmp_path / "summary.csv")
    assert "'=1+1," in (tmp_path / "summary.csv").read_text()
    assert "\x1b" not in str(summary)


def test_files_of_one_name_are_told_apart(tiny, folder):
    names = [entry.name for entry in batch([tiny, folder / "tiny.json", tiny]).entries]
    assert names == [str(tiny), str(folder / "tiny.json")]


def test_ctrl_c_keeps_what_is_done_and_the_plans_under_way(tiny, tmp_path, monkeypatch):
    def interrupt(done, count):
        if done:
            time.sleep(0.5)  # for the next solve to begin
            raise KeyboardInterrupt

    problems = [tiny, by_salesman(70), by_salesman(71)]
    summary = endless_batch(
        problems, tmp_path, workers=1, progress=interrupt, seconds_to_collect=60
    )
    done, stopped, waiting = (entry.result for entry in summary.entries)
    assert summary.interrupted
    assert (done.interrupted, stopped.interrupted, waiting) == (False, True, None)
    assert "problem 2: Stopped early." in str(summary)
    tasks = []
    monkeypatch.setattr(LocalPool, "submit", lambda _, task: tasks.append(task))
    monkeypatch.setattr(running._Batch, "_gather", lambda self: self._running.clear())
    again = batch(problems[:2], tmp_path, time_limit=None)
    assert [entry.reused for entry in again.entries] == [True, False]
    assert [task.arguments["start"]["cost"] for task in tasks] == [stopped.cost]


def test_a_process_that_dies_takes_only_its_problem(tiny, monkeypatch):
    real, taken = LocalPool._take, []

    def take(self):
        taken.append(real(self))
        if len(taken) == 1:
            taken[0].kill()
        return taken[-1]

    monkeypatch.setattr(LocalPool, "_take", take)
    dead, alive = batch([by_salesman(5), tiny], workers=1).entries
    assert "Its process ended" in dead.error
    assert alive.result.cost == 39


def test_a_script_needs_no_main_guard(tiny, tmp_path):
    script = tmp_path / "plan.py"
    script.write_text(f"import lexitour\nprint(lexitour.batch([{str(tiny)!r}]))")
    assert subprocess.check_output([sys.executable, script], text=True).count("1 optimal") == 1


@pytest.mark.skipif(os.name != "posix", reason="needs a POSIX terminal")
def test_a_terminal_shows_a_progress_bar(folder):
    screen, terminal = os.openpty()
    with spawn("batch", folder, "--json", stderr=terminal) as process:
        entries = json.loads(process.communicate()[0])
    shown = os.read(screen, 4096).decode()
    for end in (screen, terminal):
        os.close(end)
    assert f"[{'#' * 20}{'.' * 10}] 2 of 3 done" in shown
    assert [entry["result"] and entry["result"]["status"] for entry in entries] == [
        None,
        "optimal",
        "optimal",
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"problems": []}, "nothing to solve"),
        ({"problems": [3]}, "not 3"),
        ({"method": "best"}, "method"),
        ({"workers": 0}, "workers"),
        ({"stop": 3}, "Did you mean 'stops'"),
        ({"problems": [on_a_map(5)], "salesmen": 2}, "salesmen: .* not to a Problem"),
        ({"problems": {"a": on_a_map(5)}, "depot": 0}, "depot: .* not to a Problem"),
        ({"out": "plan.html"}, "need a folder"),
    ],
)
def test_bad_arguments_are_refused(tiny, arguments, message):
    with pytest.raises(InputError, match=message):
        batch(**{"problems": [tiny]} | arguments)


def test_a_sweep_finds_the_smallest_team(tmp_path):
    points = [[0, 0], [0, 10], [10, 0], [0, -10], [1, 10]]
    problem = Problem(points=points, salesmen=[Salesman((1, 3), max_cost=25)] * 2)
    summary = sweep(problem, range(1, 6))
    results = {entry.salesmen: entry.result for entry in summary.entries}
    assert [size for size, result in results.items() if result.routes] == [3, 4]
    assert "at most 3 stops" in results[1].reason
    assert "at least 5 stops" in results[5].reason
    alone = solve(Problem(points=points, salesmen=[Salesman((1, 3), max_cost=25)] * 3))
    assert results[3].cost == alone.cost
    assert "Stops for each salesman: 1 to 3." in str(summary)
    assert str(summary).endswith("has 3 salesmen. The smaller ones are proved too small.")
    summary.save(tmp_path / "sweep.png")
    assert (tmp_path / "sweep.png").read_bytes().startswith(b"\x89PNG")
    results[3].save(tmp_path / "three.html")


def test_the_sweep_command(tiny, tmp_path):
    options = ["--salesmen", "1-2,4", "--stops", "even", "--objective", "longest", "--json"]
    status, out, err = run("sweep", tiny, *options, "--summary", tmp_path / "sweep.svg")
    assert (status, err) == (0, "lexitour: Stops for each salesman: an even share.\n")
    assert [entry["result"]["cost"] for entry in json.loads(out)] == [
        solve(read(tiny, salesmen=size, stops="even", objective="longest")).cost
        for size in (1, 2, 4)
    ]
    assert "<svg" in (tmp_path / "sweep.svg").read_text()


def test_a_sweep_says_that_it_drops_the_fixed_counts_of_a_team(tiny):
    assert "Stops for each salesman: 1 or more." in str(sweep(read(tiny), [9]))


def test_a_sweep_takes_its_sizes_and_stops_as_arrays(tiny):
    summary = sweep(read(tiny), np.arange(2, 3), stops=np.array([1, 3]))
    assert summary.entries[0].result.cost == solve(read(tiny, stops=[(1, 3)] * 2)).cost
    assert "Stops for each salesman: 1 to 3." in str(summary)


def test_what_a_sweep_refuses(tiny, examples_dir):
    with pytest.raises(InputError, match="or 'even', not 'evn'"):
        sweep(read(tiny), [2], stops="evn")
    assert "even" in refusal("sweep", tiny, "--salesmen", "2", "--stops", "evn")
    assert "such as 4 or 1-6" in refusal("sweep", tiny, "--salesmen", "3-")
    assert "1 to 1,000 sizes" in refusal("sweep", tiny, "--salesmen", "1-99999999999")
    assert "one item" in refusal("sweep", tiny, "--salesmen", "2", "--stops", "1,3")
    assert "differ in 'factor'" in refusal("sweep", tiny, "--salesmen", "2", "--factor", "1,2")
    assert "one team" in refusal("sweep", examples_dir / "by_salesman.json", "--salesmen", "2")
