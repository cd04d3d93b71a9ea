"""Files other than sheets that are easily misread, and others of their kinds."""

import io
import json
import zipfile
from pathlib import Path

import numpy as np
import pytest

import lexitour
from lexitour.read import limits

FILES = Path(__file__).with_name("files")
THREE = {"salesmen": 3, "stops": "even"}
NAMES = ("Yard", "Ashby", "Brook", "Corfe", "Dunmow", "Elvet", "Farrow")
SITES = [
    {"name": "Yard", "lat": 52.101, "lon": -1.204},
    {"name": "Ashby", "lat": 52.153, "lon": -1.112},
    {"name": "Brook", "lat": 52.187, "lon": -1.263},
]
POINTS = [[site["lat"], site["lon"]] for site in SITES]
TABLE = [[0, 12, 19], [14, 0, 15], [20, 16, 0]]


def loaded(name):
    return json.loads((FILES / name).read_text())


def cost_of(problem):
    return pytest.approx(lexitour.solve(problem).cost, abs=1e-6)


def kinds(problem):
    return [warning.kind for warning in problem.warnings]


@pytest.mark.parametrize(
    ("name", "options", "cost"),
    [
        ("routes_nomask.json", {"blanks": "forbidden"}, 2010),
        ("routes_client_terse.json", {}, 2010),
        ("routes_client.json", {}, 2010),
        ("routes_client_dict.json", {}, 2010),
        ("routes_client_dict.json", {"columns": {"cost": "distance"}}, 20100),
        ("crs4283.geojson", {}, 3698.248471),
        ("named_places_and_matrix.json", THREE, 172),
        ("ors_km.json", THREE, 172),
        ("valhalla.json", THREE, 172),
        ("valhalla.json", THREE | {"columns": {"cost": "distance"}}, 17.2),
        ("open_fleet.vrp", {}, 60),
        ("waypoints.gpx", THREE, 86.903095),
        ("placemarks.kml", THREE, 86.903095),
        ("json_places.json", THREE, 86.903095),
    ],
)
def test_right_result(name, options, cost):
    problem = lexitour.read(FILES / name, **options)
    assert cost_of(problem) == cost
    assert kinds(problem) == []


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("routes_nomask.json", ["from place 0 to place 2", "--blanks forbidden"]),
        ("routes_error.json", ["Google", "API key not valid. Please pass a valid API key."]),
        ("json_nested_pairs.json", ["pairs in a nested list", '"costs"']),
        ("json_flat_matrix.json", ["flat list of 49 numbers", "7 x 7", '"costs"']),
    ],
)
def test_refusal_names_the_cause(refused, name, words):
    message = refused((FILES / name).read_bytes())
    assert all(word in message for word in words), message


def test_a_problem_for_vroom_is_read_as_one():
    problem = lexitour.read(FILES / "vroom.json")
    assert (len(problem.cities), len(problem.salesmen)) == (7, 3)
    assert "VROOM" in problem.understood


def test_names_and_units_are_the_files_own():
    named = lexitour.read(FILES / "named_places_and_matrix.json")
    assert named.cities == NAMES
    assert named.points[:3].tolist() == POINTS
    assert "OSRM" not in named.understood
    assert "metres" not in named.understood
    assert "distance in km" in lexitour.read(FILES / "ors_km.json").understood


def test_a_place_that_was_moved_far_to_a_road(read):
    (warning,) = lexitour.read(FILES / "osrm_snapped_far.json").warnings
    assert "OSRM moved place 3 by 187 km" in warning.message
    reply = loaded("ors_km.json")
    reply["sources"][2]["snapped_distance"] = 2500
    assert "moved place 2 by 2.5 km" in read(reply).warnings[0].message


@pytest.mark.parametrize("condition", [2, "ROUTE_NOT_FOUND", "ROUTE_EXISTS", 0])
def test_a_failed_element_is_no_forbidden_leg(refused, condition):
    reply = loaded("routes_client.json")
    reply[1] |= {"status": {"code": 14, "message": "Try later"}, "condition": condition}
    assert "from place 0 to place 1, for which Google failed" in refused(reply)


def test_googles_fallback_and_unread_keys(read):
    reply = loaded("routes_client_dict.json")
    reply[1] |= {"fallback_info": {"routing_mode": 1, "reason": 2}, "travel_advisory": {}}
    problem = read(reply)
    assert kinds(problem) == ["service_fallback"]
    assert "'travel_advisory'" in problem.understood


def test_a_length_of_0_is_left_out_but_a_time_is_not(read, refused):
    reply = [{"originIndex": 1, "duration": "0s"}, {"destinationIndex": 1, "distanceMeters": 5}]
    assert read(reply, columns={"cost": "distance"}).to_dict()["costs"] == [[None, 5], [0, None]]
    assert "from place 0 to place 1" in refused(reply)


