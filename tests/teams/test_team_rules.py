"""The rules of real teams: bad input, reasons, stored forms, and large problems."""

import json
from collections import Counter

import numpy as np
import pytest

from lexitour import InputError, Problem, Salesman, read, solve
from lexitour.constraints import fingerprint
from lexitour.constraints.priorities import class_weights
from lexitour.model.search_state import SearchState
from lexitour.problem import data_of
from lexitour.solver.instance import Instance
from lexitour.storage import proofs_json
from tests.helpers.random_teams import random_team_problem

ROAD = {"points": [[0, 0], [10, 0], [20, 0], [30, 0]], "cities": ["Depot", "A", "B", "C"]}
TWO_LOADS = [None, [1, 5], [1, 5], [1, 9]]


def on_a_map(cities, seed=0, **rules):
    points = np.random.default_rng(seed).integers(0, 1000, (cities + 1, 2))
    return Problem(points=points, metric="rounded", **rules)


def plan(problem, work=0.1):
    return solve(problem, "heuristic", None, threads=1, work_limit=work)


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ({"demands": [0, [1, 2], [1], 0]}, r"demands\[2\]: \[1\] has 1 figure, but .* 2 kinds"),
        ({"demands": [0, [1, 2], 3, 0]}, r"demands\[2\]: 3 has 1 figure"),
        ({"demands": [0, [1, -2], 0, 0]}, r"demands\[1\]\[1\]: -2 is below 0"),
        ({"demands": TWO_LOADS, "salesmen": [{"capacity": 5}]}, "salesman 0, capacity: 5 has 1"),
        ({"demands": [0, 1, 1, 1], "salesmen": [{"min_load": [1, 1]}]}, "salesman 0, min_load"),
        ({"salesmen": [{"min_load": 1}]}, "has a min_load, but the problem has no demands"),
        ({"salesmen": [{"min_load": np.inf}]}, "min_load: inf is not a number"),
        ({"salesmen": [{"min_load": np.float32("inf")}]}, "min_load: inf is not a number"),
        ({"salesmen": [{"min_load": [None, np.inf]}]}, r"min_load\[1\]: inf is not a number"),
        ({"demands": [0, [1, np.inf], 0, 0]}, r"demands\[1\]\[1\]: inf is not a number"),
        ({"salesmen": [{"fixed_cost": -1}]}, "salesman 0, fixed_cost: -1 is below 0"),
        ({"salesmen": [{"may_stay_home": "no"}]}, "may_stay_home: expected true or false"),
        ({"salesmen": [{"skills": "gas"}]}, "skills: expected a list"),
        ({"salesmen": [{"person": 3}]}, "person: expected text"),
        ({"skills": [None, [None], None, None]}, r"skills\[1\]: expected the name of a skill"),
        ({"owners": [None, 1, None, None]}, r"owners\[1\]: there is no salesman 1"),
        ({"move_costs": [0, 1, 1, 1]}, "move_costs, but no owners"),
        ({"priorities": [None, 0, 1, 1]}, r"priorities\[1\]: 0 is not a whole number of 1"),
        ({"priorities": [1] * 4, "skip_costs": [1] * 4}, "both priorities and skip_costs"),
    ],
)
def test_bad_input_names_its_place_and_cause(rules, message):
    with pytest.raises(InputError, match=message):
        Problem(**ROAD, **rules)


@pytest.mark.parametrize(
    ("rules", "reason"),
    [
        (
            {"demands": TWO_LOADS, "salesmen": [{"capacity": [9, 8]}]},
            "C has a demand of 9 in load 1; the highest capacity is 8.",
        ),
        (
            {"demands": [0, 1, 1, 1], "salesmen": [{"min_load": 2}] * 2},
            "need a load of at least 4, but all demands add up to 3.",
        ),
        (
            {"demands": [0, 1, 1, 1], "salesmen": [{"min_load": 2, "stops": 1}, {}]},
            "with the 1 stop that he can make, his load is at most 1.",
        ),
        (
            {"demands": [0, 1, 1, 1], "salesmen": [{"min_load": 3, "capacity": 2}]},
            "The min_load of salesman 0 is 3, but his capacity is 2",
        ),
        (
            {"skills": [None, ["gass"], None, None], "salesmen": [{"skills": ["gas"]}]},
            "A needs the skill 'gass', which no salesman has. Did you mean 'gas'?",
        ),
        (
            {"skills": [None, ["a", "b"], [], []], "salesmen": [{"skills": [own]} for own in "ab"]},
            "A needs the skills 'a' and 'b', but none of the salesmen has them all.",
        ),
        (
            {"salesmen": [{"stops": 2, "may_stay_home": True}] * 2},
            "the stop counts of the others cannot add up to 3",
        ),
    ],
)
def test_a_rule_that_blocks_every_plan_says_why(rules, reason):
    result = solve(Problem(**ROAD, **rules))
    assert result.status == "infeasible"
    assert reason in result.reason
    assert result.partial is not None


