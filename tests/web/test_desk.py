"""The desk's routes: reading, moving, undoing, replanning and downloading."""

import io
import json
from importlib.resources import files

import pytest

import lexitour
from lexitour.read.hints import ROLES
from lexitour.report.formats import FORMATS
from lexitour.web.desk import MOST_READINGS
from lexitour.web.inputs import Sources
from tests.helpers.desk_server import desk_server
from tests.helpers.faulty_server import faulty_server, reply

# Two arms: 1, 2 and 3 lie east of the depot, and 4, 5 and 6 north of it.
ARMS = "Name,x,y\nDepot,0,0\nE1,10,0\nE2,20,0\nE3,30,0\nN1,0,10\nN2,0,20\nN3,0,30\n"


def stops(desk):
    return [route["cities"] for route in desk["plan"]["routes"]]


def holder(desk, city):
    return next(at for at, route in enumerate(stops(desk)) if city in route)


def downloaded(client, extension="json"):
    response = client.request("GET", f"/api/desk/plan.{extension}")
    assert response.status == 200, response.data
    return response.data


@pytest.fixture
def arms(client):
    client.upload(ARMS)
    client.desk("PUT", "/settings", {"people": "Rep A, Rep B", "stops": "about even"})
    return client.searched()


def test_a_file_that_is_refused_shows_its_columns_and_can_be_corrected(client):
    client.upload("Name,First,Second\nA,1.123,51.512\nB,1.134,51.613\n")
    reading = client.desk("GET", "/reading")
    assert reading["error"].startswith("places.csv: ")
    assert [own["key"] for own in reading["tables"][0]["columns"]] == ["Name", "First", "Second"]
    client.refused(409, "POST", "/api/desk/solve")
    client.desk("PUT", "/settings", {"columns": {"lat": "Second", "lon": "First"}})
    reading = client.desk("GET", "/reading")
    assert reading["error"] is None
    assert [own["role"] for own in reading["tables"][0]["columns"]] == ["name", "lon", "lat"]
    assert {*reading["tables"][0]["choices"]} <= {*ROLES}


def test_a_proof_names_the_counts_that_it_holds_for(arms):
    assert arms["plan"]["cost"] == 120
    assert arms["plan"]["verdict"].startswith("With 2 to 4 stops each, this plan is proved best")


def test_a_move_is_priced_and_can_be_undone(client, arms):
    north = holder(arms, 4)
    again = {"city": stops(arms)[0][0], "salesman": 0, "position": 0}
    assert client.desk("POST", "/moves", again)["plan"] == arms["plan"]
    moved = client.desk("POST", "/moves", {"city": 3, "salesman": north, "position": 1})
    assert stops(moved)[north][1] == 3
    problem = lexitour.read(io.StringIO(ARMS), salesmen=2)
    assert moved["plan"]["cost"] == lexitour.check(problem, stops(moved)).cost
    placed = client.desk("POST", "/moves", {"city": 3, "salesman": north})
    assert placed["plan"]["cost"] == pytest.approx(40 + 60 + 30 * 2**0.5)
    left_out = client.desk("POST", "/moves", {"city": 3, "salesman": None})["plan"]
    assert [own["city"] for own in left_out["violations"] + left_out["unvisited"]] == [3, 3]
    for earlier in (placed, moved, arms):
        assert client.desk("POST", "/undo")["plan"] == earlier["plan"]
    assert client.desk("POST", "/redo")["plan"] == moved["plan"]


@pytest.mark.parametrize(("city", "salesman"), [(0, 0), (7, 0), (-1, 0), (1, 2), (1, -1)])
def test_a_move_of_no_stop_or_to_nobody_is_refused(client, arms, city, salesman):
    client.refused(422, "POST", "/api/desk/moves", {"city": city, "salesman": salesman})
    assert client.desk("GET") == arms


def test_a_window_that_is_behind_changes_nothing(client, arms):
    path = f"/api/desk/moves?revision={arms['revision']}"
    client.ok("POST", path, {"city": 1, "salesman": None})
    assert "another window" in client.refused(409, "POST", path, {"city": 2, "salesman": None})


def test_legs_that_remain_keep_their_facilities(client, examples_dir):
    client.upload((examples_dir / "by_facility.json").read_bytes(), "problem.json")
    desk = client.searched()
    plan = client.desk("PUT", "/settings", {})["plan"]
    assert (plan["status"], plan["cost"]) == ("feasible", desk["plan"]["cost"])