def test_replies_that_were_joined_as_they_came(refused):
    assert "both the leg from place 0 to place 0" in refused(2 * loaded("routes_client.json"))


@pytest.mark.parametrize("wrapped", [False, True])
def test_valhallas_concise_form_and_its_places(read, wrapped):
    places = [{"lat": lat, "lon": lon} for lat, lon in POINTS]
    reply = {
        "sources_to_targets": {"durations": TABLE, "distances": [[0, None, 2], *TABLE[1:]]},
        "sources": [places] if wrapped else places,
        "targets": [places] if wrapped else places,
        "units": "miles",
    }
    problem = read(reply, columns={"cost": "distance"})
    assert problem.to_dict()["costs"][0] == [None, None, 2]
    assert problem.points.tolist() == POINTS
    assert "distance in miles" in problem.understood


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ({"error_code": 171, "error": "No suitable edges", "status_code": 400}, "Valhalla's"),
        ({"error": {"code": 6004, "message": "Too many routes"}, "info": {}}, "Too many routes"),
        (loaded("ors_km.json") | {"sources": [None] * 7}, "found no road near place 0, 1"),
        ({"sites": SITES[:2], "distances": TABLE}, "is for 3 cities, but 'sites' for 2"),
        ({"depots": SITES, "customers": SITES}, "--columns ignore=customers"),
        ({"km": TABLE, "minutes": TABLE}, "--columns cost=km"),
        ({"distances": {"A": {"B": 1}, "B": {"A": 1}}}, "a table of costs in nested objects"),
        (
            [{"name": "A", "location": [1.5, 52.5]}, {"name": "B", "location": [1.2, 52.1]}],
            "'location[0]' and 'location[1]'. Name two",
        ),
        ([*SITES, {"name": "Corfe", "lat": None}], "entry 3 ('Corfe')"),
        ([*SITES, 4], "[3] is 4"),
    ],
)
def test_other_refusals(refused, content, words):
    assert words in refused(content)


@pytest.mark.parametrize(
    "content",
    [
        SITES,
        {"points": SITES},
        {"stops": SITES, "version": 2, "title": "Monday"},
        {"cities": SITES, "costs": TABLE},
        {"data": {"customers": SITES}, "status": "ok"},
        {"depot": SITES[0], "stops": SITES[1:]},
        {"sites": SITES, "matrix": {"distances": TABLE}},
        {"sites": SITES, "distances": [list(map(str, row)) for row in TABLE]},
        {key: [site[key] for site in SITES] for key in SITES[0]},
        {"depot": "yard", "places": SITES, "time_matrix": TABLE, "code": "R12"},
        {site["name"]: {"latitude": site["lat"], "lng": site["lon"]} for site in SITES},
        [{"name": s["name"], "location": {"lat": s["lat"], "lng": s["lon"]}} for s in SITES],
        [{"name": s["name"], "lngLat": [s["lon"], s["lat"]]} for s in SITES],
        [
            {"name": s["name"], "where": {"type": "Point", "coordinates": [s["lon"], s["lat"]]}}
            for s in SITES
        ],
    ],
)
def test_lists_of_places_in_json(read, content):
    problem = read(content)
    assert (problem.cities, problem.points.tolist(), problem.depot) == (NAMES[:3], POINTS, 0)
    assert kinds(problem) == []


def test_the_remedies_for_json_work(read):
    pairs = [{"name": site["name"], "location": [site["lon"], site["lat"]]} for site in SITES]
    assert (
        read(pairs, columns={"lon": "location[0]", "lat": "location[1]"}).points.tolist() == POINTS
    )
    assert read([*SITES, {"name": "Corfe"}], unlocated="skip").cities == NAMES[:3]
    two_lists = {"depots": SITES[:1], "customers": SITES}
    assert read(two_lists, columns={"ignore": "depots"}, strict=True).cities == NAMES[:3]
    tables = {"names": NAMES[:3], "km": np.transpose(TABLE).tolist(), "minutes": TABLE, "depot": 2}
    problem = read(tables, columns={"cost": "minutes"})
    assert (problem.cities, problem.depot, problem.to_dict()["costs"][0][1]) == (NAMES[:3], 2, 12)
    flat = [
        {"from": own["origin"], "to": leg["destination"], "cost": leg["distance"]}
        for own in loaded("json_nested_pairs.json")["data"]
        for leg in own["destinations"]
    ]
    assert cost_of(read(flat, **THREE)) == 172


