"""The Lin-Kernighan search on one route, by itself. The core's self-checks watch each move."""

from itertools import pairwise, permutations

import numpy as np
import pytest

from lexitour import Problem, _core
from lexitour.problem import data_of
from lexitour.solver.instance import Instance

KINDS = ["symmetric", "asymmetric", "ties", "negative", "forbidden", "huge"]


def table_of(kind, size, rng):
    low, high = {"ties": (0, 3), "negative": (-50, 50), "huge": (0, 10**13)}.get(kind, (1, 100))
    table = rng.integers(low, high, (size, size)).astype(float)
    if kind == "forbidden":
        table[rng.random((size, size)) < 0.2] = np.inf
    if kind == "symmetric" or (kind != "asymmetric" and rng.random() < 0.5):
        table = np.triu(table) + np.triu(table, 1).T
    return table


def cost_of(table, stops, is_open):
    """Return the number of forbidden legs, and the sum of the others."""
    legs = [table[leg] for leg in pairwise([0, *stops] if is_open else [0, *stops, 0])]
    return legs.count(np.inf), sum(leg for leg in legs if leg != np.inf)


def orders_of(table, stops, is_open, ascent_steps, steps):
    salesman = {"end": "open"} if is_open else {}
    engines = Instance(data_of(Problem(table, salesmen=[salesman]))).engines(seed=0)
    return _core.lin_kernighan_orders(engines, 0, stops, ascent_steps, steps)


@pytest.mark.parametrize("is_open", [False, True])
@pytest.mark.parametrize("kind", KINDS)
def test_finds_the_best_order_of_a_few_of_the_cities(kind, is_open):
    for seed in range(6):
        rng = np.random.default_rng(seed)
        table = table_of(kind, 12, rng)
        stops = rng.permutation(range(1, 12))[: 4 + seed % 3].tolist()
        best = min(cost_of(table, order, is_open) for order in permutations(stops))
        found = orders_of(table, stops, is_open, 20, 200)[-1]
        assert cost_of(table, found, is_open) == best, seed


@pytest.mark.parametrize("ascent_steps", [0, 30])
@pytest.mark.parametrize("is_open", [False, True])
@pytest.mark.parametrize("kind", KINDS)
def test_each_order_has_the_same_stops_and_is_no_dearer_than_the_last(kind, is_open, ascent_steps):
    rng = np.random.default_rng(ascent_steps)
    table = table_of(kind, 150, rng)
    stops = rng.permutation(range(1, 150))[:120].tolist()
    orders = orders_of(table, stops, is_open, ascent_steps, 700)
    assert orders[0] == stops
    assert all(sorted(order) == sorted(stops) for order in orders)
    costs = [cost_of(table, order, is_open) for order in orders]
    assert costs == sorted(costs, reverse=True)
    assert costs[-1] < costs[0]
