"""The paper's method against brute force. LEXITOUR_FUZZ=N tries N problems in each test."""

import os
from fractions import Fraction
from itertools import count
from random import Random

import pytest

from lexitour import Problem, solve
from lexitour.paper.alphabet import build_alphabet
from lexitour.paper.compiled import MOST_BITS
from lexitour.problem import data_of
from lexitour.solve import solve_with
from lexitour.solver.settings import Settings
from tests.helpers.brute_force import assert_agrees, optimum
from tests.helpers.random_problems import random_problem

SEEDS = range(int(os.environ.get("LEXITOUR_FUZZ", "150")))


def tiny_problem(seed):
    """Return up to 7 cities, or up to 4 if the costs call for the slow search in Python."""
    problem = random_problem(seed)
    is_compiled = build_alphabet(data_of(Problem(**problem))).bits <= MOST_BITS
    return problem if is_compiled else random_problem(seed, most_cities=4)


@pytest.mark.parametrize("seed", SEEDS)
def test_agrees_with_brute_force(seed):
    problem = tiny_problem(seed)
    assert_agrees(problem, solve(Problem(**problem), "paper", time_limit=None))


@pytest.mark.parametrize("seed", SEEDS)
def test_agrees_from_a_start_plan(seed):
    problem = random_problem(seed, most_cities=4)
    other = "total" if problem["objective"] == "longest" else "longest"
    known = solve(Problem(**problem | {"objective": other}), "paper", time_limit=None)
    start = known if any(route.cities for route in known.routes) else None
    assert_agrees(problem, solve(Problem(**problem), "paper", time_limit=None, start=start))


@pytest.mark.parametrize("seed", SEEDS)
def test_ctrl_c_at_any_word_leaves_a_true_result(seed):
    settings = Settings(seconds_between_reports=0, words_in_slice=1)
    problem = random_problem(seed, most_cities=5)
    last, reports, bounds = Random(seed).randrange(150), count(), []

    def interrupt(progress):
        bounds.append(progress.bound)
        if next(reports) == last:
            raise KeyboardInterrupt

    result = solve_with(settings, Problem(**problem), "paper", time_limit=None, progress=interrupt)
    assert result.interrupted == (len(bounds) > last)
    assert_agrees(problem, result, proved=not result.interrupted)
    if (best := optimum(problem)) is not None:
        assert max(bounds) <= best + abs(best) * Fraction(1, 10**9)
