"""CVRPLIB: demands, capacity and the size of the fleet."""

import pytest

import lexitour

FLEET = """\
NAME : four
TYPE : CVRP
DIMENSION : 4
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 10
NODE_COORD_SECTION
1 0 0
2 3 4
3 6 8
4 0 1
DEMAND_SECTION
1 0
3 6
2 4
4 5
DEPOT_SECTION
1
-1
EOF
"""


@pytest.fixture
def read(saved):
    return lambda text, **options: lexitour.read(saved(text, "problem.vrp"), **options)


def test_a_file_solves_as_it_is(read):
    problem = read(FLEET)
    assert problem.demands == (0, 4, 6, 5)
    assert {(member.stops, member.capacity) for member in problem.salesmen} == {((0, None), 10)}
    assert lexitour.solve(problem).cost == 22


def test_vehicles_distance_and_service_are_read(read):
    problem = read("VEHICLES : 2\nDISTANCE : 30.5\nSERVICE_TIME : 2\n" + FLEET)
    assert [member.max_cost for member in problem.salesmen] == [30.5, 30.5]
    assert lexitour.solve(problem).cost == 28


def test_options_keep_or_replace_the_capacity(read):
    assert [member.capacity for member in read(FLEET, salesmen=2).salesmen] == [10, 10]
    assert lexitour.solve(read(FLEET, salesmen=1, capacity=15)).cost == 20


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (FLEET.replace("CAPACITY : 10\n", ""), "CAPACITY is missing."),
        (FLEET.replace("CAPACITY : 10\n", "").replace("CVRP", "cvrp"), "CAPACITY is missing."),
        (FLEET.replace(": 10", ": -1"), "line 5: CAPACITY: -1 is below 0."),
        (FLEET.replace(": 10", ": 10 20"), "line 5: CAPACITY needs one number"),
        (FLEET.partition("DEMAND")[0], "DEMAND_SECTION is missing."),
        (FLEET.replace("\n4 5\n", "\n"), "DEMAND_SECTION has no line for city 4."),
        (FLEET.replace("\n4 5\n", "\n5 5\n"), "line 15: there is no city 5."),
        (FLEET.replace("\n4 5\n", "\n2 5\n"), "line 15: city 2 is listed twice."),
        (FLEET.replace("\n4 5\n", "\n4\n"), "line 15: expected a city's number and its demand"),
        (FLEET.replace("\n4 5\n", "\n4 -5\n"), "line 15: demand: -5 is below 0."),
        ("VEHICLES : 0\n" + FLEET, "line 1: VEHICLES 0 is not a whole number from 1"),
    ],
)
def test_malformed_file(read, text, message):
    with pytest.raises(lexitour.InputError, match=r"problem\.vrp: ") as caught:
        read(text)
    assert message in str(caught.value)


def test_published_files_are_read(data_dir):
    if not (paths := sorted(data_dir.rglob("X-n*.vrp"))):
        pytest.skip("the public data has no .vrp files")
    for path in paths:
        problem = lexitour.read(path)
        assert f"-n{len(problem.cities)}-" in path.name
        assert sum(problem.demands) <= sum(member.capacity for member in problem.salesmen)
