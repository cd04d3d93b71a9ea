"""Orders joined to their places, bases given apart from the stops, and sheets of costs."""

import pytest

import lexitour
from tests.helpers.sheet_files import as_xlsx, lines, stream

SITES = lines("ID,Name,x,y / 1,Depot,0,0 / 2,Mill,3,4 / 3,Inn,6,8 / 4,Farm,9,9")
STOPS = lines("Name,Lat,Lon / Mill,52.1,0.1 / Inn,52.2,0.2 / Farm,52.3,0.1")
MINUTES = lines("min,Depot,Mill,Inn / Depot,,4,9 / Mill,5,,3 / Inn,8,2,")


def rows(text):
    return [line.split(",") for line in lines(text).splitlines()]


def workbook(**sheets):
    return as_xlsx({name: rows(text) for name, text in sheets.items()})


def kinds(problem):
    return [warning.kind for warning in problem.warnings]


@pytest.mark.parametrize(
    "orders",
    [
        "Order,Customer,Demand / 1,Inn,5 / 2,Mill,2 / 3,inn,1",
        "ID,Location,Demand / 1,3,5 / 2,2,2 / 3,3,1",
        "Demand,Order no,Customer ID / 5,1,3 / 2,2,2 / 1,3,3",
    ],
)
def test_each_order_is_a_stop_at_its_place(read, orders):
    for problem in (read(SITES, orders=stream(orders)), read(workbook(Jobs=orders, B=SITES))):
        assert problem.cities == ("Depot", "Inn (1)", "Mill (2)", "Inn (3)")
        assert problem.points.tolist() == [[0, 0], [6, 8], [3, 4], [6, 8]]
        assert (problem.demands[1:], problem.warnings) == ((5, 2, 1), [])
        assert "1 place without orders left out: 'Farm'" in problem.understood


def test_orders_at_one_place_may_go_with_different_salesmen(read):
    orders = stream("Customer,Demand / Inn,5 / Inn,4 / Mill,1")
    problem = read(SITES, orders=orders, salesmen=2, capacity=5)
    assert problem.cities == ("Depot", "Inn (1)", "Inn (2)", "Mill")
    assert lexitour.solve(problem).cost == 40


def test_no_way_lies_between_orders_at_one_place_of_a_table(read):
    orders = stream("Order,Customer / a,Inn / b,Inn / c,Mill")
    problem = read(MINUTES, orders=orders, no_road=0)
    assert problem.to_dict()["costs"][1] == [8, None, 0, 2]
    assert (lexitour.solve(problem).cost, problem.warnings) == (15, [])


def test_the_times_of_orders_and_of_places_are_joined(read):
    sites = lines("Name,Slot / Depot,7:00-18:00 / Mill,9:00-10:00 / Inn,")
    orders = stream("Customer,Slot / Inn,11:00-12:00 / Mill,")
    problem = read(MINUTES, places=stream(sites), orders=orders)
    assert problem.windows[1:] == (((660, 720),), ((540, 600),))
    assert (problem.salesmen[0].shift, problem.warnings) == ((420, 1080), [])
    orders = stream("Customer,Slot / Mill,11:00-12:00")
    assert kinds(read(MINUTES, places=stream(sites), orders=orders)) == ["unread_rule"]


@pytest.mark.parametrize(
    ("orders", "cause"),
    [
        ("Order,Customer / 7,Inn / 8,Mil", "row 3, 'Customer': no place is called 'Mil'. Did you"),
        ("Order,Customer / 7,Inn / 8,", "row 3, 'Customer': the order has no place"),
        ("Order,Item / 7,Salt / 8,Tea", "no column of the orders has the names or ids"),
        ("Order,Buyer,Receiver / 7,Inn,Mill / 8,Mill,Farm", "--columns key=Buyer"),
    ],
)
def test_orders_that_cannot_be_placed(refused, orders, cause):
    assert cause in refused(SITES, orders=stream(orders))


def test_orders_in_the_place_of_the_main_file(read):
    (warning,) = read(lines("Customer,Demand / Inn,5"), places=stream(SITES)).warnings
    assert "--orders" in warning.message


def test_the_key_may_be_named(read):
    orders = stream("Order,Buyer,Receiver / 7,Inn,Mill / 8,Mill,Farm")
    problem = read(SITES, orders=orders, columns={"key": "Receiver"})
    assert problem.cities == ("Depot", "Mill (7)", "Farm (8)")


def test_a_sheet_of_orders_without_a_key_is_left_unread(read):
    problem = read(workbook(Sites=SITES, Orders="Order,Item / 7,Salt / 8,Tea"))
    assert (len(problem.cities), kinds(problem)) == (4, ["unread_sheet"])


@pytest.mark.parametrize(("cell", "cause"), [("Mil", "no place is called"), ("", "has no place")])
def test_a_sheet_of_orders_with_a_fault_is_refused_only_if_it_is_asked_for(read, cell, cause):
    book = workbook(Sites=SITES, Orders=f"Order,Customer / 7,Inn / 8,{cell} / 9,Farm")
    problem = read(book)
    assert (len(problem.cities), kinds(problem)) == (4, ["unread_sheet"])
    assert all(words in problem.warnings[0].message for words in ("row 3", cause))
    with pytest.raises(lexitour.InputError, match=cause):
        read(book, sheet=["Sites", "Orders"])


