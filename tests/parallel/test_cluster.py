"""Runs on a real Dask cluster, whose processes may die."""

import json
import os
import signal
import socket
import sys
import time
from functools import cache

import pytest
from command_line import refusal, run, spawn
from distributed import Security
from lp_paths import lp_alone, without_lp
from sharing_paths import by_salesman, on_a_map

from benchmarks.dask_processes import running
from lexitour import InputError, batch, solve
from lexitour.exact import diving, race
from lexitour.parallel import board, cluster, connection, ledger, sharing

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
LONG_PROOF = by_salesman(38)


@cache
def optimum(problem):
    """One thread alone keeps no ledger, so the patches below do not touch it."""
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
    """The seat and the report of each order that a worker has carried out."""
    filed, real = [], board.Board._file

    def file(self, seat, report):
        filed.append((seat, report))
        real(self, seat, report)

    monkeypatch.setattr(board.Board, "_file", file)
    return filed


class OnlyWorkers:
    """Leaves all blocks to the workers, until it is told otherwise."""

    def __init__(self, monkeypatch):
        self.is_on, self.holders = True, set()
        real = ledger.Ledger.lend

        def lend(own, holder, reserve=0):
            if holder == sharing._CALLER:
                return [] if self.is_on else real(own, holder, reserve)
            if (blocks := real(own, holder, reserve)) and holder.is_remote:
                self.holders.add(holder)
            return blocks

        monkeypatch.setattr(ledger.Ledger, "lend", lend)
        monkeypatch.setattr(board, "SECONDS_ON_WORKER", 0.1)


@pytest.fixture
def workers(monkeypatch):
    return OnlyWorkers(monkeypatch)


def once_both_hold_blocks(workers, action):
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
    with without_lp():
        result = solve(LONG_PROOF, time_limit=120, threads=1, cluster=lasting)
    assert (result.status, result.cost) == ("optimal", optimum(LONG_PROOF))
    assert len(workers.holders) == 2
    assert sent.count(LONG_PROOF) == 1
    assert lasting.status == "running"
    deadline = time.monotonic() + 30
    while "lexitour" in plugins_of(lasting):
        assert time.monotonic() < deadline


def test_workers_share_the_blocks_of_the_lp(lasting, workers, monkeypatch):
    problem = on_a_map(18, seed=1)
    monkeypatch.setattr(race.Race, "help_wanted", lambda *_: ("lp", 1))
    with lp_alone("branching, depth first"):
        result = solve(problem, time_limit=120, threads=1, cluster=lasting)
    assert (result.status, result.cost) == ("optimal", optimum(problem))
    assert workers.holders


def test_islands_trade_plans(lasting, reports):
    def stop_once_traded(_):
        if len({seat for seat, report in reports if report.plan}) == 2:
            raise KeyboardInterrupt

    problem = on_a_map(3000)
    result = solve(problem, "heuristic", None, 1, cluster=lasting, progress=stop_once_traded)
    assert result.cost <= min(report.cost for _, report in reports[:-2] or reports[:1])
    assert result.bound <= result.cost


def test_a_killed_worker_loses_no_block(own, workers):
    progress, done = once_both_hold_blocks(workers, own.workers[0].kill)
    with without_lp():
        result = solve(LONG_PROOF, "exact", 120, 1, cluster=own.address, progress=progress)
    assert done
    assert (result.status, result.cost) == ("optimal", optimum(LONG_PROOF))


