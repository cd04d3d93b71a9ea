"""VRPLIB's heterogeneous fleets: a capacity and prices for each vehicle."""

import csv
import re

import pytest

import lexitour
from lexitour.model.checker import price
from lexitour.model.plan import Plan
from lexitour.problem import data_of
from lexitour.read.vrplib_solution import solution_as_result

FLEET = """\
TYPE: HFVRP
DIMENSION: 3
VEHICLES: 3
EDGE_WEIGHT_TYPE: EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 4
3 1 1
DEMAND_SECTION
1 0
2 4
3 6
CAPACITY_SECTION
1 6
3 10
2 6
VEHICLES_FIXED_COST_SECTION
1 150
2 150
3 2000
VEHICLES_UNIT_DISTANCE_COST_SECTION
1 50
2 50
3 200
"""


def figures(problem):
    return [(own.capacity, own.fixed_cost, own.factor) for own in problem.salesmen]


def test_the_type_hfvrp_has_prices_in_hundredths_and_unrounded_distances(read):
    problem = read(FLEET)
    assert figures(problem) == [(6, 1.5, 0.5), (6, 1.5, 0.5), (10, 20, 2)]
    assert lexitour.solve(problem).cost == pytest.approx(3 + 5 + 2**0.5)
    assert "hundredths" in problem.understood
    assert "not rounded" in problem.understood


def test_another_type_has_its_figures_as_written(read):
    problem = read(FLEET.replace("HFVRP", "CVRP"))
    assert figures(problem) == [(6, 150, 50), (6, 150, 50), (10, 2000, 200)]
    assert (problem.metric, problem.understood) == ("rounded", None)


def test_the_sections_give_the_size_of_the_fleet(read):
    unsized = FLEET.replace("VEHICLES: 3\n", "")
    assert figures(read(unsized, objective="longest")) == figures(read(FLEET))


def test_one_capacity_may_serve_vehicles_with_their_own_prices(read):
    text = "CAPACITY: 7\n" + re.sub(r"CAPACITY_SECTION[\d\s]+", "", FLEET)
    assert figures(read(text)) == [(7, 1.5, 0.5), (7, 1.5, 0.5), (7, 20, 2)]


def test_a_limit_on_distance_is_not_taken_for_one_on_price(read, refused):
    assert "--service-as time" in refused("DISTANCE: 9\n" + FLEET)
    assert lexitour.solve(read("DISTANCE: 9\n" + FLEET, service_as="time")).status == "infeasible"


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("VEHICLES: 3", "VEHICLES: 4", "CAPACITY_SECTION has no line for vehicle 4"),
        ("VEHICLES: 3", "VEHICLES: 2", "line 15: there is no vehicle 3"),
        ("VEHICLES: 3", "CAPACITY: 3", "line 3: give CAPACITY or CAPACITY_SECTION"),
        ("2 150", "1 150", "line 19: vehicle 1 is listed twice"),
        ("2 150", "2 -150", "line 19: fixed cost: -150 is below 0"),
        ("3 10", "3 10 5", "line 15: expected a vehicle's number and its capacity"),
        ("3 200\n", "3 0\n", "factor"),
    ],
)
def test_a_faulty_fleet_is_refused(refused, old, new, complaint):
    assert complaint in refused(FLEET.replace(old, new))


def test_each_published_plan_has_its_published_cost(data_dir):
    with (data_dir / "best_known_rules.csv").open(encoding="utf-8", newline="") as table:
        rows = [row for row in csv.DictReader(table) if row["set"] == "hfvrp"]
    assert len(rows) == 6
    for row in rows:
        path = data_dir / row["file"]
        problem = data_of(lexitour.read(path, strict=True))
        plan = solution_as_result(path.with_suffix(".sol").read_text(encoding="utf-8"), problem)
        cost = price(problem, Plan([route["cities"] for route in plan["routes"]])).cost
        assert cost == pytest.approx(float(row["best_known"]), abs=0.011), path.name
