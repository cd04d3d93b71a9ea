"""A run goes on when the system refuses it threads, and says so once.

The refusal is real: each new thread asks for a stack as large as the process's limit on stacks.
"""

import json
import os
import socket
import subprocess
import sys

import pytest

from benchmarks.dask_processes import running
from lexitour import batch, solve
from lexitour.batches import local_pool
from tests.helpers.command_line import spawn
from tests.helpers.sharing_paths import by_salesman, on_a_map

resource = pytest.importorskip("resource")
pytestmark = pytest.mark.skipif(
    sys.platform != "linux"
    or resource.getrlimit(resource.RLIMIT_STACK)[1] != resource.RLIM_INFINITY
    or any(name in os.environ.get("LD_PRELOAD", "") for name in ("libasan", "libtsan")),
    reason="needs Linux with no hard limit on stacks, and no sanitizer",
)

STACK = 2**30
PROGRAM = f"""
import json, logging, resource, sys
import lexitour
from lexitour.solve import solve_with
from lexitour.solver.settings import ALL_ENGINES, Settings

file, arguments, engines, threads_that_fit, address = json.loads(sys.argv[1])
logging.basicConfig(format="%(message)s")
if address:
    import distributed
    arguments["cluster"] = distributed.Client(address)
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + int((threads_that_fit + 0.9) * {STACK}), -1))
settings = Settings(frozenset(engines or ALL_ENGINES), most_threads=4, work_before_threads=-1)
result = solve_with(settings, lexitour.read(file), **arguments)
print(json.dumps([result.status, result.cost]))
"""


def with_stacks_of(size):
    return lambda: resource.setrlimit(resource.RLIMIT_STACK, (size, resource.RLIM_INFINITY))


@pytest.fixture
def solved(saved):
    """Return a function that solves with room for so many further threads."""

    def run(problem, threads_that_fit, engines=None, address=None, **arguments):
        given = [str(saved(problem.to_dict())), arguments, engines, threads_that_fit, address]
        process = subprocess.run(
            [sys.executable, "-c", PROGRAM, json.dumps(given)],
            preexec_fn=with_stacks_of(STACK),
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            capture_output=True,
            text=True,
            check=False,
        )
        assert process.returncode == 0, process.stderr
        (warning,) = process.stderr.splitlines()
        assert "the run goes on with fewer" in warning
        return tuple(json.loads(process.stdout))

    return run


@pytest.mark.parametrize("threads_that_fit", [0, 1])
def test_the_annealing_goes_on(solved, threads_that_fit):
    limits = {"time_limit": None, "work_limit": 0.1}
    assert solved(on_a_map(200), threads_that_fit, method="heuristic", **limits)[0] == "feasible"


@pytest.mark.parametrize("threads_that_fit", [0, 1])
@pytest.mark.parametrize("proof", ["lagrangian", "branch-and-price"])
def test_a_proof_goes_on(solved, proof, threads_that_fit):
    problem = by_salesman(26) if proof == "lagrangian" else on_a_map(24)
    optimum = solve(problem, time_limit=None, threads=1).cost
    assert solved(problem, threads_that_fit, [proof], time_limit=None) == ("optimal", optimum)


def test_a_run_on_a_cluster_goes_on(solved, tmp_path):
    problem = by_salesman(30)
    optimum = solve(problem, time_limit=None, threads=1).cost
    with running(tmp_path, workers=1) as processes:
        options = {"address": processes.address, "threads": 1, "time_limit": None}
        assert solved(problem, 0, **options) == ("optimal", optimum)


@pytest.mark.skipif((os.cpu_count() or 1) < 2, reason="needs two cores")
def test_the_command_gives_its_plan_and_one_line(saved):
    options = ["--json", "--work-limit", 0.2, "--time-limit", "inf"]
    file = saved(on_a_map(200).to_dict())
    with spawn("solve", file, *options, preexec_fn=with_stacks_of(2**50)) as process:
        out, err = process.communicate()
    assert (process.returncode, json.loads(out)["status"]) == (0, "feasible")
    assert err.startswith("lexitour: The system refused to start a thread")
    assert err.count("\n") == 1


def test_the_command_goes_on_without_a_cluster_that_it_cannot_call(tiny):
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        options = ["--cluster", f"tcp://127.0.0.1:{unused.getsockname()[1]}"]
        with spawn("solve", tiny, *options, preexec_fn=with_stacks_of(2**50)) as process:
            out, err = process.communicate()
    assert (process.returncode, "proved optimal" in out) == (0, True)
    assert err == "lexitour: The cluster's threads cannot start, so the run goes on without it.\n"


def test_a_batch_with_no_thread_gives_one_message(examples_dir, tmp_path):
    arguments = [examples_dir / "tiny.json", examples_dir / "shared.json", "--out", tmp_path]
    with spawn("batch", *arguments, preexec_fn=with_stacks_of(2**50)) as process:
        out, err = process.communicate()
    assert (process.returncode, out, err.count("\n")) == (2, "", 1)
    assert err.startswith("lexitour: The system refuses the threads that a batch needs.")


def test_a_process_with_no_thread_says_so(tiny):
    """Only a process that starts after the change has the large stacks."""
    script = (
        "import lexitour, resource; resource.setrlimit(resource.RLIMIT_STACK, (2**50, -1)); "
        f"print(lexitour.batch([{str(tiny)!r}]).entries[0].error)"
    )
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run(
        [sys.executable, "-c", script], env=environment, capture_output=True, text=True, check=True
    )
    assert done.stdout.startswith("The system refuses the threads that a batch needs.")
    assert done.stderr == ""


@pytest.mark.skipif((os.cpu_count() or 1) < 2, reason="needs two cores")
def test_a_batch_goes_on_with_fewer_threads(monkeypatch, caplog):
    starts = iter([local_pool.started, lambda *_, **__: None])
    monkeypatch.setattr(local_pool, "started", lambda *args, **named: next(starts)(*args, **named))
    summary = batch([by_salesman(5, seed) for seed in range(3)], workers=2)
    assert str(summary).endswith("3 problems: 3 optimal.")
    assert caplog.text.count("so the batch goes on with fewer") == 1
