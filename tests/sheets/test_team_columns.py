"""Fleets, kinds of load, skills, priorities and usual salesmen, as tables give them."""

import pytest

import lexitour
from lexitour.problem import data_of
from tests.helpers.sheet_files import stream

PLACES = ("Depot,0,0", "Mill,3,4", "Inn,6,8", "Farm,0,5")
TWO = "Name / North / South"


def table(headings, *cells):
    """The cells are those of the three stops."""
    blank = "," * headings.count(",")
    rows = (f"{place},{own}" for place, own in zip(PLACES, (blank, *cells), strict=True))
    return " / ".join([f"Name,x (km),y (km),{headings}", *rows])


def read(places, team=None, **options):
    return lexitour.read(stream(places), team=team and stream(team), **options)


def refusal(places, team=None, **options):
    with pytest.raises(lexitour.InputError) as raised:
        read(places, team, **options)
    return str(raised.value)


def of_team(problem, key):
    return [getattr(member, key) for member in problem.salesmen]


def kinds(problem):
    return [warning.kind for warning in problem.warnings]


PLAIN = table("Note", "a", "b", "c")
GOODS = table("Weight (kg),Volume (m3)", "400,1", "700,0.5", ",2")


@pytest.mark.parametrize("heading", ["Count", "Quantity", "Available", "Number", "No. of vans"])
def test_a_count_for_each_type(heading):
    problem = read(PLAIN, f"Type,{heading},Max stops / Van,2,2 / Bike,0,1 / Truck,1,3")
    assert of_team(problem, "name") == ["Van 1", "Van 2", "Truck"]
    assert of_team(problem, "most") == [2, 2, 3]
    assert (of_team(problem, "may_stay_home"), problem.warnings) == ([True] * 3, [])


@pytest.mark.parametrize(("yes", "no"), [(1, 0), ("yes", "no"), ("TRUE", "FALSE"), ("", 0)])
def test_available_beside_people_says_who_works(yes, no):
    problem = read(PLAIN, f"Name,Available / North,{yes} / South,{no} / West,{yes}")
    assert of_team(problem, "name") == ["North", "West"]
    assert (of_team(problem, "may_stay_home"), problem.warnings) == ([False, False], [])
    assert "'South' is left out" in problem.understood


@pytest.mark.parametrize(
    ("team", "cause"),
    [
        ("Name,Available / North,2 / South,0", "--columns count=Available"),
        ("Name,Available / North,1 / South,", "may mean yes or no"),
        ("Type,Available / North,2 / South,", "may mean yes or no"),
        ("Name,Available / North,0 / South,0", "between 1 and"),
        ("Type,Available (h) / North,8 / South,6", "in hours"),
    ],
)
def test_available_is_left_unread_where_it_may_mean_something_else(team, cause):
    problem = read(PLAIN, team)
    (warning,) = problem.warnings
    assert (of_team(problem, "name"), warning.kind) == (["North", "South"], "unread_rule")
    assert cause in warning.message


def test_available_is_a_count_if_the_user_says_so():
    problem = read(PLAIN, "Name,Available / Van,2 / Bike,0", columns={"count": "Available"})
    assert (of_team(problem, "name"), problem.warnings) == (["Van 1", "Van 2"], [])


def test_the_places_may_still_name_one_who_is_left_out():
    places = table("Allowed,Usual rep", "North; South,South", "South,North", ",North")
    problem = read(places, "Name,Available / North,1 / South,0")
    assert (problem.allowed[1:], problem.warnings) == (((0,), (), None), [])


def test_the_base_of_one_who_is_left_out_is_no_stop_unawares():
    problem = read(PLAIN, "Name,Available,Home x,Home y / North,1,7,7 / South,0,8,8")
    assert problem.cities == ("Depot", "Mill", "Inn", "Farm", "North home")
    assert kinds(read(PLAIN, "Name,Available,Start / North,1, / South,0,Inn")) == ["base_as_stop"]
    assert kinds(read(PLAIN, "Name,Available,Start / North,1, / South,0,Depot")) == []