@pytest.mark.parametrize("how", ["solve", "replan"])
def test_a_lock_holds_and_no_file_claims_a_proof(client, arms, how):
    north = holder(arms, 4)
    client.desk("POST", "/moves", {"city": 2, "salesman": north})
    client.desk("POST", "/locks", {"cities": [2, 6], "is_locked": True})
    client.desk("POST", "/locks", {"cities": [3], "is_locked": True})
    client.desk("PUT", "/search-settings", {"firmness": "afresh"})
    desk = client.searched(how)
    assert [holder(desk, city) for city in (2, 6, 3)] == [north, north, 1 - north]
    assert desk["plan"]["locked"] == [2, 3, 6]
    assert desk["plan"]["verdict"].startswith("With your locks and ")
    result = json.loads(downloaded(client))
    assert (result["status"], result["bound"]) == ("feasible", None)
    assert result["cost"] > arms["plan"]["cost"]
    unlocked = client.desk("POST", "/locks", {"cities": [2], "is_locked": False})
    assert "It is not proved best" in unlocked["plan"]["verdict"]


def test_the_absent_lose_their_stops_even_after_a_new_file(client, arms):
    north = holder(arms, 4)
    client.desk("POST", "/absences", {"salesman": north, "is_absent": True})
    client.desk("POST", "/locks", {"cities": [1, 4], "is_locked": True})
    assert "absent" in client.refused(
        422, "POST", "/api/desk/moves", {"city": 1, "salesman": north}
    )
    changed = client.upload(ARMS.replace("E1,", "Urgent,5,5\nE1,"))
    assert (changed["plan"], changed["has_old_plan"]) == (None, True)
    desk = client.searched("replan")
    assert sorted(map(len, stops(desk))) == [0, 7]
    assert (desk["plan"]["absent"], desk["plan"]["locked"]) == ([north], [2])
    assert {own[0] for own in desk["plan"]["changes"]} == {"N1", "N2", "N3", "Urgent"}
    client.desk("POST", "/absences", {"salesman": 1 - north, "is_absent": True})
    assert "Everybody" in client.refused(422, "POST", "/api/desk/replan")


@pytest.mark.parametrize(
    "optional",
    [{"skip_costs": [None, None, 1]}, {"priorities": [None, 1, 2], "salesmen": [{"max_cost": 19}]}],
)
def test_a_locked_stop_is_not_skipped(client, optional):
    problem = {"points": [[0, 0], [1, 0], [-9, 0]]}
    client.upload(json.dumps(problem | optional), "problem.json")
    assert stops(client.searched()) == [[1]]
    client.desk("POST", "/moves", {"city": 2, "salesman": 0})
    client.desk("POST", "/locks", {"cities": [2], "is_locked": True})
    plan = client.searched()["plan"]
    assert (2 in plan["routes"][0]["cities"], plan["locked"]) == (True, [2])


def test_a_new_plan_for_another_file_has_everybody_back(client, arms):
    client.desk("POST", "/absences", {"salesman": 0, "is_absent": True})
    client.upload("Name,x,y\nDepot,0,0\nMill,1,1\nQuay,2,2\n")
    desk = client.searched()
    assert (desk["failure"], desk["plan"]["absent"]) == (None, [])


def test_an_absent_person_need_not_make_his_least(client):
    client.upload(ARMS)
    client.desk("PUT", "/settings", {"people": "2"})
    client.searched()
    client.desk("POST", "/absences", {"salesman": 0, "is_absent": True})
    assert stops(client.searched("replan"))[0] == []
    moved = client.desk("POST", "/moves", {"city": 2, "salesman": 1, "position": 0})
    assert moved["plan"]["violations"] == []
    back = client.desk("POST", "/absences", {"salesman": 0, "is_absent": False})
    assert [own["salesman"] for own in back["plan"]["violations"]] == [0]


def test_what_has_begun_stays_with_one_who_falls_ill(client):
    client.upload(ARMS)
    settings = {"people": "2", "stops": "even", "shift": "8:00-16:00", "speed": "60"}
    client.desk("PUT", "/settings", settings | {"service_time": "30"})
    first = stops(client.searched())[0][0]
    marked = client.desk("POST", "/absences", {"salesman": 0, "is_absent": True})
    assert marked["plan"]["unrelieved"] == [0]
    client.desk("PUT", "/search-settings", {"now": "8:05"})
    desk = client.searched("replan")
    assert (stops(desk)[0], desk["plan"]["unrelieved"]) == ([first], [])
    moved = client.desk("POST", "/moves", {"city": stops(desk)[1][-1], "salesman": None})
    assert "without regard to 08:05" in moved["plan"]["warnings"][0]


def test_a_setting_prices_the_plan_afresh_and_a_slip_loses_nothing(client, arms):
    assert client.desk("PUT", "/settings", arms["settings"] | {"shift": "never"})["plan"] is None
    desk = client.desk("PUT", "/settings", arms["settings"] | {"is_open": True})
    assert stops(desk) == stops(arms)
    assert desk["plan"]["cost"] < arms["plan"]["cost"]


