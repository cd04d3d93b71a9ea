"""Proofs on several threads. LEXITOUR_FUZZ=N tries more problems, in proportion."""

import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle, islice

import pytest
from brute_force import assert_agrees
from clustered_problems import clustered_problem
from engine_paths import BranchingAlone
from lp_paths import lp_alone, without_lp
from sharing_paths import by_salesman, in_tiny_steps, mixed_problem, on_a_map

from lexitour import Problem, _core, solve
from lexitour.exact.instance import Instance
from lexitour.exact.race import lp_for
from lexitour.lp import StuckError
from lexitour.lp.branching import Brancher
from lexitour.lp.search import Search
from lexitour.parallel import hand
from lexitour.parallel.hand import Hand

PROBLEMS = int(os.environ.get("LEXITOUR_FUZZ", "300"))


@pytest.mark.parametrize("seed", range(PROBLEMS // 5))
@pytest.mark.parametrize("proof", ["layered", "lp"])
def test_shared_blocks_agree_with_brute_force(proof, seed):
    stated = mixed_problem(seed)
    with in_tiny_steps(proof):
        result = solve(Problem(**stated), "exact", time_limit=0.4, threads=3)
    assert_agrees(stated, result, proved=False)


def whole_problem(seed, size):
    """With the cost of its best plan. The core has the same figures, but for a common factor."""
    while not (problem := Problem(**clustered_problem(seed, size)))._whole:
        seed += 1000
    result = solve(problem, time_limit=60, threads=1)
    assert result.status == "optimal"
    return problem, result.cost / Instance(problem).unit


def relay(hands, trial, most_blocks):
    """Search each block in another hand, which has only its leader. Return those that are left."""
    blocks = [(-_core.UNBOUNDED, [])]
    for search, advance in islice(cycle(hands), most_blocks):
        search.hold([], trial)
        search.hold(blocks[-1:], trial)
        depths = [len(leader) for _, leader in search.blocks]
        while depths and [len(leader) for _, leader in search.blocks] == depths:
            advance()
        blocks[-1:] = search.blocks
    return blocks


@pytest.mark.parametrize("seed", range(PROBLEMS // 10))
def test_a_layered_block_made_from_its_leader_loses_no_plan(seed, monkeypatch):
    problem, optimum = whole_problem(seed, 11 + seed % 3)
    monkeypatch.setattr(_core, "Engines", BranchingAlone)
    engines = [Instance(problem).engines(0) for _ in range(2)]
    for own in engines:
        own.search_blocks(10**12)
    hands = [(own.layered_proof, lambda own=own: own.search_blocks(1)) for own in engines]
    left = relay(hands, int(optimum) + 1, 2000)
    assert min(*(own.cost for own in engines), *(bound for bound, _ in left)) <= optimum


@pytest.mark.parametrize("seed", range(PROBLEMS // 30))
@pytest.mark.parametrize("path", ["routes without cuts", "branching, depth first", "whole"])
def test_an_lp_block_made_from_its_leader_loses_no_plan(path, seed):
    problem, optimum = whole_problem(seed, 11 + seed % 3)
    with lp_alone(path):
        engines = [Instance(problem).engines(0) for _ in range(2)]
        searches = [lp_for(own, problem, 1) for own in engines]
        for search in searches:
            while not search.has_root:
                search.advance(100_000)
        left = relay([(own, lambda own=own: own.advance(100_000)) for own in searches], 0, 40)
    assert min(*(own.cost for own in engines), *(bound for bound, _ in left)) <= optimum


@pytest.mark.parametrize(
    "answer", [[3, 1, 2, 0, 0], [0, 1, 99, 0, 0], [0, 1, 2, 0, 2], [1, 1, 3, 0, 0], [2, 1, 2, 0, 0]]
)
def test_the_core_refuses_an_answer_that_it_never_gives(answer):
    engines = Instance(by_salesman(30)).engines(0)
    engines.search_blocks(10**12)
    engines.layered_proof.hold([(0, [answer])], 10**6)
    with pytest.raises(ValueError, match="no such"):
        engines.search_blocks(1)


@pytest.fixture
def blocks_of_hands(monkeypatch):
    """The number of blocks in each order that a hand has carried out."""
    counts, real = [], Hand.carry_out

    def carry_out(self, order):
        counts.append(len(order.blocks))
        return real(self, order)

    monkeypatch.setattr(Hand, "carry_out", carry_out)
    return counts


@pytest.mark.parametrize(("proof", "problem"), [("layered", by_salesman(30)), ("lp", on_a_map(18))])
def test_further_threads_take_blocks_and_reach_the_same_optimum(proof, problem, blocks_of_hands):
    optimum = solve(problem, time_limit=60, threads=1).cost
    with in_tiny_steps(proof):
        result = solve(problem, time_limit=120, threads=4)
    assert (result.status, result.cost) == ("optimal", optimum)
    assert any(blocks_of_hands)
    assert not [own for own in threading.enumerate() if own.name.startswith("lexitour")]


@pytest.mark.skipif((os.cpu_count() or 1) < 2, reason="needs two cores")
def test_a_long_proof_is_shared_unless_the_run_must_repeat(blocks_of_hands):
    with without_lp():
        limited = solve(by_salesman(36), time_limit=None, threads=2, work_limit=1000)
        assert not blocks_of_hands
        shared = solve(by_salesman(36), time_limit=None, threads=2)
    assert any(blocks_of_hands)
    assert (shared.status, shared.cost) == ("optimal", limited.cost)


def failing_with(error):
    def fail(*_):
        raise error

    return fail


def test_a_failure_on_a_further_thread_is_raised(monkeypatch):
    monkeypatch.setattr(hand.Hand, "carry_out", failing_with(ZeroDivisionError))
    with in_tiny_steps("layered"), pytest.raises(ZeroDivisionError):
        solve(by_salesman(40), time_limit=60, threads=2)


def test_a_thread_without_memory_leaves_its_blocks_to_others(monkeypatch, caplog):
    problem = by_salesman(28)
    monkeypatch.setattr(hand.Hand, "carry_out", failing_with(MemoryError))
    with in_tiny_steps("layered"):
        result = solve(problem, time_limit=60, threads=2)
    assert "ran out of memory" in caplog.text
    assert (result.status, result.cost) == ("optimal", solve(problem, time_limit=60).cost)


def test_a_shared_lp_that_gave_up_a_block_ends_without_a_proof(monkeypatch):
    ended, real, optimum = [], Brancher.split, solve(on_a_map(18), time_limit=60).cost

    def split(self, bounding):
        if bounding.block().leader:
            raise StuckError
        return (yield from real(self, bounding))

    def progress(_):
        if any(search.is_over for search in ended):
            raise KeyboardInterrupt

    def note(search, real=Search.end):
        ended.extend([search] * (threading.current_thread() is threading.main_thread()))
        real(search)

    monkeypatch.setattr(Brancher, "split", split)
    monkeypatch.setattr(Search, "end", note)
    with in_tiny_steps("lp"):
        result = solve(on_a_map(18), time_limit=30, threads=2, progress=progress)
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