def test_a_city_called_open_is_a_start_like_any_other():
    places = ROAD | {"cities": ["Depot", "A", "B", "open"]}
    (route,) = solve(Problem(**places, salesmen=[Salesman(start="open")])).routes
    assert (route.start_name, route.end_name, route.cost) == ("open", "open", 40)
    (route,) = solve(Problem(**ROAD, salesmen=[Salesman(start="open")])).routes
    assert (route.start_name, route.end_name, route.cost) == (None, None, 20)


def test_the_papers_method_refuses_them_by_name():
    with pytest.raises(InputError, match="fixed_cost"):
        solve(Problem(**ROAD, salesmen=[Salesman(fixed_cost=1)]), "paper")


@pytest.mark.parametrize("seed", range(60))
def test_the_problem_json_holds_every_rule(seed):
    problem = Problem(**random_team_problem(seed))
    again = read(json.loads(json.dumps(problem.to_dict())))
    assert again.to_dict() == problem.to_dict()
    assert fingerprint(data_of(again)) == fingerprint(data_of(problem))


def test_each_rule_changes_the_fingerprint():
    def digest(first=None, **rules):
        team = [{"stops": [2, 3], "may_stay_home": True} | (first or {}), {"stops": [0, 3]}]
        return fingerprint(data_of(Problem(**ROAD, salesmen=team, demands=TWO_LOADS, **rules)))

    own = [{"stops": [3, 3]}, {"fixed_cost": 1}, {"min_load": [0, 1]}, {"start": "open"}]
    owned = {"owners": [0] * 4, "move_costs": [1] * 4}
    needs = {"skills": [["a"]] * 4}
    shared = [owned, owned | {"owners": [1] * 4}, needs, {"priorities": [1] * 4}]
    digests = [digest(), *map(digest, own), *(digest(**rules) for rules in shared)]
    digests.append(digest({"skills": ["a"]}, **needs))
    assert len(set(digests)) == len(digests)


def test_a_bound_is_dropped_once_a_plan_leaves_out_less(tmp_path):
    problem = Problem(**ROAD, stops=[(0, 2)], priorities=[None, 2, 2, 1])
    path = tmp_path / "run.checkpoint"
    first = solve(problem, checkpoint=path, start={"routes": [{"cities": [1, 2]}]})
    again = solve(problem, checkpoint=path)
    assert (first.status, first.cost, first.bound) == (again.status, 60, 60) == ("optimal", 60, 60)


def test_each_class_outweighs_all_below_it_unless_there_are_too_many():
    assert class_weights([5, 2, 3], most=100) == ([12, 4, 1], True)
    weights, is_exact = class_weights([1] * 200, most=2**20)
    assert not is_exact
    assert weights == sorted(set(weights), reverse=True)
    assert weights[0] < 2**25


def test_a_class_for_every_city_is_kept_in_order_but_not_called_proved():
    result = plan(on_a_map(60, stops=[(0, 40)], priorities=[None, *range(1, 61)]))
    assert result.skipped == list(range(41, 61))
    assert result.status == "feasible"
    assert 0 < result.bound <= result.cost