def test_what_tells_the_order_of_a_table(read):
    def first_row(content):
        return read(content, strict=True).to_dict()["costs"][0]

    def numbered(key):
        return [site | {key: at} for site, at in zip(SITES, (2, 0, 1), strict=True)]

    assert first_row({"sites": numbered("index"), "distances": TABLE}) == [None, 20, 16]
    assert kinds(read({"sites": numbered("id"), "distances": TABLE})) == ["order_unknown"]
    ends = {"origins": ["A", "B", "C"], "destinations": ["A", "C", "B"]}
    assert first_row(ends | {"distances": TABLE}) == [None, 19, 12]
    assert read({"distance_matrix": TABLE, "depot": 1}, strict=True).depot == 1


def test_keys_with_other_case_are_still_a_problems(read):
    assert read({"Costs": TABLE, "Demands": [0, 1, 2]}).demands == (0, 1, 2)


def test_rules_of_places_in_json_are_read(read):
    sites = [site | {"demand": at, "allowed": [0]} for at, site in enumerate(SITES)]
    problem = read({"sites": sites, "distances": TABLE, "unit": "km"})
    assert (problem.demands, problem.allowed[1]) == ((0, 1, 2), (0,))
    assert "in km" in problem.understood


@pytest.mark.parametrize(
    "more", [{"num_vehicles": 2}, {"time_windows": [[0, 5]] * 3}, {"vehicles": [{"id": 1}]}]
)
def test_unread_keys_are_named(read, more):
    (key,) = more
    content = {"sites": SITES, "distances": TABLE, "author": "me"} | more
    problem = read(content)
    assert f"'author' and '{key}'" in problem.understood
    (warning,) = problem.warnings
    assert f"--columns ignore={key}" in warning.message
    assert kinds(read(content, columns={"ignore": key})) == []


def features(positions, properties=lambda _: {}):
    return {
        "type": "FeatureCollection",
        "features": [
            {
                "type": "Feature",
                "properties": {"name": f"p{at}", **properties(at)},
                "geometry": position and {"type": "Point", "coordinates": position},
            }
            for at, position in enumerate(positions)
        ],
    }


@pytest.mark.parametrize(
    ("name", "positions", "metric"),
    [
        ("urn:ogc:def:crs:EPSG::7844", [[151.2, -33.8], [145, -37.8]], "haversine"),
        ("urn:ogc:def:crs:OGC:1.3:CRS83", [[-71.3, 41.5], [-71, 42]], "haversine"),
        ("+proj=longlat +datum=NAD27", [[-71.3, 41.5], [-71, 42]], "haversine"),
        ("EPSG:4647", [[32500000, 5800000], [32510000, 5810000]], "euclidean"),
        ("EPSG:3857", [[0, 0], [3, 4]], "euclidean"),
    ],
)
def test_geojson_that_names_its_system(read, name, positions, metric):
    crs = {"type": "name", "properties": {"name": name}}
    assert read(features(positions) | {"crs": crs}).metric == metric


def test_degrees_under_a_crs_that_is_not_known(read):
    content = features([[-1.204, 52.101], [-1.112, 52.153]]) | {"crs": {"type": "link"}}
    assert kinds(read(content)) == ["degrees_as_plane"]
    assert read(content, metric="haversine", strict=True).points.tolist() == POINTS[:2]
    assert read(content, metric="euclidean", strict=True).metric == "euclidean"


def test_a_feature_without_a_place(read, refused):
    content = features([[1, 52], None, [1.1, 52.1]])
    assert "feature 1 ('p1')" in refused(content)
    assert read(content, unlocated="skip").cities == ("p0", "p2")


def test_other_keys_in_each_feature(read):
    def properties(at):
        return {f"tag{at}": "x"} | ({"demand": 4} if at == 7 else {})

    problem = read(features([[1 + at / 1e3, 52] for at in range(500)], properties))
    assert problem.demands[7] == 4
    assert "500 rare keys not read: 'tag0', " in problem.understood


GPX = (FILES / "waypoints.gpx").read_text()
KML = (FILES / "placemarks.kml").read_text()


def kmz(text):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("files/icon.png", "")
        archive.writestr("doc.kml", text)
    return file.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        GPX.encode("utf-16"),
        GPX.replace("<gpx", "<!-- <b>saved</b> -->\n<gpx"),
        GPX.replace("wpt", "rtept")
        .replace("<rtept", "<rte><rtept", 1)
        .replace("</gpx", "</rte></gpx"),
        GPX.replace("</gpx>", '<trk><trkseg><trkpt lat="1" lon="2"/></trkseg></trk></gpx>'),
        KML.replace("<coordinates>", "<coordinates>\n  ").replace(",0<", "\n<"),
        KML.replace("Document>", "Folder>").replace("<name>Yard<", "<name><![CDATA[Yard]]><"),
        kmz(KML),
    ],
    ids=["utf-16", "comment", "route", "track", "spaces", "folder", "kmz"],
)
def test_waypoints_as_programs_save_them(read, content):
    problem = read(content)
    assert (problem.cities, problem.points[:3].tolist(), kinds(problem)) == (NAMES, POINTS, [])


