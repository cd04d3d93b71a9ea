"""The desk and the HTTP interface, started with a real server of roads."""

import pytest

import lexitour
from lexitour.web.inputs import Sources
from tests.helpers.desk_server import desk_server
from tests.helpers.roads import SIGHTS, sheet


@pytest.fixture
def client(monaco):
    with desk_server(sources=Sources(roads=monaco)) as client:
        yield client


def test_a_download_follows_the_streets_as_a_search_leaves_it(client):
    client.upload(sheet(SIGHTS))
    for how in ("solve", "replan"):
        assert client.searched(how)["failure"] is None
        line = client.desk("GET", "/plan.geojson")["features"][0]["geometry"]["coordinates"]
        assert len(line) > 10 * len(SIGHTS), how


def test_a_problem_is_read_as_by_the_command_and_keeps_a_table_of_its_own(client, monaco):
    base, job = ([lon, lat] for lat, lon in (SIGHTS["Casino"], SIGHTS["Palace"]))
    vehicle = {"id": 1, "start": base}
    problem = {"vehicles": [vehicle], "jobs": [{"id": 1, "location": job}]}
    by_road = lexitour.solve(lexitour.read(problem, roads=monaco))
    assert client.awaited(client.add(problem))["result"]["cost"] == pytest.approx(by_road.cost)

    vehicle["start_index"], problem["jobs"][0]["location_index"] = 0, 1
    problem["matrices"] = {"car": {"durations": [[0, 7], [7, 0]]}}
    assert client.awaited(client.add(problem))["result"]["cost"] == 7
