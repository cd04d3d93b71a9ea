"""Batches and sweeps."""

import csv
import json
import os
import shutil
import subprocess
import sys

import pytest
from command_line import refusal, run, spawn
from sharing_paths import by_salesman, on_a_map

from lexitour import InputError, Problem, Salesman, batch, read, solve, sweep
from lexitour.batches import pools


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
    monkeypatch.delattr(pools._Processes, "solve")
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


def test_a_changed_problem_is_solved_again(tiny, tmp_path):
    batch([tiny], tmp_path)
    (entry,) = batch([tiny], tmp_path, stops=[2, 2]).entries
    assert not entry.reused
    assert entry.result.cost == solve(read(tiny, stops=[2, 2])).cost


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


def test_ctrl_c_keeps_what_is_done(tiny, tmp_path):
    def interrupt(done, count):
        if done == 1:
            raise KeyboardInterrupt

    summary = batch([tiny, by_salesman(70)], tmp_path, time_limit=None, progress=interrupt)
    assert summary.interrupted
    assert [bool(entry.result) for entry in summary.entries] == [True, False]
    assert batch([tiny], tmp_path).entries[0].reused


def test_a_process_that_dies_takes_only_its_problem(tiny, monkeypatch):
    real, taken = pools._Processes._take, []

    def take(self):
        taken.append(real(self))
        if len(taken) == 1:
            taken[0].kill()
        return taken[-1]

    monkeypatch.setattr(pools._Processes, "_take", take)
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
    assert str(summary).endswith("has 3 salesmen. The smaller ones are proved too small.")
    summary.save(tmp_path / "sweep.png")
    assert (tmp_path / "sweep.png").read_bytes().startswith(b"\x89PNG")
    results[3].save(tmp_path / "three.html")


def test_the_sweep_command(tiny, tmp_path):
    options = ["--salesmen", "1-2,4", "--stops", "even", "--objective", "longest", "--json"]
    status, out, _ = run("sweep", tiny, *options, "--summary", tmp_path / "sweep.svg")
    assert status == 0
    assert [entry["result"]["cost"] for entry in json.loads(out)] == [
        solve(read(tiny, salesmen=size, stops="even", objective="longest")).cost
        for size in (1, 2, 4)
    ]
    assert "<svg" in (tmp_path / "sweep.svg").read_text()


def test_what_a_sweep_refuses(tiny, examples_dir):
    assert "such as 4 or 1-6" in refusal("sweep", tiny, "--salesmen", "3-")
    assert "1 to 1,000 sizes" in refusal("sweep", tiny, "--salesmen", "1-99999999999")
    assert "one item" in refusal("sweep", tiny, "--salesmen", "2", "--stops", "1,3")
    assert "differ in 'factor'" in refusal("sweep", tiny, "--salesmen", "2", "--factor", "1,2")
    assert "one team" in refusal("sweep", examples_dir / "by_salesman.json", "--salesmen", "2")
