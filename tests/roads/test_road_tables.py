"""Costs equal the server's own answers, and nothing is asked for twice."""

import json
import sqlite3
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import lexitour
from lexitour.roads.blocks import blocks_for
from lexitour.roads.overlap import answers
from tests.helpers.faulty_server import faulty_server, hang_up, reply
from tests.helpers.osrm_server import graph_in, osrm_server, random_places
from tests.helpers.roads import (
    SIGHTS,
    costs_of,
    get,
    legs_asked,
    opened,
    own_table,
    relay_to,
    without_diagonal,
)


def costs(places, server, **options):
    return costs_of(lexitour.read(opened(places), roads=server, **options))


@pytest.mark.parametrize("town", ["monaco", "helsinki"])
def test_every_leg_of_300_places_is_the_servers_own(town, request):
    server, places = request.getfixturevalue(town), random_places(town, 300)
    minutes, km = own_table(server, places)
    found = costs(places, server)
    assert_array_equal(found, minutes)
    assert_array_equal(costs(places, server, minimise="distance"), km)
    if town == "helsinki":
        assert np.isnan(found).mean() > 0.05
    for start, end in np.random.default_rng(1).permutation(300).reshape(-1, 2)[:40]:
        alone, _ = own_table(server, [places[start], places[end]])
        assert_array_equal(found[start, end], alone[0, 1])


def test_blocks_shrink_for_a_server_that_takes_less(monaco_graph, monaco):
    places = random_places("monaco", 40)
    with osrm_server(monaco_graph, "--max-table-size", "7") as small:
        assert_array_equal(costs(places, small), own_table(monaco, places)[0])


def test_only_what_is_new_is_asked_for(relay, monaco):
    places = random_places("monaco", 153)
    costs(places[:150], relay.url)
    assert legs_asked(relay) == [75 * 75] * 4
    again = lexitour.read(opened(places[120::-2]), roads=relay.url, minimise="distance")
    assert relay.requests == []
    assert "all are kept from an earlier run (--refresh-roads" in again.understood
    assert_array_equal(costs_of(again), own_table(monaco, places[120::-2])[1])
    assert_array_equal(costs(places, relay.url), own_table(monaco, places)[0])
    assert sorted(legs_asked(relay)) == [150 * 3, 3 * 153]
    costs(places[:10], relay.url, refresh_roads=True)
    assert legs_asked(relay) == [100]


def test_old_answers_and_those_of_another_profile_are_not_used(relay, monkeypatch):
    costs(SIGHTS, relay.url)
    costs(SIGHTS, relay.url, profile="foot")
    later = time.time() + 31 * 86_400
    monkeypatch.setattr("time.time", lambda: later)
    costs(SIGHTS, relay.url)
    assert legs_asked(relay) == [36, 36, 36]


def test_answers_from_two_maps_are_not_mixed(helsinki, maps, tmp_path):
    places = random_places("helsinki", 20)
    with (
        osrm_server(graph_in(tmp_path, maps / "helsinki.osm.pbf", "foot")) as on_foot,
        faulty_server(relay_to(helsinki), relay_to(on_foot)) as server,
    ):
        costs(places[:18], server.url)
        assert_array_equal(costs(places, server.url), own_table(on_foot, places)[0])


def test_places_at_one_address_are_a_free_leg_apart(monaco):
    places = [*SIGHTS.values(), SIGHTS["Palace"], SIGHTS["Palace"]]
    problem = lexitour.read(opened(places), roads=monaco)
    assert_array_equal(costs_of(problem), own_table(monaco, places)[0])
    assert problem.warnings == []
    assert costs([SIGHTS["Palace"]] * 2, monaco, refresh_roads=True)[0, 1] == 0


@pytest.mark.parametrize("seed", range(30))
def test_blocks_cover_what_is_missing_and_fit_the_server(seed):
    random = np.random.default_rng(seed)
    size, side = random.integers(1, 90), int(random.integers(1, 30))
    missing = np.ones((size, size), dtype=bool)
    for _ in range(seed % 6):
        known = random.random(size) < random.random()
        missing[np.ix_(known, known)] = False
    times_asked = np.zeros((size, size), dtype=int)
    for rows, columns in blocks_for(missing, side):
        assert 0 < len(rows) * len(columns) <= side * side
        assert len(rows) + len(columns) <= 2.5 * side
        times_asked[np.ix_(rows, columns)] += 1
    assert (times_asked[missing] == 1).all()
    if seed % 6 < 2:
        assert not times_asked[~missing].any()


