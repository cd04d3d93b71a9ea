"""The paper's method against brute force. LEXITOUR_FUZZ=N tries N problems."""

import os

import pytest
from brute_force import assert_agrees
from random_problems import random_problem

from lexitour import Problem, solve

SEEDS = int(os.environ.get("LEXITOUR_FUZZ", "200"))


@pytest.mark.parametrize("seed", range(SEEDS))
def test_agrees_with_brute_force(seed):
    problem = random_problem(seed, most_cities=4)
    assert_agrees(problem, solve(Problem(**problem), "paper", time_limit=None))