def test_only_a_most_may_be_infinite():
    places = table("Demand", "1", "1", "1")
    (warning,) = read(places, "Name,Min load / North,inf / South,1").warnings
    assert "'inf' is not a number" in warning.message
    assert "'inf' is not a number" in refusal(places, "Name,Factor / North,inf / South,1")
    assert of_team(read(places, "Name,Capacity / North,inf / South,1"), "capacity") == [None, 1]


def test_a_number_that_may_be_a_count_is_doubted():
    (warning,) = read(PLAIN, "Vehicle,Number,Max stops / Van,3,2 / Truck,1,3").warnings
    assert "head it Count" in warning.message
    assert read(PLAIN, "Vehicle,Number,Max stops / Van,101,2 / Truck,205,3").warnings == []


def test_a_type_stands_for_all_of_its_vehicles():
    problem = read(table("Allowed", "van", "Truck; Van 2", ""), "Type,Count / Van,2 / Truck,1")
    assert problem.allowed[1:] == ((0, 1), (1, 2), None)


def test_each_vehicle_of_a_type_has_its_costs():
    pairs = "From,To,Salesman,Cost / A,B,Bike,9 / A,B,Van,2"
    problem = read(pairs, "Type,Count / Van,2 / Bike,1")
    assert [own[0][1] for own in problem.to_dict()["costs"]] == [2, 2, 9]


def test_the_cheapest_fleet_is_chosen():
    team = "Type,Count,Payload (t),Fixed cost (EUR),Cost per km / Van,3,0.7,30,1 / Truck,1,2,40,1.5"
    problem = read(GOODS, team)
    assert (of_team(problem, "capacity"), problem.warnings) == ([700, 700, 700, 2000], [])
    result = lexitour.solve(problem)
    assert [len(route.cities) for route in result.routes] == [0, 0, 0, 3]
    assert result.cost == pytest.approx(40 + 1.5 * (10 + 45**0.5 + 5))


def test_a_price_per_mile_and_a_limit_in_km():
    (member,) = read(PLAIN, "Name,Cost per mile,Max km / Van,1.609344,30").salesmen
    assert (member.factor, member.max_cost) == (1, 30)
    (member,) = read(PLAIN, "Name,Cost per km,Max km / Van,2,30").salesmen
    assert (member.factor, member.max_cost) == (2, 60)


def test_money_is_not_added_to_km():
    team = "Name,Fixed cost (EUR) / Van,30"
    problem = read(PLAIN, team)
    assert (of_team(problem, "fixed_cost"), kinds(problem)) == ([0], ["unread_rule"])
    told = read(PLAIN, team, columns={"fixed_cost": "Fixed cost (EUR)"})
    assert (of_team(told, "fixed_cost"), told.warnings) == ([30], [])


def test_who_may_stay_home():
    team = "Name,Fixed cost,May stay home / North,5,no / South,5,yes"
    assert of_team(read(PLAIN, team), "may_stay_home") == [False, True]
    assert of_team(read(PLAIN, TWO, fixed_cost=5), "may_stay_home") == [True, True]
    assert of_team(read(PLAIN, team, may_stay_home=False), "may_stay_home") == [False, False]


def test_an_open_start():
    problem = read(PLAIN.replace("Depot", "Pub"), "Name,Start,End / Van,Open,Inn")
    assert (problem.salesmen[0].start, problem.depot, problem.warnings) == ("open", 2, [])
    assert lexitour.solve(problem).cost == pytest.approx(10 + 10**0.5)


@pytest.mark.parametrize(
    "places", ["Name,x,y / A,0,0 / B,3,0 / C,7,0", ",A,B,C / A,,3,7 / B,3,,4 / C,7,4,"]
)
def test_every_place_is_a_stop_if_no_route_has_a_base(places):
    problem = read(places, "Name,Start / Van,open")
    result = lexitour.solve(problem)
    assert (sorted(result.routes[0].cities), result.cost, problem.warnings) == ([0, 1, 2], 7, [])


