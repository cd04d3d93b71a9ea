"""Why there is no plan, in the user's names and numbers."""

import numpy as np
import pytest

from lexitour import Problem, solve

TOWNS = ["Depot", "York", "Hull", "Derby", "Leeds", "Thurso"]
MILES = np.array([0, 10, 20, 30, 40, 470])
ROAD = abs(MILES[:, None] - MILES)


def vans(*rules):
    return [{"name": f"Van {number}", **own} for number, own in enumerate(rules, start=1)]


def outcome(**arguments):
    return solve(Problem(**{"costs": ROAD, "cities": TOWNS} | arguments), threads=1)


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (
            {
                "salesmen": vans({"stops": 2}, {"stops": 3}),
                "allowed": [None, *[["Van 2"]] * 4, None],
            },
            "Leeds may only be visited by Van 2, whose 3 stops are needed for York, Hull and "
            "Derby.",
        ),
        (
            {"salesmen": vans({"max_cost": 500}, {"max_cost": 600})},
            "Thurso is 940 there and back; the highest max_cost is 600.",
        ),
        (
            {"salesmen": vans({"max_cost": 470, "end": "open"}), "service": [0, 0, 0, 0, 0, 5]},
            "Thurso is 475 away, service included; the highest max_cost is 470.",
        ),
        (
            {"salesmen": 2, "allowed": [None, None, [], None, None, None]},
            "Hull must be visited, but no salesman is allowed there.",
        ),
        (
            {"salesmen": vans({"capacity": 5}, {"capacity": 8}), "demands": [0, 1, 9, 1, 1, 1]},
            "Hull has a demand of 9; the highest capacity is 8.",
        ),
        (
            {"salesmen": vans({"capacity": 5}, {"capacity": 8}), "demands": [0, 3, 3, 3, 3, 3]},
            "The demands add up to 15, but the team can carry 13.",
        ),
        (
            {
                "salesmen": vans({"capacity": 5}, {}),
                "demands": [0, 3, 3, 3, 3, 3],
                "allowed": [None, [0], [0], None, None, None],
            },
            "York and Hull can only be visited by Van 1, who can carry 5, but their demands add up "
            "to 6.",
        ),
        (
            {"salesmen": vans({"stops": 3, "capacity": 7}, {}), "demands": [0, 2, 3, 3, 3, 3]},
            "At least 3 stops must be made by Van 1, whose capacity is 7, but the smallest demands "
            "that he can take add up to 8.",
        ),
        (
            {"salesmen": vans({"stops": 3, "max_cost": 45}, {})},
            "At least 3 stops must be made by Van 1, who can visit only York and Hull. For more, "
            "the capacity or the reach is lacking.",
        ),
        (
            {"salesmen": vans({"stops": [0, 1], "max_cost": -1}, {})},
            "The max_cost of Van 1 is -1, but no route of his costs less than 0.",
        ),
    ],
)
def test_what_a_quick_look_shows(arguments, reason, monkeypatch):
    monkeypatch.setattr("lexitour.solver.search.search", pytest.fail)
    monkeypatch.setattr("lexitour.solver.blame.blame", lambda *_: "")
    result = outcome(**arguments)
    assert (result.status, result.reason) == ("infeasible", reason)


def test_a_way_round_counts_for_reach():
    costs = ROAD.copy()
    costs[0, 5] = costs[5, 0] = 5000
    costs[4, 5] = costs[5, 4] = costs[3, 5] = costs[5, 3] = 100
    assert outcome(costs=costs, salesmen=vans({"max_cost": 270})).cost == 270


def test_when_only_the_search_shows_it_a_rule_is_named():
    team = vans({"capacity": 8, "max_cost": 5000}, {"capacity": 8})
    result = outcome(salesmen=team, demands=[0, 3, 3, 3, 3, 3])
    assert result.status == "infeasible"
    assert result.reason.endswith("There is a plan without capacity.")


def test_unknown_says_what_to_try():
    size = 61
    problem = Problem(
        points=np.random.default_rng(0).uniform(0, 100, (size, 2)),
        salesmen=[{"capacity": 15}] * 8,
        demands=[2] * size,
        service=[1] * size,
    )
    # Each can carry 7 cities, so there is no plan, but the sum of the capacities is enough.
    result = solve(problem, "heuristic", None, threads=1, work_limit=0.01)
    assert result.status == "unknown"
    assert "loosen capacity" in result.reason
    assert "With skip_costs" in result.reason


@pytest.mark.parametrize("size", [40, 200, 600])
def test_a_bound_above_all_max_costs_together_shows_it(size):
    points = np.random.default_rng(0).uniform(0, 1000, (size, 2))
    points[0] = (500, 500)
    problem = Problem(points=points, salesmen=[{"max_cost": 2000}] * 2)
    result = solve(problem, time_limit=None, threads=1, work_limit=2)
    assert result.status == "infeasible"
    assert result.reason.endswith("There is a plan without max_cost.")


def test_large_problems_get_the_quick_look_too():
    points = np.random.default_rng(0).uniform(0, 1000, (30_000, 2))
    points[0], points[7] = (0, 0), (300_000, 400_000)
    far = Problem(points=points, metric="rounded", salesmen=[{"max_cost": 50_000}] * 9)
    assert solve(far, time_limit=0).reason.startswith("City 7 is at least 940000 there and back")
    barred = Problem(points=points, salesmen=700, allowed=[*[None] * 29_999, []])
    assert solve(barred, time_limit=0).reason.startswith("City 29999 must be visited, but no")
