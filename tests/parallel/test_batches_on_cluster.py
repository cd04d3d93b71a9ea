"""Batches that are stopped on a Dask cluster, or that lose it."""

import time

import pytest

from benchmarks.dask_processes import running as running_cluster
from lexitour.batches import running
from tests.helpers.batches import endless_batch
from tests.helpers.command_line import spawn
from tests.helpers.sharing_paths import by_salesman

ENDLESS = by_salesman(70)


@pytest.fixture(scope="module")
def processes(tmp_path_factory):
    """The last test ends the cluster."""
    with running_cluster(tmp_path_factory.mktemp("dask"), workers=1) as processes:
        yield processes


@pytest.fixture
def client(processes):
    with processes.client() as client:
        client.wait_for_workers(1, timeout=120)
        yield client


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def is_solving(client):
    return any(client.run(lambda dask_worker: len(dask_worker.active_keys)).values())


def stopped_batch(client, tiny, out=None):
    def interrupt(done, count):
        if done:
            wait_until(lambda: is_solving(client))
            raise KeyboardInterrupt

    return endless_batch(
        [tiny, ENDLESS], out, cluster=client, progress=interrupt, seconds_to_collect=60
    )


def test_ctrl_c_collects_the_plans_from_the_workers(client, tiny, tmp_path):
    stopped = stopped_batch(client, tiny, tmp_path).entries[1].result
    assert (stopped.status, stopped.interrupted) == ("feasible", True)
    assert '"interrupted": true' in (tmp_path / "problem 2.result.json").read_text()


def test_a_solve_ends_when_its_task_is_released(client, tiny, monkeypatch):
    monkeypatch.setattr(running._Batch, "collect_early", lambda *_: None)
    assert stopped_batch(client, tiny).interrupted
    wait_until(lambda: not is_solving(client))


def test_a_solve_ends_when_its_batch_is_killed(processes, client, saved, tmp_path):
    options = ["--time-limit", "inf", "--cluster", processes.address, "--out", tmp_path / "out"]
    with spawn("batch", saved(ENDLESS.to_dict()), *options) as process:
        try:
            wait_until(lambda: is_solving(client))
        finally:
            process.kill()
    wait_until(lambda: not is_solving(client))


def test_a_batch_tells_of_its_last_worker_and_outlives_its_scheduler(processes, caplog):
    def warnings():
        return [record.message for record in caplog.records if record.name == "lexitour"]

    def break_the_cluster(done, count):
        if done == 1:
            processes.workers[0].kill()
            wait_until(warnings)
            processes.scheduler.kill()

    with processes.client() as client:
        client.wait_for_workers(1, timeout=120)
    problems = [by_salesman(6, seed) for seed in range(8)]
    summary = endless_batch(
        problems,
        cluster=processes.address,
        workers=1,
        progress=break_the_cluster,
        seconds_between_polls=0.05,
    )
    assert str(summary).endswith("8 problems: 8 optimal.")
    assert [warning.split(".")[0] for warning in warnings()] == [
        "The cluster has no workers",
        "The cluster is lost",
    ]
