"""The other columns and the last rows of lists of places and of pairs."""

import pytest

from tests.helpers.sheet_files import lines, stream


@pytest.mark.parametrize(
    "heading", ["Store Name", "Company", "School name", "Customer", "Nom du client", "Name"]
)
def test_a_places_own_name_beats_its_town(read, heading):
    content = f"City,Contact name,{heading},x,y / York,Ann,A,0,0 / Hull,Bob,B,1,1"
    assert read(lines(content)).cities == ("A", "B")


def test_a_town_names_the_places_unless_it_is_repeated(read):
    content = lines("Pharmacy,Country name,City,x,y / A,UK,York,0,0 / B,UK,Hull,1,1")
    assert read(content).cities == ("York", "Hull")
    assert read(content.replace("Hull", "York")).cities == ("A", "B")


@pytest.mark.parametrize("columns", [{}, {"name": "Name"}])
@pytest.mark.parametrize("heading", ["Street", "Postcode", "Order No", "CUSTOMERID", "State"])
def test_an_id_or_address_tells_repeats_apart(read, heading, columns):
    content = lines(f"Name,x,y,{heading} / Spar,0,0,7 / Spar,1,1,8 / Aldi,2,2,7 / Lidl,3,3,")
    assert "'Spar' names more than one place" in read(content, columns=columns).understood


def test_a_repeat_may_mean_another_column_of_names(refused):
    assert "--columns name=Sign." in refused(lines("Name,Sign,x,y / A,P,0,0 / A,Q,1,1"))


@pytest.mark.parametrize(
    ("headings", "times"),
    [("Open from,Open to", "8,9 9,8 8,9"), ("From,To", "08:00,12:00 12:00,17:00 08:00,12:00"),
     ("From,To", "Mon,Fri Fri,Mon Mon,Fri"), ("Valid from,Valid to", "1,2 1,3 2,3")],
)  # fmt: skip
def test_opening_hours_make_no_pairs(read, headings, times):
    rows = [f"{name},1.5,2.5,{own},5" for name, own in zip("ABC", times.split(), strict=True)]
    problem = read("\n".join([f"Name,Lat,Lon,{headings},Minutes", *rows]))
    assert (problem.cities, problem.metric) == (tuple("ABC"), "haversine")


def test_opening_hours_are_no_coordinates(read):
    content = lines('Name,Hours,Where / A,08:00/17:00,"51.5, 1.5"')
    assert read(content).points.tolist() == [[51.5, 1.5]]


def test_a_vehicle_may_head_costs_or_salesmen(read, refused):
    assert read(lines("from,to,truck / A,B,7")).to_dict()["costs"][0] == [None, 7]
    assert "cost=car" in refused(lines("from,to,car,bike / A,B,1,5 / B,C,2,6 / A,C,3,7"))
    by_van = "from,to,van,km / A,B,1,5 / A,B,2,6 / A,C,1,7 / A,C,2,8"
    assert read(lines(by_van)).by == "salesman"


def test_pairs_may_have_coordinates(read):
    content = "from,from lat,from lon,to,to lat,to lon,km / A,1.5,2.5,B,3.5,4.5,7"
    assert read(lines(content)).to_dict()["costs"] == [[None, 7], [7, None]]


@pytest.mark.parametrize(
    ("content", "note"),
    [
        (
            "From state,From city,To state,To city,km / P,A,P,B,1 / P,A,Q,C,2 / P,B,Q,C,3",
            "not by 'From state' and 'To state' (or use --columns from=",
        ),
        (
            "From code,From name,To name,To code,km / a1,A,B,b1,1 / a1,A,C,c1,2 / b1,B,C,c1,3",
            "not by 'From code' and 'To code'",
        ),
        ("Source,Start,Ziel,km / map,A,B,1 / map,A,C,2 / map,B,C,3", "not by 'Source'"),
    ],
)
def test_the_ends_that_go_together_are_taken(read, content, note):
    problem = read(lines(content))
    assert (problem.cities, problem.to_dict()["costs"][0]) == (tuple("ABC"), [None, 1, 2])
    assert note in problem.understood


