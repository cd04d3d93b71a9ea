"""Every column is read or named, and every place is a stop, a base in use, or named."""

import json

import pytest
from helpers.sheet_files import lines, stream

import lexitour

PLACES = "name,x,y / A,0,0 / B,10,0 / C,20,0 / D,10,9"
SPOTS = [(52.1, -1.2), (52.15, -1.11), (52.19, -1.26), (52.06, -1.33)]


def kinds(problem):
    return [warning.kind for warning in problem.warnings]


def with_column(heading, cell):
    return lexitour.read(stream(f'name,x,y,{heading} / A,1,1, / B,9,2,"{cell}" / C,4,7,"{cell}"'))


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        *(("Address", "1 Depot Road"), ("Phone", "01482 000000"), ("Notes", "before 10:00")),
        *(("Parcels", "4"), ("Amount due", "12.50"), ("Created", "2024-01-05 10:00")),
        *(("Open", "1"), ("Time zone", "1"), ("Postcode", "10115"), ("Start date", "2020-01-05")),
    ],
)
def test_a_harmless_column_is_named(heading, cell):
    problem = with_column(heading, cell)
    assert f"'{heading}' is copied, but not read" in problem.understood
    assert problem.warnings == []


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        *(("tw1", "480"), ("Earliest", "2025-03-31"), ("Delivery window", "morning")),
        *(("Wann", "08:00-12:00"), ("close", "1020"), ("Visit minutes", "20")),
        *(("Duration", "0:20"), ("Skills", "gas"), ("Priority", "soon")),
    ],
)
def test_a_column_like_a_rule_is_a_warning(heading, cell):
    (warning,) = with_column(heading, cell).warnings
    assert (warning.kind, f"'{heading}'" in warning.message) == ("unread_rule", True)


def test_unread_columns_of_pairs_and_teams_are_named():
    pairs, team = "from,to,km,Road / A,B,3,M1", "name,Phone,Skills / Ann,0123 4,gas"
    problem = lexitour.read(stream(pairs), team=stream(team))
    assert "'Road' is not read" in problem.understood
    assert "the team's 'Phone' and 'Skills' are not read" in problem.understood
    assert kinds(problem) == ["unread_rule"]


@pytest.mark.parametrize(
    ("places", "team", "stops", "doubts"),
    [
        (PLACES, "name,start / Van,B", {"A", "C", "D"}, []),
        (PLACES, "name,start,end / Van,B,open / Bike,C,open", {"A", "D"}, []),
        (PLACES, "name,start,end / Van,B,A", {"C", "D"}, []),
        (PLACES, "name,start / Van,B / Bike,", {"C", "D"}, []),
        (PLACES, "name,start,stops / Van,B,3", {"A", "C", "D"}, []),
        (PLACES, "name,start,stops / Van,B,2", {"C", "D"}, ["unused_depot"]),
        (PLACES.replace("A", "Depot"), "name,start / Van,B", {"C", "D"}, ["unused_depot"]),
        (",A,B,C / A,0,1,2 / B,1,0,4 / C,2,4,0", "name,start / Van,C", {"A", "B"}, []),
    ],
)
def test_the_first_place_beside_own_bases(places, team, stops, doubts):
    problem = lexitour.read(stream(places), team=stream(team))
    assert {name for route in lexitour.solve(problem).routes for name in route.names} == stops
    assert kinds(problem) == doubts


def test_own_bases_from_python():
    problem = lexitour.read(stream(PLACES), salesmen=[lexitour.Salesman(start="B")])
    assert sorted(lexitour.solve(problem).routes[0].names) == ["A", "C", "D"]


def test_a_whole_problem_keeps_its_unused_depot_and_names_it(read):
    keys = {"points": [[0, 0], [1, 0], [2, 1]], "cities": [*"ABC"], "salesmen": [{"start": "B"}]}
    for problem in (lexitour.Problem(**keys), read(keys)):
        result = lexitour.solve(problem)
        assert (result.routes[0].names, kinds(result)) == (["C"], ["unused_depot"])
        assert "'A'" in problem.warnings[0].message
    assert read(keys, depot="B").warnings == []


@pytest.mark.parametrize(
    "places",
    [
        "name,x,y,Type / A,0,0,customer / B,1,5,depot / C,4,2,customer",
        "name,x,y,is_warehouse / A,0,0,0 / B,1,5,1 / C,4,2,0",
        "name,x,y / A,0,0 / Main depot,1,5 / C,4,2",
    ],
)
def test_a_depot_further_down(places):
    assert kinds(lexitour.read(stream(places))) == ["likely_depot"]