def test_the_bases_stay_among_the_places_of_orders(read):
    orders, team = stream("Customer,Demand / Inn,5 / Mill,1"), stream("Name,Start / Van,Mill")
    problem = read(SITES, orders=orders, team=team)
    assert (problem.cities, problem.warnings) == (("Mill", "Inn", "Mill (1)"), [])


@pytest.mark.parametrize("depot", ["52.0,0.5", "52.0, 0.5", (52, 0.5), "52°N 0°30'E"])
def test_a_depot_by_its_coordinates(read, depot):
    problem = read(STOPS, depot=depot)
    assert (problem.cities[problem.depot], problem.points[3].tolist()) == ("Depot", [52, 0.5])


def test_coordinates_that_cannot_be_a_depot(refused):
    assert "not a usable lat and lon" in refused(STOPS, depot="152.0,0.5")
    assert "no leg to such a point" in refused(MINUTES, depot="1.5,2.5")


def test_depots_in_a_table_of_their_own(read):
    depots = "Depot name,Longitude,Latitude / Yard,0.5,52 / Inn,0.6,52.5 / Shed,1,53"
    team = "Name,Start / Van 1, / Van 2,Inn"
    for problem in (
        read(STOPS, depots=stream(depots), team=stream(team)),
        read(workbook(Depots=depots, Customers=STOPS, Team=team)),
    ):
        assert problem.cities == ("Mill", "Inn", "Farm", "Yard", "Inn (base)")
        assert problem.points[3:].tolist() == [[52, 0.5], [52.5, 0.6]]
        assert (problem.depot, problem.salesmen[1].start, problem.warnings) == (3, 4, [])
        assert "the depot 'Shed' is not used" in problem.understood


@pytest.mark.parametrize(
    "team",
    [
        "Name,Home lat,Home lon / North,52.5,0.3 / South,51.9,-0.2",
        "Longitude,Latitude,Rep / 0.3,52.5,North / -0.2,51.9,South",
        "Name,Lat,Lon / North,5.25E+01,3e-1 / South,51°54'N,0°12'W",
        "Name,Home / North,52.5 0.3 / South,51.9 -0.2",
    ],
)
def test_salesmen_start_from_their_homes(read, team):
    for problem in (read(STOPS, team=stream(team)), read(workbook(Stops=STOPS, Team=team))):
        assert problem.cities[3:] == ("North home", "South home")
        assert problem.points[3:].tolist() == [[52.5, 0.3], [51.9, -0.2]]
        assert "not read" not in problem.understood
        routes = lexitour.solve(problem).routes
        assert (sum(len(route.cities) for route in routes), problem.warnings) == (3, [])


def test_a_start_and_an_end_by_coordinates(read):
    team = "Name,Start lat,Start lon,End lat,End lon / Van,52.5,0.3,52,0"
    problem = read(STOPS, team=stream(team))
    assert problem.points[[problem.salesmen[0].start, problem.salesmen[0].end]].tolist() == [
        *([52.5, 0.3], [52, 0])
    ]


@pytest.mark.parametrize(
    ("content", "team"),
    [
        (MINUTES, "Name,Lat,Lon / Van,52.5,0.3"),
        (SITES, "Name,Lat,Lon / Van,52.5,0.3"),
        (STOPS, "Name,Lat,Lon / Van,52.5,0.3 / Car,52.5,"),
        (STOPS, "Name,Lat,Lon / Van,152.5,0.3"),
    ],
)
def test_homes_that_cannot_be_used_are_unread(read, content, team):
    problem = read(content, team=stream(team))
    assert (problem.salesmen[0].start, kinds(problem)) == (None, ["unread_rule"])
    assert "the team's 'Lat' and 'Lon' are not read" in problem.understood


BIKE = "min,Inn,Depot,Mill / Inn,,80,20 / Depot,90,,40 / Mill,30,50,"


def test_a_sheet_of_costs_for_each_salesman(read, refused):
    sheets = {"Van costs": MINUTES, "Bike": BIKE}
    problem = read(workbook(**sheets, Team="Name / Bike / Van"))
    assert problem.by == "salesman"
    assert [table[0] for table in problem.to_dict()["costs"]] == [[None, 40, 90], [None, 4, 9]]
    assert "--by salesman" in refused(workbook(**sheets))
    told = read(workbook(**sheets), by="salesman")
    assert [member.name for member in told.salesmen] == ["Van", "Bike"]
    assert "no costs for the salesman 'Car'" in refused(workbook(**sheets, Team="Name / Van / Car"))


def test_sheets_of_costs_that_do_not_agree(refused):
    for other, cause in (("Inn", "same cities"), ("min", "same unit")):
        changed = BIKE.replace(other, "hours")
        assert cause in refused(workbook(Van=MINUTES, Bike=changed), by="salesman")