@posix_only
def test_the_blocks_of_a_worker_that_hangs_are_not_counted_as_searched(own, workers, monkeypatch):
    best, frozen_at, real = optimum(LONG_PROOF), [], ledger.Ledger.lend

    # The worker freezes before his order is sent, and no plan can make its blocks needless.
    def lend(book, holder, reserve=0):
        blocks = real(book, holder, reserve)
        if workers.is_on and any(bound < best for bound, _ in blocks):
            for worker in own.workers:
                worker.send_signal(signal.SIGSTOP)
            workers.is_on = False
            frozen_at.append(time.monotonic())
        return blocks

    monkeypatch.setattr(ledger.Ledger, "lend", lend)
    monkeypatch.setattr(cluster, "SECONDS_OVERDUE", 5)
    # A dive that runs to its end is a proof of its own.
    monkeypatch.setattr(diving.Diving, "take_from", lambda _, work, engines: work)
    with without_lp():
        result = solve(LONG_PROOF, "exact", 120, 1, cluster=own.address)
    assert time.monotonic() > frozen_at[0] + 4
    assert (result.status, result.cost) == ("optimal", optimum(LONG_PROOF))


def test_without_its_scheduler_the_run_goes_on(own, workers, caplog, monkeypatch):
    monkeypatch.setattr(connection, "SECONDS_TO_CONNECT", 3)

    def kill():
        own.scheduler.kill()
        workers.is_on = False

    def progress(state):
        kill_once(state)
        while done and "The cluster is lost" not in caplog.text:
            assert time.monotonic() < deadline
            time.sleep(0.05)

    (kill_once, done), deadline = once_both_hold_blocks(workers, kill), time.monotonic() + 60
    with without_lp():
        result = solve(LONG_PROOF, "exact", 120, 1, cluster=own.address, progress=progress)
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
    failed, real = set(), cluster.Cluster._answer

    def answer(self, board, worker, *order):
        if worker not in failed:
            failed.add(worker)
            raise OSError("out of order")
        return real(self, board, worker, *order)

    monkeypatch.setattr(cluster.Cluster, "_answer", answer)
    monkeypatch.setattr(cluster, "SECONDS_BEFORE_ANOTHER_TRY", 0)
    monkeypatch.setattr(cluster, "_SECONDS_BETWEEN_ROLL_CALLS", 0.1)
    progress = stop_once(lambda: reports)
    assert solve(on_a_map(300), "heuristic", 30, 1, cluster=lasting, progress=progress).interrupted
    assert "failed (out of order)" in caplog.text


def has_workshop(processes):
    with processes.client() as client:
        return "lexitour" in plugins_of(client)


def test_the_command_outlives_its_scheduler_and_says_so_in_one_line(own, saved):
    options = ["--time-limit", "inf", "--json", "--cluster", own.address]
    with spawn("solve", saved(by_salesman(70).to_dict()), *options) as process:
        while not has_workshop(own):
            assert process.poll() is None
            time.sleep(0.05)
        own.scheduler.kill()
        complaint = process.stderr.readline()
        process.terminate()
        out, err = process.communicate()
    assert (complaint.startswith("lexitour: The cluster is lost"), err) == (True, "")
    assert json.loads(out)["bound"] <= json.loads(out)["cost"]


@pytest.mark.parametrize("listens", [False, True])
def test_an_unreachable_scheduler_is_a_clear_error(tiny, listens, monkeypatch):
    assert connection.SECONDS_TO_CONNECT <= 10
    monkeypatch.setattr(connection, "SECONDS_TO_CONNECT", 0.5)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        if listens:
            silent.listen()
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        message = refusal("solve", tiny, "--cluster", address)
    assert f"cannot connect to '{address}': no Dask scheduler answered" in message


def test_what_cannot_go_with_a_cluster(tiny, lasting, monkeypatch):
    address = lasting.scheduler.address
    assert "paper's method" in refusal("solve", tiny, "--cluster", address, "--method", "paper")
    assert "work limit" in refusal("solve", tiny, "--cluster", address, "--work-limit", 1)
    assert "expected a scheduler's address" in refusal("solve", tiny, "--cluster", " ")
    with pytest.raises(InputError, match="not 3"):
        solve(LONG_PROOF, cluster=3)
    monkeypatch.setitem(sys.modules, "distributed", None)
    for module in ("cluster", "connection", "workshop"):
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
