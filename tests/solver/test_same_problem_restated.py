"""A problem that is stated in another way has the same optimum. It needs no brute force.

LEXITOUR_FUZZ=N tries more problems, in proportion.
"""

import os

import numpy as np
import pytest

from lexitour import Problem, solve
from tests.helpers.mid_sized_problems import mid_sized_problem

PROBLEMS = int(os.environ.get("LEXITOUR_FUZZ", "300"))


def picked(values, order):
    return [values[at] for at in order]


def with_cities_renumbered(stated, random):
    order = random.permutation(len(stated["costs"][0])).tolist()
    costs = np.array(stated["costs"])[..., order, :][..., order]
    team = [
        own
        | {key: order.index(own[key]) for key in ("start", "end") if own.get(key, "open") != "open"}
        for own in stated["salesmen"]
    ]
    lists = stated.keys() & {"demands", "service", "allowed", "skip_costs"}
    changes = {"costs": costs, "salesmen": team, "depot": order.index(stated["depot"])}
    return stated | changes | {key: picked(stated[key], order) for key in lists}


def with_salesmen_reordered(stated, random):
    order = np.roll(range(len(stated["salesmen"])), random.integers(1, 3)).tolist()
    changes = {"salesmen": picked(stated["salesmen"], order)}
    if stated["by"] == "salesman":
        changes["costs"] = picked(stated["costs"], order)
    if "allowed" in stated:
        changes["allowed"] = [own and [order.index(at) for at in own] for own in stated["allowed"]]
    return stated | changes


def with_costs_scaled(stated, factor):
    def scaled(cost):
        return cost and cost * factor

    team = [own | {"max_cost": scaled(own.get("max_cost"))} for own in stated["salesmen"]]
    lists = stated.keys() & {"service", "skip_costs"}
    changes = {"costs": np.array(stated["costs"]) * factor, "salesmen": team}
    return stated | changes | {key: [scaled(cost) for cost in stated[key]] for key in lists}


def range_of_optimum(stated, factor=1):
    """One value if it is proved, and infinity if there is no plan."""
    result = solve(Problem(**stated), "exact", None, 1, work_limit=0.3)
    least = np.inf if result.status == "infeasible" else result.bound
    return least / factor, (result.cost if result.routes else np.inf) / factor


@pytest.mark.parametrize("seed", range(PROBLEMS // 15))
def test_the_optimum_does_not_depend_on_order_or_unit(seed):
    stated, random = mid_sized_problem(seed), np.random.default_rng(seed)
    factor = (3, 1e-7, 1 / 3, 10**9 + 7)[random.integers(4)]
    leasts, mosts = zip(
        range_of_optimum(stated),
        range_of_optimum(with_cities_renumbered(stated, random)),
        range_of_optimum(with_salesmen_reordered(stated, random)),
        range_of_optimum(with_costs_scaled(stated, factor), factor),
        strict=True,
    )
    assert max(leasts) <= min(mosts) * (1 + 2e-9)