def test_a_declared_encoding(read):
    text = GPX.replace('"1.0"?', '"1.0" encoding="ISO-8859-2"?').replace("Yard", "Łódź")
    assert read(text.encode("iso-8859-2")).cities[0] == "Łódź"


def test_what_a_map_holds_besides_is_named(read):
    route = '<rte><rtept lat="52" lon="-1"><name>Mill</name></rtept></rte><trk/></gpx>'
    problem = read(
        GPX.replace("</gpx>", route).replace("</name></wpt>", "</name><ele>9</ele></wpt>")
    )
    assert all(words in problem.understood for words in ("1 route", "1 track", "'ele'"))
    assert "'Mill'" in problem.warnings[0].message
    data = '<ExtendedData><Data name="Demand"><value>3</value></Data></ExtendedData><name>Ashby'
    more = "<Placemark><LineString/></Placemark><NetworkLink/></Document>"
    problem = read(KML.replace("<name>Ashby", data).replace("</Document>", more))
    assert problem.demands[:3] == (0, 3, 0)
    assert "1 placemark without a point" in problem.understood
    assert kinds(problem) == ["unread_places"]


@pytest.mark.parametrize(
    "content",
    [
        GPX.replace(' lat="52.153" lon="-1.112"', ""),
        KML.replace("<Point><coordinates>-1.112,52.153,0</coordinates></Point>", ""),
    ],
    ids=["gpx", "kml"],
)
def test_a_waypoint_without_coordinates(read, refused, content):
    assert "2 ('Ashby')" in refused(content)
    assert read(content, unlocated="skip").cities == (NAMES[0], *NAMES[2:])


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (GPX.replace("<gpx", '<!DOCTYPE gpx [<!ENTITY a "Yard">]><gpx'), "DOCTYPE"),
        (KML.replace("<kml", '<!DOCTYPE kml SYSTEM "other.dtd"><kml'), "DOCTYPE"),
        (GPX.replace("Yard", "&a;"), "line 3, column 38: not valid XML: undefined entity"),
        (GPX[:-20], "not valid XML"),
        ("<gpx>" + "<a>" * 200, "nested too deeply"),
        ("<gpx><trk/></gpx>", "no waypoints, only a track"),
        (KML.replace("-1.112,52.153,0", "-1,112,52,153"), "placemark 2: expected longitude,lat"),
        (kmz(KML)[:-30], "the KMZ file is damaged"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "kmz",
)
def test_bad_xml(refused, content, words):
    assert words in refused(content)


def vrp(points, capacity):
    lines = ["TYPE : CVRP", f"DIMENSION : {len(points)}", "EDGE_WEIGHT_TYPE : EUC_2D"]
    lines += [f"CAPACITY : {capacity}", "NODE_COORD_SECTION"]
    lines += [f"{at + 1} {x} {y}" for at, (x, y) in enumerate(points)]
    lines += ["DEMAND_SECTION", *(f"{at + 1} {min(at, 1)}" for at in range(len(points)))]
    return "\n".join(lines)


@pytest.mark.parametrize(
    ("points", "options"),
    [
        ([[0, 0], [1, 1], [-1, -1]], {}),
        ([[0, 0], [0.45, 0], [-0.22, 0.39], [-0.22, -0.39]], {}),
        ([[0, 0], [9, 0], [0, 9], [-9, 0]], {"objective": "longest"}),
        ([[0, 0], [9, 0], [0, 9], [-9, 0]], {"capacity": 1}),
        ([[0, 0], [9, 0], [0, 9], [-9, 0]], {"max_cost": 18}),
        ([[0, 0], [9, 0], [0, 9], [-9, 0]], {"end": "open"}),
        ([[0, 0], [9, 0], [0, 9], [-9, 0]], {"stops": [(0, 1)]}),
    ],
)
def test_an_open_fleet_is_as_good_as_a_vehicle_for_each_stop(read, points, options):
    text = vrp(points, capacity=100)
    full = read(f"VEHICLES : {len(points) - 1}\n{text}", **options)
    assert lexitour.solve(read(text, **options)).cost == lexitour.solve(full).cost is not None


@pytest.mark.parametrize(
    "content",
    [{"points": POINTS}, SITES, features(POINTS), GPX, KML, vrp(POINTS, 5)],
    ids=["problem", "list", "geojson", "gpx", "kml", "tsplib"],
)
def test_too_many_places(monkeypatch, refused, content):
    monkeypatch.setattr(limits, "MOST_CITIES", 2)
    assert "cities, above the limit of 2." in refused(content)


def test_too_many_salesmen(refused):
    content = {"points": POINTS, "salesmen": [{}] * 100_001}
    assert "100,001 salesmen, above the limit of 100,000" in refused(content)
