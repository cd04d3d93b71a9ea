"""Proofs on several threads. LEXITOUR_FUZZ=N tries more problems, in proportion."""

import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle, islice

import pytest

from lexitour import Problem, _core, solve
from lexitour.branch_price import StuckError
from lexitour.branch_price.branching import Brancher
from lexitour.branch_price.search import Search
from lexitour.parallel.worker import Worker
from lexitour.problem import data_of
from lexitour.solve import solve_with
from lexitour.solver.engines import BranchAndPrice
from lexitour.solver.instance import Instance
from tests.helpers.brute_force import assert_agrees
from tests.helpers.clustered_problems import clustered_problem
from tests.helpers.engine_paths import BRANCHING_ALONE
from tests.helpers.lp_paths import WITHOUT_LP, lp_alone
from tests.helpers.sharing_paths import by_salesman, in_tiny_steps, mixed_problem, on_a_map

PROBLEMS = int(os.environ.get("LEXITOUR_FUZZ", "150"))


@pytest.mark.parametrize("seed", range(PROBLEMS // 5))
@pytest.mark.parametrize("proof", ["layered", "lp"])
def test_shared_nodes_agree_with_brute_force(proof, seed):
    stated = mixed_problem(seed)
    result = solve_with(in_tiny_steps(proof), Problem(**stated), "exact", time_limit=0.4, threads=3)
    assert_agrees(stated, result, proved=False)


def whole_problem(seed, size):
    """With the cost of its best plan. The core has the same figures, but for a common factor."""
    while not data_of(problem := Problem(**clustered_problem(seed, size))).whole:
        seed += 1000
    result = solve(problem, time_limit=60, threads=1)
    assert result.status == "optimal"
    return problem, result.cost / Instance(data_of(problem)).unit


def relay(workers, cutoff, most_nodes):
    """Search each node in another worker, which has only its path. Return those that are left."""
    nodes = [(-_core.UNBOUNDED, [])]
    for search, advance in islice(cycle(workers), most_nodes):
        search.hold([], cutoff)
        search.hold(nodes[-1:], cutoff)
        depths = [len(path) for _, path in search.nodes]
        while depths and [len(path) for _, path in search.nodes] == depths:
            advance()
        nodes[-1:] = search.nodes
    return nodes


@pytest.mark.parametrize("seed", range(PROBLEMS // 10))
def test_a_layered_node_made_from_its_path_loses_no_plan(seed):
    problem, optimum = whole_problem(seed, 11 + seed % 3)
    engines = [Instance(data_of(problem), BRANCHING_ALONE).engines(0) for _ in range(2)]
    for own in engines:
        own.search_nodes(10**12)
    workers = [(own.layered_proof, lambda own=own: own.search_nodes(1)) for own in engines]
    left = relay(workers, int(optimum) + 1, 2000)
    assert min(*(own.cost for own in engines), *(bound for bound, _ in left)) <= optimum


@pytest.mark.parametrize("seed", range(PROBLEMS // 30))
@pytest.mark.parametrize("path", ["routes without cuts", "branching, depth first", "whole"])
def test_an_lp_node_made_from_its_path_loses_no_plan(path, seed):
    problem, optimum = whole_problem(seed, 11 + seed % 3)
    instance = Instance(data_of(problem), lp_alone(path))
    engines = [instance.engines(0) for _ in range(2)]
    proofs = [BranchAndPrice(own, instance, 1) for own in engines]
    searches = [proof.search for proof in proofs if proof.start()]
    for search in searches:
        while not search.has_root:
            search.advance(100_000)
    left = relay([(own, lambda own=own: own.advance(100_000)) for own in searches], 0, 40)
    assert min(*(own.cost for own in engines), *(bound for bound, _ in left)) <= optimum


@pytest.mark.parametrize(
    "decision",
    [[3, 1, 2, 0, 0], [0, 1, 99, 0, 0], [0, 1, 2, 0, 2], [1, 1, 3, 0, 0], [2, 1, 2, 0, 0]],
)
def test_the_core_refuses_a_decision_that_it_never_gives(decision):
    engines = Instance(data_of(by_salesman(30))).engines(0)
    engines.search_nodes(10**12)
    engines.layered_proof.hold([(0, [decision])], 10**6)
    with pytest.raises(ValueError, match="no such"):
        engines.search_nodes(1)


@pytest.fixture
def nodes_of_workers(monkeypatch):
    """The number of nodes in each task that a worker has run."""
    counts, real = [], Worker.run

    def run(self, task):
        counts.append(len(task.nodes))
        return real(self, task)

    monkeypatch.setattr(Worker, "run", run)
    return counts


@pytest.mark.parametrize(("proof", "problem"), [("layered", by_salesman(30)), ("lp", on_a_map(18))])
def test_further_threads_take_nodes_and_reach_the_same_optimum(proof, problem, nodes_of_workers):
    optimum = solve(problem, time_limit=60, threads=1).cost
    result = solve_with(in_tiny_steps(proof), problem, time_limit=120, threads=4)
    assert (result.status, result.cost) == ("optimal", optimum)
    assert any(nodes_of_workers)
    assert not [own for own in threading.enumerate() if own.name.startswith("lexitour")]


@pytest.mark.skipif((os.cpu_count() or 1) < 2, reason="needs two cores")
def test_a_long_proof_is_shared_unless_the_run_must_repeat(nodes_of_workers):
    limited = solve_with(WITHOUT_LP, by_salesman(36), time_limit=None, threads=2, work_limit=1000)
    assert not nodes_of_workers
    shared = solve_with(WITHOUT_LP, by_salesman(36), time_limit=None, threads=2)
    assert any(nodes_of_workers)
    assert (shared.status, shared.cost) == ("optimal", limited.cost)


def failing_with(error):
    def fail(*_):
        raise error

    return fail


def test_a_failure_on_a_further_thread_is_raised(monkeypatch):
    monkeypatch.setattr(Worker, "run", failing_with(ZeroDivisionError))
    with pytest.raises(ZeroDivisionError):
        solve_with(in_tiny_steps("layered"), by_salesman(40), time_limit=60, threads=2)


def test_a_thread_without_memory_leaves_its_nodes_to_others(monkeypatch, caplog):
    problem = by_salesman(28)
    monkeypatch.setattr(Worker, "run", failing_with(MemoryError))
    result = solve_with(in_tiny_steps("layered"), problem, time_limit=60, threads=2)
    assert "ran out of memory" in caplog.text
    assert (result.status, result.cost) == ("optimal", solve(problem, time_limit=60).cost)


def test_a_shared_lp_that_gave_up_a_node_ends_without_a_proof(monkeypatch):
    ended, real, optimum = [], Brancher.split, solve(on_a_map(18), time_limit=60).cost

    def split(self, solver):
        if solver.node().branching_path:
            raise StuckError
        return (yield from real(self, solver))

    def progress(_):
        if any(search.is_over for search in ended):
            raise KeyboardInterrupt

    def note(search, real=Search.end):
        ended.extend([search] * (threading.current_thread() is threading.main_thread()))
        real(search)

    monkeypatch.setattr(Brancher, "split", split)
    monkeypatch.setattr(Search, "end", note)
    result = solve_with(
        in_tiny_steps("lp"), on_a_map(18), time_limit=30, threads=2, progress=progress
    )
    assert result.interrupted
    assert result.bound < optimum


def test_a_small_problem_starts_no_thread():
    program = (
        "import sys, numpy, lexitour\n"
        "from lexitour import _core\n"
        "del _core.Engines.start_helpers\n"
        "costs = numpy.random.default_rng(0).integers(0, 101, (20, 20))\n"
        "print(lexitour.solve(lexitour.Problem(costs, stops=[5, 8, 6]), threads=8).status)\n"
        "print('lexitour.parallel.sharing' in sys.modules)"
    )
    printed = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert printed.split() == ["optimal", "False"]


def test_solve_may_be_called_from_several_threads_at_once():
    problems = [by_salesman(30), by_salesman(30, 1), on_a_map(33, 1), on_a_map(33, 2)]
    alone = [solve(problem, time_limit=None, threads=1) for problem in problems]
    with ThreadPoolExecutor(2 * len(problems)) as pool:
        single = pool.map(lambda problem: solve(problem, time_limit=None, threads=1), problems)
        double = pool.map(lambda problem: solve(problem, time_limit=None, threads=2), problems)
    assert [result.routes for result in single] == [result.routes for result in alone]
    assert [result.cost for result in double] == [result.cost for result in alone]
