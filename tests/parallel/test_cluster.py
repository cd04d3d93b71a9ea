"""Runs on a real Dask cluster, whose processes may die."""

import json
import os
import signal
import socket
import sys
import threading
import time
from dataclasses import replace
from functools import cache

import pytest
from distributed import Security

from benchmarks.dask_processes import running
from lexitour import InputError, batch, solve
from lexitour.parallel import cluster
from lexitour.parallel.coordinator import CALLER
from lexitour.parallel.dispatcher import Dispatcher
from lexitour.parallel.node_pool import NodePool
from lexitour.problem import data_of
from lexitour.solve import solve_with
from lexitour.solver.settings import DEFAULTS, Settings
from tests.helpers.command_line import refusal, run, spawn
from tests.helpers.lp_paths import WITHOUT_LP, lp_alone
from tests.helpers.sharing_paths import by_salesman, on_a_map

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
LONG_PROOF = by_salesman(38)
SHORT_TASKS = replace(WITHOUT_LP, remote_task_seconds=0.1)


@cache
def optimum(problem):
    """One thread alone keeps no node pool, so the patches below do not touch it."""
    return solve(problem, time_limit=None, threads=1).cost


@pytest.fixture(scope="module")
def lasting(tmp_path_factory):
    with running(tmp_path_factory.mktemp("dask")) as processes, processes.client() as client:
        client.wait_for_workers(2, timeout=120)
        yield client


@pytest.fixture
def own(tmp_path):
    """A cluster for one test to break."""
    with running(tmp_path) as processes:
        with processes.client() as client:
            client.wait_for_workers(2, timeout=120)
        yield processes


@pytest.fixture
def reports(monkeypatch):
    """The worker and the report of each task that has been run."""
    taken, real = [], Dispatcher._take_report

    def take_report(self, worker, report):
        taken.append((worker, report))
        real(self, worker, report)

    monkeypatch.setattr(Dispatcher, "_take_report", take_report)
    return taken


class OnlyWorkers:
    """Leaves all nodes to the workers, until it is told otherwise."""

    def __init__(self, monkeypatch):
        self.is_on, self.holders = True, set()
        real = NodePool.lend

        def lend(own, holder, reserve=0):
            if holder == CALLER:
                return [] if self.is_on else real(own, holder, reserve)
            if (nodes := real(own, holder, reserve)) and holder.is_remote:
                self.holders.add(holder)
            return nodes

        monkeypatch.setattr(NodePool, "lend", lend)


@pytest.fixture
def workers(monkeypatch):
    return OnlyWorkers(monkeypatch)


def test_a_stop_ends_a_run_whose_workers_hold_nodes(lasting, workers):
    stop = threading.Event()
    progress, _ = once_both_hold_nodes(workers, stop.set)
    result = solve_with(
        SHORT_TASKS, LONG_PROOF, "auto", None, 1, cluster=lasting, progress=progress, stop=stop
    )
    assert (result.status, result.interrupted) == ("feasible", True)


def once_both_hold_nodes(workers, action):
    done = []

    def progress(_):
        if len(workers.holders) == 2 and not done:
            done.append(action())

    return progress, done


def plugins_of(client):
    return str(client.run(lambda dask_worker: list(dask_worker.plugins)))


def test_workers_share_a_proof_and_leave_nothing_behind(lasting, workers, monkeypatch):
    sent, real = [], cluster.packed
    monkeypatch.setattr(cluster, "packed", lambda value: sent.append(value) or real(value))
    result = solve_with(SHORT_TASKS, LONG_PROOF, time_limit=120, threads=1, cluster=lasting)
    assert (result.status, result.cost) == ("optimal", optimum(LONG_PROOF))
    assert len(workers.holders) == 2
    assert [value[0] for value in sent].count(data_of(LONG_PROOF)) == 1
    assert lasting.status == "running"
    deadline = time.monotonic() + 30
    while "lexitour" in plugins_of(lasting):
        assert time.monotonic() < deadline


