"""Runs that meet in one folder, with and without the system's locks."""

import errno
import json
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import lexitour
from lexitour.constraints import fingerprint
from lexitour.problem import data_of
from lexitour.storage import result_store
from lexitour.storage.restoring import result_of
from lexitour.storage.result_store import ResultStore

BEST, POOR = [[1, 2, 4], [3]], [[1, 2, 3], [4]]


@pytest.fixture
def keep(tiny, tmp_path):
    """Return a function that keeps a result as a batch of its own would, and gives the file's."""
    problem = lexitour.read(tiny)

    def kept(routes, bound):
        plan = [{"cities": cities} for cities in routes]
        stated = {"routes": plan, "bound": bound, "status": "feasible", "seconds": 1}
        note = {"problem": fingerprint(data_of(problem))}
        ResultStore(tmp_path, ["a"]).keep("a", problem, result_of(problem, stated), note)
        stored = json.loads((tmp_path / "a.result.json").read_text())
        return stored["status"], stored["cost"], stored["bound"]

    return kept


@pytest.mark.parametrize(
    ("first", "second", "wanted"),
    [
        ((BEST, 39), (POOR, 10), ("optimal", 39, 39)),
        ((POOR, 10), (BEST, 39), ("optimal", 39, 39)),
        ((BEST, 10), (POOR, 30), ("feasible", 39, 30)),
        ((POOR, 30), (BEST, 10), ("feasible", 39, 30)),
        ((BEST, 10), ([], None), ("feasible", 39, 10)),
    ],
)
def test_the_better_plan_and_bound_stay(keep, tmp_path, first, second, wanted):
    keep(*first)
    assert keep(*second) == wanted
    assert len(list(tmp_path.iterdir())) == 1


def test_no_batch_comes_between_the_look_and_the_save_of_another(keep, monkeypatch):
    has_looked, other_is_done, write = threading.Event(), threading.Event(), result_store.write

    def slow_write(*arguments):
        if not has_looked.is_set():
            has_looked.set()
            other_is_done.wait(0.3)
        write(*arguments)

    monkeypatch.setattr(result_store, "write", slow_write)
    with ThreadPoolExecutor() as threads:
        slow = threads.submit(keep, POOR, 10)
        assert has_looked.wait(60)
        keep(BEST, 39)
        other_is_done.set()
        slow.result()
    assert keep([], None) == ("optimal", 39, 39)


@pytest.mark.parametrize("cause", ["ENOSYS", "ENOLCK", "EOPNOTSUPP"])
def test_without_locks_a_run_resumes_after_one_killed_on_another_host(
    tiny, tmp_path, monkeypatch, cause
):
    def flock(*_):
        raise OSError(getattr(errno, cause), cause)

    monkeypatch.setattr(pytest.importorskip("fcntl"), "flock", flock)
    (tmp_path / ".run.lock").write_text("4242\nanother-host\n")
    assert lexitour.solve(lexitour.read(tiny), checkpoint=tmp_path / "run").cost == 39
    assert (tmp_path / "run").exists()