FAILURES = {
    "closed the connection": hang_up,
    "status 429": reply(b"", 429),
    "status 500": reply(b"", 500),
    "before its reply was whole": reply(b'{"code":"Ok","dur', missing=50),
    "not JSON": reply(b"<html>"),
    "an empty reply": reply(b""),
    "status 400: 'No street'": reply({"code": "NoSegment", "message": "No street"}, 400),
    "reports a failure: 'NoTable'": reply({"code": "NoTable"}),
    "Check that this is the address of OSRM": reply(b"", 404),
    "did not send the table": reply({"code": "Ok", "durations": [[0]], "distances": [[0]]}),
    "did not send the table of": reply([]),
}


@pytest.mark.parametrize("cause", FAILURES)
def test_a_failure_is_named_and_loses_no_answers(cause, monaco):
    places, steps = random_places("monaco", 102), [relay_to(monaco), FAILURES[cause]]
    with faulty_server(lambda request: steps[len(server.requests) > 1](request)) as server:
        with pytest.raises(lexitour.InputError, match=cause) as error:
            costs(places, server.url)
        assert f"the road server at {server.url} " in str(error.value)
        assert "The answers so far are kept" in str(error.value)
        steps[1] = steps[0]
        server.requests.clear()
        assert_array_equal(costs(places, server.url), own_table(monaco, places)[0])
        assert sum(legs_asked(server)) == 3 * 51 * 51


def test_an_answer_that_comes_after_a_failure_is_not_lost():
    has_failed, asked, came = threading.Event(), [], []

    def ask(number):
        asked.append(number)
        if number == 2:
            has_failed.set()
            raise LookupError
        if number == 1:
            has_failed.wait()
            time.sleep(0.2)
        return -number

    with pytest.raises(LookupError):
        came.extend(answers(ask, range(9), at_once=2))
    assert (came, sorted(asked)) == ([(0, 0), (1, -1)], [0, 1, 2])


def test_a_server_that_finds_everything_too_big_is_given_up():
    too_big = reply({"code": "TooBig", "message": "Too many table coordinates"}, 400)
    with faulty_server(too_big) as server, pytest.raises(lexitour.InputError, match="Too many"):
        costs(SIGHTS, server.url)
    assert legs_asked(server) == [36, 9, 1]


def test_a_faulty_cache_costs_only_the_asking(relay, cache, caplog, monkeypatch):
    expected = costs(SIGHTS, relay.url)
    (file,) = (cache / "roads").iterdir()
    with closing(sqlite3.connect(file)) as database, database:
        database.execute("UPDATE blocks SET figures = zeroblob(length(figures))")
    assert_array_equal(costs(SIGHTS, relay.url), expected)
    file.write_bytes(b"not a database" * 100)
    for _ in range(3):
        assert_array_equal(costs(SIGHTS, relay.url), expected)
    assert len(legs_asked(relay)) == 4
    monkeypatch.setenv("LEXITOUR_CACHE", str(file))
    assert_array_equal(costs(SIGHTS, relay.url), expected)
    assert ["kept" in message for message in caplog.messages] == [True, True]


def test_runs_at_once_share_the_cache(monaco, caplog):
    places = random_places("monaco", 110)
    with ThreadPoolExecutor(3) as threads:
        tables = list(threads.map(costs, [places] * 3, [monaco] * 3))
    for table in [*tables, costs(places, monaco)]:
        assert_array_equal(table, own_table(monaco, places)[0])
    assert caplog.messages == []


@pytest.mark.parametrize("minimise", ["time", "distance"])
def test_the_clock_runs_on_the_roads_minutes(minimise, monaco):
    minutes, km = own_table(monaco, list(SIGHTS.values()))
    problem = lexitour.read(
        opened(SIGHTS, Window="08:00-12:00"), roads=monaco, minimise=minimise, depot="Casino"
    )
    assert (problem.time_unit, problem.warnings) == ("minutes", [])
    assert_array_equal(without_diagonal(problem.durations.filled(np.nan)), minutes)
    assert_array_equal(costs_of(problem), minutes if minimise == "time" else km)
    (route,) = lexitour.solve(problem).routes
    first, second = route.schedule.stops[:2]
    assert second.arrive - first.end == pytest.approx(minutes[*route.cities[:2]])


def test_problem_json_keeps_its_unit_of_time_and_loses_its_costs(monaco):
    points = list(SIGHTS.values())
    stated = {"points": points, "metric": "haversine", "costs": np.ones((6, 6)).tolist()}
    problem = lexitour.read(stated | {"time_unit": "seconds"}, roads=monaco)
    minutes, _ = own_table(monaco, points)
    assert_array_equal(costs_of(problem), minutes)
    assert problem.durations[0, 1] == pytest.approx(60 * minutes[0, 1])
    assert "replace the file's costs" in problem.understood


def test_the_address_of_a_request_serves_too(monaco):
    url = f"{monaco}/route/v1/driving/7.42,43.73;7.41,43.73"
    assert json.loads(get(url)[1])["code"] == "Ok"
    assert_array_equal(costs(SIGHTS, url), own_table(monaco, list(SIGHTS.values()))[0])