def test_workers_share_the_nodes_of_the_lp(lasting, workers):
    problem = on_a_map(18, seed=1)
    result = solve_with(
        replace(lp_alone("branching, depth first"), remote_task_seconds=0.1),
        problem,
        time_limit=120,
        threads=1,
        cluster=lasting,
    )
    assert (result.status, result.cost) == ("optimal", optimum(problem))
    assert workers.holders


def test_annealing_workers_trade_plans(lasting, reports):
    def stop_once_traded(_):
        if len({worker for worker, report in reports if report.plan}) == 2:
            raise KeyboardInterrupt

    problem = on_a_map(3000)
    result = solve(problem, "heuristic", None, 1, cluster=lasting, progress=stop_once_traded)
    assert result.cost <= min(report.cost for _, report in reports[:-2] or reports[:1])
    assert result.bound <= result.cost


def test_a_killed_worker_loses_no_node(own, workers):
    progress, done = once_both_hold_nodes(workers, own.workers[0].kill)
    result = solve_with(
        SHORT_TASKS, LONG_PROOF, "exact", 120, 1, cluster=own.address, progress=progress
    )
    assert done
    assert (result.status, result.cost) == ("optimal", optimum(LONG_PROOF))


@posix_only
def test_the_nodes_of_a_worker_that_hangs_are_not_counted_as_searched(own, workers, monkeypatch):
    best, frozen_at, real = optimum(LONG_PROOF), [], NodePool.lend

    # The worker freezes before its task is sent, and no plan can make its nodes needless.
    def lend(pool, holder, reserve=0):
        nodes = real(pool, holder, reserve)
        if workers.is_on and any(bound < best for bound, _ in nodes):
            for worker in own.workers:
                worker.send_signal(signal.SIGSTOP)
            workers.is_on = False
            frozen_at.append(time.monotonic())
        return nodes

    monkeypatch.setattr(NodePool, "lend", lend)
    # A dive that runs to its end is a proof of its own.
    settings = replace(SHORT_TASKS, engines=SHORT_TASKS.engines - {"diving"}, seconds_overdue=5)
    result = solve_with(settings, LONG_PROOF, "exact", 120, 1, cluster=own.address)
    assert time.monotonic() > frozen_at[0] + 4
    assert (result.status, result.cost) == ("optimal", optimum(LONG_PROOF))


def test_without_its_scheduler_the_run_goes_on(own, workers, caplog):
    settings = replace(SHORT_TASKS, seconds_to_connect=3)

    def kill():
        own.scheduler.kill()
        workers.is_on = False

    def progress(state):
        kill_once(state)
        while done and "The cluster is lost" not in caplog.text:
            assert time.monotonic() < deadline
            time.sleep(0.05)

    (kill_once, done), deadline = once_both_hold_nodes(workers, kill), time.monotonic() + 60
    result = solve_with(
        settings, LONG_PROOF, "exact", 120, 1, cluster=own.address, progress=progress
    )
    assert done
    assert "failed" not in caplog.text
    assert (result.status, result.cost) == ("optimal", optimum(LONG_PROOF))


def stop_once(has_happened):
    def progress(_):
        if has_happened():
            raise KeyboardInterrupt

    return progress


@posix_only
def test_a_worker_that_hangs_from_the_start_holds_no_other_up(own, reports):
    own.workers[0].send_signal(signal.SIGSTOP)
    progress = stop_once(lambda: reports)
    assert solve(
        on_a_map(300), "heuristic", 30, 1, cluster=own.address, progress=progress
    ).interrupted