def test_ends_that_disagree_need_a_choice(read, refused):
    content = lines("From site,To site,From zone,To zone,km / A,B,P,Q,1 / A,C,Q,R,2 / B,C,P,R,3")
    assert 'to="To site" or --columns from="From zone",to="To zone"' in refused(content)
    assert read(content, columns={"from": 3, "to": 4}).cities == tuple("PQR")


@pytest.mark.parametrize(
    ("column", "rule", "values", "note"),
    [
        ("Demand|1 pallet|3 pallets", "demands", (0, 1, 3), "demand is 'Demand', in pallets"),
        ("Demand kg|1|3", "demands", (0, 1, 3), "demand is 'Demand kg'"),
        ("Service|1 h 5 min|45 mins", "service", (0, 65, 45), "in minutes"),
        ("Service|2 h|3 h", "service", (0, 2, 3), "service is 'Service', in h"),
        ("Skip cost|inf|inf", "service", None, "skip_cost is 'Skip cost'"),
        ("Demand|high|low", "demands", None, "'Demand' is not read as demand, as it holds words"),
        ("Demand|1 box|3 pallets", "demands", None, "'Demand' is not read as demand"),
        ("Service|fast|slow", "service", None, "'Service' is not read as service"),
        ("Depot|North|South", "depot", 0, "'Depot' is not read as depot"),
    ],
)
def test_rules_with_words_or_units(read, column, rule, values, note):
    problem = read(lines("name,x,y,{} / A,0,0, / B,1,1,{} / C,2,2,{}".format(*column.split("|"))))
    assert getattr(problem, rule) == values
    assert note in problem.understood


@pytest.mark.parametrize(
    ("there", "back", "minutes"),
    [
        ("1 h 5 min", "45 min", [65, 45]),
        ("1h05", "2 hours", [65, 120]),
        ("1h 5m", "45m", [65, 45]),
        ("1 day 2 hours", "5 min 30 s", [1560, 5.5]),
        ("1 Std. 5 Min.", "1.5 h", [65, 90]),
    ],
)
def test_times_in_words(read, there, back, minutes):
    costs = read(lines(f",A,B / A,0,{there} / B,{back},0")).to_dict()["costs"]
    assert [costs[0][1], costs[1][0]] == minutes


def test_a_time_without_a_unit_among_several(refused):
    content = lines("from,to,time / A,B,2 h / B,A,45 min / A,C,3")
    assert "row 4, 'time': '3' has no unit" in refused(content)


PLACES = "name,lat,lon,demand,phone / A,50.5,1.5,0,1 / B,52.5,2.5,4,2 / "


@pytest.mark.parametrize("row", ["Total (A1 North),53.1,-1.2,,", "Suma,42.5,3.5,4,3", "Mean,1,2"])
def test_a_last_place_that_is_called_like_a_total(read, row):
    assert len(read(lines(PLACES + row)).cities) == 3


@pytest.mark.parametrize(
    "row",
    ["Total,,,4", "Suma,103,4,4", "Total,103,4 / Average,51.5,2", "Source: us,,", "Updated 3 May"],
)
def test_totals_and_remarks_are_left_out(read, row):
    problem = read(lines(PLACES + row))
    assert problem.cities == ("A", "B")
    assert "is left out" in problem.understood


@pytest.mark.parametrize("name", ["Source Foods Ltd", "Notes & Coins", "Created Kitchens"])
def test_a_last_place_that_is_called_like_a_remark(refused, name):
    assert "missing in 1 place: row 4" in refused(lines(f"{PLACES}{name},,"))


def test_the_last_row_of_pairs_and_of_rules(read):
    pairs = "from,to,km / A,B,1 / A,Suma,2 / Suma,B,4"
    assert read(lines(pairs)).to_dict()["costs"][2] == [2, 4, None]
    places = stream("name,demand / A,0 / B,2 / Suma,3 / Total,5")
    assert read(lines(pairs + " / Total,,7"), places=places).demands == (0, 2, 3)
