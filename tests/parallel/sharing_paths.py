"""Ways to make small problems share their blocks, and problems whose proofs take a while."""

import sys
from contextlib import contextmanager

import numpy as np
import pytest
from clustered_problems import clustered_problem
from engine_paths import BranchingAlone
from lp_paths import lp_alone
from random_problems import random_problem
from random_rules import random_ruled_problem, with_random_rules

from lexitour import Problem, _core
from lexitour.exact import race, stage
from lexitour.model import run
from lexitour.parallel import board, hand


def mixed_problem(seed):
    """Small enough for brute force. The clustered ones need branching, and have twin cities."""
    if seed % 6 < 2:
        return (random_problem, random_ruled_problem)[seed % 6](seed)
    stated = clustered_problem(seed, 8 + seed % 3)
    return with_random_rules(stated, seed) if seed % 6 == 5 else stated


def by_salesman(cities, seed=0):
    """Random costs by salesman. A proof takes about ten times as long with six more cities."""
    costs = np.random.default_rng(seed).integers(0, 101, (3, cities, cities))
    return Problem(costs, by="salesman", salesmen=3, stops="even")


def on_a_map(cities, seed=0):
    points = np.random.default_rng(seed).uniform(0, 1000, (cities, 2))
    return Problem(points=points, metric="rounded", salesmen=3, stops="even")


@contextmanager
def in_tiny_steps(proof):
    """One proof does all the work, on any number of threads, and reports after every step."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys.modules["lexitour.solve"], "usable_threads", lambda wanted: wanted)
        patch.setattr(run, "_SECONDS_BETWEEN_REPORTS", 0)
        patch.setattr(stage, "_WORK_BEFORE_HELPERS", -1)
        patch.setattr(stage.Stage, "_work", without_annealing_threads)
        patch.setattr(race.Race, "help_wanted", lambda *_: (proof, 1))
        patch.setattr(board, "SECONDS_HERE", 0)
        patch.setattr(board, "SECONDS_HERE_ON_LP", 1e-4)
        if proof == "lp":
            with lp_alone("branching, depth first"):
                yield
        else:
            patch.setattr(_core, "Engines", BranchingAlone)
            patch.setattr(race, "lp_for", lambda *_: None)
            patch.setattr(stage, "_LARGEST_SLICE", 20_000)
            patch.setattr(hand, "_WORK_AT_ONCE", 20_000)
            yield


def without_annealing_threads(self, work_on, work, wants_help, real=stage.Stage._work):
    self.engines.start_helpers = lambda *_: None
    real(self, work_on, work, wants_help)