def test_the_load_of_a_chosen_base_is_named():
    problem = lexitour.read(stream("name,x,y,demand / A,0,0,3 / B,1,5,4 / C,4,2,1"), depot="B")
    assert ("the demand 4 of 'B'" in problem.understood, problem.warnings) == (True, [])


def reply_for(spots):
    ends = [{"location": [lon, lat]} for lat, lon in spots]
    size = range(len(spots))
    table = [[(i != j) * (100 + 10 * i + j) for j in size] for i in size]
    return {"code": "Ok", "durations": table, "sources": ends, "destinations": ends}


def list_of(spots):
    return stream(
        "name,lat,lon / " + " / ".join(f"P{at},{a},{b}" for at, (a, b) in enumerate(spots))
    )


@pytest.mark.parametrize("order", [[0, 1, 2, 3], [3, 1, 0, 2], [2, 0, 3]])
def test_a_list_finds_its_cities_by_coordinates(read, order):
    moved = [(SPOTS[at][0] + 0.002, SPOTS[at][1]) for at in order]
    problem = read(reply_for(SPOTS), places=list_of(moved))
    assert problem.to_dict()["costs"][0][1:] == [100 + 10 * order[0] + at for at in order[1:]]
    assert problem.warnings == []


def test_neighbours_that_pass_each_other_keep_their_order(read):
    given = [SPOTS[0], (52.2003, -1.1), (52.2003, -1.1001)]
    snapped = [SPOTS[0], (52.2, -1.10008), (52.2, -1.10002)]
    assert read(reply_for(snapped), places=list_of(given)).to_dict()["costs"][0][1:] == [101, 102]


def test_a_list_of_other_places(read, refused):
    others = [(lat + 1, lon) for lat, lon in SPOTS]
    assert "no city at the coordinates of" in refused(reply_for(SPOTS), places=list_of(others))
    one_moved = read(reply_for(SPOTS), places=list_of([*SPOTS[:3], (52.0, -1.45)]))
    assert kinds(one_moved) == ["coordinates_differ"]


def test_rules_beside_the_costs_survive_a_list():
    table, places = ",A,B,demand / A,0,1,0 / B,1,0,7", "name,x,y / A,0,0 / B,1,1"
    assert lexitour.read(stream(table), places=stream(places)).demands == (0, 7)


@pytest.mark.parametrize("corner", ["id", ""])
@pytest.mark.parametrize("labels", [(1, 2, 1), (7, 7, 7), (1.1, 1.2, 1.1), ("A", "B", "A")])
def test_repeated_labels_are_no_costs(read, refused, corner, labels):
    a, b, c = labels
    table = lines(f"{corner},{a},{b},{c} / {a},0,5,6 / {b},4,0,8 / {c},3,9,0")
    assert "--repeats keep" in refused(table)
    assert read(table, repeats="keep").to_dict()["costs"][2] == [3, 9, None]


@pytest.mark.parametrize(
    "table",
    [
        ",,York,Hull,Ely / Town,id,1,2,3 / York,1,0,5,6 / Hull,2,4,0,8 / Ely,3,3,9,0",
        ",,1,2,3 / id,Town,York,Hull,Ely / 1,York,0,5,6 / 2,Hull,4,0,8 / 3,Ely,3,9,0",
        ",,1,2,3 / ,,York,Hull,Ely / 1,York,0,5,6 / 2,Hull,4,0,8 / 3,Ely,3,9,0",
        ",,701,702,705 / ,,1,2,3 / 701,1,0,5,6 / 702,2,4,0,8 / 705,3,3,9,0",
        ",,7,8,9 / Zip,id,1,2,3 / 7,1,0,5,6 / 8,2,4,0,8 / 9,3,3,9,0 / Total,,7,14,14",
        "1,2,3 / 9999,5,6 / 4,9999,8 / 3,9,9999",
        "name,x,y,d1,d2,d3 / York,1,1,0,5,6 / Hull,2,7,4,0,8 / Ely,5,3,3,9,0",
    ],
)
def test_costs_among_other_labels(table):
    costs = lexitour.read(stream(table)).to_dict()["costs"]
    assert costs == [[None, 5, 6], [4, None, 8], [3, 9, None]]


def test_a_numbered_triangle_with_a_filler_on_its_diagonal():
    problem = lexitour.read(stream("1,2,3,4 / 9999,,, / 15,9999,, / 58,53,9999, / 61,47,20,9999"))
    assert (problem.cities, problem.to_dict()["costs"][0]) == ((*"1234",), [None, 15, 58, 61])


