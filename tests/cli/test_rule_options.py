"""Team rules on the command line."""

import json

import pytest

from tests.helpers.command_line import refusal, run

PLACES = [0, 1, 2, 3, 10]
ROAD = {
    "cities": ["Depot", "York", "Hull", "Derby", "Leeds"],
    "costs": [[abs(here - there) for there in PLACES] for here in PLACES],
    "demands": [0, 1, 1, 1, 1],
    "salesmen": [{"name": "Van", "stops": [0, None]}, {"name": "Bike", "stops": [0, None]}],
}


@pytest.mark.parametrize(
    ("options", "cost"),
    [
        ([], 20),
        (["--open"], 10),
        (["--capacity", "2"], 24),
        (["--capacity", "3,1"], 22),
        (["--factor", "2,1.5"], 30),
        (["--factor", "2,1", "--max-cost", "inf,6"], 40),
        (["--salesmen", "4", "--capacity", "1", "--open"], 16),
        (["--max-cost", "19.5"], None),
    ],
)
def test_options_set_rules_for_solve_and_check(options, cost, saved):
    path = saved(ROAD)
    status, out, _ = run("solve", path, "--json", *options)
    assert (status, json.loads(out)["cost"]) == (cost is None, cost)
    if cost is not None:
        assert run("check", path, saved(out, "plan.json"), *options).status == 0


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--capacity", "1,2,3"], "capacity has 3 items for 2 salesmen"),
        (["--max-cost", "1,000"], "Write 1000, not 1,000"),
        (["--factor", "slow"], "'slow' is not a number"),
        (["--open", "--method", "paper"], "does not cover the team rule 'end'"),
    ],
)
def test_bad_options_are_refused(options, message, saved):
    assert message in refusal("solve", saved(ROAD), *options)


def test_explain_refuses_rules(saved):
    assert "does not cover the team rule 'end'" in refusal("explain", saved(ROAD), "--open")


def test_a_team_that_differs_cannot_change_its_size(saved):
    path = saved(ROAD | {"salesmen": [{"capacity": 3}, {"capacity": 2}]})
    assert "differ in 'capacity'" in refusal("solve", path, "--salesmen", "3")
    assert run("solve", path, "--salesmen", "3", "--capacity", "2").status == 0


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"salesmen": [{"capacity": 2}, {}]}, "has a load of 3, but his capacity is 2."),
        ({"salesmen": [{"max_cost": 5}, {}]}, "costs 6, but his max_cost is 5."),
        ({"salesmen": [{"max_cost": 6}, {}], "service": [0, 1, 0, 0, 0]}, "costs 7, but his"),
        ({"salesmen": [{"end": "Derby"}, {}]}, "A base, Derby, is listed as a stop."),
        ({"allowed": [None, [1], None, None, None]}, "city York, where he is not allowed."),
    ],
)
def test_check_names_a_broken_rule(change, fault, saved):
    plan = saved({"routes": [{"cities": [1, 2, 3]}, {"cities": [4]}]}, "plan.json")
    status, out, _ = run("check", saved(ROAD | change), plan)
    assert status == 1
    assert fault in out


def test_skipped_cities_are_shown_and_checked(saved):
    path = saved(ROAD | {"skip_costs": [None, None, None, None, 5]})
    out = run("solve", path).out
    assert "Skipped: Leeds" in out
    assert "Cost 11 (routes 6, skip costs 5)" in out
    result = json.loads(run("solve", path, "--json").out)
    assert result["skipped"] == [4]
    out = run("check", path, saved(result | {"skipped": []}, "plan.json")).out
    assert "not those that the routes leave out: Leeds." in out
