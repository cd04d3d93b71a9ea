"""Branch-and-price within a run."""

import signal
import subprocess
import sys
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial

import highspy
import numpy as np
import pytest

from lexitour import Problem, solve
from lexitour.branch_price import master
from lexitour.branch_price.bisection import Bisection
from lexitour.branch_price.node import NO_BOUND
from lexitour.branch_price.search import Search
from lexitour.branch_price.settings import DEFAULTS
from lexitour.problem import data_of
from lexitour.solve import solve_with
from lexitour.solver.engines import BranchAndPrice
from lexitour.solver.instance import Instance
from lexitour.solver.selection import favours_branch_and_price
from tests.helpers.lp_paths import WITHOUT_LP, lp_alone


def on_a_map(size, stops, seed=0):
    points = np.random.default_rng(seed).uniform(0, 1000, (size, 2))
    return Problem(points=points, metric="rounded", stops=stops)


def test_auto_proves_what_the_layered_proof_alone_does_not():
    problem = on_a_map(51, [10] * 5)
    alone = solve_with(WITHOUT_LP, problem, time_limit=None, threads=1, work_limit=3)
    result = solve(problem, time_limit=None, threads=1, work_limit=3)
    assert (alone.status, result.status) == ("feasible", "optimal")
    assert alone.bound < result.cost <= alone.cost


def test_a_run_with_a_work_limit_repeats():
    problem = on_a_map(70, [15, 24, 30])
    first, second = (solve(problem, time_limit=None, work_limit=1) for _ in range(2))
    assert (first.bound, first.routes) == (second.bound, second.routes)


def test_ctrl_c_leaves_a_true_bound():
    problem = on_a_map(30, [6, 9, 14])
    optimum, reports = solve(problem, time_limit=60).cost, []

    def interrupt(progress):
        reports.append(progress)
        raise KeyboardInterrupt

    result = solve_with(
        lp_alone("branching, depth first"), problem, time_limit=60, progress=interrupt
    )
    assert result.interrupted
    assert result.bound <= optimum


def test_paper_sized_problems_do_not_load_highs():
    program = (
        "import sys, numpy, lexitour\n"
        "costs = numpy.random.default_rng(0).integers(0, 101, (3, 30, 30))\n"
        "problem = lexitour.Problem(costs, by='salesman', stops=[6, 9, 14])\n"
        "print(lexitour.solve(problem, time_limit=60).status, 'highspy' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "optimal False\n"


def test_the_lp_is_the_favourite_on_maps_and_for_free_symmetric_tours():
    costs = np.random.default_rng(0).integers(0, 1000, (40, 40))
    symmetric = np.triu(costs) + np.triu(costs, 1).T
    favoured = [on_a_map(40, [15, 24]), Problem(symmetric), Problem(symmetric, salesmen=3)]
    others = [Problem(costs), Problem(symmetric, stops=[15, 24])]
    guesses = [
        favours_branch_and_price(Instance(data_of(each)).engines(0).flat_instance)
        for each in favoured + others
    ]
    assert guesses == [True, True, True, False, False]


def test_without_highs_the_other_engines_go_on(monkeypatch):
    monkeypatch.setitem(sys.modules, "lexitour.branch_price.search", None)
    assert solve(on_a_map(70, [15, 24, 30]), time_limit=None, work_limit=0.5).status == "feasible"


@pytest.mark.parametrize("stops", [[15, 24, 30], [69]], ids=["in the guess", "in the LP"])
def test_ctrl_c_ends_a_run_even_if_a_library_drops_it(monkeypatch, stops):
    problem = on_a_map(70, stops)

    def dropping_ctrl_c(module):
        with suppress(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)

    monkeypatch.delitem(sys.modules, "numpy.random")
    monkeypatch.setattr("lexitour.model.interrupts.import_module", dropping_ctrl_c)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        assert solve(problem, time_limit=None, threads=1, work_limit=0.5).interrupted
    finally:
        assert signal.signal(signal.SIGINT, before) is signal.default_int_handler


def test_a_solve_leaves_the_handlers_alone_once_its_libraries_are_loaded(monkeypatch):
    problem, handled = on_a_map(70, [15, 24, 30]), []
    solve(problem, time_limit=None, threads=1, work_limit=0.5)
    monkeypatch.setattr(signal, "signal", lambda number, _: handled.append(number))
    solve(problem, time_limit=None, threads=1, work_limit=0.5)
    assert handled == []


def test_a_failing_lp_proves_nothing(monkeypatch):
    engines = Instance(data_of(on_a_map(20, [5, 6, 8]))).engines(0)
    engines.anneal(1_000_000)
    monkeypatch.setattr(master.Master, "_run", lambda *_: highspy.HighsModelStatus.kSolveError)
    search = Search(engines, engines.flat_instance, Fraction(0))
    search.advance(10**9)
    assert search.is_over
    assert search.bound < 0


@pytest.mark.parametrize(("salesmen", "fits"), [(3, True), (400, False)])
def test_the_lp_is_left_out_where_its_prices_would_overflow(salesmen, fits):
    costs = np.random.default_rng(0).random((salesmen, 4, 4))
    team, skip_costs = [{"stops": [0, 3]}] * salesmen, [None, 0.9, 0.8, 0.7]
    problem = Problem(
        costs, by="salesman", salesmen=team, objective="longest", skip_costs=skip_costs
    )
    instance = Instance(data_of(problem))
    assert BranchAndPrice(instance.engines(0), instance, 1).supports_problem() == fits


def test_highs_goes_on_after_its_iteration_limit():
    problem = on_a_map(25, [6, 8, 10])
    result = solve_with(lp_alone(iterations_at_once=7), problem, time_limit=60)
    assert (result.status, result.cost) == ("optimal", solve(problem, time_limit=60).cost)


@pytest.mark.parametrize("seed", range(3))
def test_bisection_alone_raises_the_bound_to_just_below_the_longest_route(seed):
    points = np.random.default_rng(seed).uniform(0, 1000, (14, 2))
    problem = Problem(points=points, metric="rounded", stops=[3, 4, 6], objective="longest")
    best = solve(problem, time_limit=60)
    engines = Instance(data_of(problem)).engines(0)
    engines.anneal(20_000_000)
    engines.raise_bounds(1_000_000)
    bisection = Bisection(engines, partial(Search, engines, engines.flat_instance, 0, 1, DEFAULTS))
    while bisection.advance(10**7):
        assert bisection.bound <= best.cost
    assert engines.bound < 0.995 * best.cost < bisection.bound


def test_a_copied_root_gives_the_same_proof():
    problem = on_a_map(24, [5, 7, 11], seed=1)
    settings = replace(DEFAULTS, most_paths=0, separates_cuts=False)
    first, second = (Instance(data_of(problem)).engines(0) for _ in range(2))
    searches = [Search(own, own.flat_instance, Fraction(0), 1, settings) for own in (first, second)]
    while not (searches[0].has_branched and searches[0].has_root):
        assert searches[0].advance(100_000)
    searches[1].take_root(searches[0])
    searches[1].hold([(NO_BOUND, ())], searches[0].cutoff)
    while searches[1].advance(10**7):
        pass
    assert searches[1].closed_bound == solve(problem, time_limit=60).cost
