"""Saved plans follow the streets, give each leg's minutes and km, and hold no credentials."""

import csv
import json
import pickle
import signal
import time
from itertools import pairwise
from xml.etree import ElementTree

import numpy as np
import pytest

import lexitour
from lexitour.model.metrics import METRICS
from lexitour.report.styles import COLOURS
from tests.helpers.command_line import run, spawn
from tests.helpers.faulty_server import faulty_server, reply, stay_silent
from tests.helpers.osrm_server import osrm_server, random_places
from tests.helpers.roads import SIGHTS, get, opened, own_table, relay_to, sheet

POINTS = list(SIGHTS.values())
GPX = {"": "http://www.topografix.com/GPX/1/1"}


def planned(server, **options):
    return lexitour.solve(lexitour.read(opened(SIGHTS), roads=server, **options))


def lines_in(path):
    features = json.loads(path.read_text("utf-8"))["features"]
    return [own for own in features if own["geometry"]["type"] == "LineString"]


def own_line(server, start, end):
    positions = ";".join(f"{lon},{lat}" for lat, lon in (POINTS[start], POINTS[end]))
    _, body = get(f"{server}/route/v1/car/{positions}?overview=full&geometries=geojson")
    return json.loads(body)["routes"][0]["geometry"]["coordinates"]


def own_course(server, path):
    course = [list(POINTS[path[0]][::-1])]
    for start, end in pairwise(path):
        course += [*own_line(server, start, end), list(POINTS[end][::-1])]
    return [
        point for point, before in zip(course, [None, *course], strict=False) if point != before
    ]


@pytest.mark.parametrize("end", [None, "open"])
def test_geojson_and_gpx_have_the_servers_own_lines(end, monaco, tmp_path):
    result = planned(monaco, stops=[2, 3, 0], end=end)
    result.save(tmp_path / "a.geojson")
    result.save(tmp_path / "a.gpx")
    gpx = ElementTree.parse(tmp_path / "a.gpx")
    assert gpx.find("metadata/copyright", GPX).get("author") == "OpenStreetMap contributors"
    drawn = zip(lines_in(tmp_path / "a.geojson"), gpx.findall("trk", GPX), strict=True)
    for route, (feature, track) in zip(result.routes[:2], drawn, strict=True):
        course = own_course(monaco, [0, *route.cities, *([] if end else [0])])
        assert feature["geometry"]["coordinates"] == course
        points = track.findall("trkseg/trkpt", GPX)
        assert [[float(own.get("lon")), float(own.get("lat"))] for own in points] == course
        about, degrees = feature["properties"], np.array(course)[:, ::-1]
        assert "OpenStreetMap contributors" in about["attribution"]
        assert about["minutes"] == pytest.approx(route.cost)
        length = METRICS["haversine"].distances(degrees[:-1], degrees[1:]).sum()
        assert about["km"] == pytest.approx(length, rel=0.15)


@pytest.mark.parametrize("minimise", ["time", "distance"])
@pytest.mark.parametrize("clock", [[], ["--shift", "8:00-16:00"]])
def test_each_leg_shows_minutes_and_km(minimise, clock, monaco, saved, tmp_path):
    problem = [saved(sheet(SIGHTS), "a.csv"), "--roads", monaco, "--minimise", minimise, *clock]
    table, plan = tmp_path / "plan.csv", tmp_path / "plan.json"
    outcome = run("solve", *problem, "--out", table, "--out", plan)
    (route,) = json.loads(plan.read_text())["routes"]
    legs = list(pairwise([0, *route["cities"], 0]))
    rows = list(csv.DictReader(table.read_text("utf-8-sig").splitlines()))
    for key, own in zip(("leg_minutes", "leg_km"), own_table(monaco, POINTS), strict=True):
        assert route[key] == [own[leg] for leg in legs]
        assert [float(row[key]) for row in rows[1:]] == pytest.approx(route[key])
    for minutes, km in zip(route["leg_minutes"], route["leg_km"], strict=True):
        shown = f"{minutes:.1f} {km:.1f}" if clock else f"{minutes:.1f} min, {km:.1f} km"
        assert shown in " ".join(outcome.out.split())
    assert run("check", *problem, plan).status == 0


def test_routes_that_begin_at_their_first_stop_are_drawn(monaco, tmp_path):
    team = [{"start": "open", "stops": 1}, {"start": "open", "stops": 4}]
    result = planned(monaco, salesmen=team)
    for ending in ("geojson", "gpx", "html", "svg", "csv"):
        result.save(tmp_path / f"a.{ending}")
    longer = lines_in(tmp_path / "a.geojson")[-1]
    assert longer["geometry"]["coordinates"] == own_course(monaco, result.routes[1].cities)
    assert longer["properties"]["minutes"] == pytest.approx(result.routes[1].cost)
    assert [len(own["leg_km"]) for own in result.to_dict()["routes"]] == [0, 3]


