"""`lexitour.check` prices and times a plan as it stands."""

import io
import json
from itertools import pairwise
from random import Random

import pytest

from lexitour import InputError, Problem, Salesman, check, read, solve
from lexitour.constraints.clock import clock_of
from lexitour.model.checker import BrokenPlanError, price
from lexitour.model.plan import Plan
from lexitour.problem import data_of
from lexitour.report.formats import FORMATS
from tests.helpers.random_clocks import random_clock_problem
from tests.helpers.random_teams import random_team_problem
from tests.helpers.working_days import short_handed_problem, two_vans, two_vans_problem


def concerned(result):
    return [(own.salesman_name, own.city_name) for own in result.violations]


def test_a_valid_plan_in_any_form_is_that_of_the_solve():
    solved = two_vans()
    for plan in (solved, solved.to_dict(), [[1, 2], [3], []], [["Ely", "diss"], ("Hull",), []]):
        result = check(two_vans_problem(), plan)
        assert (result.status, result.violations, result.bound) == ("feasible", [], None)
        assert (result.routes, result.cost) == (solved.routes, solved.cost)
        assert result.warnings == solved.warnings
        assert result.to_dict()["violations"] == []


def test_a_late_stop_is_named_and_timed():
    """Ann serves Diss from 11:30, as it opens, and so reaches Ely at 12:00."""
    result = check(two_vans_problem(), [["Diss", "Ely"], ["Hull"], []])
    assert (result.status, concerned(result)) == ("invalid", [("Ann", "Ely")])
    assert (
        "reaches Ely at 12:00 at the earliest, which is 3 h after" in result.violations[0].message
    )
    schedule = result.routes[0].schedule
    assert [stop.begin for stop in schedule.stops] == [690, 720]
    assert (schedule.leave, schedule.back) == (670, 755)
    assert result.cost == pytest.approx(two_vans().cost)
    assert result.to_dict()["violations"][0] == {
        "message": result.violations[0].message,
        **{"salesman": 0, "salesman_name": "Ann", "city": 1, "city_name": "Ely"},
    }


def test_a_late_stop_is_not_put_off_to_save_waiting():
    problem = Problem([[0, 10, 10], [10, 0, 10], [10, 10, 0]], windows=[None, [0, 5], [100, 200]])
    assert [stop.begin for stop in check(problem, [[1, 2]]).routes[0].schedule.stops] == [10, 100]


def test_a_break_without_room_is_not_taken():
    breaks = [{"window": [5, 6], "duration": 9}, {"window": [10, 15], "duration": 1}]
    problem = Problem(
        [[0, 10], [10, 0]], salesmen=[Salesman(breaks=breaks)], windows=[None, [10, 10]]
    )
    result = check(problem, [[1]])
    assert concerned(result) == [("salesman 0", None)]
    assert result.routes[0].schedule.breaks == [None, 10]


def test_each_rule_names_whom_it_concerns():
    costs = [[1] * 6 for _ in range(6)]
    costs[1][2] = None
    problem = Problem(
        costs,
        cities=["Depot", "A", "B", "C", "D", "E"],
        salesmen=[Salesman((1, 2), name="North", capacity=2), Salesman(name="South")],
        demands=[0, 1, 1, 1, 1, 1],
        allowed=[None, None, None, None, ["North"], None],
    )
    result = check(problem, [["A", "B", "C"], ["D", "C"]])
    assert concerned(result) == [
        *[("North", "B"), ("North", "C"), ("North", None), ("North", None)],
        *[("South", "D"), ("South", "C"), (None, "E")],
    ]
    assert [route.cost for route in result.routes] == [3, 3]


def test_an_optional_city_that_is_left_out_is_paid_for():
    result = check(Problem([[0, 1, 1]] * 3, skip_costs=[None, None, 7]), [[1]])
    assert (result.status, result.skipped, result.cost) == ("feasible", [2], 8)


@pytest.mark.parametrize("seed", range(100))
@pytest.mark.parametrize("stated", [random_clock_problem, random_team_problem])
def test_any_plan_is_priced_timed_and_judged_as_by_the_checker(stated, seed):
    problem, rng = Problem(**stated(seed)), Random(seed)
    data = data_of(problem)
    routes = [[] for _ in problem.salesmen]
    for city in rng.sample(range(len(problem.cities)), len(problem.cities)):
        for _ in range(
            rng.random() < 0.05 if city in data.bases else rng.choice([0, 2, *[1] * 20])
        ):
            rng.choice(routes).append(city)
    result = check(problem, routes)
    try:
        faults = []
        plan = Plan(
            routes, [own.facilities for own in result.routes] if data.by == "facility" else None
        )
        assert result.cost == price(data, plan).cost
    except BrokenPlanError as error:
        faults = error.faults
    assert result.status == ("invalid" if faults else "feasible")
    assert all(any(own.message.startswith(fault) for own in result.violations) for fault in faults)
    for route in result.routes:
        assert (route.schedule is not None) == bool(route.cities and clock_of(data))
        if own := route.schedule:
            times = [own.leave, *(time for stop in own.stops for time in stop), own.back]
            assert all(first <= then * (1 + 1e-12) for first, then in pairwise(times))
    result.save(io.BytesIO(), format="csv")


@pytest.mark.parametrize("extension", FORMATS)
def test_an_invalid_plan_is_saved_in_every_format(extension):
    result = check(two_vans_problem(), [["Diss", "Ely"], [], ["Ely"]])
    result.save(file := io.BytesIO(), format=extension)
    assert file.tell()


def test_figures_that_an_edit_has_outdated_are_a_warning(tiny, saved):
    plan = solve(problem := read(tiny)).to_dict()
    plan["routes"][0]["cities"].reverse()
    result = check(problem, plan)
    assert (result.status, result.routes[0].names) == ("feasible", ["E", "C", "B"])
    assert [own.kind for own in result.warnings] == ["outdated_figures"]
    assert check(problem, saved(json.dumps(plan))).status == "invalid"


def test_a_result_without_routes_is_invalid():
    result = check(problem := short_handed_problem(), solve(problem))
    assert (result.status, result.routes, result.cost) == ("invalid", [], None)
    assert "has no routes" in result.violations[0].message


@pytest.mark.parametrize(
    ("plan", "words"),
    [
        ([[1, 2, 3]], "it has 1 route for 3 salesmen"),
        ([[1], [4], []], r"plan\[1\]\[0\] is 4, but positions run from 0 to 3"),
        ([["Elly"], [], []], "'Elly' is not the name of one city. Did you mean 'Ely'"),
        (["Ely", [], []], r"plan\[0\]: expected a list of stops"),
        (None, "plan: expected a result, a list of routes or a file"),
    ],
)
def test_what_is_no_plan_is_bad_input(plan, words):
    with pytest.raises(InputError, match=words):
        check(two_vans_problem(), plan)