def test_a_table_in_another_order_is_a_warning():
    rows = "A,1,1,5,0,6,7 / B,2,7,0,4,8,3 / C,5,3,3,9,2,0 / D,9,9,3,9,0,4"
    assert kinds(lexitour.read(stream(f"name,x,y,p,q,r,s / {rows}"))) == ["unread_table"]


@pytest.mark.parametrize("heading", ["No of boxes", "num_pallets", "Store size", "Customer rating"])
def test_amounts_name_no_places(heading):
    assert lexitour.read(stream(f"x,y,{heading} / 1,1,4 / 5,2,4 / 3,9,2")).cities == ("0", "1", "2")


def test_only_a_slip_passes_for_latitude():
    problem = lexitour.read(stream("Altitude,Longtitud,Lattitide / 9,1.5,52.5 / 7,1.25,52.75"))
    assert problem.points.tolist() == [[52.5, 1.5], [52.75, 1.25]]


@pytest.mark.parametrize(
    ("rows", "doubts"),
    [
        ("-74.0060,40.7128 / -118.2437,34.0522 / -87.6298,41.8781", ["degrees_as_plane"]),
        ("51.51,-0.13 / 51.75,-1.26 / 52.21,0.12", ["degrees_as_plane"]),
        ("0.8444,0.7580 / 0.4206,0.2589 / 0.5113,0.4049", []),
        ("13.4364,84.7434 / 76.3775,25.5069 / 49.5435,44.9491", []),
        ("40,50 / 45,68 / 42,66", []),
    ],
)
def test_x_and_y_that_look_like_degrees(rows, doubts):
    assert kinds(lexitour.read(stream(f"x,y / {rows}"))) == doubts


@pytest.mark.parametrize(
    "places",
    [
        "name,lat,lon,demand / A,52.1,1.2,0 / B,,,5 / C,0,0,6 / D,52.2,1.3,7",
        'name,Position,demand / A,"52.1, 1.2",0 / B,,5 / C,n/a,6 / D,"52.2, 1.3",7',
        "name,lat,lon,demand / A,52.1,1.2,0 / B,#N/A,#N/A,5 / C,not found,,6 / D,52.2,1.3,7",
        "name,x,y,demand / A,0,0,0 / B,3,,5 / C,,,6 / D,5,1,7",
    ],
)
def test_unlocated_places_are_left_out_by_name(places):
    problem = lexitour.read(stream(places), unlocated="skip", team=stream("name,end / Van,A"))
    assert (problem.cities, problem.demands, problem.warnings) == (("A", "D"), (0, 7), [])
    assert "left out: 'B' and 'C'" in problem.understood


def test_unlocated_places_in_a_whole_problem(read, refused):
    keys = {"points": [[52, 1], [0, 0], [52, 2], [53, 1]], "metric": "haversine", "depot": 2}
    problem = read(keys, unlocated="skip")
    assert (problem.cities, problem.depot) == (("0", "2", "3"), 1)
    assert "'1' is a base" in refused(keys | {"depot": 1}, unlocated="skip")


def test_an_unlocated_first_place_is_a_warning():
    places = "name,lat,lon / A,, / B,52.1,1.2 / C,52.2,1.3"
    assert kinds(lexitour.read(stream(places), unlocated="skip")) == ["depot_left_out"]


def test_no_road_in_any_format(read, refused):
    table = [[0, -1, 2], [3, 0, None], [-1, 6, 0]]
    numbers = "0 -1 2 3 0 -1 -1 6 0"
    tsplib = (
        "TYPE: ATSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"
        f"EDGE_WEIGHT_SECTION\n{numbers}\nEOF\n"
    )
    for content in (json.dumps({"costs": table}), tsplib):
        costs = read(content, no_road=-1).to_dict()["costs"]
        assert costs == [[None, None, 2], [3, None, None], [None, 6, None]]
    assert "needs a table of costs" in refused(lines(PLACES), no_road=0)


@pytest.mark.parametrize(
    ("places", "team", "culprit"),
    [
        ("name,x,y / A,0,0 / B,1,1", "name,start / Van,Z", "team"),
        ("name,x,y / A,0,0 / Z,1,1", "name / Van", "places"),
        ("name,allowed / A, / B,Z", "name / Van", "places"),
    ],
)
def test_an_unknown_name_blames_its_own_file(saved, refused, places, team, culprit):
    files = {"places": saved(lines(places), "p.csv"), "team": saved(lines(team), "t.csv")}
    message = refused(lines(",A,B / A,0,1 / B,1,0"), **files)
    assert message.startswith(f"{files[culprit]}: ")
    assert "'Z'" in message