@pytest.mark.parametrize("huge", [10**18, 1e30, 1e300])
@pytest.mark.parametrize(("cities", "method"), [(12, "auto"), (80, "heuristic")])
def test_huge_costs_beside_priorities_do_as_well_as_forbidden_legs(cities, method, huge):
    random = np.random.default_rng(cities)
    points = random.integers(0, 1000, (cities + 1, 2))
    costs = np.hypot(*(axis[:, None] - axis for axis in points.T)).round().astype(int)
    is_closed = random.random(costs.shape) < 0.1
    rules = {"stops": [(0, cities // 3)] * 2, "priorities": random.integers(1, 4, cities + 1)}
    dear, forbidden = (
        solve(Problem(np.where(is_closed, mark, costs), **rules), method, None, 1, work_limit=0.2)
        for mark in (huge, np.inf)
    )
    assert len(dear.skipped) == len(forbidden.skipped)
    assert dear.cost == pytest.approx(forbidden.cost, rel=0 if cities == 12 else 0.05)
    assert cities > 12 or dear.status == "optimal"


def test_a_huge_cost_is_paid_to_leave_out_less():
    """The first plan is cheap, so that the huge costs are cut down before one is needed."""
    huge = 10**18
    costs = 1 + huge * np.array([[0, 0, 1, 0], [0, 0, 3, 0], [2, 1, 0, 5], [0, 0, 4, 0]])
    problem = Problem(costs, stops=[(0, 2)], priorities=[None, 2, 1, 2])
    start = {"routes": [{"salesman": 0, "cities": [1, 3]}]}
    result = solve(problem, threads=1, start=start)
    assert (result.status, result.cost) == ("optimal", 2 * huge + 3)
    assert result.routes[0].cities == [2, 1]


def test_a_huge_cost_on_a_leg_that_no_route_has_does_not_drown_the_others():
    table = [[0, 4, 2], [4, 0, 1], [2, 1, 0]]
    costs = [table, table, np.full((3, 3), 1e30)]
    result = solve(Problem(costs, by="leg", stops=[(0, 1)], priorities=[None, 1, 1]), threads=1)
    assert (result.status, result.cost) == ("optimal", 4)


def test_a_checkpoint_keeps_the_capped_scale():
    costs = [[0, 1, 10**18], [1, 0, 2], [3, 1, 0]]
    problem = data_of(Problem(costs, stops=[(0, 1)], priorities=[None, 1, 2]))
    capped = Instance(problem).capped(2)
    saved = proofs_json.to_json(SearchState(capped.steps, str(capped.unit), 0, None, {}))
    steps = proofs_json.from_json(json.loads(json.dumps(saved))).steps
    assert Instance(problem).after(steps).unit == capped.unit < Instance(problem).unit


def test_no_higher_class_is_given_up_on_a_large_map():
    classes = [None, *[1, 2, 3] * 50]
    result = plan(on_a_map(150, stops=[(0, 20)] * 4, priorities=classes))
    assert Counter(classes[city] for city in result.skipped) == {2: 20, 3: 50}


@pytest.mark.parametrize("kinds", [2, 4, 6])
def test_every_kind_of_load_is_kept_on_a_large_map(kinds):
    demands = np.random.default_rng(kinds).integers(1, 10, (81, kinds))
    team = [Salesman((0, None), capacity=[60] * kinds)] * 10
    result = plan(on_a_map(80, demands=demands, salesmen=team))
    assert result.status == "feasible"
    assert max(demands[route.cities].sum(axis=0).max(initial=0) for route in result.routes) <= 60


def test_exact_counts_or_home_on_a_large_map():
    result = plan(on_a_map(90, salesmen=[Salesman(15, may_stay_home=True)] * 9))
    assert sorted(len(route.cities) for route in result.routes) == [0] * 3 + [15] * 6


def test_a_fleet_takes_the_vehicles_that_carry_cheapest():
    small = Salesman((0, None), capacity=5, fixed_cost=30_000)
    large = Salesman((0, None), capacity=20, fixed_cost=70_000)
    result = plan(on_a_map(60, demands=[1] * 61, salesmen=[small] * 12 + [large] * 6))
    assert result.charges.fixed == 3 * 70_000
    assert result.bound > 3 * 70_000


def test_owners_keep_their_cities_where_a_move_is_dear():
    owners = [None, *[0, 1, 2] * 30]
    result = plan(on_a_map(90, salesmen=3, owners=owners, move_costs=[5000] * 91))
    assert [{owners[city] for city in route.cities} for route in result.routes] == [{0}, {1}, {2}]
    assert result.charges.moved == 0
