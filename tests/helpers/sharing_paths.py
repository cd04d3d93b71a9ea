"""Settings that make small problems share their nodes, and problems whose proofs take a while."""

from dataclasses import replace

import numpy as np

from lexitour import Problem
from lexitour.solver.settings import Settings
from tests.helpers.clustered_problems import clustered_problem
from tests.helpers.lp_paths import lp_alone
from tests.helpers.random_problems import random_problem
from tests.helpers.random_rules import random_ruled_problem, with_random_rules


def mixed_problem(seed):
    """Small enough for brute force. The clustered ones need branching, and have twin cities."""
    if seed % 6 < 2:
        return (random_problem, random_ruled_problem)[seed % 6](seed)
    stated = clustered_problem(seed, 8 + seed % 3)
    return with_random_rules(stated, seed) if seed % 6 == 5 else stated


def by_salesman(cities, seed=0):
    """Random costs by salesman. A proof takes about ten times as long with six more cities.

    The limit never binds. It keeps the join of routes from ending the proof at the root.
    """
    costs = np.random.default_rng(seed).integers(0, 101, (3, cities, cities))
    return Problem(costs, by="salesman", salesmen=[{"max_cost": 10**6}] * 3, stops="even")


def on_a_map(cities, seed=0):
    points = np.random.default_rng(seed).uniform(0, 1000, (cities, 2))
    return Problem(points=points, metric="rounded", salesmen=3, stops="even")


def in_tiny_steps(proof):
    """One proof does all the work, on any number of threads, and reports after every step.

    The proof is named by its key in a checkpoint.
    """
    alone = {
        "layered": Settings(
            engines=frozenset(["lagrangian"]), shortcuts=False, largest_slice=20_000
        ),
        "lp": lp_alone("branching, depth first"),
    }[proof]
    return replace(
        alone,
        seconds_between_reports=0,
        most_threads=64,
        work_before_threads=-1,
        lagrangian_task_seconds=0,
        branch_and_price_task_seconds=1e-4,
    )
