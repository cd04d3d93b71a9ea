"""Tiny problems that mix the rules of real teams with every other rule, against the oracle."""

from tests.helpers.each_way import assert_each_way_agrees, seeds_from
from tests.helpers.random_teams import random_team_problem

# These have costs by facility, and many routes that are open at both ends.
_RARE = (243, 253, 264, 321, 392, 11719)
SEEDS = seeds_from("LEXITOUR_TEAM_PROBLEMS", 150, _RARE)


def test_each_way_to_solve_agrees_with_trying_every_order():
    assert_each_way_agrees(random_team_problem, SEEDS, {"branch-and-price": 0.7})
