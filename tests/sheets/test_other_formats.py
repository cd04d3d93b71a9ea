"""GeoJSON, NumPy arrays, and the replies of road services."""

import io

import numpy as np
import pytest


def point(name, *position, **properties):
    geometry = {"type": "Point", "coordinates": position}
    return {"type": "Feature", "geometry": geometry, "properties": {"name": name, **properties}}


def collection(*features):
    return {"type": "FeatureCollection", "features": features}


def npy(array):
    np.save(file := io.BytesIO(), np.asarray(array))
    return file.getvalue()


def element(seconds, metres):
    return {"status": "OK", "duration": {"value": seconds}, "distance": {"value": metres}}


def google(there, back, ends="AB"):
    rows = [[element(0, 0), there], [back, element(0, 0)]]
    return {
        "status": "OK",
        "origin_addresses": ["A", "B"],
        "destination_addresses": list(ends),
        "rows": [{"elements": row[:: 1 if ends == "AB" else -1]} for row in rows],
    }


WAYPOINTS = [{"name": "", "location": [13.4, 52.5]}, {"name": "Quay", "location": [10, 53.5]}]
OSRM = {
    "code": "Ok",
    "durations": [[0, 60.5], [None, 0]],
    "distances": [[0, 900], [None, 0]],
    "sources": WAYPOINTS,
    "destinations": WAYPOINTS,
}


def test_geojson_has_the_longitude_first(read):
    road = {"type": "Feature", "geometry": {"type": "LineString", "coordinates": []}}
    problem = read(collection(point("A", 2, 48, 35), road, point("B", 3, 50, demand=4)))
    assert (problem.cities, problem.points.tolist()) == (("A", "B"), [[48, 2], [50, 3]])
    assert (problem.metric, problem.demands) == ("haversine", (0, 4))
    assert "1 feature without a point" in problem.understood


def test_projected_geojson_is_a_plane(read):
    crs = {"type": "name", "properties": {"name": "EPSG:27700"}}
    problem = read(collection(point("A", 530000, 180000)) | {"crs": crs})
    assert (problem.metric, problem.points.tolist()) == ("euclidean", [[530000, 180000]])


def test_arrays(read):
    table = np.asfortranarray([[0, 1, 2], [3, 0, np.inf], [5, 6, 0]], ">f4")
    assert read(npy(table)).to_dict()["costs"][1] == [3, None, None]
    assert read(npy([table, table]), by="salesman").by == "salesman"
    assert read(npy([[1, 2], [3, 4], [5, 6]])).points.tolist() == [[1, 2], [3, 4], [5, 6]]


def test_osrm(read):
    problem = read(OSRM)
    assert problem.to_dict()["costs"] == [[None, 60.5], [None, None]]
    assert problem.points.tolist() == [[52.5, 13.4], [53.5, 10]]
    assert "duration in seconds (or use --columns cost=distance)" in problem.understood
    assert read(OSRM, columns={"cost": "distance"}).to_dict()["costs"][0][1] == 900


@pytest.mark.parametrize("ends", ["AB", "BA"])
def test_google_distance_matrix(read, ends):
    reply = google(element(60, 900), {"status": "ZERO_RESULTS"}, ends)
    assert read(reply).to_dict()["costs"] == [[None, 60], [None, None]]
    assert read(reply, columns={"cost": "distance"}).to_dict()["costs"][0][1] == 900


def test_googles_addresses_give_way_to_the_users_names(read):
    places = io.StringIO("name,x,y\nMill,0,0\nQuay,1,1\n")
    assert read(google(element(1, 1), element(2, 2)), places=places).cities == ("Mill", "Quay")


def test_google_route_matrix(read):
    reply = [
        {"originIndex": 1, "status": {}, "condition": "ROUTE_NOT_FOUND"},
        {"destinationIndex": 1, "status": {}, "duration": "160s", "distanceMeters": 822},
    ]
    assert read(reply).to_dict()["costs"] == [[None, 160], [None, None]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (collection(), "the GeoJSON has no points."),
        (collection(point("A", 2, 48), point("B", 40, 120)), "feature 1, 'GeoJSON lat': 120 is"),
        (collection({"type": "Feature", "geometry": 4}), "feature 0: expected a geometry"),
        (npy(np.zeros((2, 3, 3))), "--by salesman, leg or facility"),
        (npy(np.zeros((5, 4))), "the array is 5 x 4"),
        (npy(np.array([[None]])), "expected real numbers"),
        (npy(np.zeros((3, 3)))[:-8], "ends too early"),
        ({"code": "NoTable", "message": "No route"}, "OSRM's report of a failure, 'NoTable'"),
        (OSRM | {"durations": [[0, 1]]}, "from every place to every place"),
        (OSRM | {"destinations": [WAYPOINTS[0]] * 2}, "origins and destinations differ"),
        ({"status": "REQUEST_DENIED", "rows": []}, "Google's report of a failure"),
        (google(element(1, 1), {"status": "NOT_FOUND"}), "from 'B' to 'A', for which Google"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_malformed_file(refused, content, message):
    assert message in refused(content)