def test_a_worker_that_has_failed_gets_another_try(lasting, reports, caplog, monkeypatch):
    failed, real = set(), cluster.Cluster._submit

    def submit(self, dispatcher, worker, *task):
        if worker not in failed:
            failed.add(worker)
            raise OSError("out of order")
        return real(self, dispatcher, worker, *task)

    monkeypatch.setattr(cluster.Cluster, "_submit", submit)
    settings = Settings(seconds_before_retry=0, seconds_between_polls=0.1)
    options = {"cluster": lasting, "progress": stop_once(lambda: reports)}
    assert solve_with(settings, on_a_map(300), "heuristic", 30, 1, **options).interrupted
    assert "failed (out of order)" in caplog.text


def has_plugin(processes):
    with processes.client() as client:
        return "lexitour" in plugins_of(client)


def test_the_command_outlives_its_scheduler_and_says_so_in_one_line(own, saved):
    options = ["--time-limit", "inf", "--json", "--cluster", own.address]
    with spawn("solve", saved(by_salesman(70).to_dict()), *options) as process:
        while not has_plugin(own):
            assert process.poll() is None
            time.sleep(0.05)
        own.scheduler.kill()
        complaint = process.stderr.readline()
        process.terminate()
        out, err = process.communicate()
    assert (complaint.startswith("lexitour: The cluster is lost"), err) == (True, "")
    assert json.loads(out)["bound"] <= json.loads(out)["cost"]


@pytest.mark.parametrize("listens", [False, True])
def test_an_unreachable_scheduler_is_a_clear_error(listens):
    assert DEFAULTS.seconds_to_connect <= 10
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        if listens:
            silent.listen()
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(InputError) as caught:
            solve_with(Settings(seconds_to_connect=0.5), LONG_PROOF, cluster=address)
    assert f"cannot connect to '{address}': no Dask scheduler answered" in str(caught.value)


def test_what_cannot_go_with_a_cluster(tiny, lasting, monkeypatch):
    address = lasting.scheduler.address
    assert "paper's method" in refusal("solve", tiny, "--cluster", address, "--method", "paper")
    assert "work limit" in refusal("solve", tiny, "--cluster", address, "--work-limit", 1)
    assert "expected a scheduler's address" in refusal("solve", tiny, "--cluster", " ")
    with pytest.raises(InputError, match="not 3"):
        solve(LONG_PROOF, cluster=3)
    monkeypatch.setitem(sys.modules, "distributed", None)
    for module in ("cluster", "connection", "dask_plugin"):
        monkeypatch.delitem(sys.modules, f"lexitour.parallel.{module}")
    assert "the extra 'cluster'" in refusal("solve", tiny, "--cluster", address)


def test_a_batch_runs_on_the_cluster(lasting, tiny, saved):
    problems = [by_salesman(10), saved("{", "bad.json"), tiny]
    first, bad, last = batch(problems, cluster=lasting).entries
    assert (first.result.cost, last.result.cost) == (optimum(problems[0]), 39)
    assert "ends too early" in bad.error


def test_tls_with_the_settings_of_the_docs(tmp_path, tiny):
    security, settings = (
        Security.temporary(),
        {"DASK_DISTRIBUTED__COMM__REQUIRE_ENCRYPTION": "True"},
    )
    (certificate := tmp_path / "cert.pem").write_text(security.tls_ca_file)
    (key := tmp_path / "key.pem").write_text(security.tls_client_key)
    settings["DASK_DISTRIBUTED__COMM__TLS__CA_FILE"] = str(certificate)
    for role in ("SCHEDULER", "WORKER", "CLIENT"):
        settings[f"DASK_DISTRIBUTED__COMM__TLS__{role}__CERT"] = str(certificate)
        settings[f"DASK_DISTRIBUTED__COMM__TLS__{role}__KEY"] = str(key)
    with running(tmp_path, workers=1, protocol="tls", environment=settings) as processes:
        assert processes.address.startswith("tls://")
        options = ["--cluster", processes.address, "--out", tmp_path / "results"]
        with spawn("batch", tiny, *options, env=os.environ | settings) as process:
            assert "1 optimal" in process.communicate()[0]
        status, _, err = run("solve", tiny, "--cluster", processes.address)
    assert (status, "TLS" in err) == (2, True)