@pytest.mark.parametrize(
    "team",
    [
        "Name,Max weight,Max volume / Van,1200,3",
        "Name,Capacity (m3),Capacity (t) / Van,3,1.2",
        "Name,Capacity (kg),Volume (l) / Van,1200,3000",
        "Name,Payload,Volume capacity / Van,1.2 t,3",
        "Name,Capacity,Max volume / Van,1200,3",
    ],
)
def test_weight_and_volume(team):
    problem = read(GOODS, team)
    names = data_of(problem).source.load_names
    assert dict(zip(names, problem.salesmen[0].capacity, strict=True)) == {
        "Weight (kg)": 1200,
        "Volume (m3)": 3,
    }
    by_kind = dict(zip(names, zip(*problem.demands[1:], strict=True), strict=True))
    assert by_kind == {"Weight (kg)": (400, 700, 0), "Volume (m3)": (1, 0.5, 2)}
    assert problem.warnings == []
    assert "not read" not in problem.understood
    assert [extra.heading for extra in data_of(problem).source.extras] == [*sorted(names)[::-1]]


def test_any_kind_of_load_with_a_least():
    places = table("Demand,Seats", "1,2", "1,3", "1,4")
    team = "Name,Capacity,Min seats,Max seats / North,2,4,5 / South,3,,"
    problem = read(places, team)
    assert of_team(problem, "capacity") == [(2, 5), (3, None)]
    assert of_team(problem, "min_load") == [(None, 4), None]
    assert of_team(read(places, team, capacity=9), "capacity") == [(9, 5), (9, None)]


def test_a_capacity_for_the_only_weight():
    problem = read(table("Weight", "4", "5", "6"), capacity=20)
    assert (problem.demands[1:], problem.salesmen[0].capacity) == ((4, 5, 6), 20)
    assert "--columns demand=" in refusal(GOODS, capacity=20)


@pytest.mark.parametrize(
    ("places", "team"),
    [
        (table("Weight", "4", "heavy", "6"), "Name,Max weight / Van,9"),
        (table("Weight", "4", "inf", "6"), "Name,Max weight / Van,9"),
        (table("Max weight (t)", "3.5", "7.5", ""), "Name,Payload (t) / Van,9"),
        (table("Height", "3", "4", "2"), "Name,Max height / Van,5"),
        (table("Weight (kg),Weight (lb)", "1,2", "1,2", "1,2"), "Name,Max weight / Van,9"),
    ],
)
def test_a_limit_without_a_load_is_unread(places, team):
    problem = read(places, team)
    assert (problem.demands, problem.salesmen[0].capacity) == (None, None)
    assert kinds(problem) == ["unread_rule"]


def test_a_capacity_is_never_dropped():
    assert "'Capacity (pallets)'" in refusal(
        GOODS, "Name,Capacity (pallets),Max weight / Van,3,900"
    )


def test_a_weight_without_a_limit_is_only_copied():
    problem = read(GOODS, TWO)
    assert (problem.demands, problem.warnings) == (None, [])


@pytest.mark.parametrize(
    "team",
    [
        "Name,Skills / North,Gas; Roofs / South,roofs",
        "Name,Skill 1,Skill 2 / North,Gas,Roofs / South,roofs,",
        "Name,Skills / North,all / South,Roofs",
        "Name,Gas,Roofs / North,x,yes / South,no,x",
    ],
)
def test_skills(team):
    problem = read(table("Required skills", "gas", '"Gas, roofs"', "-"), team)
    assert [own and set(own) for own in problem.skills[1:]] == [{"gas"}, {"gas", "roofs"}, None]
    assert list(map(set, of_team(problem, "skills"))) == [{"gas", "roofs"}, {"roofs"}]
    assert problem.warnings == []


