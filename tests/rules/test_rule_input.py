"""Team rules as users state them: in Python, in JSON and by option."""

import json

import pytest

from lexitour import InputError, Problem, Salesman, read, solve
from tests.helpers.random_rules import random_ruled_problem

LINE = [[abs(here - there) for there in range(4)] for here in range(4)]
NAMES = ["Depot", "York", "Hull", "Leeds"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"salesmen": [{"capacity": 3}]}, "has a capacity, but the problem has no demands."),
        ({"salesmen": [{"capacity": -1}]}, "salesman 0, capacity: -1 is below 0."),
        ({"salesmen": [{"max_cost": "9"}]}, "salesman 0, max_cost: '9' is not a number."),
        ({"salesmen": [{"max_cost": float("nan")}]}, "max_cost: NaN is not a number"),
        ({"salesmen": [{"factor": 0}]}, "salesman 0, factor: 0 is not between"),
        ({"salesmen": [{}, {"start": 4}]}, "salesman 1, start: "),
        ({"salesmen": [{"end": "Yrok"}]}, "Did you mean 'York'?"),
        ({"salesmen": [{"start": 1, "stops": 3}]}, "2 cities to visit besides the 2 bases."),
        ({"demands": [0, 1, 2]}, "demands has 3 entries, but the problem has 4 cities"),
        ({"demands": [0, 1, -2, 1]}, "demands[2]: -2 is below 0."),
        ({"service": [0, 1, True, 1]}, "service[2]: True is not a number."),
        ({"allowed": [None, [1], None, None]}, "allowed[1]: there is no salesman 1."),
        ({"allowed": [None, 0, None, None]}, "allowed[1]: expected null or a list of salesmen"),
        ({"allowed": [None, ["Van"], None, None]}, "allowed[1]: no salesman is called 'Van'."),
        ({"skip_costs": [None, 1, None, None], "stops": 1}, "2 cities without a skip cost"),
    ],
)
def test_bad_rules_are_refused_with_their_place(arguments, message):
    with pytest.raises(InputError) as caught:
        Problem(LINE, cities=NAMES, **arguments)
    assert message in str(caught.value)


def test_the_entry_of_a_base_is_ignored():
    problem = Problem(
        LINE,
        salesmen=[Salesman(end=3, capacity=2)],
        demands=[-5, 1, 1, "none"],
        service=[100, 0, 0, 100],
        allowed=[[], None, None, [7]],
        skip_costs=[-9, None, None, -9],
    )
    assert solve(problem).cost == 3


def test_three_legs_of_a_tenth_fit_three_tenths():
    team = [Salesman(max_cost=0.3, capacity=0.3)]
    problem = Problem([[0.1] * 3] * 3, salesmen=team, demands=[0, 0.1, 0.2])
    assert solve(problem).status == "optimal"


@pytest.mark.parametrize(("excess", "status"), [(8e-10, "optimal"), (12e-10, "infeasible")])
def test_fractional_limits_have_their_tolerance(excess, status):
    problem = Problem([[(1 + excess) / 2] * 2] * 2, salesmen=[{"max_cost": 1}])
    assert solve(problem).status == status


def test_whole_limits_are_kept_exactly():
    costs = [[10**12] * 3] * 3
    assert solve(Problem(costs, salesmen=[{"max_cost": 3 * 10**12}])).status == "optimal"
    assert solve(Problem(costs, salesmen=[{"max_cost": 3 * 10**12 - 1}])).status == "infeasible"


@pytest.mark.parametrize("seed", range(60))
def test_the_problem_json_keeps_every_rule(seed, saved):
    problem = Problem(**random_ruled_problem(seed))
    again = read(saved(json.dumps(problem.to_dict(), allow_nan=False)))
    assert again.to_dict() == problem.to_dict()
    assert solve(again, threads=1).cost == solve(problem, threads=1).cost


@pytest.mark.parametrize(
    ("rule", "arguments"),
    [
        ("start", {"salesmen": [{"start": 1}]}),
        ("end", {"salesmen": [{"end": "open"}]}),
        ("factor", {"salesmen": [{"factor": 2}]}),
        ("max_cost", {"salesmen": [{"max_cost": 9}]}),
        ("capacity", {"salesmen": [{"capacity": 9}], "demands": [1] * 4}),
        ("service", {"service": [1] * 4}),
        ("allowed", {"salesmen": 2, "allowed": [[0], [0], None, None]}),
        ("skip_costs", {"skip_costs": [1] * 4}),
    ],
)
def test_the_papers_method_refuses_a_rule_by_name(rule, arguments):
    with pytest.raises(InputError, match=f"does not cover the team rule '{rule}'"):
        solve(Problem(LINE, **arguments), "paper")


def test_the_papers_method_takes_rules_that_say_nothing():
    problem = Problem(LINE, salesmen=[{"start": 0, "end": 0, "factor": 1}], service=[0] * 4)
    assert solve(problem, "paper").cost == 6
