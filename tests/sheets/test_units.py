"""Figures in different units are converted or kept apart."""

import pytest
from helpers.sheet_files import stream

import lexitour

ON_THE_GLOBE = "name,lat,lon / A,52.1,-1.2 / B,52.2,-1.1"


def with_costs_in(corner, **files):
    options = {key: stream(own) if isinstance(own, str) else own for key, own in files.items()}
    return lexitour.read(stream(f"{corner},A,B / A,0,5 / B,6,0"), **options)


def kinds(problem):
    return [warning.kind for warning in problem.warnings]


@pytest.mark.parametrize(
    ("corner", "heading", "cell", "service"),
    [
        ("seconds", "Service (min)", "15", 900),
        ("Time (s)", "service_minutes", "15", 900),
        ("duration_sec", "Service", "15 min", 900),
        ("seconds", "Service (m)", "15", 900),
        ("hours", "Service time [mins]", "15", 0.25),
        ("min", "service_seconds", "90", 1.5),
        ("Duration (m)", "ServiceHours", "1.1", 66),
        ("minutes", "Service (h)", "1:30", 90),
        ("minutes", "Service time", "15", 15),
        ("km", "Service", "15", 15),
        ("km", "Service (miles)", "10", 16.09344),
        ("Town(s)", "Service", "15", 15),
    ],
)
def test_service_takes_the_unit_of_the_costs(corner, heading, cell, service):
    problem = with_costs_in(corner, places=f"name,{heading} / A, / B,{cell}")
    assert (problem.service, problem.warnings) == ((0, service), [])


@pytest.mark.parametrize("corner", ["km", "Distance", "miles", "Cost (€)"])
@pytest.mark.parametrize(
    ("heading", "cell"), [("Service (min)", "15"), ("Service", "15 min"), ("Service time", "15")]
)
def test_time_is_added_to_nothing_else(corner, heading, cell):
    problem = with_costs_in(corner, places=f"name,{heading} / A, / B,{cell}")
    assert (problem.service, kinds(problem)) == (None, ["other_unit"])
    assert f"'{heading}' is not read as service" in problem.understood


def test_a_role_by_option_does_not_make_minutes_kilometres():
    with pytest.raises(lexitour.InputError, match="'Stay' is in minutes, but the costs are in km"):
        with_costs_in("km", places="name,Stay / A, / B,5 min", columns={"service": "Stay"})


def test_costs_without_a_unit_leave_a_doubt():
    places = "name,Service (min) / A, / B,15"
    problem = with_costs_in("", places=places)
    assert (problem.service, kinds(problem)) == ((0, 15), ["unit_unknown"])
    assert with_costs_in("", places=places, columns={"service": "Service (min)"}).warnings == []


def test_a_list_of_pairs_has_its_unit_in_a_heading():
    pairs, places = "from,to,Duration (h) / A,B,2", "name,Service (min) / A, / B,30"
    assert lexitour.read(stream(pairs), places=stream(places)).service == (0, 0.5)


@pytest.mark.parametrize(
    ("corner", "heading", "limit", "doubts"),
    [
        ("seconds", "Max hours", 28800, []),
        ("minutes", "Max time (h)", 480, []),
        ("minutes", "max_duration_hours", 480, []),
        ("km", "Max miles", 12.874752, []),
        ("metres", "Max km", 8000, []),
        ("km", "Max distance", 8, []),
        ("", "Max cost", 8, []),
        ("km", "Max hours", None, ["other_unit"]),
        ("km", "Max time", None, ["other_unit"]),
        ("seconds", "Max km", None, ["other_unit"]),
        ("", "Max hours", None, ["other_unit"]),
    ],
)
def test_the_limit_of_a_route(corner, heading, limit, doubts):
    problem = with_costs_in(corner, team=f"name,{heading} / Van,8")
    assert (problem.salesmen[0].max_cost, kinds(problem)) == (limit, doubts)


def test_a_second_limit_is_named_as_unread():
    problem = lexitour.read(stream(ON_THE_GLOBE), team=stream("name,Max km,Max hours / Van,90,8"))
    assert (problem.salesmen[0].max_cost, kinds(problem)) == (90, ["unread_rule"])


@pytest.mark.parametrize(
    ("loads", "limits", "capacity"),
    [
        ("Demand (kg) / A, / B,400", "Capacity (t) / Van,1.1", 1100),
        ("Demand / A, / B,0.4 t", "capacity_kg / Van,1100", 1.1),
        ("Demand (l) / A, / B,400", "Capacity (m3) / Van,2", 2000),
        ("Demand / A, / B,1 crate", "Capacity / Van,6 crates", 6),
        ("Demand / A, / B,4", "Capacity (t) / Van,6", 6),
    ],
)
def test_a_capacity_takes_the_unit_of_the_demands(loads, limits, capacity):
    problem = with_costs_in("", places=f"name,{loads}", team=f"name,{limits}")
    assert (problem.salesmen[0].capacity, problem.warnings) == (capacity, [])


def test_pallets_are_no_kilograms():
    files = {"places": "name,Demand (pallets) / A, / B,4", "team": "name,Capacity (kg) / Van,900"}
    with pytest.raises(lexitour.InputError, match=r"is in kg, but .* in pallets"):
        with_costs_in("", **files)
    assert with_costs_in("", **files, capacity=[5]).salesmen[0].capacity == 5


def test_a_bare_figure_between_two_units():
    with pytest.raises(lexitour.InputError, match=r"row 2.*says tonnes, but other cells say kg"):
        with_costs_in("", places="name,Demand (t) / A,2 / B,500 kg")


def test_a_factor_may_turn_kilometres_into_money():
    places = "name,Penalty (EUR) / A, / B,40"
    assert with_costs_in("km", places=places).skip_costs is None
    assert with_costs_in("km", places=places, factor=0.3).skip_costs == (None, 40)