def test_skills_of_a_team_from_python():
    team = [lexitour.Salesman(skills=["GAS"]), lexitour.Salesman()]
    assert read(table("Skills", "gas", "", ""), salesmen=team).skills[1] == ("GAS",)


@pytest.mark.parametrize(
    ("cells", "priorities"),
    [
        (("Low", "MUST", "high"), (2, None, 1)),
        (("Medium", "Urgent", ""), (2, 1, 3)),
        (("C", "A", "B"), (3, 1, 2)),
        (("3", "1", "must"), (3, 1, None)),
        (("P1", "P0", "P2"), (2, 1, 3)),
        (("2 - Normal", "1 - High", "3 - Low"), (2, 1, 3)),
        (("Must", "", ""), (None, 1, 1)),
    ],
)
def test_priorities(cells, priorities):
    problem = read(table("Priority", *cells))
    assert (problem.priorities[1:], problem.warnings) == (priorities, [])


@pytest.mark.parametrize(
    "cells", [("High", "soon", ""), ("A", "P2", ""), ("0", "1", "0"), ("#N/A", "A", "")]
)
def test_priorities_that_cannot_be_ranked(cells):
    problem = read(table("Priority", *cells))
    assert (problem.priorities, kinds(problem)) == (None, ["unread_rule"])
    assert "'Priority' is copied, but not read" in problem.understood
    assert "row " in refusal(table("Class", *cells), columns={"priority": "Class"})


def test_a_higher_class_is_kept():
    problem = read(table("Priority", "Low", "High", "Low"), stops=1)
    assert lexitour.solve(problem).routes[0].cities == [2]


def test_skip_costs_come_before_priorities():
    problem = read(table("Priority,Skip cost", "1,5", "2,", "1,"))
    assert (problem.priorities, problem.skip_costs[1], kinds(problem)) == (None, 5, ["unread_rule"])


OWNED = table("Usual rep", "north", "North", "South")


def test_the_default_charge_for_a_move_is_said():
    problem = read(OWNED, TWO)
    assert (problem.owners[1:], problem.move_costs[1:]) == ((0, 0, 1), (5, 5, 5))
    assert "from its usual salesman costs 5" in problem.understood


def test_other_charges_for_a_move():
    assert read(OWNED, TWO, move_cost="2.5").move_costs[1:] == (2.5, 2.5, 2.5)
    assert read(OWNED, TWO, move_cost="never").allowed[1:] == ((0,), (0,), (1,))
    places = table("Rep,Move cost", "North,7", "North,", "South,0")
    assert read(places, TWO, move_cost=3).move_costs[1:] == (7, 3, 0)
    assert "a number from 0" in refusal(OWNED, TWO, move_cost=-1)
    assert "--columns owner=" in refusal(PLAIN, TWO, move_cost=1)


def test_the_team_may_be_those_whom_the_places_name():
    assert of_team(read(OWNED, salesmen=2), "name") == ["north", "South"]
    assert of_team(read(OWNED, move_cost="never"), "name") == ["north", "South"]
    assert kinds(read(OWNED, salesmen=3)) == ["unread_rule"]


def test_a_usual_salesman_who_is_not_in_the_team():
    problem = read(table("Rep", "North", "Sooth", "South"), TWO)
    assert (problem.owners[1:], kinds(problem)) == ((0, None, 1), ["unknown_owner"])
    assert "Did you mean 'South'?" in problem.warnings[0].message


def test_an_owner_may_be_the_shopkeeper():
    problem = read(table("Owner", "Miller", "Innkeeper", "Farmer"), TWO)
    assert (problem.owners, problem.warnings) == (None, [])


def test_the_columns_follow_the_places_that_are_left_out():
    places = table("Rep,Priority", "North,A", "South,B", "North,C").replace("3,4", ",")
    problem = read(places, TWO, unlocated="skip")
    assert (problem.owners[1:], problem.priorities[1:]) == ((1, 0), (2, 3))