def test_lines_are_asked_for_once_and_in_pieces_that_the_server_takes(monaco_graph, tmp_path):
    with (
        osrm_server(monaco_graph, "--max-viaroute-size", "3") as small,
        faulty_server(relay_to(small)) as relay,
    ):
        result = planned(relay.url)
        result.save(tmp_path / "a.geojson")
        (line,) = lines_in(tmp_path / "a.geojson")
        course = own_course(small, [0, *result.routes[0].cities, 0])
        assert line["geometry"]["coordinates"] == course
        relay.requests.clear()
        planned(relay.url).save(tmp_path / "a.svg")
        assert relay.requests == []
    assert "© OpenStreetMap contributors" in (tmp_path / "a.svg").read_text("utf-8")


@pytest.mark.parametrize("failure", [reply(b"", 500), reply({"code": "Ok", "routes": []})])
def test_without_lines_the_plan_is_still_saved(failure, monaco, saved, tmp_path):
    files = [tmp_path / f"plan.{ending}" for ending in ("html", "geojson", "gpx", "svg")]
    with faulty_server(relay_to(monaco), failure) as server:
        outs = [word for file in files for word in ("--out", file)]
        outcome = run("solve", saved(sheet(SIGHTS), "a.csv"), "--roads", server.url, *outs)
    assert outcome.status == 0
    assert outcome.err.count(f"straight lines, as the road server at {server.url}") == 1
    assert len(lines_in(files.pop(1))[0]["geometry"]["coordinates"]) == 7
    for file in files:
        assert "their streets could not be had" in file.read_text("utf-8")


def test_a_checked_plan_may_take_a_leg_that_has_no_way(helsinki, tmp_path):
    problem = lexitour.read(opened(random_places("helsinki", 30)), roads=helsinki)
    result = lexitour.check(problem, {"routes": [{"cities": list(range(1, 30))}]})
    assert result.status == "invalid"
    for ending in ("json", "html", "geojson", "csv", "xlsx"):
        result.save(tmp_path / f"a.{ending}")
    assert None in json.loads((tmp_path / "a.json").read_text())["routes"][0]["leg_km"]
    assert "Some legs are drawn as straight lines" in (tmp_path / "a.html").read_text("utf-8")


@pytest.mark.parametrize(("answered", "ending"), [(0, (130, False)), (1, (0, True))])
def test_ctrl_c_ends_the_wait_for_a_silent_server(answered, ending, monaco, saved, tmp_path):
    page = tmp_path / "plan.html"
    with faulty_server(*[relay_to(monaco)] * answered, stay_silent) as server:
        file = saved(sheet(SIGHTS), "a.csv")
        with spawn("solve", file, "--roads", server.url, "--out", page) as process:
            while len(server.requests) <= answered and process.poll() is None:
                time.sleep(0.02)
            process.send_signal(signal.SIGINT)
            _, err = process.communicate(timeout=15)
    assert "Traceback" not in err
    assert (process.returncode, page.exists()) == ending


def test_no_credentials_are_printed_or_stored(relay, saved, tmp_path):
    url = relay.url.replace("//", "//me:secret@")
    file, out = saved(sheet(SIGHTS | {"Nice": (43.7, 7.27)}), "a.csv"), tmp_path / "plan"
    outs = [f"--out={out}.{own}" for own in ("json", "html", "csv", "geojson", "gpx", "svg", "sol")]
    outcome = run("solve", file, "--roads", url, *outs, "--checkpoint", out)
    batch = run("batch", file, "--roads", url, "--out", tmp_path / "batch", "--workers", "1")
    assert (outcome.status, batch.status) == (0, 0)
    assert all(own.headers["Authorization"] for own in relay.requests)
    problem = lexitour.read(file, roads=url)
    assert "secret" not in f"{outcome} {batch} {problem.to_dict()} {problem.understood}"
    (tmp_path / "pickle").write_bytes(stored := pickle.dumps(lexitour.solve(problem)))
    pickle.loads(stored).save(tmp_path / "again.geojson")
    for path in tmp_path.rglob("*"):
        assert b"secret" not in path.name.encode() + (path.read_bytes() if path.is_file() else b"")


def test_the_page_paints_the_streets(browser, monaco, tmp_path):
    result = planned(monaco)
    result.save(tmp_path / "plan.html")
    lon, lat = np.array(own_course(monaco, [0, *result.routes[0].cities, 0])).T
    x, y = lon / 360 + 0.5, 0.5 - np.log(np.tan(np.pi / 4 + np.radians(lat) / 2)) / (2 * np.pi)
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        page.goto((tmp_path / "plan.html").as_uri())
        page.wait_for_function("() => view.width > 0 && !drawIsDue")
        assert "OpenStreetMap contributors" in page.inner_text("figcaption")
        painted = page.evaluate(
            """points => points.map(([x, y]) => [...pen.getImageData(
                 (x - view.x) * view.scale + view.width / 2,
                 (y - view.y) * view.scale + view.height / 2, 1, 1).data.slice(0, 3)])""",
            np.column_stack([x, y]).tolist(),
        )
    colour = list(bytes.fromhex(COLOURS[0][1:]))
    # Names and dots cover a few of the bends.
    assert (np.abs(np.array(painted) - colour).max(axis=1) < 80).mean() > 0.85
