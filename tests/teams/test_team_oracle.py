"""The oracle is held to cases that were solved elsewhere, and the generator to its purpose."""

from copy import deepcopy
from functools import cache

import pytest

from tests.helpers.brute_force import least_costs, optimum
from tests.helpers.random_teams import random_team_problem

ROAD = {"points": [[x, 0] for x in (0, 10, 20, 30)], "metric": "rounded"}


def test_the_oracle_finds_each_known_optimum(team_cases):
    for case in team_cases:
        least = least_costs(case["problem"])
        assert optimum(case["problem"]) == case["optimum"], case["turns_on"]
        assert list(min(least)) == case.get("left_out_by_class", []), case["turns_on"]


def test_a_higher_class_is_not_given_up_for_any_number_of_lower_ones():
    problem = ROAD | {"demands": [0, 1, 1, 2], "priorities": [None, 5, 5, 2]}
    problem["salesmen"] = [{"capacity": 2}]
    assert least_costs(problem) == {(0, 2): 60, (1, 0): 40, (1, 1): 20}
    assert optimum(problem) == 60


@pytest.mark.parametrize(("owner", "cost"), [("Rep A", 80), (0, 85), ("Van 1", 80), (2, 85)])
def test_the_name_of_a_person_stands_for_all_his_days(owner, cost):
    """Salesman 1 takes the nearest city, whoever owns it."""
    team = [{"person": "Rep A", "stops": 0}, {"person": "Rep A", "name": "Van 1", "stops": 1}]
    team += [{"person": "Rep B", "stops": 2}]
    owned = {"owners": [None, owner, None, None], "move_costs": [0, 5, 0, 0]}
    assert optimum(ROAD | owned | {"salesmen": team}) == cost


def test_the_first_real_leg_after_an_open_start_is_leg_0():
    costs = [[[price] * 3] * 3 for price in (1, 10, 100)]
    problem = {"costs": costs, "by": "leg", "service": [0, 1000, 1000]}
    assert optimum(problem | {"salesmen": [{"start": "open"}]}) == 2001
    assert optimum(problem | {"salesmen": [{"start": "open", "end": 0}]}) == 2011


def without(problem, rule):
    problem = deepcopy(problem)
    team = problem["salesmen"]
    if rule == "open start":
        for own in team:
            if own.get("start") == "open":
                del own["start"]
    elif rule == "further loads":
        for own in team:
            if isinstance(own.get("capacity"), list):
                del own["capacity"][1:]
    elif rule == "person":
        for number, own in enumerate(team):
            if own.get("person") in [other.get("person") for other in team[:number]]:
                own.pop("person", None)
    else:
        for keys in [problem, *team]:
            keys.pop(rule, None)
    return problem


@cache
def solved(seed):
    problem = random_team_problem(seed)
    return problem, best_plan(problem)


def best_plan(problem):
    return min(least_costs(problem).items(), default=None)


@pytest.mark.parametrize(
    "rule",
    [
        *("further loads", "min_load", "skills", "open start", "may_stay_home"),
        *("fixed_cost", "owners", "priorities", "person"),
    ],
)
def test_random_problems_mostly_have_a_plan_and_each_rule_often_changes_it(rule):
    outcomes = [
        (best, best_plan(freed))
        for problem, best in map(solved, range(150))
        if (freed := without(problem, rule)) != problem
    ]
    planned = [(best, free) for best, free in outcomes if best is not None]
    assert len(planned) > 0.55 * len(outcomes)
    assert sum(best != free for best, free in planned) > 0.15 * len(planned)