def test_undo_keeps_only_so_many_problems(client):
    client.upload(ARMS)
    for size in range(MOST_READINGS):
        client.desk("PUT", "/settings", {"people": str(size + 1)})
    for _ in range(MOST_READINGS - 1):
        desk = client.desk("POST", "/undo")
    assert (desk["can_undo"], desk["settings"]["people"]) == (False, "1")


def test_a_partial_plan_can_be_completed_by_hand_and_replanned(client):
    problem = {"points": [[0, 0], [1, 0], [2, 0]], "demands": [0, 3, 3]}
    client.upload(json.dumps(problem | {"salesmen": [{"capacity": 4}]}), "problem.json")
    plan = client.searched()["plan"]
    assert (plan["status"], len(plan["unvisited"])) == ("infeasible", 1)
    assert client.searched("replan")["plan"]["status"] == "infeasible"
    city = client.desk("GET")["plan"]["unvisited"][0]["city"]
    plan = client.desk("POST", "/moves", {"city": city, "salesman": 0})["plan"]
    assert "capacity" in plan["violations"][0]["message"]


def test_every_format_is_offered_and_the_workbook_passes_check(client, examples_dir):
    client.desk("POST", "/examples/home-care")
    cost = client.searched()["plan"]["cost"]
    offered = client.desk("GET", "/reading")["problem"]["formats"]
    assert [f".{own}" for own in offered] == list(FORMATS)
    listed = (files("lexitour.web") / "static" / "main.js").read_text("utf-8")
    assert all(f"  {own}: [" in listed and downloaded(client, own) for own in offered)
    folder = examples_dir / "home_care"
    problem = lexitour.read(folder / "visits.csv", team=folder / "carers.csv", speed=25)
    checked = lexitour.check(problem, io.BytesIO(downloaded(client, "xlsx")))
    assert (checked.status, checked.cost) == ("feasible", cost)
    assert "not supported" in client.refused(422, "GET", "/api/desk/plan.exe")


def test_an_example_leaves_nothing_behind(client):
    client.desk("POST", "/examples/home-care")
    desk = client.upload(ARMS)
    assert (desk["files"], desk["settings"]["speed"]) == ({"main": "places.csv"}, None)


def test_the_examples_are_those_of_the_manual(examples_dir):
    for own in (files("lexitour.web") / "examples").iterdir():
        assert own.read_bytes() in [other.read_bytes() for other in examples_dir.rglob(own.name)]


def test_the_servers_sources_serve_the_desk_and_the_programs():
    table = {
        "code": "Ok",
        "durations": [[0, 600], [600, 0]],
        "distances": [[0, 9000], [9000, 0]],
        **{key: [{"distance": 1, "location": [0, 0]}] * 2 for key in ("sources", "destinations")},
    }
    with (
        faulty_server(reply(table)) as roads,
        faulty_server(reply([])) as addresses,
        desk_server(sources=Sources(roads=roads.url, geocode=addresses.url)) as client,
    ):
        points = {"points": [[52.1, 0.1], [52.2, 0.1]], "metric": "haversine"}
        assert client.awaited(client.add(points))["result"]["cost"] == 20
        assert client.awaited(client.add({"points": [[0, 0], [3, 4]]}))["result"]["cost"] == 10
        client.upload("Name,Lat,Lon\nA,52.1,0.1\nB,52.2,0.1\n")
        assert client.searched()["plan"]["cost_text"] == "20 min"
        straight = client.desk("PUT", "/settings", {"by_road": False, "country": "GB"})
        assert straight["plan"]["cost_text"] == "22.2 km"
        client.upload("Town\nLeeds\nYork\n")
        assert "Leeds" in client.desk("GET", "/reading")["error"]
        assert any("Leeds" in own.path and "=gb" in own.path.lower() for own in addresses.requests)


@pytest.mark.parametrize("order", ["jobs team", "team jobs", "team team jobs", "jobs team team"])
def test_a_team_that_is_dropped_as_the_main_file_joins_the_places(client, examples_dir, order):
    for name in order.split():
        desk = client.upload((examples_dir / f"dispatch/{name}.csv").read_bytes(), f"{name}.csv")
    assert desk["files"] == {"main": "jobs.csv", "team": "team.csv"}
    assert client.desk("GET", "/reading")["problem"] is not None


def test_names_alone_are_not_taken_for_a_team(client, examples_dir):
    client.upload((examples_dir / "dispatch/jobs.csv").read_bytes())
    assert client.upload("Name\nYork\nHull\n", "towns.csv")["files"] == {"main": "towns.csv"}
